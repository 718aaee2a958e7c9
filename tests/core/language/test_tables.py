import pytest

from core.language import (
    MESSAGE_PACKETS,
    TELEGRAM_PACKETS,
    default_values,
    encode_message,
    encode_telegram,
    variable,
    variable_names,
    visible,
)
from core.language.layout import parse_layout


@pytest.mark.parametrize(
    ("name", "value", "meaning"),
    [
        ("NID_STMSTATE", 8, "FA (Failure)"),
        ("NID_STMSTATE", 5, "5 (spare)"),
        ("NID_STMSTATEORDER", 5, "C-CS (Conditional Cold Standby)"),
        ("M_MODESTM", 13, "SN (National System)"),
        ("V_STMMAX", 32, "160 km/h"),
        ("V_STMMAX", 127, "none (no speed to supervise)"),
        ("V_EST", -250, "-250 cm/s"),
        ("V_EST", 0xFFFF, "-1 cm/s"),
        ("T_ODO", 4294967295, "4294967295 ms"),
        ("M_FREQ", 4, "128 Hz"),
        ("M_NVKVINT", 35, "0.7"),
        ("L_NVKRINT", 31, "2700m"),
        ("M_VERSION", 33, "2.1"),
        ("NID_DRV_LANG", 0x7376, "sv (Swedish)"),
        ("NID_DRV_LANG", 0x756B, "uk"),
        ("NID_OPERATIONAL_STM", 0x04711FFF, "04711"),
        ("M_BUT_ATTRIB", 0b0011000000, "display: no"),
        ("M_XATTRIBUTE", 0b1101010001, "group: 2, phase: counterphase, flashing: slow, background: red, text: white"),
    ],
)
def test_meaning(name, value, meaning):
    assert variable(name).meaning(value) == meaning


def test_a_distance_is_scaled_by_q_scale():
    assert [variable("D_TARGET").meaning(123, scale) for scale in (0, 1, 2)] == ["12.3 m", "123 m", "1230 m"]
    assert "Q_SCALE" in variable("D_TARGET").meaning(123, 3)


@pytest.mark.parametrize(
    ("name", "legal", "spare"),
    [
        ("NID_STMSTATE", [1, 4, 6, 8], [0, 5, 9, 15]),
        ("NID_STMSTATEORDER", [2, 5, 8], [0, 1, 9]),
        ("NID_STMSTATEREQUEST", [2, 3, 4], [1, 5, 6, 7, 8]),
        ("V_RELEASE", [0, 600, 1023], [601, 1022]),
        ("V_PERMIT", [600], [601, 1023]),
        ("M_FREQ", [0, 4, 255], [1, 3]),
        ("T_SOUND", [1, 100], [0, 101]),
        ("Q_ADDR_ODO", [2], [0, 1, 3]),
        ("Q_ADDR_DMI_CHANNEL1", [0, 2], [3]),
        ("M_TIDIR_STATUS", [0, 1, 2, 4, 7], [3, 5, 6]),
        ("M_IND_ATTRIB", [0b0011000000, 0b1010111111], [0b1011000000]),
        ("M_XATTRIBUTE", [0], [0b0011000000]),
        ("NID_OPERATIONAL_STM", [0, 0x1FFFFFFF, 0xFFFFFFFF], [0x1AFFFFFF, 0x1F2FFFFF]),
        ("NC_TRAIN", [0, 7], [8, 0x4000]),
        ("M_VERSION", [17, 32, 127], [18, 31]),
        ("V_EST", [-32768, 32767], [32768]),
    ],
)
def test_spare_and_reserved_values_are_not_legal(name, legal, spare):
    assert [value for value in legal + spare if variable(name).is_legal(value)] == legal


@pytest.mark.parametrize("name", variable_names())
def test_a_variable_is_consistent(name):
    each = variable(name)
    assert each.description
    assert each.is_legal(each.default)
    assert sum(part.bits for part in each.parts) in (0, each.bits)
    for raw, label in each.labels.items():
        assert each.parse(label.swapcase()) == raw
        assert " " not in label
        assert not label.isdigit()


def test_parse_takes_labels_and_numbers():
    assert [variable("NID_STMSTATE").parse(text) for text in ("FA", " fa ", "8", "08", "0x8", "0b1000", 8)] == [8] * 7
    assert variable("V_EST").parse("0xffff") == variable("V_EST").parse("-1") == -1


@pytest.mark.parametrize("given", ["FAA", "16", -1, "1.5", "", 1.0, None, "9" * 5000])
def test_parse_refuses_what_cannot_be_sent(given):
    with pytest.raises(ValueError, match="NID_STMSTATE"):
        variable("NID_STMSTATE").parse(given)


def test_a_name_may_differ_between_the_standards():
    assert not MESSAGE_PACKETS[15].variable("L_PACKET").is_legal(2000)
    assert TELEGRAM_PACKETS[41].variable("L_PACKET").is_legal(2000)


def test_an_unknown_name_suggests_the_nearest():
    with pytest.raises(KeyError, match="did you mean NID_STMSTATE"):
        MESSAGE_PACKETS[15].variable("NID_STATE")
    with pytest.raises(KeyError, match="did you mean M_LEVEL"):
        variable("M_LEVL")


def test_only_four_packets_may_repeat_in_a_message():
    assert {nid for nid, each in MESSAGE_PACKETS.items() if each.repeatable} == {38, 39, 45, 161}


def test_each_packet_says_who_sends_it_where_and_when():
    for each in MESSAGE_PACKETS.values():
        assert each.sender in ("stm", "onboard", "both")
        assert set() < each.connections <= {"control", "dmi", "juridical", "tiu", "biu", "odometer"}
        assert set() < each.states <= {"NP", "PO", "CO", "DE", "CS", "HS", "DA", "FA"}


def test_default_values_are_legal():
    for each in MESSAGE_PACKETS.values():
        assert encode_message(20, [(each.nid, default_values(each))])
    for each in TELEGRAM_PACKETS.values():
        assert encode_telegram({}, [(each.nid, default_values(each))])


def test_default_values_follow_the_qualifiers_given():
    assert default_values(MESSAGE_PACKETS[5], {"M_LEVEL": "NTC"}) == {"M_LEVEL": 1, "NID_NTC": 0, "M_MODESTM": 6}
    assert default_values(MESSAGE_PACKETS[5], {"M_LEVEL": 0, "NID_NTC": 9}) == {"M_LEVEL": 0, "M_MODESTM": 6}


@pytest.mark.parametrize("source", ["if Q_ACK = 1\n  Q_ACK", "Q_ACK\nif Q_ACK = 1", "Q_ACK\n  Q_ACK"])
def test_a_bad_layout_is_refused(source):
    with pytest.raises(ValueError, match="Q_ACK"):
        parse_layout(source, variable)


def test_visible_escapes_only_what_cannot_be_seen():
    assert visible("Zürich → Łódź <b>") == "Zürich → Łódź <b>"
    assert visible("a\0\x1b\n\udcff\u202e") == "a\\x00\\x1b\\n\\xff\\u202e"
