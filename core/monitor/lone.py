"""The findings that one frame or telegram of the bus can show by itself."""

from core.layers.listener import Listener
from core.monitor.monitor import check_trace
from core.trace.events import Body, Event, Finding, Parties, Telegram


def lone_findings(telegram: Telegram) -> list[Finding]:
    listen = Listener().frame if telegram.layer == "fdl" else Listener().telegram
    bodies: list[Body] = [Parties(("onboard", "stm")), *listen(0, telegram.data, 1)]
    return list(check_trace(Event(seq, 0, body) for seq, body in enumerate(bodies)))
