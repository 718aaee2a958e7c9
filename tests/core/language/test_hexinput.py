import pprint
import random
import shutil
import subprocess

import pytest

from core.language import HexError, parse_data, parse_hex, parse_telegram, split_messages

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
        "14h 06h 0Eh",
        "14 06 0e  # an order",
        "[09:41:07.141] TX 14 06 0e",
        "2026-03-14 09:41:07 14:06:0e",
        "b'14060e'",
        "bytes.fromhex('14 06 0e')",
        "bytes([20, 6, 14])",
        "[14, 06, 0e]",
        "['0x14', '0x6', '0xe']",
        "{0x14, 6, 14}",
        '"\\024\\006\\016"',
        "Uint8Array(3) [ 20, 6, 14 ]",
        "[byte[]](0x14,0x06,0x0E)",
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
        ('"\\x14ab"', 1, "more than two digits"),
        ("10:15:02 14 06 0e", 8, "may be a time"),
        ("2026-03-14 14 06", 10, "may be a time"),
        ("12: 14 06 0e", 0, "offset"),
        ("AB//cd", 2, "not a hex digit"),
        ("[3] 14 06 0e", 0, "not a hex digit"),
        ("[20, 6, 14]", 1, "decimal or hex"),
        ("[20, 300]", 5, "no byte"),
        ("20, 6, -52", 5, "a sign"),
        ("\\x14\\x07 \\x00", 8, "a byte or a separator"),
        ("b'\\x14\\x0'", 6, "stands for no byte"),
        ("0000000 003424 000401", 0, "swapped"),
        ("000000 0714 0101", 0, "swapped"),
        ("00000000: 01010714 00000001  ........", 0, "swapped"),
        ("0000  14 06\n*", 12, "length is not known"),
        ("0000  14 06\n*\nfffffff0  00", 14, "offset"),
        ("0110" * 12, 0, "bits or hex"),
        ("<Buffer 14 06 ... 10 more bytes>", 14, "not a hex digit"),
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


LONG = b"\x14\x66\x01\x01( \x00ab 12 #;'\"\\//" + bytes(64) + bytes(range(0x78, 0x8A))


def rows(data, width=16):
    return [(at, data[at : at + width]) for at in range(0, len(data), width)]


def shown(row, other=".", first=0x20):
    return "".join(chr(byte) if first <= byte < 0x7F else other for byte in row)


RULER = bytes(range(16)).hex(" ").upper()
# Model-written imitations of what these tools print.
PRINTED = {
    "Python": repr,
    "bytearray": lambda data: repr(bytearray(data)),
    "pprint": lambda data: pprint.pformat(data, width=50),
    "list": lambda data: str(list(data)),
    "Java toString": lambda data: str([byte - 256 * (byte // 128) for byte in data]),
    "Java": lambda data: "byte[] m = new byte[] {" + ", ".join(f"(byte) {byte:#x}" for byte in data) + "};",
    "C#": lambda data: "var m = new byte[]\t{ " + ",\n".join(map(str, data)) + " };",
    "BitConverter": lambda data: data.hex("-").upper(),
    "Go": lambda data: "[]byte{" + ", ".join(map(hex, data)) + "}",
    "Node": lambda data: f"<Buffer {data.hex(' ')}>",
    "bits": lambda data: " ".join(f"{byte:08b}" for byte in data),
    "Wireshark string": lambda data: " \\\n".join(
        '"' + "".join(f"\\x{byte:02x}" for byte in row) + '"' for _, row in rows(data)
    ),
    "Wireshark array": lambda data: (
        f"/* Frame ({len(data)} bytes) */\nstatic const unsigned char pkt1[{len(data)}] = {{\n"
        + "".join(f"{', '.join(map(hex, row))}, /* {shown(row).replace('/', '.')} */\n" for _, row in rows(data, 8))
        + "};"
    ),
    "tcpdump": lambda data: "\n".join(
        f"\t0x{at:04x}:  {row.hex(' ', -2):39}  {shown(row, first=0x21)}" for at, row in rows(data)
    ),
    "Format-Hex 5": lambda data: (
        f"\r\n           Path: C:\\m.bin\r\n\r\n           {RULER}\r\n\r\n"
        + "".join(f"{at:08X}   {row.hex(' ').upper():47}  {shown(row)}\r\n" for at, row in rows(data))
    ),
    "Format-Hex 7": lambda data: (
        f"   Label: m.bin\n\n   Offset Bytes      Ascii\n      {RULER}\n   ------ ------- -----\n"
        + "".join(f"{at:016X} {row.hex(' ').upper():47} {shown(row, chr(0xFFFD))}\n" for at, row in rows(data))
    ),
}


def read_back(text):
    return [parse_hex(each) for _, each in split_messages(f"{text}\n14060e\n")]


@pytest.mark.parametrize("form", PRINTED)
def test_long_data_comes_back_from_what_languages_and_tools_print(form):
    assert parse_hex(PRINTED[form](LONG)) == LONG
    assert read_back(PRINTED[form](LONG)) == [LONG, b"\x14\x06\x0e"]


@pytest.mark.parametrize(
    "command",
    ["xxd", "xxd -a", "xxd -g1 -u", "xxd -p", "xxd -i", "hexdump -C", "od -tx1", "od -Ad -tx1", "od -Ax -tx1z"],
)
def test_long_data_comes_back_from_the_real_tools(command, tmp_path):
    if not shutil.which(command.split()[0]):
        pytest.skip("the tool is not installed")
    (tmp_path / "m.bin").write_bytes(LONG)
    text = subprocess.run([*command.split(), "m.bin"], cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    assert (parse_hex(text), read_back(text)) == (LONG, [LONG, b"\x14\x06\x0e"])


def test_whatever_python_prints_for_bytes_comes_back():
    rng = random.Random(1)
    for data in (b"\x14" + rng.randbytes(rng.randrange(60)) for _ in range(500)):
        assert read_back(repr(data))[0] == data


def test_zeros_and_ones_are_bits_in_a_telegram_and_hex_in_data():
    assert parse_telegram("10100000 " * 6 + "11") == b"\xa0" * 6 + b"\xc0"
    assert parse_data("0110" * 12) == b"\x01\x10" * 12
