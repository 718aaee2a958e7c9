"""The time-outs that the on-board supervises, and the order to FA that it then owes (SUBSET-035 10.3.2.4)."""

from core.clock import MS, Time, format_duration, format_time
from core.language.names import State
from core.monitor.rules import Rule, rule
from core.monitor.watch import Debt, Peer, Watch

FA_MISSING = rule(
    "fa-order-missing",
    "10.3.2.6",
    "The on-board orders FA after a time-out, an illegal request or report, a request for CO with no data need, "
    "or a National Trip Procedure in PT or UN.",
    device_only=True,
)
FA_EARLY = rule("fa-order-early", "10.3.2.4", "The on-board lets a time-out run to its end.", device_only=True)

# The on-board starts its timer a little before its message is seen on the link.
_HEAD_START = 500 * MS


def owe_failure(watch: Watch, peer: Peer, cause: str) -> None:
    peer.suspect = True
    if not peer.failed:
        watch.owe((peer.nid, State.FA), FA_MISSING, "onboard", f"STM {peer.nid} was not ordered to FA after {cause}")


def start(watch: Watch, peer: Peer, timeout: Rule, limit: Time, awaited: str) -> None:
    """Start or restart a time-out."""
    stop(watch, peer, timeout)
    if peer.failed:
        return

    def expired(debt: Debt) -> None:
        peer.suspect = True
        if peer.request:  # The STM itself is waiting for an order.
            return
        watch.collect(debt)
        text = f"STM {peer.nid} was not ordered to FA when the {format_duration(limit)} for {awaited} were over"
        watch.report(FA_MISSING, "onboard", text, event=debt.event)

    peer.timers[timeout.id] = watch.now + limit
    text = f"STM {peer.nid} did not send {awaited} within {format_duration(limit)}"
    watch.owe((peer.nid, timeout.id), timeout, "stm", text, limit + watch.margin, expired)


def stop(watch: Watch, peer: Peer, timeout: Rule) -> None:
    peer.suspect |= is_over(watch, peer, timeout)
    peer.timers.pop(timeout.id, None)
    watch.settle((peer.nid, timeout.id))


def call_off(watch: Watch, peer: Peer, timeout: Rule) -> None:
    """The on-board ends the wait. Its order to FA, if this is the time-out, may come just after."""
    end = peer.timers.get(timeout.id)
    if end is not None:
        peer.called_off = watch.now, end
        if watch.now >= end + watch.uncertainty and not peer.request and (debt := watch.settle((peer.nid, timeout.id))):
            watch.collect(debt)
            owe_failure(watch, peer, "its time-out")
    stop(watch, peer, timeout)


def is_over(watch: Watch, peer: Peer, timeout: Rule) -> bool:
    end = peer.timers.get(timeout.id)
    return end is not None and end - watch.now <= _HEAD_START + watch.uncertainty


def failure_ordered(watch: Watch, peer: Peer) -> None:
    """The order ends all time-outs. Those that were over are the STM's fault, though the margin is not used up."""
    ends = list(peer.timers.values())
    if peer.called_off and watch.now - peer.called_off[0] <= watch.margin:
        ends.append(peer.called_off[1])
    if ends and not peer.suspect:
        early = min(ends) - watch.now
        if early > _HEAD_START + watch.uncertainty:
            text = f"STM {peer.nid} was ordered to FA {format_time(early)} before the end of its time-out"
            watch.report(FA_EARLY, "onboard", text)
    for name, end in peer.timers.items():
        if watch.now >= end and not peer.request and (debt := watch.settle((peer.nid, name))):
            watch.collect(debt)
    peer.timers.clear()
