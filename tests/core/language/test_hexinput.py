import pytest

from core.language import HexError, parse_hex, split_messages

DATA = b"\x14\x13 ab cd|12.\x00\xff<>de ad"
DUMPS = {
    "xxd": "00000000: 1413 2061 6220 6364 7c31 322e 00ff 3c3e  .. ab cd|12...<>\n00000010: 6465 2061 64   de ad\n",
    "hexdump -C": "00000000  14 13 20 61 62 20 63 64  7c 31 32 2e 00 ff 3c 3e  |.. ab cd|12...<>|\n"
    "00000010  64 65 20 61 64                                    |de ad|\n00000015\n",
    "Wireshark": "0000   14 13 20 61 62 20 63 64 7c 31 32 2e 00 ff 3c 3e   ·· ab cd|12.··<>\r\n"
    "0010   64 65 20 61 64                                    de ad\r\n",
    "od": "000000 14 13 20 61 62 20 63 64 7c 31 32 2e 00 ff 3c 3e  >.. ab cd|12...<><\n"
    "000010 64 65 20 61 64                                   >de ad<\n000015\n",
    "no text": "0000 14 13 20 61 62 20 63 64 7c 31 32 2e 00 ff 3c 3e\n0010 64 65 20 61 64",
    "short offsets": "00: 14 13 20 61 62 20 63 64 7C 31 32 2E 00 FF 3C 3E\n10: 64 65 20 61 64",
}


@pytest.mark.parametrize(
    "text",
    [
        "14060e",
        "14 06 0E",
        "1406 0e",
        "0x14,0x06,0x0e",
        "0x14060e",
        "{ 0x14, 0x6, 0xE };",
        "14:06:0e",
        "14-06-0E",
        "\\x14\\x06\\x0e",
        "b'\\x14\\x06\\x0e'",
        "14 6 e",
        "14\u00a006\u202f0e",
        "\ufeff14 06\r\n0e\r\n",
        '"14\t06\t0e"',
        "0000  14 06 0e",
        "00000000: 1406 0e  ...",
    ],
)
def test_separators_delimit_bytes(text):
    assert parse_hex(text) == b"\x14\x06\x0e"


def test_single_digits_are_bytes():
    assert parse_hex("1 2 3") == b"\x01\x02\x03"


def test_leading_zeros_are_not_taken_for_an_offset():
    assert parse_hex("00 00 14") == parse_hex("000014") == b"\0\0\x14"
    assert parse_hex("0007 0101 2800 00") == bytes.fromhex("00070101280000")


@pytest.mark.parametrize("name", DUMPS)
def test_a_dump_loses_its_offsets_and_text_column(name):
    assert parse_hex(DUMPS[name]) == DATA


@pytest.mark.parametrize(
    ("text", "position", "cause"),
    [
        ("14060", 0, "odd number"),
        ("14 060", 3, "odd number"),
        ("1406 0", 5, "odd number"),
        ("7", 0, "odd number"),
        ("14 0g", 4, "'g' is not a hex digit"),
        ("14 0x", 3, "no digits"),
        ("1.5", 1, "'.' is not a hex digit"),
        ("14\x1b", 2, "\\x1b"),
        ("b'\\x14ab'", 2, "more than two digits"),
        (" \r\n", 0, "no hex digits"),
        ("0010  14 06 0e", 0, "offset"),
        ("0000  14 06 0e\n0010  00", 15, "offset 0x10 after 0x3 bytes"),
        ("0000000 0614 000f 00cc", 0, "swapped"),
        ("0" * 100_002, 100_000, "more than"),
    ],
    ids=lambda value: ascii(value)[:24],
)
def test_what_is_ambiguous_is_refused_with_its_position(text, position, cause):
    with pytest.raises(HexError) as raised:
        parse_hex(text)
    assert raised.value.position == position
    assert cause in str(raised.value)


def test_an_error_in_several_lines_names_line_and_column():
    with pytest.raises(HexError, match="line 2, column 4"):
        parse_hex("14 06\n0e z0")


def test_a_file_has_a_message_a_line_and_dumps_stay_whole():
    text = f"# capture\n1406\n\n{DUMPS['xxd']}{DUMPS['hexdump -C']}00070101280000\r0e\n"
    found = [(line, parse_hex(each)) for line, each in split_messages(text)]
    assert found == [(2, b"\x14\x06"), (4, DATA), (6, DATA), (9, bytes.fromhex("00070101280000")), (10, b"\x0e")]
