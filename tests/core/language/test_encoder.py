import random

import pytest

from core.language import (
    MESSAGE_PACKETS,
    TELEGRAM_PACKETS,
    EncodeError,
    decode_message,
    decode_telegram,
    encode_message,
    encode_telegram,
)
from tests.core.language.bits import message, pack, packet
from tests.core.language.generate import random_values, rounds

TEXT = {"NID_XMESSAGE": 1, "M_XATTRIBUTE": 1, "Q_ACK": 0}


@pytest.mark.parametrize("definition", MESSAGE_PACKETS.values(), ids=lambda each: each.name)
def test_a_packet_survives_the_round_trip(definition):
    rng = random.Random(definition.nid)
    for _ in rounds(25):
        values = random_values(definition, rng)
        decoded = decode_message(encode_message(7, [(definition.nid, values)], padding=rng.randrange(2)))
        assert decoded.findings == ()
        assert [(each.nid, each.values, each.complete) for each in decoded.packets] == [(definition.nid, values, True)]


@pytest.mark.parametrize("definition", TELEGRAM_PACKETS.values(), ids=lambda each: each.name)
def test_a_track_packet_survives_the_round_trip(definition):
    rng = random.Random(definition.nid)
    for _ in rounds(25):
        values = random_values(definition, rng)
        decoded = decode_telegram(encode_telegram({"NID_BG": 12}, [(definition.nid, values)]))
        assert decoded.findings == ()
        assert (decoded.header["NID_BG"], decoded.packets[0].values) == (12, values)
        assert [each.nid for each in decoded.packets].count(255) == 1


def test_labels_stand_for_numbers():
    data = encode_message(20, [(5, {"M_LEVEL": "NTC", "NID_NTC": 20, "M_MODESTM": "SN"})])
    assert data == pack(message(packet(5, "M_LEVEL:3=1 NID_NTC:8=20 M_MODESTM:4=13")))


def test_padding_fills_the_last_byte():
    assert encode_message(20, [(15, {"NID_STMSTATE": "FA"})], padding=1).hex() == "14060f00cc7f"


@pytest.mark.parametrize("given", ["0aff", "0a ff", b"\x0a\xff", [10, 255]])
def test_opaque_bytes_may_be_hex_bytes_or_numbers(given):
    assert (
        decode_message(encode_message(20, [(161, {"T_JD": 0, "M_DATA": given})])).packets[0].values["M_DATA"] == "0aff"
    )


@pytest.mark.parametrize("strict", [True, False])
@pytest.mark.parametrize(
    ("nid", "values", "text"),
    [
        (15, {}, "STM-15: NID_STMSTATE is missing"),
        (15, {"NID_STATE": 1}, "STM-15 has no variable 'NID_STATE'; did you mean NID_STMSTATE?"),
        (15, {"NID_STMSTATE": "FAA"}, "STM-15: 'FAA' is not a value of NID_STMSTATE; did you mean FA?"),
        (15, {"NID_STMSTATE": 16}, "16 does not fit NID_STMSTATE"),
        (15, [], "expected variables by name"),
        (5, {"M_LEVEL": 0, "NID_NTC": 1, "M_MODESTM": 0}, "NID_NTC is sent only if M_LEVEL is 1"),
        (180, {"item": []}, "did you mean items?"),
        (180, {"items": {}}, "items is a list"),
        (180, {"items": [{"NID_DATA": 1, "X_VALUE": 10}]}, "STM-180 items[0]: X_VALUE is a text"),
        (180, {"items": [{"NID_DATA": 1, "X_VALUE": "x" * 32}]}, "X_VALUE has 32 bytes"),
        (38, TEXT | {"X_TEXT": "\ud800"}, "cannot be written in UTF-8"),
        (161, {"T_JD": 0, "M_DATA": 5}, "M_DATA takes hex digits"),
        (161, {"T_JD": 0, "M_DATA": "0g"}, "'g' is not a hex digit"),
        (200, {"DATA": "12"}, "DATA takes a text of 0 and 1"),
        (256, {}, "256 does not fit NID_PACKET"),
    ],
)
def test_a_mistake_names_packet_and_variable(nid, values, text, strict):
    with pytest.raises(EncodeError) as raised:
        encode_message(20, [(nid, values)], strict=strict)
    assert text in str(raised.value)


@pytest.mark.parametrize(
    ("packets", "code"),
    [
        ([(15, {"NID_STMSTATE": 0})], "spare-value"),
        ([(15, {"NID_STMSTATE": 1, "L_PACKET": 26})], "length"),
        ([(180, {"N_ITER": 1})], "truncated"),
        ([(38, TEXT | {"X_TEXT": "abc", "L_TEXT": 2})], "length"),
        ([(38, TEXT | {"X_TEXT": "x" * 81})], "maximum"),
        ([(38, TEXT | {"X_TEXT": "→"})], "text-encoding"),
        ([(38, TEXT | {"X_TEXT": "x" * 80})] * 4, "length"),
        ([(3, {})], "unknown-packet"),
        ([], "truncated"),
    ],
)
def test_an_illegal_message_is_made_only_when_asked_for(packets, code):
    with pytest.raises(EncodeError):
        encode_message(20, packets)
    assert code in [finding.code for finding in decode_message(encode_message(20, packets, strict=False)).findings]


def test_a_wrong_l_message_is_made_only_when_asked_for():
    with pytest.raises(EncodeError, match="L_MESSAGE is given as 9, but works out at 5"):
        encode_message(20, [(6, {})], length=9)
    assert encode_message(20, [(6, {})], length=9, strict=False)[1] == 9


def test_telegram_mistakes_are_named():
    with pytest.raises(EncodeError, match="did you mean NID_BG"):
        encode_telegram({"NID_GB": 1}, [])
    with pytest.raises(EncodeError, match="nothing may follow packet 255"):
        encode_telegram({}, [(255, {}), (0, {"NID_VBCMK": 1})])
