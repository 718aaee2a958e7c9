from pathlib import Path

import pytest

from core.errors import InputError
from core.trace.frames import Frame
from testdb.favourites import change_favourite, favourites_path, read_favourites

SAMPLE = Path(__file__).parents[1] / "samples" / "favourites-format-1.json"
FAILURE = Frame.data(20, 33, bytes.fromhex("14060f00cc00"))


def test_format_1_is_read_and_written():
    assert [(each.name, each.frame) for each in read_favourites(SAMPLE)] == [("Failure", FAILURE)]
    change_favourite("Failure", FAILURE)
    assert favourites_path().read_text(encoding="utf-8") == SAMPLE.read_text(encoding="utf-8")


def test_favourites_are_kept_by_name_and_removed():
    assert read_favourites() == []
    change_favourite("b", FAILURE)
    change_favourite("A", Frame.balise(b"\x01"))
    assert [each.frame for each in read_favourites()] == [Frame.balise(b"\x01"), FAILURE]
    assert [each.name for each in change_favourite("b", None)] == ["A"]


@pytest.mark.parametrize(("old", "new"), [('"format": 1', '"format": 2'), ("14 06", "xx"), ("33", "333"), ("]", "")])
def test_a_file_that_cannot_be_read_is_named_and_left_alone(old, new):
    text = SAMPLE.read_text(encoding="utf-8").replace(old, new)
    favourites_path().write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=r"favourites\.json"):
        change_favourite("new", FAILURE)
    assert favourites_path().read_text(encoding="utf-8") == text
