"""Words for a frame or a telegram of the bus."""

from core.adaptor import codec
from core.language import Decoded, visible
from core.layers import fdl, sll, stl
from core.layers.listener import message_in
from core.layers.sll import Command
from core.trace.events import TAKEN, Status, Telegram
from core.trace.frames import Frame, Kind
from core.trace.shape import TELEGRAM, TRAFFIC, Shape, shape_of
from core.views.adaptor import is_routine_message, message_text

STATUS_TEXTS: dict[Status, str] = {
    "gap": "after a gap",
    "unchecked": "not checked",
    "copy": "copy",
    "late": "out of order",
    "repeated": "number used before",
    "crc": "wrong CRC",
    "level": "wrong safety level",
}
_SERVICES = {
    fdl.SDA_LOW: "SDA",
    fdl.SDA_HIGH: "SDA, high priority",
    fdl.SDN_LOW: "SDN",
    fdl.SDN_HIGH: "SDN, high priority",
    9: "status request",
    12: "send and request",
    13: "send and request, high priority",
    14: "ident request",
    15: "SAP status request",
}
_RESPONSES = {
    0: "OK",
    1: "user error",
    2: "no resource",
    3: "SAP not enabled",
    8: "data",
    9: "no data",
    10: "data, high priority",
    12: "data but no resource",
    13: "data but no resource, high priority",
}


def is_routine(telegram: Telegram | Shape) -> bool:
    """Whether it comes again and again whatever happens: all of FDL's own, other traffic, Idle, multicasts, copies."""
    if telegram.status not in ("sound", "unchecked"):
        return telegram.status == "copy"
    command = telegram.command
    if telegram.layer == "adaptor":
        return is_routine_message(command)
    return command is None or telegram.target == fdl.MULTICAST or command & sll.KIND_BITS == Command.IDLE


def is_duplicate(shape: Shape) -> bool:
    """Whether another event says the same better: the message in a telegram, or the telegram of a (dis)connection."""
    if shape.type == TRAFFIC:
        return shape.channel == "bus" and shape.kind in (Kind.CONNECT, Kind.DISCONNECT)
    if shape.type != TELEGRAM or shape.layer == "adaptor" or shape.command is None or shape.status not in TAKEN:
        return False
    data = shape.command & sll.KIND_BITS in (Command.DATA, Command.MULTICAST_DATA)
    return data and {shape.sender, shape.receiver} == {"onboard", "stm"}


def is_minor(telegram: Telegram) -> bool:
    """All but the telegrams that set a connection up or end it, and those with which something is wrong."""
    if telegram.layer == "adaptor":
        return telegram.status in ("sound", "copy")
    return is_routine(telegram) or is_duplicate(shape_of(telegram))


def control_text(control: int) -> str:
    code = control & fdl.SERVICE
    if control & fdl.REQUEST:
        return _SERVICES.get(code, f"request {code}")
    return f"response: {_RESPONSES.get(code, code)}"


def unit_of(telegram: Telegram) -> bytes:
    """The bytes of the Safe Link Layer, if it holds any."""
    return fdl.decode(telegram.data).data if telegram.layer == "fdl" else telegram.data


def safe_link_of(telegram: Telegram) -> sll.Telegram | None:
    if telegram.command is None or telegram.layer == "adaptor":
        return None
    return sll.decode(unit_of(telegram), telegram.target == fdl.MULTICAST)


def message_of(telegram: Telegram) -> Decoded | None:
    """The application message in it, even if the telegram was not taken. Of the adaptor, the test message."""
    if telegram.layer == "adaptor":
        return codec.decode(telegram.data)
    inner = safe_link_of(telegram)
    if inner is None or inner.kind not in (Command.DATA, Command.MULTICAST_DATA):
        return None
    message = message_in(inner.net)
    return None if message is None else Frame.data(0, 0, message).decoded


def telegram_text(telegram: Telegram) -> str:
    """It leaves the sequence number out, so that a filter on the text can judge equal bytes once."""
    if telegram.layer == "adaptor":
        return message_text(codec.decode(telegram.data)) + (" (repeated)" if telegram.status == "copy" else "")
    if inner := safe_link_of(telegram):
        text = f"SL {inner.level} {_content(telegram, inner)}"
    elif telegram.status == "malformed":
        text = "malformed telegram"
    elif telegram.layer == "fdl":
        text = _frame_text(fdl.decode(telegram.data), len(telegram.data))
    else:
        text = f"{telegram.layer.upper()} telegram of {len(telegram.data)} bytes"
    remarks = [STATUS_TEXTS.get(telegram.status, ""), f"bus {telegram.bus}" if telegram.bus != 1 else ""]
    return f"{text} ({', '.join(filter(None, remarks))})" if any(remarks) else text


def _content(telegram: Telegram, inner: sll.Telegram) -> str:
    if inner.kind is None:
        return f"reserved command {inner.command:02X}"
    name = sll.COMMAND_NAMES[inner.kind]
    if message := message_of(telegram):
        return f"{name}: {message.summary}"
    if inner.kind == Command.SYNC and (sync := stl.Sync.unpack(inner.net)):
        return f"{name} {sync.number}"
    if inner.kind in (Command.CONNECT_REQUEST, Command.CONNECT_CONFIRM) and (setup := sll.Setup.unpack(inner.net)):
        return f"{name}: " + (f"idle time-out {setup.idle_timeout} ms" if setup.idle_timeout else "no idle time-out")
    if inner.kind == Command.DISCONNECT and (content := sll.Disconnect.unpack(inner.net)):
        words = f', "{visible(content.words)}"' if content.words else ""
        return f"{'final' if content.final else 'non-final'} {name}: {content.cause}{words}"
    return name


def _frame_text(frame: fdl.Frame, size: int) -> str:
    if frame.fault:
        return f"{size} byte(s) of noise" if frame.start is None else f"damaged frame: {fdl.FAULTS[frame.fault]}"
    if frame.control is None:
        return "token" if frame.start == fdl.TOKEN else "acknowledgement"
    return control_text(frame.control) + (f", {len(frame.data)} byte(s)" if frame.data else "")
