"""ISO-TP against a peer that is played frame by frame from ISO 15765-2."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

import can
import pytest
from can.interfaces.virtual import VirtualBus

from core.clock import SECOND
from core.errors import InputError
from core.trace.frames import Frame
from drivers import can_isotp, can_port
from drivers.handshake import greet
from drivers.link import Damaged, LinkError, Lost, Received, Stalled
from drivers.links import open_link
from tests.drivers.desk import PATIENCE_S, frames, take, until, virtual_bus

SHORT = Frame.connect(20, 33)
LONG = Frame.data(20, 33, bytes(range(1, 21)))
LONG_ON_BUS = ["1017041421010203", "210405060708090a", "220b0c0d0e0f1011", "23121314"]


class Peer:
    def __init__(self, bus):
        self.bus = bus

    def send(self, *texts, identifier=0x708, **more):
        more.setdefault("is_extended_id", identifier > 0x7FF)
        for text in texts:
            self.bus.send(can.Message(arbitration_id=identifier, data=bytes.fromhex(text), **more))

    def message(self, timeout=PATIENCE_S):
        while (message := self.bus.recv(timeout)) and message.data.hex() == "03070000":  # ALIVE.
            pass
        return message

    def read(self, count=1):
        return [self.message().data.hex() for _ in range(count)]


@contextmanager
def can_pair(query="", **options):
    url = virtual_bus()
    with (
        VirtualBus(url.partition("/")[2], preserve_timestamps=True) as bus,
        closing(open_link(url + query, **options)) as link,
    ):
        yield link, Peer(bus)


@pytest.fixture
def pair():
    with can_pair() as made:
        yield made


@pytest.fixture
def pool():
    with ThreadPoolExecutor(1) as made:
        yield made


def test_frames_leave_on_0x700_without_padding_and_obey_flow_control(pair, pool):
    link, peer = pair
    link.send(SHORT)
    message = peer.message()
    assert (message.arbitration_id, message.is_extended_id, message.is_fd) == (0x700, False, False)
    assert message.data.hex() == "03021421"
    sending = pool.submit(link.send, LONG)
    assert peer.read() == LONG_ON_BUS[:1]
    peer.send("310000", "300205cccccccccc")  # Wait, then a block of two, 5 ms apart.
    assert peer.read(2) == LONG_ON_BUS[1:3]
    assert peer.message(0.05) is None
    assert not sending.done()
    peer.send("300000")
    assert peer.read() == LONG_ON_BUS[3:]
    assert sending.result(PATIENCE_S) is False


def test_padding_is_accepted_and_other_traffic_is_passed_over(pair):
    link, peer = pair
    peer.send("03021421aaaaaaaa", LONG_ON_BUS[0])
    assert peer.read() == ["300000"]
    peer.send("03021421", identifier=0x709)
    peer.send("03021421", is_extended_id=True)
    peer.send("", is_remote_frame=True)
    peer.send(*(text.ljust(16, "5") for text in LONG_ON_BUS[1:]))
    assert [arrival.frame for arrival in take(link, 2)] == [SHORT, LONG]


def test_each_identifier_over_0x7ff_has_29_bits():
    with can_pair("?tx=0x800&rx=0x7ff") as (link, peer):
        link.send(SHORT)
        message = peer.message()
        assert (message.arbitration_id, message.is_extended_id) == (0x800, True)
        peer.send("03021421", identifier=0x7FF)
        assert frames(take(link, 1)) == [SHORT]


@pytest.mark.parametrize(
    ("answer", "blocks", "words"),
    [([], 0, "time-out N_Bs"), (["300100"], 1, "time-out N_Bs"), (["320000"], 0, "Overflow")],
    ids=["withheld", "stops after one block", "overflow"],
)
def test_a_transfer_without_flow_control_fails_by_name_and_the_next_works(pair, pool, answer, blocks, words):
    link, peer = pair
    sending = pool.submit(link.send, LONG)
    peer.read()
    peer.send(*answer)
    peer.read(blocks)
    with pytest.raises(LinkError, match=words):
        sending.result(PATIENCE_S)
    sending = pool.submit(link.send, LONG)
    assert peer.read() == LONG_ON_BUS[:1]
    peer.send("300000")
    assert peer.read(3) == LONG_ON_BUS[1:]
    sending.result(PATIENCE_S)


def test_a_peer_that_says_wait_for_ever_ends_in_a_time_out(pair, pool, monkeypatch):
    monkeypatch.setattr(can_isotp, "TRANSFER_LIMIT_S", 0.1)
    link, peer = pair
    sending = pool.submit(link.send, LONG)
    peer.read()
    while not sending.done():
        peer.send("310000")
        time.sleep(0.02)
    with pytest.raises(LinkError, match="not through after"):
        sending.result()


@pytest.mark.parametrize(
    ("broken", "words"),
    [
        (LONG_ON_BUS[:2], "time-out N_Cr"),
        ([LONG_ON_BUS[0], LONG_ON_BUS[2]], "wrong SequenceNumber"),
        (LONG_ON_BUS[3:], "ConsecutiveFrame while reception was idle"),
        (["1000000010000414"], "4096 bytes"),
        (["020700"], "3 to 4095 bytes"),
        (["f0"], "unknown frame type"),
    ],
)
def test_a_broken_transfer_is_damage_and_no_partial_frame_and_the_next_works(pair, broken, words):
    link, peer = pair
    peer.send(*broken)
    (damage,) = take(link, 1)
    assert isinstance(damage, Damaged)
    assert words in damage.cause
    peer.send(*LONG_ON_BUS)
    assert [arrival.frame for arrival in take(link, 1)] == [LONG]


def test_a_transfer_that_is_cut_short_by_the_next_is_damage_before_that_one(pair):
    link, peer = pair
    peer.send(LONG_ON_BUS[0], "03021421")
    assert [type(arrival) for arrival in take(link, 2)] == [Damaged, Received]


def failing(monkeypatch, method, times, error):
    """Make a method of the bench's bus raise for its next calls."""
    real, left = getattr(VirtualBus, method), [times]

    def call(bus, *args, **options):
        if not bus.preserve_timestamps and left[0] > 0:
            left[0] -= 1
            raise error
        return real(bus, *args, **options)

    monkeypatch.setattr(VirtualBus, method, call)
    return left


def test_a_transmit_buffer_that_is_full_briefly_costs_no_frame_and_no_order(pair, pool, monkeypatch):
    link, peer = pair
    left = failing(monkeypatch, "send", 3, can.CanOperationError("Transmit buffer full"))
    sending = pool.submit(link.send, LONG)
    assert peer.read() == LONG_ON_BUS[:1]
    left[0] = 3
    peer.send("300000")
    assert peer.read(3) == LONG_ON_BUS[1:]
    sending.result(PATIENCE_S)
    assert left == [0]


def test_a_transmit_buffer_that_is_full_for_good_is_a_link_error_and_the_frame_never_leaves(pair, monkeypatch):
    link, peer = pair
    left = failing(monkeypatch, "send", 10**9, can.CanOperationError("Transmit buffer full"))
    with pytest.raises(LinkError, match=r"cannot send on can:virtual/.*buffer full"):
        link.send(Frame.connect(99, 33))
    left[0] = 0
    link.send(SHORT)
    assert peer.read() == ["03021421"]


def test_reception_goes_on_after_a_receive_that_raises_and_10000_error_frames(pair, monkeypatch):
    link, peer = pair
    failing(monkeypatch, "recv", 1, can.CanOperationError("hiccup"))
    assert "hiccup" in until(link, Damaged)[0].cause
    peer.send(*["03021421"] * 10_000, is_error_frame=True)
    sent = link.now()
    peer.send("03021421")
    (reply,) = take(link, 1)
    assert reply.frame == SHORT
    assert reply.time - sent < 2 * SECOND
    assert (link.counts["CAN error frames"], link.counts["CAN receive errors"]) == (10_000, 1)


def test_an_adapter_that_keeps_failing_is_a_lost_link(pair, monkeypatch):
    monkeypatch.setattr(can_port, "FAILING_LIMIT_S", 0.05)
    failing(monkeypatch, "recv", 10**9, OSError("unplugged"))
    damage, lost = until(pair[0], Lost)
    assert isinstance(damage, Damaged)
    assert "cannot be read: unplugged" in lost.cause


def test_adapter_stamps_that_are_hours_off_change_neither_order_nor_time(pair):
    link, peer = pair
    before = link.now()
    for number, hours in enumerate((5, -5, 0)):
        peer.send(f"0302{number:02x}21", timestamp=time.time() + 3600 * hours)
    arrivals = take(link, 3)
    assert [arrival.frame.nid_stm for arrival in arrivals] == [0, 1, 2]
    times = [before, *(arrival.time for arrival in arrivals), link.now()]
    assert times == sorted(times)


def test_no_setting_comes_from_the_environment(monkeypatch):
    monkeypatch.setenv("CAN_CONFIG", '{"receive_own_messages": true}')
    seen, real = [], VirtualBus.__init__
    monkeypatch.setattr(
        VirtualBus, "__init__", lambda bus, *args, **more: seen.append(more) or real(bus, *args, **more)
    )
    open_link(virtual_bus() + "?bitrate=250000&rx_queue_size=9").close()
    assert seen == [{"bitrate": 250000, "rx_queue_size": 9}]


def test_an_adapter_that_cannot_be_opened_is_named(tmp_path):
    with pytest.raises(LinkError, match=r"cannot open can:serial/.*missing"):
        open_link(f"can:serial/{tmp_path / 'missing'}")


def test_greeting_an_empty_bus_names_the_missing_flow_control(monkeypatch):
    monkeypatch.setattr(can_isotp, "FLOW_LIMIT_MS", 50)
    with can_pair() as (link, _), pytest.raises(LinkError, match=r"no device answered.*no flow control"):
        greet(link, 1, lambda: False, patience_s=0.2)


def test_with_padding_every_can_frame_has_8_bytes(pool):
    with can_pair("?padding=0xAA") as (link, peer):
        link.send(SHORT)
        assert peer.read() == ["03021421aaaaaaaa"]
        peer.send(LONG_ON_BUS[0])
        assert peer.read() == ["300000aaaaaaaaaa"]


@pytest.mark.parametrize(("data", "kinds"), [("0001", [Damaged, Received]), ("0004", [Received])])
def test_only_an_error_frame_that_reports_a_receive_overflow_is_damage(pair, data, kinds):
    link, peer = pair
    peer.send(data.ljust(16, "0"), identifier=0x004, is_error_frame=True)
    peer.send("03021421")
    assert [type(arrival) for arrival in until(link, SHORT)] == kinds


def test_the_gaps_of_a_transfer_widen_the_time_of_its_frame():
    with can_pair(tolerance=30_000) as (link, peer):
        peer.send(LONG_ON_BUS[0])
        peer.read()
        first_seen = link.now()
        time.sleep(0.1)
        peer.send(*LONG_ON_BUS[1:])
        *_, span, frame = until(link, LONG)
        assert isinstance(span, Stalled) and span.time == frame.time
        assert span.since <= first_seen + 50_000 < frame.time


def test_each_frame_is_sent_with_the_same_time_out(pair, monkeypatch):
    """slcan sets its serial port up again whenever that changes."""
    link, timeouts = pair[0], []
    monkeypatch.setattr(VirtualBus, "send", lambda self, message, timeout: timeouts.append(timeout))
    for _ in range(5):
        link.send(SHORT)
    assert set(timeouts) == {can_port.SEND_LIMIT_S}


@pytest.mark.parametrize("url", ["virtual/0?app_name=Bench", "kvaser/0?serial=1", "slcan/COM1?baud=9600"])
def test_an_option_that_the_interface_does_not_take_is_refused(url):
    with pytest.raises(InputError, match="there is no option"):
        can_port.parse(f"can:{url}")


@pytest.mark.parametrize(
    "url", ["vector/0?serial=1", "kvaser/0?sjw=2", "pcan/x?nom_brp=2", "slcan/x?tty_baudrate=9600"]
)
def test_an_option_of_the_interface_is_handed_on(url):
    assert len(can_port.parse(f"can:{url}").extra) == 1
