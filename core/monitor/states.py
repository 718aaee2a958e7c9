"""Both state tables: the STM's (SUBSET-035 9.2) and the on-board's orders (10.3)."""

from core.clock import SECOND
from core.language import Packet, variable
from core.language.names import Nid, Order, State, ordered_state
from core.monitor import entry, status, takeup, timeouts
from core.monitor.message import PACKET_STATE
from core.monitor.rules import rule
from core.monitor.watch import Peer, Watch, on_packet, on_review
from core.trace.frames import Sap, sap_name

TRANSITION = rule("state-transition", "9.2.1.1", "An STM changes state only by the table: on an order, or to FA.")
MISMATCH = rule("state-mismatch", "9.3.1.4", "An STM reports the same state on all connections.")
UNREPORTED = rule("state-change-unreported", "9.3.1.4", "A change of state is reported on every connection.")
REPORT_TIMEOUT = rule(
    "state-report-timeout",
    "10.3.2.4",
    "An STM reports the ordered state within 10 s, and DA within 5 s. After a conditional order to CS, "
    "each STM-18 gives it another 10 s.",
)
NO_FA_REPORT = rule(
    "fa-report-missing",
    "9.3.1.4",
    "An STM reports FA, if it can, after the order to FA or an order that the table does not allow.",
    "warning",
    device_only=True,
)
REQUEST = rule("state-request", "10.3.2.4", "An STM requests only a state that the table leads to.")
NO_NEED = rule("data-need-missing", "8.2.1.4", "An STM tells its data need before it requests CO.")
NOT_ALLOWED = rule("order-not-allowed", "10.3.2.2", "The on-board gives only orders that the table has for the state.")
WAITING = rule("order-while-waiting", "10.3.3.1", "Until an order is followed, the only further one is FA.")
UNFOUNDED = rule(
    "order-unfounded",
    "10.3.2.4",
    "Orders out of PO, CO and DE answer a request. DA is ordered only in level NTC and mode SN, SL or NL. "
    "An STM that has reported FA is not ordered there.",
    device_only=True,
)
SECOND_STM = rule("second-stm", "10.3.2.4", "No STM is ordered to HS or DA while another reports that state.")
ORDER_MISSING = rule(
    "order-missing",
    "10.3.2.6",
    "The on-board answers a request, orders the STM of its level to DA in SN, SL and NL, "
    "and orders it out of DA in SB, SH, TR and the ETCS levels.",
    device_only=True,
)

_ORDERS = variable("NID_STMSTATEORDER").labels
_REQUESTS = variable("NID_STMSTATEREQUEST").labels
_ALLOWED = {
    State.PO: (State.CO,),
    State.CO: (Order.DE, Order.U_CS),
    State.DE: (Order.U_CS,),
    State.CS: (State.HS, State.DA),
    State.HS: (Order.U_CS, Order.DA),
    State.DA: (Order.U_CS, Order.C_CS),
}
_NATIONAL_MODES = ("SN", "SL", "NL")


def restarted(watch: Watch, peer: Peer) -> Peer:
    """The STM has connected anew and reports PO (10.3.2.4, A1): all that is left of it is that connection."""
    known = bool(peer.state or peer.failed or peer.left)
    fresh = Peer(peer.nid, was_active=peer.was_active, suspect=known, left=peer.left | {peer.state: watch.now})
    for sap, connection in peer.connections.items():
        if sap != Sap.CONTROL and connection.closed_at is None:
            connection.established, connection.closed_at = False, watch.now
    fresh.connections = peer.connections
    if not watch.hears_connections:  # No CONNECT will tell of the next ones.
        fresh.connections = {Sap.CONTROL: peer.connections[Sap.CONTROL]}
    watch.forgive(peer.nid)
    watch.peers[peer.nid] = fresh
    return fresh


def reported(watch: Watch, peer: Peer, sap: int, state: str) -> None:
    peer.connections[sap].reported = state
    if sap == Sap.CONTROL:
        if state != peer.state:
            _changed(watch, peer, state)
    elif state == peer.state:
        watch.settle((peer.nid, sap, Nid.STATE_REPORT))
    elif peer.state and state not in (State.PO, State.FA) and not _may_be_in(watch, peer, {state}):
        text = f"STM {peer.nid} reports {state} on {sap_name(sap)}, but {peer.state} on STM Control"
        watch.report(MISMATCH, "stm", text)


def _may_be_in(watch: Watch, peer: Peer, states: set[str] | frozenset[str]) -> bool:
    """Allow for messages that cross: a state just left, or one just ordered."""
    if watch.in_doubt(peer):
        return True
    return any(state in states and watch.recent(time) for state, time in peer.left.items()) or any(
        ordered_state(order) in states for order in peer.orders
    )


def _changed(watch: Watch, peer: Peer, state: str) -> None:
    before = peer.state
    if peer.partial and not before:
        takeup.doubt(watch, peer)
    peer.left[before] = peer.since = watch.now
    peer.state, peer.request = state, ""
    peer.commands.clear()
    peer.trip_brake = False
    if state == State.FA:
        peer.failed = True
        peer.suspect |= Order.FA in peer.orders or any(end <= watch.now + watch.margin for end in peer.timers.values())
        peer.orders.clear()
        peer.timers.clear()
        watch.forgive(peer.nid)
    else:
        order = next((each for each in peer.orders if ordered_state(each) == state), None)
        if order is not None:
            del peer.orders[: peer.orders.index(order) + 1]
            if not peer.orders:
                timeouts.stop(watch, peer, REPORT_TIMEOUT)
        reachable = state in map(ordered_state, _ALLOWED.get(before, ()))
        legal = order in _ALLOWED.get(before, ()) or (order is None and reachable and watch.in_doubt(peer))
        if not legal if before else (state != State.PO and watch.from_power_on):
            cause = f"on the order {order}" if order else "with no order"
            text = f"STM {peer.nid} went from {before or 'NP'} to {state} {cause}"
            watch.report(TRANSITION, "stm", text, certain=not reachable)
            timeouts.owe_failure(watch, peer, f"its report of {state}")  # B16
        _owe_reports(watch, peer)
        if state == State.CO and not peer.partial:
            status.entered_configuration(watch, peer)
    watch.review()


def _owe_reports(watch: Watch, peer: Peer) -> None:
    for sap, connection in peer.connections.items():
        unknown = connection.adopted and not (connection.reported and watch.hears_connections)
        if connection.established and connection.reported != peer.state and not unknown:
            text = f"STM {peer.nid} did not report {peer.state} on {sap_name(sap)}"
            watch.owe((peer.nid, sap, Nid.STATE_REPORT), UNREPORTED, "stm", text)
        else:
            watch.settle((peer.nid, sap, Nid.STATE_REPORT))


def check_state(watch: Watch, peer: Peer, packet: Packet) -> None:
    """A packet of the on-board that is not allowed in the state last reported."""
    states = packet.definition.states
    if not peer.state or _may_be_in(watch, peer, states):
        return
    # SUBSET-035 wants STM-2 at each connection (10.1.1.4), and news for "all connected STMs", failed or not.
    if packet.nid == Nid.ADDRESSES and Nid.ADDRESSES not in peer.connections[Sap.CONTROL].sent:
        return
    if peer.state == State.FA and states.issuperset(_ALLOWED):
        return
    text = f"{packet.name} is not allowed while STM {peer.nid} is in {peer.state}"
    watch.report(PACKET_STATE, "onboard", text, packet.definition.clause)


@on_packet(Nid.STATE_REQUEST)
def _request(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    state = _REQUESTS.get(packet.values["NID_STMSTATEREQUEST"])
    if state is None or not peer.state or peer.failed:
        return
    if state not in map(ordered_state, _ALLOWED[peer.state]) or peer.state not in packet.definition.states:
        if peer.state in packet.definition.states:  # Else it is reported as a packet in the wrong state.
            watch.report(REQUEST, "stm", f"STM {peer.nid} requests {state} in {peer.state}", certain=True)
        if state not in map(ordered_state, _ALLOWED[peer.state]):
            timeouts.owe_failure(watch, peer, f"its request for {state} in {peer.state}")  # A16
    elif state == State.CO and not peer.told_need:
        watch.report(NO_NEED, "stm", f"STM {peer.nid} requests CO and has not sent STM-181", certain=True)
        timeouts.owe_failure(watch, peer, "its request for CO with no data need")  # L16
    else:
        if state == State.CS:
            watch.settle((peer.nid, "request"))
        peer.request = state
        watch.review()


@on_packet(Nid.STATE_ORDER)
def _order(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    order = _ORDERS.get(packet.values["NID_STMSTATEORDER"])
    if order is None or not (peer.state or peer.partial):
        return
    if not peer.state:
        _order_in_unknown_state(watch, peer, order)
    elif order == Order.FA:
        _order_failure(watch, peer)
    elif peer.orders:
        watch.report(WAITING, "onboard", f"STM {peer.nid} is ordered to {order} before it followed {peer.orders[-1]}")
        if order != peer.orders[-1]:  # One report answers an order and its repetition.
            peer.orders = [*peer.orders[-7:], order]
    elif order not in _ALLOWED.get(peer.state, ()):
        _order_not_allowed(watch, peer, order)
    else:
        _check_grounds(watch, peer, order)
        if peer.request:
            entry.order_came(watch, peer)
        peer.orders.append(order)
        peer.was_active |= order == Order.DA
        peer.trip_brake = order == Order.C_CS and watch.now - peer.trip_at < 10 * SECOND - watch.margin  # 10.13.1.1
        _await_report(watch, peer, order)
    peer.request = ""
    watch.review()


def _order_in_unknown_state(watch: Watch, peer: Peer, order: str) -> None:
    peer.orders = [*peer.orders[-7:], order]
    if order == Order.FA:
        peer.failed = True
        watch.forgive(peer.nid)
    elif watch.now - watch.whole_since > watch.margin:  # Else it may have crossed a report of FA that was not seen.
        _await_report(watch, peer, order)


def _await_report(watch: Watch, peer: Peer, order: str) -> None:
    timeouts.start(
        watch, peer, REPORT_TIMEOUT, (5 if order == Order.DA else 10) * SECOND, f"its {ordered_state(order)} report"
    )


def _order_failure(watch: Watch, peer: Peer) -> None:
    if peer.state == State.FA:
        # The order may have crossed the report, but only one that had a reason of its own.
        if not peer.suspect or watch.now - peer.since > watch.margin:
            text = f"STM {peer.nid} is ordered to FA after it reported FA"
            watch.report(UNFOUNDED, "onboard", text, "SUBSET-035 10.3.2.6.2")
        return
    if Order.FA in peer.orders:
        return
    stop_due = peer.entry and timeouts.is_over(watch, peer, entry.ENTRY_TIMEOUT)
    timeouts.failure_ordered(watch, peer)
    watch.forgive(peer.nid)
    peer.failed = True
    peer.orders.append(State.FA)
    _owe_failure_report(watch, peer, "the order to FA")
    if stop_due:
        entry.owe_stop(watch, peer, "its time-out")


def _order_not_allowed(watch: Watch, peer: Peer, order: str) -> None:
    # An STM goes to FA or restarts by itself, and an order for its earlier state may cross that news.
    earlier = [state for state, time in peer.left.items() if time >= peer.since or peer.state == State.PO]
    if peer.state == State.FA and watch.in_doubt(peer):
        return
    if not (
        peer.state in (State.PO, State.FA)
        and watch.recent(peer.since)
        and any(order in _ALLOWED.get(s, ()) for s in earlier)
    ):
        watch.report(NOT_ALLOWED, "onboard", f"STM {peer.nid} is ordered to {order} in {peer.state}", certain=True)
        if peer.state != State.FA:
            peer.orders.append(order)
            _owe_failure_report(watch, peer, f"the order to {order} in {peer.state}")  # 9.3.1.2


def _owe_failure_report(watch: Watch, peer: Peer, cause: str) -> None:
    text = f"STM {peer.nid} did not report FA within 10 s of {cause}"
    watch.owe((peer.nid, "FA report"), NO_FA_REPORT, "stm", text, 10 * SECOND + watch.margin)


def _check_grounds(watch: Watch, peer: Peer, order: str) -> None:
    if peer.state in (State.PO, State.CO, State.DE) and not peer.request and not peer.suspect:
        # A request sent in CO may be answered after an order to DE that crossed it.
        asked = peer.connections[Sap.CONTROL].sent.get(Nid.STATE_REQUEST, {}).get("NID_STMSTATEREQUEST", 0)
        if _REQUESTS.get(asked) != ordered_state(order):
            watch.report(UNFOUNDED, "onboard", f"STM {peer.nid} is ordered to {order} and has not asked for it")
    for other in watch.peers.values():
        if order in (Order.HS, Order.DA) and other is not peer and other.working and other.state == order:
            # An STM whose time is up is owed the order to FA, which goes by another connection and may be seen later.
            if timeouts.is_over(watch, other, REPORT_TIMEOUT):
                continue
            watch.report(SECOND_STM, "onboard", f"STM {peer.nid} is ordered to {order} while STM {other.nid} is in it")
    if order == Order.DA and watch.level and not _is_national(watch):
        # The news of the new mode may follow the order.
        text = f"STM {peer.nid} is ordered to DA in mode {watch.mode}, level {watch.level}"
        watch.owe((peer.nid, "grounds"), UNFOUNDED, "onboard", text)


def _is_national(watch: Watch) -> bool:
    return watch.mode in _NATIONAL_MODES and watch.level.startswith("NTC")


@on_packet(Nid.NATIONAL_TRIP)
def _national_trip(watch: Watch, peer: Peer, sap: int, packet: Packet) -> None:
    if watch.mode in ("PT", "UN") and watch.now - peer.trip_at < 10 * SECOND - watch.margin and peer.state == State.DA:
        timeouts.owe_failure(watch, peer, f"its National Trip Procedure in mode {watch.mode}")  # Q16
    peer.suspect |= watch.mode in ("PT", "UN")
    peer.trip_at = watch.now
    if watch.in_doubt(peer):  # It may be holding up a conditional order that was not seen.
        takeup.doubt(watch, peer)
    if peer.orders == [Order.C_CS] and peer.state == State.DA:  # F16, 10.3.3.3
        peer.trip_brake = True
        timeouts.start(watch, peer, REPORT_TIMEOUT, 10 * SECOND, "its CS report or STM-18")
        watch.review()


@on_review
def _orders_due(watch: Watch) -> None:
    for peer in watch.peers.values():
        if _is_national(watch):
            watch.settle((peer.nid, "grounds"))
        due = _order_due(watch, peer) if peer.working and not peer.orders else ""
        watch.owe_while(due, (peer.nid, "order"), ORDER_MISSING, f"STM {peer.nid} got no order to {due}")


def _order_due(watch: Watch, peer: Peer) -> str:
    if peer.request and (
        peer.request != State.DE or Nid.TRAIN_DATA in peer.connections[Sap.CONTROL].sent
    ):  # A2, A3, A4a
        return f"{peer.request}, which it requested"
    if watch.in_doubt(peer):
        return ""
    situation = f"in mode {watch.mode}, level {watch.level}"
    if peer.state == State.DA and (watch.mode in ("SB", "SH", "TR") or watch.level.startswith("L")):  # B, E, I, K, L4a
        return f"CS {situation}"
    if peer.state in (State.CS, State.HS) and _is_national(watch) and watch.level == f"NTC {peer.nid}":  # A9
        # A look-up table may give the level to another STM (10.2), which keeps it even after a failure.
        others = (other for other in watch.peers.values() if other is not peer)
        if not any(State.DA in (other.state, *other.orders) or (other.was_active and other.failed) for other in others):
            return f"DA {situation}"
    return ""
