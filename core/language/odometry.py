"""STM-8 is most of all traffic and never repeats, so it is packed here and not by the slower encoder."""

from collections.abc import Mapping

from core.language.names import Nid
from core.language.tables import variable

_FIELDS = ("T_ODO", "V_MAX", "V_EST", "V_MIN", "D_MAX", "D_EST", "D_MIN", "D_RES")
_WIDTHS = tuple((name, variable(name).bits) for name in _FIELDS)
_PACKET_BITS = 21 + sum(bits for _, bits in _WIDTHS)
_BYTES = 2 + (_PACKET_BITS + 7) // 8


def odometer_message(nid_stm: int, values: Mapping[str, int]) -> bytes:
    """A message with that packet alone. Each value wraps to its width."""
    bits = ((nid_stm << 8 | _BYTES) << 8 | Nid.ODOMETRY) << 13 | _PACKET_BITS
    for name, width in _WIDTHS:
        bits = bits << width | values[name] % (1 << width)
    return (bits << -_PACKET_BITS % 8).to_bytes(_BYTES, "big")
