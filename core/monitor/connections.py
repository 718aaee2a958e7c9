"""Opening and closing of connections, and the version check (SUBSET-035 chapter 7)."""

from core.clock import SECOND, format_time
from core.language import Decoded, Packet
from core.language.names import Nid, State
from core.monitor import status, takeup
from core.monitor.message import reported_state
from core.monitor.rules import rule
from core.monitor.watch import Connection, Peer, Watch, on_frame
from core.trace.frames import FUNCTIONS, Frame, Kind, Sap, sap_name

INITIATIVE = rule("connect-by-onboard", "7.1.1.2", "Only the STM opens a connection.")
NOT_OPEN = rule("no-connection", "7.1.1.1", "Messages go only over a connection that is open.")
RETRY = rule("retry-too-soon", "7.1.1.3", "After two failed attempts to connect, an STM waits 10 s.", "warning")
FIRST = rule(
    "version-first",
    "7.1.2",
    "An STM starts with STM-1 and then STM-15 in one message. Neither side sends other data before the version check.",
)
NUMBER = rule("version-number", "16.3.1.2", "An STM has version 4.")
CHECK = rule(
    "version-check",
    "7.1.2.2",
    "The on-board answers with the STM's major version or disconnects. An STM disconnects from another major version.",
)
DROPPED = rule(
    "stm-dropped",
    "5.3.1.1",
    "The on-board does not end STM Control for good while the STM works. It may if its own function fails.",
    "warning",
    device_only=True,
)

_VERSION = 4


@on_frame(Kind.CONNECT)
def _opened(watch: Watch, frame: Frame, from_stm: bool) -> None:
    nid, sap = frame.nid_stm, frame.sap
    if sap not in FUNCTIONS:
        return
    if not from_stm:
        watch.report(INITIATIVE, "onboard", f"The on-board opened the {sap_name(sap)} connection of STM {nid}")
        return
    watch.hears_connections = True
    peer = takeup.peer_of(watch, nid)
    refusals = 0
    if (before := peer.connections.get(sap)) and before.closed_at is None:
        _interrupt(watch, peer, sap)
    elif before and before.closed_at is not None:
        refusals, waited = before.refusals % 2, watch.now - before.closed_at
        if before.refusals == 2 and waited < 10 * SECOND - watch.uncertainty:
            watch.report(RETRY, "stm", f"STM {nid} tried {sap_name(sap)} a third time after {format_time(waited)}")
    peer.connections[sap] = Connection(refusals=refusals)


@on_frame(Kind.DISCONNECT)
def _closed(watch: Watch, frame: Frame, from_stm: bool) -> None:
    peer = watch.peers.get(frame.nid_stm)
    connection = peer.connections.get(frame.sap) if peer else None
    if connection is None and watch.taking_up and frame.sap in FUNCTIONS:
        peer = takeup.peer_of(watch, frame.nid_stm)
        connection = takeup.adopt(peer, frame.sap)
    if peer is None or connection is None:
        return
    ends_control = frame.final and frame.sap == Sap.CONTROL
    if ends_control and not from_stm and peer.working and peer.state and watch.mode not in status.OUT_OF_SERVICE:
        watch.report(DROPPED, "onboard", f"STM {peer.nid} was disconnected for good in {peer.state}")
    if connection.closed_at is None:
        connection.refusals = 0 if connection.established else connection.refusals + 1
        connection.established, connection.closed_at = False, watch.now
    peer.failed |= ends_control  # 10.3.2.4, H16
    _interrupt(watch, peer, frame.sap)
    watch.review()


def _interrupt(watch: Watch, peer: Peer, sap: int) -> None:
    """What was on its way is lost, and nothing can be owed over a connection that is gone."""
    peer.suspect = True  # P16
    watch.forgive(peer.nid, sap)
    if sap == Sap.CONTROL:
        watch.forgive(peer.nid)
        peer.timers.clear()
        peer.parts.clear()
        peer.entry, peer.request = None, ""
    elif sap in (Sap.TIU, Sap.BIU):
        peer.commands.clear()


def find(watch: Watch, frame: Frame, from_stm: bool) -> tuple[Peer, Connection] | None:
    """The open connection of a message."""
    peer = watch.peers.get(frame.nid_stm)
    connection = peer.connections.get(frame.sap) if peer else None
    if peer and connection and connection.closed_at is None:
        return peer, connection
    if connection is None and watch.taking_up:
        return _taken_up(watch, frame, from_stm)
    if watch.from_power_on if connection is None else not watch.recent(connection.closed_at or 0):
        text = f"A message went over the {sap_name(frame.sap)} connection of STM {frame.nid_stm}, which is not open"
        watch.report(NOT_OPEN, "stm" if from_stm else "onboard", text)
    return None


def _taken_up(watch: Watch, frame: Frame, from_stm: bool) -> tuple[Peer, Connection]:
    peer = takeup.peer_of(watch, frame.nid_stm)
    if from_stm and not watch.hears_connections and _is_first_after_power_on(frame):
        # A log of messages shows no CONNECT, but nothing can have come before this one.
        peer.connections[frame.sap] = Connection()
        return peer, peer.connections[frame.sap]
    connection = takeup.adopt(peer, frame.sap)
    for packet in frame.decoded.packets if from_stm else ():
        if packet.nid == Nid.VERSION and packet.complete:
            _check_version(watch, f"STM {peer.nid} on {sap_name(frame.sap)}", packet)
    if frame.sap == Sap.CONTROL:
        status.owe_odometer(watch)
    return peer, connection


def _is_first_after_power_on(frame: Frame) -> bool:
    has_version = any(packet.nid == Nid.VERSION for packet in frame.decoded.packets)
    return has_version and frame.sap == Sap.CONTROL and reported_state(frame.decoded) == State.PO


def starts_anew(watch: Watch, peer: Peer, connection: Connection) -> bool:
    """Whether a report of PO to STM Control ends all that is known, or unknown, of an STM's earlier life."""
    if not connection.introduced:
        return bool(peer.state or peer.failed or peer.partial)
    return not watch.hears_connections and peer.state not in ("", State.PO)


def _check_version(watch: Watch, where: str, packet: Packet) -> None:
    if (major := packet.values["N_VERMAJOR"]) != _VERSION:
        watch.report(NUMBER, "stm", f"{where} has version {major}.{packet.values['N_VERMINOR']}", certain=True)


def introduce(watch: Watch, peer: Peer, sap: int, decoded: Decoded) -> None:
    """A message of the STM over a connection that is not established yet."""
    connection, where = peer.connections[sap], f"STM {peer.nid} on {sap_name(sap)}"
    standard = [packet for packet in decoded.packets if packet.definition.connections]
    nids = [packet.nid for packet in standard]
    if not connection.introduced and (Nid.VERSION not in nids or Nid.STATE_REPORT in nids[: nids.index(Nid.VERSION)]):
        watch.report(FIRST, "stm", f"{where} did not start with its version followed by its state", certain=True)
    elif not {Nid.VERSION, Nid.STATE_REPORT}.issuperset(nids):
        watch.report(FIRST, "stm", f"{where} sent data before the version check was over")
    connection.introduced = True
    for packet in standard:
        if packet.nid == Nid.VERSION and packet.complete:
            connection.stm_version = packet.values["N_VERMAJOR"]
            _check_version(watch, where, packet)
            if not peer.failed or sap == Sap.CONTROL:
                watch.owe((peer.nid, sap, 1), CHECK, "onboard", f"{where} got no answer to its version")


def answer(watch: Watch, peer: Peer, sap: int, decoded: Decoded) -> None:
    """A message of the on-board over a connection that is not established yet."""
    connection, where = peer.connections[sap], f"STM {peer.nid} on {sap_name(sap)}"
    version = next((packet for packet in decoded.packets if packet.nid == Nid.VERSION and packet.complete), None)
    if version is None:
        # After a reconnection, messages for the earlier connection may still be on their way.
        standard = any(packet.definition.connections for packet in decoded.packets)
        if standard and not connection.answered and not peer.suspect:
            watch.report(FIRST, "onboard", f"{where} was sent data before the on-board's version")
        return
    connection.answered = True
    watch.settle((peer.nid, sap, 1))
    major = version.values["N_VERMAJOR"]
    if connection.stm_version is None:
        if not peer.suspect:
            watch.report(FIRST, "onboard", f"{where} was sent the on-board's version before it had given its own")
    elif major != connection.stm_version:
        watch.report(CHECK, "onboard", f"{where} has version {connection.stm_version}, and was answered with {major}")
        if connection.stm_version == _VERSION:
            text = f"{where} did not disconnect from version {major}"
            watch.owe((peer.nid, sap, "close"), CHECK, "stm", text)
    else:
        connection.established = True
        status.established(watch, peer, sap)
        watch.review()
