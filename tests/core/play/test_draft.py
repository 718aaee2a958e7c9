import pytest

from core.language import MESSAGE_PACKETS, TELEGRAM_PACKETS, encode_message
from core.play.draft import Draft, warnings
from core.trace.frames import Frame, Sap

ALL = [(nid, False) for nid in MESSAGE_PACKETS] + [(nid, True) for nid in TELEGRAM_PACKETS if nid != 255]


def flat(lines):
    for line in lines:
        yield line
        yield from flat(line.children)


def grow(lines):
    """Two entries in each iteration, and something in each text."""
    for line in lines:
        if line.variable is None and line.entry is None and not line.values[line.key]:
            line.values[line.key] += [{}, {}]
        elif line.is_text:
            line.values[line.key] = "0110" if line.key in ("DATA", "M_DATA") else "Zü"
        grow(line.children)


@pytest.mark.parametrize(("nid", "telegram"), ALL)
def test_the_form_of_every_packet_has_the_variables_and_lengths_that_are_sent(nid, telegram):
    draft = Draft(telegram)
    draft.add(nid)
    assert draft.frame(20, Sap.CONTROL).decoded.ok
    for _ in range(3):
        grow(draft.packet_lines(0))
    frame = draft.frame(20, Sap.CONTROL)
    texts = {line.variable.name for line in flat(draft.packet_lines(0)) if line.is_text}
    shown = [
        (line.variable.name, line.variable.parse(line.given) if line.computed is None else line.computed)
        for line in flat(draft.packet_lines(0))
        if line.variable and not line.is_text
    ]
    assert shown == [(each.name, each.value) for each in frame.decoded.packets[0].fields[1:] if each.name not in texts]
    if not telegram:
        assert draft.header_lines(20)[1].computed == len(frame.payload)
    again = Draft.of(frame.payload, telegram, 20)
    assert (again.raw, again.encode(20)) == (None, frame.payload)


def test_a_conditional_variable_comes_and_goes_with_its_qualifier_and_keeps_its_value():
    draft = Draft()
    draft.add(5)
    values = draft.packets[0][1]
    values |= {"M_LEVEL": "NTC", "NID_NTC": "21"}
    assert draft.frame(20, 33).decoded.packets[0].values["NID_NTC"] == 21
    values["M_LEVEL"] = "L1"
    assert "NID_NTC" not in [line.key for line in draft.packet_lines(0)]
    assert draft.frame(20, 33).decoded.ok
    values["M_LEVEL"] = "NTC"
    assert draft.frame(20, 33).decoded.packets[0].values["NID_NTC"] == 21


def test_spare_values_and_wrong_lengths_are_sent_as_given_and_named():
    draft = Draft(header={"L_MESSAGE": "9"})
    draft.add(15)
    draft.packets[0][1].update(NID_STMSTATE="5", L_PACKET="24")
    frame = draft.frame(20, Sap.CONTROL)
    assert frame.payload.hex() == "14090f00c280"
    assert [line.meaning[1] for line in draft.packet_lines(0)] == [False, False]
    assert all(any(name in each for each in warnings(frame, "onboard")) for name in ("L_MESSAGE", "L_PACKET"))


def test_a_value_that_does_not_fit_its_bits_is_refused_by_name():
    draft = Draft()
    draft.add(15)
    draft.packets[0][1]["NID_STMSTATE"] = "16"
    with pytest.raises(ValueError, match="16 does not fit NID_STMSTATE"):
        draft.encode(20)


@pytest.mark.parametrize("text", ["", "14", "14060f00cc7f", "14090f00c280", "14060f", "1406c700cc00", "ff" * 300])
def test_any_bytes_are_sent_again_exactly(text):
    for telegram in (False, True):
        draft = Draft.of(bytes.fromhex(text), telegram, 20)
        assert all(draft.packet_lines(index) or each.bare for index, (each, _) in enumerate(draft.packets))
        assert draft.encode(20).hex() == text


def test_what_a_proper_partner_would_not_send_is_warned_of():
    order = Frame.data(20, Sap.BIU, encode_message(21, [(14, {"NID_STMSTATEORDER": "CO"})]))
    assert warnings(order, "onboard", frozenset({Sap.CONTROL})) == [
        "The header has NID_STM 21, and the connection 20",
        "STM-14 is sent only by the on-board",
        "Each message of an STM needs STM-15 (SUBSET-035 9.3.1.4)",
        "The BIU connection of STM 20 is not open",
    ]
    assert warnings(Frame.data(21, Sap.BIU, order.payload), "stm") == ["STM-14 does not belong on the BIU connection"]
    assert warnings(Frame.data(21, Sap.CONTROL, order.payload), "stm", frozenset({Sap.CONTROL})) == []
