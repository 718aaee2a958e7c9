import random

import pytest

from core.clock import SECOND
from core.errors import InputError
from core.trace.frames import BUS_KINDS, Hello, Kind
from drivers.captures.items import Captured, Gap, LinkTraffic, Skip
from drivers.counting import FrameCounter
from drivers.framing import encode
from tests.drivers.captures import forms
from tests.drivers.captures.forms import BEGAN, ETHERNET, PROFIBUS, ethernet, link_pieces, link_run, pcap, tcp_packets

RAW_IP = 101


def frames(items):
    return [(item.time - BEGAN, item.data) for item in items if isinstance(item, Captured)]


def traffic(items):
    return [item.traffic for item in items if isinstance(item, LinkTraffic)]


def skips(items):
    return [item for item in items if isinstance(item, Skip)]


def run_traffic():
    return [each for _, each in link_run()]


@pytest.mark.parametrize(
    "write",
    [
        pcap,
        lambda packets: pcap(packets, order=">", ticks=1000),
        lambda packets: pcap(packets, 147),
        lambda packets: pcap(packets, 150),
        forms.pcapng,
        lambda packets: forms.pcapng(packets, order=">", digits=9),
    ],
)
def test_profibus_is_read_in_either_byte_order_and_resolution(read, write):
    assert frames(read(write(forms.start_up()))) == forms.start_up()


def test_a_second_interface_is_the_second_bus_and_other_link_types_are_counted(read):
    packets = [(0, b"\xe5", 0), (1, b"usb", 1), (2, b"\xe5", 2), (3, b"usb", 1)]
    first, second, other = read(forms.pcapng(packets, (PROFIBUS, 189, PROFIBUS)))
    assert (first.bus, second.bus, other.number, other.amount, other.lost) == (1, 2, 2, 2, False)


@pytest.mark.parametrize("write", [pcap, forms.pcapng])
def test_a_cut_file_gives_all_that_is_whole(read, write):
    items = read(write(forms.start_up())[:-5])
    assert frames(items) == forms.start_up()[:-1]
    assert [(each.number, each.lost) for each in skips(items)] == [(len(forms.start_up()), True)]


def test_a_capture_with_no_frame_is_refused(read):
    with pytest.raises(InputError, match=r"no frame .*link type 189"):
        read(pcap([(0, b"usb")], 189))


@pytest.mark.parametrize(
    ("link_type", "wrap", "version"),
    [
        (ETHERNET, ethernet, 4),
        (ETHERNET, lambda ip: bytes(12) + b"\x81\x00\x00\x05" + ethernet(ip)[12:], 6),
        (0, lambda ip: b"\x02\0\0\0" + ip, 4),
        (113, lambda ip: bytes(14) + b"\x08\x00" + ip, 4),
        (276, lambda ip: b"\x08\x00" + bytes(18) + ip, 4),
    ],
)
def test_the_bench_link_within_tcp_gives_the_frames_of_the_run(read, link_type, wrap, version):
    items = read(pcap([(time, wrap(ip)) for time, ip in tcp_packets(link_pieces(), version=version)], link_type))
    assert [(item.time - BEGAN, item.traffic) for item in items[1:]] == link_run()


@pytest.mark.parametrize("opening", [True, False])
@pytest.mark.parametrize("seed", range(3))
def test_reordered_repeated_and_overlapping_segments_change_nothing(read, seed, opening):
    chance = random.Random(seed)
    packets = tcp_packets(link_pieces(), size=9, opening=opening)
    others = tcp_packets(link_pieces(), size=13, opening=False)
    packets = sorted([*packets, *chance.sample(others, len(others) // 3), *packets[5::7]], key=lambda each: each[0])
    for at in range(2 if opening else 0, len(packets) - 1, 3):
        (early, first), (late, second) = packets[at : at + 2]
        packets[at : at + 2] = (early, second), (late, first)
    items = read(pcap(packets, RAW_IP))
    assert not skips(items)
    for by_bench in (True, False):
        found = [each for each in traffic(items) if each.by_bench == by_bench]
        assert found[1 if by_bench else 0 :] == [each for each in run_traffic() if each.by_bench == by_bench]


def test_a_segment_that_the_capture_missed_is_a_loss_at_its_place(read):
    packets = tcp_packets(link_pieces())
    missed = next(at for at, each in enumerate(run_traffic()) if each.frame.kind == Kind.DATA and each.from_device)
    del packets[3 + missed]
    items = read(pcap(packets, RAW_IP))
    (loss,) = skips(items)
    assert loss.lost
    assert [item.time for item in items] == sorted(item.time for item in items)
    assert traffic(items)[1:] == run_traffic()[:missed] + run_traffic()[missed + 1 :]


def test_without_hello_the_messages_tell_the_sides(read):
    pieces = [
        piece for piece, each in zip(link_pieces()[1:], run_traffic(), strict=True) if each.frame.kind in BUS_KINDS
    ]
    found = traffic(read(pcap(tcp_packets(pieces, opening=False), RAW_IP)))
    assert [(each.frame, each.sender) for each in found] == [
        (each.frame, each.sender) for each in run_traffic() if each.frame.kind in BUS_KINDS
    ]


def test_other_streams_are_counted_and_two_links_at_once_need_a_port(read):
    web = tcp_packets([(n * SECOND, True, b"GET / HTTP/1.1\r\n") for n in range(3)], (40001, 80))
    ours = tcp_packets(link_pieces())
    items = read(pcap(sorted(web + ours, key=lambda each: each[0]), RAW_IP))
    assert (traffic(items)[1:], [each.amount for each in skips(items)]) == (run_traffic(), [3])
    both = pcap(sorted(ours + tcp_packets(link_pieces(), (40002, 5001)), key=lambda each: each[0]), RAW_IP)
    with pytest.raises(InputError, match=r"packet \d+: .*5001.*--port"):
        read(both)
    assert traffic(read(both, port=5001))[1:] == run_traffic()


def test_a_gateways_stream_within_tcp_gives_its_frames(read):
    pieces = [(time, False, frame) for time, frame in forms.start_up()]
    assert frames(read(pcap(tcp_packets(pieces, size=10), RAW_IP))) == forms.start_up()


def test_raw_bytes_of_profibus_are_split_in_spite_of_noise(read):
    sent = [frame for _, frame in forms.start_up()]
    items = read(b"\x00\xff\x13" + b"".join(sent))
    assert [item.data for item in items] == [b"\x00\xff\x13", *sent]
    assert read.capture.clock == "none"


def test_raw_bytes_of_the_bench_link_give_its_traffic(read):
    items = read(b"".join(data for _, _, data in link_pieces()))
    assert traffic(items)[1:] == run_traffic()
    assert not any(isinstance(item, Gap) for item in items)


def test_one_direction_of_the_bench_link_is_known_to_be_incomplete(read):
    items = read(b"".join(data for _, by_bench, data in link_pieces() if not by_bench))
    assert [item.lasting for item in items if isinstance(item, Gap)] == [True]
    assert traffic(items) == [each for each in run_traffic() if each.from_device]


def test_a_connection_that_follows_another_begins_with_a_gap(read):
    later = [(time + 1000 * SECOND, ip) for time, ip in tcp_packets(link_pieces(), (40002, 5000))]
    items = read(pcap(tcp_packets(link_pieces()) + later, RAW_IP))
    assert [at for at, item in enumerate(items) if isinstance(item, Gap)] == [len(link_pieces())]


@pytest.mark.parametrize(("lost", "gaps"), [(None, 0), (5, 1)])
def test_the_counts_of_the_link_show_a_frame_that_was_lost(read, lost, gaps):
    ends, pieces = {True: FrameCounter(), False: FrameCounter()}, []
    hellos = [(role == "bench", Hello(role, "", counts=True).frame()) for role in ("bench", "onboard")]
    for number, (by_bench, frame) in enumerate(hellos + [(each.by_bench, each.frame) for each in run_traffic()[1:]]):
        for sent in ends[by_bench].outgoing(frame):
            ends[not by_bench].incoming(sent)
            pieces += [] if number == lost else [(number, by_bench, encode(sent.to_bytes()))]
    assert sum(isinstance(item, Gap) for item in read(pcap(tcp_packets(pieces), RAW_IP))) == gaps
