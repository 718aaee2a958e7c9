"""Judging without the whole past: in a capture that starts in the middle, and after frames were lost.

An STM whose past is unknown is `partial`. Whatever it may have been sent or asked for unseen is taken as done.
"""

from core.clock import SECOND
from core.monitor.watch import Connection, Peer, Watch
from core.trace.frames import Sap

_LONGEST_ORDER = 10 * SECOND
"""How long an STM may take to follow an order (SUBSET-035 10.3.2.4)."""


def peer_of(watch: Watch, nid: int) -> Peer:
    if nid not in watch.peers:
        watch.peers[nid] = _partial(watch, nid) if watch.taking_up else Peer(nid)
    return watch.peers[nid]


def _partial(watch: Watch, nid: int) -> Peer:
    peer = Peer(nid, partial=True, suspect=True, told_need=True, entry=None, view_asked=True)
    peer.test_requested = peer.test_permitted = True
    doubt(watch, peer)
    return peer


def doubt(watch: Watch, peer: Peer) -> None:
    """From now on, an order that nobody saw may still be followed."""
    peer.doubt_until = watch.now + _LONGEST_ORDER + watch.margin


def adopt(peer: Peer, sap: int) -> Connection:
    """A connection whose opening was not seen counts as established."""
    connection = peer.connections[sap] = Connection(introduced=True, answered=True, established=True, adopted=True)
    return connection


def lose_all(watch: Watch) -> None:
    """Any frame may be missing."""
    watch.reset()
    watch.lost = True


def lose(watch: Watch, nid: int, sap: int, *, from_stm: bool) -> None:
    """Messages in one direction of one connection may be missing."""
    watch.lost, watch.from_power_on, watch.whole_since = True, False, watch.now
    forget(watch, nid, sap, from_stm=from_stm)
    peer = watch.peers.get(nid)
    if peer and (connection := peer.connections.get(sap)):
        just_closed = connection.closed_at is not None and watch.recent(connection.closed_at)
        if not just_closed:
            del peer.connections[sap]


def forget(watch: Watch, nid: int, sap: int, *, from_stm: bool) -> None:
    """As `lose`, for the last messages of a connection that is known to have ended."""
    if sap == Sap.CONTROL and not from_stm:
        watch.mode = watch.level = ""
    if (peer := watch.peers.get(nid)) is None:
        return
    if sap != Sap.CONTROL:
        watch.forgive(nid, sap)
        peer.partial = peer.suspect = True
        peer.commands.clear()
        return
    watch.forgive(nid)
    fresh = watch.peers[nid] = _partial(watch, nid)
    fresh.connections, fresh.failed, fresh.was_active = peer.connections, peer.failed, peer.was_active
    fresh.left = peer.left | {peer.state: watch.now} if peer.state else peer.left
    if not from_stm:
        fresh.state, fresh.since = peer.state, peer.since
