import pytest

from core.engine.pattern import PlacedError, compile_pattern
from core.engine.readings import observable_shape
from core.engine.shape import packet_shape
from core.language import MESSAGE_PACKETS

REQUEST = packet_shape(MESSAGE_PACKETS[179])
VALUES = {"Q_FOLLOWING": 0, "items": [{"NID_DATA": 1, "X_VALUE": "010"}, {"NID_DATA": 2, "X_VALUE": "Łódź"}]}


@pytest.mark.parametrize(
    ("items", "holds"),
    [
        ([{"X_VALUE": "010"}, {}], True),
        ([{"X_VALUE": "10"}, {}], False),
        ([{"X_VALUE": "010"}], False),
        ([], False),
        ({"contains": [{"NID_DATA": "2"}, {"NID_DATA": "1"}]}, True),
        ({"contains": [{"NID_DATA": "2", "X_VALUE": "010"}]}, False),
        ({"without": {"NID_DATA": "3"}}, True),
        ({"without": {"NID_DATA": "2"}}, False),
        ({"each": {"X_VALUE": {"max_length": "4"}}}, True),
        ({"each": {"X_VALUE": {"max_length": "3"}}}, False),
        ({"each": {"NID_DATA": {"min": "1", "max": "2"}}}, True),
        ({"each": {"NID_DATA": {"min": "2"}}}, False),
        ({"each": {"NID_DATA": {"one_of": ["1", "2"]}}}, True),
        ({"each": {"NID_DATA": {"not": "2"}}}, False),
        ({"each": {"X_CAPTION": {"absent": "true"}}}, True),
        ({"min_length": "3"}, False),
    ],
)
def test_operators(items, holds):
    assert compile_pattern({"items": items}, REQUEST).matches(VALUES) is holds


@pytest.mark.parametrize(("value", "holds"), [("OK", True), ("Test OK!", True), ("Test O", False), (None, False)])
def test_a_text_may_be_asked_for_as_a_part(value, holds):
    pattern = compile_pattern({"items": [{"X_VALUE": {"includes": "OK"}}]}, REQUEST)
    assert pattern.matches({"items": [{"X_VALUE": value}]}) is holds
    assert '"OK" in it' in pattern.describe()


def test_a_mismatch_is_told_field_by_field():
    lines = compile_pattern({"items": [{"NID_DATA": "1"}, {"X_VALUE": "x"}]}, REQUEST).compare(VALUES, "")
    assert [(line.name, line.expected, line.observed, line.equal) for line in lines] == [
        ("items[1].NID_DATA", "1", "1", True),
        ("items[2].X_VALUE", '"x"', '"Łódź"', False),
    ]


def test_the_schema_decides_the_type_of_a_word():
    pattern = compile_pattern([{"text": "NO", "acknowledge": "NO", "id": "010"}], observable_shape("dmi_texts"))
    assert pattern.example() == [{"text": "NO", "acknowledge": False, "id": 10}]


@pytest.mark.parametrize(
    ("raw", "place", "told"),
    [
        ({"mod": "SN"}, ("mod",), "did you mean 'mode'"),
        ({"mode": "SNN"}, ("mode",), "did you mean 'SN'"),
        ({"level": "NTC"}, ("level",), "pattern"),
        ({"brake": {"min": "1"}}, ("brake", "min"), "unknown key"),
    ],
)
def test_a_misspelt_word_is_refused_because_it_could_never_match(raw, place, told):
    with pytest.raises(PlacedError, match=told) as caught:
        compile_pattern(raw, observable_shape("dmi_status"))
    assert caught.value.place == place


def test_a_list_that_lacks_an_entry_shows_the_nearest_one():
    pattern = compile_pattern({"items": {"contains": [{"NID_DATA": "2", "X_VALUE": "010"}]}}, REQUEST)
    wrong = [(line.name, line.observed) for line in pattern.compare(VALUES, "") if not line.equal]
    assert wrong == [("items[2].X_VALUE", '"Łódź"')]
