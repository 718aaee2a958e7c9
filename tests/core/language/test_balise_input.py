import base64
import json
import random
from functools import cache

import pytest

from cli.main import main
from core.language import HexError, decode_telegram, encode_telegram, parse_telegram, read_telegram
from core.language.shaping import LONG, SHORT, ShapingError, remainder, unshape, valid_words
from tests.core.language.bits import pack, telegram, track_packet

ORDER = "Q_SCALE:2=1 D_LEVELTR:15=25 M_LEVELTR:3=1 NID_NTC:8=20 L_ACKLEVELTR:15=0 N_ITER:5=0"
USER = pack(telegram(track_packet(41, ORDER)))
FORMS = pytest.mark.parametrize("form", [SHORT, LONG], ids=["short", "long"])


def multiply(left, right):
    product = 0
    for power in range(right.bit_length()):
        if right >> power & 1:
            product ^= left << power
    return product


def scrambled(blocks, sb):
    """SUBSET-036 4.3.2.2, in its polynomial notation."""
    h, state, bits = sum(1 << power for power in (32, 31, 30, 29, 27, 25, 0)), 69069**3 * sb % 2**32, ""
    for u in map(int, "".join(f"{block:010b}" for block in [sum(blocks) % 1024, *blocks[1:]])):
        bits += str(u ^ state >> 31)
        state = remainder(state << 1 ^ u << 32, h)
    return [int(bits[at : at + 10], 2) for at in range(0, len(bits), 10)]


@cache
def shaped(form, control=0b001):
    """USER as the first candidate that meets the alphabet condition."""
    words, divisor = list(valid_words()), multiply(form.f, form.g)
    user = f"{int.from_bytes(USER):0{8 * len(USER)}b}".ljust(form.user_bits, "1")
    blocks = [int(user[at : at + 10], 2) for at in range(0, len(user), 10)]
    for sb in range(4096):
        if control << 8 | sb >> 4 not in valid_words():
            continue
        data = int("".join(f"{words[block]:011b}" for block in scrambled(blocks, sb)), 2)
        for esb in range(1024):
            bits = (data << 25 | control << 22 | sb << 10 | esb) << 85
            bits |= remainder(bits, divisor) ^ form.g
            if all(bits >> shift & 0x7FF in valid_words() for shift in range(0, 110, 11)):
                return bits
    raise AssertionError("no candidate")


def written(bits, form):
    return (bits << -form.bits % 8).to_bytes(form.size)


def codes(decoded):
    return [(finding.severity, finding.code) for finding in decoded.findings]


def test_the_words_have_the_sums_of_annex_b2():
    words = list(valid_words())
    assert (len(words), sum(words[:512]), sum(words)) == (1024, 267528, 1048064)
    assert words == sorted(words)


def test_three_short_telegrams_meet_the_parity_of_a_long_one():
    assert remainder(multiply(SHORT.g, 1 << 682 | 1 << 341 | 1), LONG.g) == 0


@FORMS
def test_a_shaped_telegram_gives_its_user_bits_wherever_it_starts_and_is_filled(form):
    bits = shaped(form)
    turned = (bits << 100 | bits >> form.bits - 100) % 2**form.bits
    for data in (written(bits, form), written(turned, form), bits.to_bytes(form.size)):
        decoded = read_telegram(data)
        assert codes(decoded) == [("note", "shaped")]
        assert decoded.fields == decode_telegram(USER).fields


@FORMS
def test_every_wrong_bit_is_an_error_of_the_check_bits(form):
    for bit in range(form.bits):
        decoded = read_telegram(written(shaped(form) ^ 1 << bit, form))
        assert codes(decoded) == [("error", "shaping")] and not decoded.packets
        assert "check bits" in decoded.findings[0].text


@FORMS
def test_an_inverted_telegram_is_read_with_a_warning(form):
    decoded = read_telegram(written(shaped(form) ^ 2**form.bits - 1, form))
    assert codes(decoded) == [("note", "shaped"), ("warning", "shaping")]
    assert decoded.fields == decode_telegram(USER).fields


def test_other_control_bits_are_an_unknown_format():
    with pytest.raises(ShapingError, match="unknown telegram format"):
        unshape(written(shaped(SHORT, 0b011), SHORT))


def test_user_bits_of_a_shaped_size_stay_user_bits_and_noise_is_no_crash():
    for form in (SHORT, LONG):
        for fill in (b"\0", b"\xff"):
            assert read_telegram(USER.ljust(form.size, fill)).fields == decode_telegram(USER).fields
        for seed in range(50):
            assert ("note", "shaped") not in codes(read_telegram(random.Random(seed).randbytes(form.size)))


@FORMS
def test_the_command_takes_hex_and_base64(form, capsys):
    data = written(shaped(form), form)
    assert main(["decode", "--balise", "--json", data.hex(), base64.b64encode(data).decode()]) == 0
    first, second = map(json.loads, capsys.readouterr().out.splitlines())
    assert first == second and first["packets"][0]["values"]["NID_NTC"] == 20


@pytest.mark.parametrize("text", ["a" * 57, "g" + "0" * 57, "hello", "é" * 58])
def test_bad_hex_is_not_taken_for_base64(text):
    with pytest.raises(HexError):
        parse_telegram(text)


def of_version_1(*packets):
    return b"\x91" + pack(telegram(*packets))[1:]


def test_version_1_has_its_own_packets_and_is_written_as_it_was_read():
    data = of_version_1(
        track_packet(200, "NID_VBCMK:6=9"),
        track_packet(
            27, "Q_SCALE:2=1 D_STATIC:15=0 V_STATIC:7=20 Q_FRONT:1=1 N_ITER:5=1 NC_DIFF:4=11 V_DIFF:7=24 N_ITER:5=0"
        ),
        track_packet(44, "NID_XUSER:9=102 X:3=5"),
        track_packet(206, "X:3=5"),
        track_packet(71, "X:33=5"),
    )
    decoded = decode_telegram(data)
    assert codes(decoded) == [("note", "skipped-packet")] * 2
    assert [field.meaning for field in decoded.fields if field.name == "NC_DIFF"] == ["passenger"]
    assert encode_telegram(decoded.header, [(each.nid, each.values) for each in decoded.packets]) == data


def test_a_packet_of_the_other_version_is_an_error():
    assert codes(decode_telegram(of_version_1(track_packet(88, "X:3=5")))) == [("error", "unknown-packet")]
    assert codes(decode_telegram(pack(telegram(track_packet(206, "X:3=5"))))) == [("error", "unknown-packet")]


def test_a_layout_of_version_2_can_still_be_sent_behind_a_header_of_version_1():
    packets = [(44, {"Q_DIR": 1, "NID_XUSER": 102, "NID_NTC": 20})]
    assert encode_telegram({"M_VERSION": 16}, packets)[1:] == encode_telegram({}, packets)[1:]
