"""Seeded fuzzing. STMBENCH_FUZZ multiplies the rounds."""

import contextlib
import random

import pytest

from core.language import (
    HexError,
    decode_message,
    decode_telegram,
    encode_message,
    encode_telegram,
    parse_hex,
    split_messages,
)
from tests.core.language.generate import random_message, random_telegram, rounds


def damaged(data, rng):
    data = bytearray(data)
    for _ in range(rng.randint(0, 3)):
        at = rng.randrange(len(data) + 1)
        match rng.randrange(5):
            case 0:
                del data[at:]
            case 1:
                data[at:at] = rng.randbytes(rng.randint(1, 4))
            case 2:
                data[at:] = rng.randbytes(rng.randrange(60))
            case _ if at < len(data):
                data[at] ^= 1 << rng.randrange(8)
    return data


def check(decoded):
    """Each field holds the bits that it points at, and whatever is shown can be shown."""
    bits = "".join(f"{byte:08b}" for byte in decoded.data)
    for field in decoded.fields:
        assert bits[field.start : field.start + field.bits] == f"{field.raw:0{field.bits}b}"
        assert field.meaning.isprintable()
    assert decoded.summary.isprintable()
    for finding in decoded.findings:
        assert 0 <= finding.bit <= max(len(bits), 16)
        assert f"bit {finding.bit}" in finding.text
        assert finding.clause
    assert not decoded.ok or all(each.complete for each in decoded.packets)


def same_bits(made, decoded):
    spare = 8 * len(made) - sum(field.bits for field in decoded.fields)
    return int.from_bytes(made, "big") >> spare == int.from_bytes(decoded.data[: len(made)], "big") >> spare


def test_a_message_without_errors_is_one_that_the_strict_encoder_makes():
    rng = random.Random(58)
    verdicts = set()
    for _ in rounds(1500):
        data = damaged(random_message(rng), rng)
        if len(data) > 1 and rng.random() < 0.5:
            data[1] = min(len(data), 255)
        decoded = decode_message(data)
        check(decoded)
        verdicts.add(decoded.ok)
        if decoded.ok:
            made = encode_message(data[0], [(each.nid, each.values) for each in decoded.packets])
            assert len(made) == len(data)
            assert same_bits(made, decoded)
    assert verdicts == {True, False}


def test_a_telegram_without_errors_is_one_that_the_strict_encoder_makes():
    rng = random.Random(26)
    for _ in rounds(700):
        decoded = decode_telegram(damaged(random_telegram(rng), rng))
        check(decoded)
        if decoded.ok:
            assert same_bits(encode_telegram(decoded.header, [(p.nid, p.values) for p in decoded.packets]), decoded)


@pytest.mark.parametrize("decode", [decode_message, decode_telegram])
def test_noise_never_raises(decode):
    rng = random.Random(1)
    for _ in rounds(500):
        check(decode(rng.randbytes(rng.choice([rng.randrange(12), rng.randrange(300)]))))
    for byte in range(256):
        check(decode(bytes([byte]) * 40))


def test_any_text_gives_bytes_or_a_hex_error():
    rng = random.Random(16)
    pieces = [
        *"0149aFgx:,|.<>\\-'# \t\r\n\0\u00a0\ufeff\udcff²",
        "0x",
        "\\x",
        "0000",
        "0000: ",
        "  ",
        "14 ",
        "0010 ",
        "b'",
    ]
    for _ in rounds(4000):
        text = "".join(rng.choices(pieces, k=rng.randrange(14)))
        try:
            assert parse_hex(text)
        except HexError as error:
            assert 0 <= error.position <= len(text)
            assert str(error).isprintable()
        for _, each in split_messages(text):
            with contextlib.suppress(HexError):
                assert parse_hex(each)


def test_any_bytes_survive_a_dump():
    rng = random.Random(17)
    for _ in rounds(500):
        data = bytes(rng.choices(b"\0\x14\xff 0a1b2c|<>.-:", k=rng.randint(1, 50)))
        rows = [(at, data[at : at + 16]) for at in range(0, len(data), 16)]
        form, group = rng.choice([("{:08x}: {:<40} {}", -2), ("{:08x}  {:<48}  |{}|", 1), ("{:04x}  {:<48}  {}", 1)])
        lines = [
            form.format(at, row.hex(" ", group), "".join(chr(b) if 32 <= b < 127 else "." for b in row))
            for at, row in rows
        ]
        assert parse_hex("\n".join(lines)) == data
