import random
from pathlib import Path

import pytest

from core.filter import MAX_DEPTH, MAX_LENGTH, FilterError, completions, filter_for, parse_filter
from core.filter.names import NAMES, decoded
from core.language import MESSAGE_PACKETS, default_values, encode_telegram
from core.trace import events as ev
from core.trace.events import Event, Traffic
from core.trace.frames import Frame, Sap
from core.trace.verdict import Verdict
from tests.core.language.generate import rounds
from tests.testdb.runs import every_kind, message, mixed, numbered, signal


def packet(nid, **values):
    return nid, default_values(MESSAGE_PACKETS[nid], values)


BODIES = {
    "failed": message(packet(15, NID_STMSTATE="FA")),
    "asking": message(packet(15, NID_STMSTATE="PO"), packet(13, NID_STMSTATEREQUEST="CO"), nid_stm=21),
    "order": message(packet(14, NID_STMSTATEORDER="U-CS"), from_stm=False),
    "odometer": message(packet(8, V_EST=500, D_EST=-3), nid_stm=255, sap=Sap.ODOMETER, from_stm=False),
    "text": message(packet(15, NID_STMSTATE="DA"), packet(38, X_TEXT='Zürich "HB"'), sap=Sap.DMI2),
    "broken": Traffic.with_device(Frame.data(20, Sap.TIU, b"\x14\x09"), False, "onboard"),
    "balise": Traffic.with_device(Frame.balise(encode_telegram({"NID_BG": 7}, [])), False, "onboard"),
    "brake": signal("emergency_brake", True),
    "finding": ev.Finding("state-report", "warning", "9.3.1.4", "stm", "Too late", 0),
    "verdict": ev.ExecutionEnded(Verdict.FAIL),
}
EVENTS = {name: Event(seq, seq * 100_000, body) for seq, (name, body) in enumerate(BODIES.items())}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("stm == 20 and NID_STMSTATE == FA", "failed"),
        ("\ufeffSTM\u00a0== 0x14 && nid_stmstate == fa\r\n", "failed"),
        ("NID_STMSTATE == 8", "failed"),
        ("NID_STMSTATE != FA", "asking text"),
        ("NID_STMSTATE in {PO, FA}", "failed asking"),
        ("NID_STMSTATE in {PO..CS DA}", "asking text"),
        ("NID_STMSTATEORDER == U-CS", "order"),
        ("NID_STMSTATEREQUEST", "asking"),
        ("D_EST < 0 and V_EST >= 500 and V_EST <= 500 and not V_EST > 500", "odometer"),
        ("STM-13 or packet == stm-14", "asking order"),
        ("packet != 13", "failed order odometer text"),
        ("packet == 255", ""),
        ("balise_packet == 255 and NID_BG == 7", "balise"),
        ("X_TEXT contains ZÜRICH", "text"),
        ('X_TEXT == "Zürich \\"HB\\""', "text"),
        ("X_TEXT == 'Zürich'", ""),
        ("X_TEXT == 0x5a", "text"),
        ("direction == to_stm", "order odometer"),
        ("direction == from_device", "order odometer brake"),
        ("connection == dmi", "text"),
        ("connection in {dmi1 37}", "broken"),
        ('connection == "STM Control"', "failed asking order"),
        ("time > 0.1 and time <= 300 ms", "order odometer"),
        ("time in {0.8s..1 min} || seq == 0", "failed finding verdict"),
        ("signal == emergency_brake and value == true", "brake"),
        ("text contains “brake applied”", "brake"),
        ("finding and severity == warning and rule == state-report and finding contains late", "finding"),
        ("verdict == fail", "verdict"),
        ("kind in {balise verdict}", "balise verdict"),
        ("periodic or malformed", "odometer broken"),
        ("periodic or stm == 20 and STM-14", "order odometer"),
        ("(periodic or stm == 20) and STM-14", "order"),
        ("!stm and !signal", "balise finding verdict"),
        ("  ", " ".join(BODIES)),
    ],
)
def test_what_a_filter_matches(text, expected):
    filter = parse_filter(text)
    assert [name for name, event in EVENTS.items() if filter.matches(event)] == expected.split()


@pytest.mark.parametrize(
    ("text", "marked", "suggestion", "cause"),
    [
        ("stm == 20 and NID_STMSTAT == FA", "NID_STMSTAT", "NID_STMSTATE", "not a name"),
        ("NID_STMSTATE == FAA", "FAA", "FA", "not a value of NID_STMSTATE"),
        ("NID_STMSTATE == 16", "16", "", "from 0 to 15"),
        ("V_EST > 1.5", "1.5", "", "whole numbers"),
        ("severity == xyz", "xyz", "", "use one of error, warning, note"),
        ("signal == emergency_break", "emergency_break", "emergency_brake", "not a signal"),
        ("emergency_brake == true", "emergency_brake", "signal == emergency_brake", "is a signal"),
        ("stm = 20", "=", "==", "expected"),
        ("stm == 20 adn periodic", "adn", "and", "expected"),
        ("stm == 256", "256", "", "more than 255"),
        ("stm ==", "", "", "ends where a value"),
        ("stm in {1 2", "", "", "'}'"),
        ("stm in {9..2}", "9..2", "", "lower value"),
        ("time > 1,5", ",", "", "expected"),
        ("kind < note", "<", "", "takes ==, !=, in"),
        ("periodic == 1", "==", "", "stands alone"),
        ("not (periodic", "(", "", "not closed"),
        ('text contains "a b', '"a b', "", "no closing quote"),
        ("(" * 1000, "(", "", f"{MAX_DEPTH} deep"),
        ("not " * 400, "not", "", f"{MAX_DEPTH} deep"),
        (" " * MAX_LENGTH + "x", "x", "", f"{MAX_LENGTH} characters"),
    ],
    ids=lambda value: value[:30],
)
def test_a_mistake_is_marked_in_place(text, marked, suggestion, cause):
    with pytest.raises(FilterError, match=cause) as caught:
        parse_filter(text)
    assert (text[caught.value.start : caught.value.end], caught.value.suggestion) == (marked, suggestion)


def test_the_longest_filter_works():
    assert parse_filter("stm or " * (MAX_LENGTH // 7 - 1) + "signal").matches(EVENTS["brake"])


@pytest.mark.parametrize(
    ("typed", "replaced", "first"),
    [
        ("|", "", "stm"),
        ("stm == 20 and nid_stmstateo|", "nid_stmstateo", "NID_STMSTATEORDER"),
        ("(per|iod) and x", "period", "periodic"),
        ("STM-|", "STM-", "STM-1"),
        ("NID_STMSTATE |", "", "=="),
        ("NID_STMSTATE == f|", "f", "FA"),
        ("NID_STMSTATE in {PO, d|}", "d", "DE"),
        ("signal == emer|", "emer", "emergency_brake"),
        ("kind in {note} |", "", "and"),
        ("stm == 20 o|", "o", "or"),
    ],
)
def test_completion_offers_what_fits_at_the_cursor(typed, replaced, first):
    text = typed.replace("|", "")
    start, end, words = completions(text, typed.index("|"))
    assert (text[start:end], words[0]) == (replaced, first)


def test_a_filter_made_from_a_field_reads_like_the_inspector():
    fields = {field.name: field for field in decoded(EVENTS["text"]).fields}
    assert filter_for(fields["NID_STMSTATE"]) == "NID_STMSTATE == DA"
    assert filter_for(fields["X_TEXT"], decoded(EVENTS["text"])) == 'X_TEXT == "Zürich \\"HB\\""'
    assert filter_for(EVENTS["asking"]) == "stm == 21 and connection == control and STM-15 and STM-13"


def test_a_filter_made_from_anything_matches_its_own_event():
    rng = random.Random(1)
    for event in numbered(every_kind()) + mixed(len(rounds(400))):
        texts = [filter_for(event)]
        if found := decoded(event):
            texts += map(filter_for, found.packets)
            texts += [filter_for(field, found) for field in rng.sample(found.fields, min(5, len(found.fields)))]
        for text in texts:
            assert parse_filter(text).matches(event), text


def test_any_text_gives_a_filter_or_a_marked_mistake():
    rng, parsed = random.Random(1), 0
    odd = [*"(){},\"'\\-.=!\0\udcff²٣İ", "..", "9" * 30, "1e9", "-0x1", "STM-999", "X_TEXT", "DATA", "time", '"a"', "s"]
    for _ in rounds(600):
        text = ""
        for _ in range(rng.randint(1, 7)):
            words = completions(text, len(text)).words or ["1", "20"]
            text += rng.choice(odd if rng.random() < 0.15 else words[: rng.choice([17, 999])]) + " " * rng.randrange(9)
        start, end, _ = completions(text, rng.randint(-1, len(text) + 1))
        assert 0 <= start <= end <= len(text)
        try:
            filter = parse_filter(text)
        except FilterError as error:
            assert 0 <= error.start <= error.end <= len(text) and str(error).isprintable()
        else:
            parsed += 1
            assert all(isinstance(filter.matches(event), bool) for event in EVENTS.values())
    assert parsed


def test_the_manual_names_every_name_and_its_examples_parse():
    page = (Path(__file__).parents[3] / "docs" / "filter.md").read_text("utf-8")
    assert [name for name in NAMES if f"`{name}`" not in page] == []
    examples = page.split("```filter\n")[1].split("```")[0].splitlines()
    assert examples and not any(parse_filter(example).empty for example in examples)
