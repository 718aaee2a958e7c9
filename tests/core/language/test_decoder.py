import pytest

from core.language import decode_message, decode_telegram, encode_message
from tests.core.language.bits import message, pack, packet, telegram, track_packet

FAILURE = packet(15, "NID_STMSTATE:4=8")
NEED = packet(181, "Q_DATAENTRY:1=1")


def found(decoded):
    return [(finding.severity, finding.code, finding.bit) for finding in decoded.findings]


def test_a_field_has_its_span_path_and_meaning():
    values = packet(180, "N_ITER:5=1 NID_DATA:8=3 L_VALUE:5=2 X_VALUE:8='42'")
    decoded = decode_message(pack(message(FAILURE, values)))
    assert decoded.header == {"NID_STM": 20, "L_MESSAGE": 12}
    assert [(each.name, each.start, each.bits) for each in decoded.packets] == [("STM-15", 16, 25), ("STM-180", 41, 55)]
    state, last = decoded.fields[4], decoded.fields[-1]
    assert (state.start, state.path, state.meaning) == (37, ("NID_STMSTATE",), "FA (Failure)")
    assert (last.start, last.path, last.meaning) == (88, ("items", 0, "X_VALUE"), "'2'")
    assert decoded.summary == "STM-15 FA, STM-180 1 item"


def test_a_signed_field_keeps_its_raw_bits():
    field = decode_message(pack(message(packet(45, "D_ESTODO_BG:32=-2 N_LITER:8=0")))).fields[4]
    assert (field.raw, field.value, field.meaning) == (0xFFFFFFFE, -2, "-2 cm")


def test_padding_is_arbitrary():
    assert decode_message(pack(message(FAILURE), fill="1")).findings == ()


def test_a_supplier_packet_is_passed_over_and_the_message_accepted():
    decoded = decode_message(pack(message(packet(200, "DATA:11=0b10110000101"), FAILURE)))
    assert decoded.ok
    assert found(decoded) == [("note", "supplier-packet", 16)]
    assert [each.values for each in decoded.packets] == [{"DATA": "10110000101"}, {"NID_STMSTATE": 8}]


def test_a_reserved_packet_number_is_an_error_and_reading_goes_on():
    decoded = decode_message(pack(message(packet(199, "DATA:3=1"), FAILURE)))
    assert found(decoded) == [("error", "unknown-packet", 16)]
    assert decoded.packets[1].complete


def test_a_spare_value_is_an_error_at_its_bit():
    decoded = decode_message(pack(message(NEED, packet(15, "NID_STMSTATE:4=5"))))
    assert found(decoded) == [("error", "spare-value", 59)]
    assert decoded.findings[0].clause == "SUBSET-058 8.1.74"
    assert decoded.summary == "STM-181 need, STM-15 5 (spare) (malformed)"


@pytest.mark.parametrize("length", [0, 5, 7, 255])
def test_l_message_must_match_the_bytes(length):
    decoded = decode_message(encode_message(20, [(15, {"NID_STMSTATE": 8})], strict=False, length=length))
    assert found(decoded) == [("error", "length", 8)]
    assert decoded.packets[0].values == {"NID_STMSTATE": 8}


def test_a_message_has_at_most_238_bytes():
    def sized(count):
        return decode_message(encode_message(20, [(200, {"DATA": bytes(count)})], strict=False))

    assert (len(sized(233).data), sized(233).ok) == (238, True)
    assert ("error", "length", 8) in found(sized(234))


@pytest.mark.parametrize("length", [0, 21, 24, 26, 40, 8191])
def test_l_packet_must_match_the_variables(length):
    decoded = decode_message(pack(message(packet(15, "NID_STMSTATE:4=8", length), NEED)))
    assert found(decoded)[0] == ("error", "length", 24)
    assert not decoded.packets[0].complete
    assert decoded.packets[0].values == {"NID_STMSTATE": 8}


@pytest.mark.parametrize("first", [packet(15, "NID_STMSTATE:4=8 MORE:9=0"), packet(15, "NID_STMSTATE:4=8", 3)])
def test_the_packet_after_a_wrong_length_is_still_read(first):
    decoded = decode_message(pack(message(first, NEED)))
    assert [(each.nid, each.complete) for each in decoded.packets] == [(15, False), (181, True)]


def test_bytes_beyond_l_message_are_not_read_as_packets():
    decoded = decode_message(pack(message(FAILURE)) + pack(NEED))
    assert found(decoded) == [("error", "length", 8), ("error", "trailing-data", 48)]
    assert len(decoded.packets) == 1


def test_padding_has_at_most_7_bits():
    assert found(decode_message(pack(message(FAILURE, [("FILL", 8, 0)])))) == [("error", "trailing-data", 41)]


@pytest.mark.parametrize("data", [b"", b"\x14", b"\x14\x02"])
def test_a_message_needs_a_header_and_a_packet(data):
    assert "truncated" in [finding.code for finding in decode_message(data).findings]


def test_a_cut_message_gives_all_that_is_there():
    text = packet(38, "NID_XMESSAGE:8=5 M_XATTRIBUTE:10=1 Q_ACK:1=0 L_TEXT:8=4 X_TEXT:8='Stop'")
    whole = pack(message(text))
    assert decode_message(whole[:-2]).packets[0].values["X_TEXT"] == "St"
    for size in range(3, len(whole)):
        cut = decode_message(whole[:size])
        assert cut.fields == decode_message(whole).fields[: len(cut.fields)]
        assert found(cut)[-1] == ("error", "truncated", sum(field.bits for field in cut.fields))
        assert not cut.packets[0].complete


def test_a_count_has_the_maximum_of_its_packet():
    def sounds(count):
        return found(decode_message(pack(message(packet(46, f"N_ITER:5={count}" + " N:8=1 Q:2=1 N:5=0" * count)))))

    assert sounds(2) == []
    assert sounds(3) == [("error", "maximum", 37)]


@pytest.mark.parametrize("text", [b"a\xffb", b"a\xc3", "a→".encode()])
def test_a_text_is_utf8_of_one_or_two_bytes(text):
    data = encode_message(20, [(23, {"M_TESTOK": 1, "X_TEXT": text})], strict=False)
    decoded = decode_message(data)
    assert found(decoded) == [("error", "text-encoding", 54)]
    assert encode_message(20, [(23, decoded.packets[0].values)], strict=False) == data


def test_a_huge_input_is_read_only_so_far():
    decoded = decode_message(b"\x14\x06" + pack(packet(6) * 8) * 50_000)
    assert not decoded.ok
    assert len(decoded.packets) < 2000


def test_a_telegram_ends_at_packet_255():
    decoded = decode_telegram(pack(telegram(track_packet(44, "NID_XUSER:9=102 NID_NTC:8=20")), "1") + b"\xff\x12")
    assert decoded.findings == ()
    assert decoded.summary == "Packet 44 NTC 20"


def test_a_telegram_needs_packet_255():
    assert found(decode_telegram(pack(telegram(end=False)))) == [("error", "truncated", 50)]
    assert found(decode_telegram(pack(telegram())[:3])) == [("error", "truncated", 17)]


def test_other_track_packets_are_skipped_by_length():
    decoded = decode_telegram(pack(telegram(track_packet(65, "X:48=1"), track_packet(7), track_packet(44, "X:9=1"))))
    assert found(decoded) == [("note", "skipped-packet", 50), ("error", "unknown-packet", 121)]
    assert decoded.packets[0].title == "Temporary Speed Restriction"
    assert [each.nid for each in decoded.packets] == [65, 7, 44, 255]


def test_a_distance_takes_the_scale_of_its_packet():
    order = track_packet(41, "Q_SCALE:2=2 D_LEVELTR:15=25 M_LEVELTR:3=1 NID_NTC:8=20 L_ACKLEVELTR:15=0 N_ITER:5=0")
    decoded = decode_telegram(pack(telegram(order)))
    assert [field.meaning for field in decoded.fields if field.name == "D_LEVELTR"] == ["250 m"]


def test_another_system_version_or_medium_is_pointed_out():
    data = pack(telegram())
    assert found(decode_telegram(b"\xb0" + data[1:])) == [("warning", "version", 1)]
    assert found(decode_telegram(bytes([data[0], data[1] | 0x80]) + data[2:])) == [("warning", "medium", 8)]
