"""The language of the interface: SUBSET-058 messages and balise telegrams, from bits to values and back."""

from core.language.balise_input import parse_telegram, read_telegram
from core.language.decoded import Decoded, Field, Finding, Packet
from core.language.decoder import MAX_MESSAGE_BYTES, decode_message, decode_telegram
from core.language.encoder import EncodeError, default_values, encode_message, encode_telegram
from core.language.hexinput import HexError, parse_data, parse_hex, split_messages
from core.language.layout import Bytes, Conditional, Iteration, Node, Rest, Text, Var, walk
from core.language.tables import (
    MESSAGE_HEADER,
    MESSAGE_PACKETS,
    SUPPLIER_PACKETS,
    TELEGRAM_HEADER,
    TELEGRAM_PACKETS,
    PacketDef,
    packet_def,
    variable,
    variable_names,
)
from core.language.text import visible
from core.language.variables import Variable

__all__ = [
    "MAX_MESSAGE_BYTES",
    "MESSAGE_HEADER",
    "MESSAGE_PACKETS",
    "SUPPLIER_PACKETS",
    "TELEGRAM_HEADER",
    "TELEGRAM_PACKETS",
    "Bytes",
    "Conditional",
    "Decoded",
    "EncodeError",
    "Field",
    "Finding",
    "HexError",
    "Iteration",
    "Node",
    "Packet",
    "PacketDef",
    "Rest",
    "Text",
    "Var",
    "Variable",
    "decode_message",
    "decode_telegram",
    "default_values",
    "encode_message",
    "encode_telegram",
    "packet_def",
    "parse_data",
    "parse_hex",
    "parse_telegram",
    "read_telegram",
    "split_messages",
    "variable",
    "variable_names",
    "visible",
    "walk",
]
