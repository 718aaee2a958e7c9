"""Balise telegrams as labs hold them: user bits or shaped, in hex or in base64."""

import base64
import binascii

from core.language.decoded import Decoded, Finding
from core.language.decoder import decode_telegram
from core.language.hexinput import HexError, bits_in, from_bits, parse_data
from core.language.shaping import FORMS, ShapingError, looks_shaped, unshape

# Most words are base64 of something, so only the sizes of whole telegrams count as such.
_SIZES = {size for form in FORMS.values() for size in (form.size, (form.user_bits + 7) // 8)}


def parse_telegram(text: str) -> bytes:
    """The bytes of a telegram, as they are written. Raises HexError."""
    if bits := bits_in(text):  # As hex they could be no telegram, since packet 255 ends each.
        return from_bits(bits)
    try:
        return parse_data(text)
    except HexError:
        word = "".join(text.partition("#")[0].split()).strip("\ufeff\"';,").rstrip("=")
        try:
            data = base64.b64decode(word + "=" * (-len(word) % 4), validate=True)
        except (binascii.Error, ValueError):
            data = b""
        # Hex with a digit too few or one wrong letter must be refused, and not read as base64.
        if len(data) in _SIZES and sum(letter not in "0123456789abcdefABCDEF" for letter in word) > len(word) // 4:
            return data
        raise


def read_telegram(data: bytes) -> Decoded:
    """Decode the user bits, after checking and undoing the shaping if the telegram has it."""
    try:
        unshaped = unshape(data)
    except ShapingError as error:
        plain = decode_telegram(data)
        if plain.ok or not looks_shaped(data):
            return plain
        return Decoded(data, {}, (), (Finding("error", str(error), 0, "SUBSET-036 4.3.4.1", "shaping"),), True)
    text = f"A shaped telegram of {unshaped.form.bits} bits with good check bits; these are its user bits"
    findings = [Finding("note", text, 0, "SUBSET-036 4.3.4.1", "shaped")]
    if unshaped.inverted:
        findings.append(Finding("warning", "All its bits are inverted", 0, "SUBSET-036 4.3.4.2", "shaping"))
    user = decode_telegram(unshaped.data)
    return Decoded(user.data, user.header, user.packets, (*findings, *user.findings), True)
