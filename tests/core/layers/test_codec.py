"""The codec against the worked examples of SUBSET-057, and against pyprofibus, which the product must not import."""

import random

import pytest
from pyprofibus.fdl import FdlTelegram

from core.layers import crc, fdl, sll, stl
from core.layers.sll import Command, Route
from core.layers.splitter import Splitter

h = bytes.fromhex

EXAMPLES = {
    "5.3.1.7 authentication": (
        (Route(8, 1, 3), 4, Command.AUTHENTICATION, 0x01234568, sll.authentication(4, 0x89ABCDEF)),
        "68 83 F0CDAB89 202A5DE9BA6D",
    ),
    "5.3.1.7 acknowledgement": (
        (Route(1, 8, 3), 4, Command.AUTHENTICATION_ACK, 0x89ABCDF0, sll.authentication(4, 0x01234567)),
        "F0 84 68452301 A62A7197C585",
    ),
    "5.3.1.8": ((Route(8, 1, 9), 2, Command.IDLE, 0x60344931, b""), "31 06 816E5E07"),
    # The standard prints the length as 1E. Only the true length, 19, gives its CRC.
    "6.2.1.6": (
        (Route(1, 127, 32), 4, Command.SYNC, 0x1302C, stl.Sync(0x1302C, 0x0164E843).pack()),
        "030000 A1 2C300100 030000 2C300100 43E86401 6F1B3EEC4BE5",
    ),
    "10.2.1.3.2": (
        (Route(0x53, 127, 33), 4, Command.MULTICAST_DATA, 0x89ABCDEF, b""),
        "030000 8D EFCDAB89 97E4C3C16A30",
    ),
}


@pytest.mark.parametrize(("given", "printed"), EXAMPLES.values(), ids=EXAMPLES)
def test_the_worked_examples_of_the_standard(given, printed):
    route, level, kind, sequence, net = given
    data, multicast = h(printed), route.target == fdl.MULTICAST
    assert sll.encode(*given) == data
    assert sll.decode(data, multicast)[1:] == (level, kind, sequence if multicast else sequence & 0xFF, net)
    assert sll.crc_holds(route, data, sequence)
    assert not sll.crc_holds(route._replace(sap=4), data, sequence)
    assert not sll.crc_holds(route, sll.encode(*given, crc_error=1), sequence)
    if not multicast:
        assert sll.solve_sequence(route, data) == sequence


def test_the_authentication_of_sl_2_adds_two():
    assert sll.authentication(2, 0x89ABCDEF) == h("F1CDAB89")  # SUBSET-057 5.3.1.11
    assert sll.authentication(2, 0xFFFFFFFF) == h("01000000")


def test_an_sl_2_receiver_can_check_an_sl_4_crc():
    assert crc.SL2.of(b"any bytes" + crc.SL4.of(b"any bytes").to_bytes(6, "big")) == 0


@pytest.mark.parametrize("level", [2, 4])
def test_the_hidden_sequence_bytes_are_solved_at_every_length(level):
    chance, route = random.Random(level), Route(90, 2, 33)
    for size in range(237):
        sequence = chance.getrandbits(32)
        data = sll.encode(route, level, Command.DATA, sequence, chance.randbytes(size))
        assert sll.solve_sequence(route, data) == sequence


def test_net_data_lies_as_in_the_tables():
    setup = sll.Setup(0x01234567, 500, dynamic_time=100, static_time=-2, dual_bus=1)
    assert setup.pack() == h("67452301 F401 030000 01 030000 64000000 FEFFFFFF")
    assert stl.Startup(170, -1).pack() == h("030000 AA000000 FFFFFFFF")
    assert sll.Disconnect(True, sll.Reason.IDLE_TIMEOUT, b"x  ").pack() == h("00 05 782020")
    assert sll.Disconnect.unpack(h("01 05 782020")).words == "x"
    for net in (setup, stl.Startup(170, -1), stl.Sync(1, 2), sll.Disconnect(False, 6)):
        assert type(net).unpack(net.pack()) == net
        assert type(net).unpack(net.pack()[:-1]) is None
    assert stl.unstamped(stl.stamped(b"ab", 2**32 + 5)) == (b"ab", 5)
    assert stl.difference(5, 2**32 - 5) == 10


def test_what_is_too_long_is_refused():
    assert len(sll.frame(Route(90, 2, 33), sll.encode(Route(90, 2, 33), 4, Command.DATA, 0, bytes(236)))) == 255
    with pytest.raises(ValueError, match="at most 244 bytes"):
        sll.encode(Route(90, 2, 33), 4, Command.DATA, 0, bytes(237))
    with pytest.raises(ValueError, match="at most 246 bytes"):
        fdl.encode(2, 90, 0x43, bytes(247))


def some_frames(chance, count):
    for _ in range(count):
        saps = chance.choice([(None, None), (chance.randrange(63), chance.randrange(63)), (5, None), (None, 5)])
        data = chance.randbytes(chance.choice([0, 6, 8, chance.randrange(245)]))
        yield chance.randrange(128), chance.randrange(127), chance.randrange(128), data, *saps


def test_pyprofibus_reads_our_frames_and_writes_the_same():
    starts = set()
    for target, source, control, data, *saps in some_frames(random.Random(1), 400):
        raw = fdl.encode(target, source, control, data, *saps)
        theirs, ours = FdlTelegram.fromRawData(raw), fdl.decode(raw)
        assert (theirs.da, theirs.sa, theirs.fc, bytes(theirs.du or b"")) == (target, source, control, data)
        assert [each[0] if each else None for each in (theirs.dae, theirs.sae)] == saps
        assert theirs.getRawData() == raw
        assert ours == (theirs.sd, target, source, control, *saps, data, len(raw) - 2 - len(data), "")
        starts.add(ours.start)
    assert starts == {fdl.SD1, fdl.SD2, fdl.SD3}
    assert FdlTelegram.fromRawData(fdl.token(2, 90)).sa == fdl.decode(fdl.token(2, 90)).source == 90


@pytest.mark.parametrize(
    ("data", "fault"),
    [
        ("", "cut"),
        ("00", "start"),
        ("68 05 04 68", "length"),
        ("68 05 05 68 82 DA 63", "cut"),
        ("E5 E5", "surplus"),
        ("10 02 5A 49 A5 17", "end"),
        ("10 02 5A 49 A4 16", "checksum"),
        ("10 82 5A 49 25 16", "extension"),
        ("10 02 5A 49 A5 16", ""),
    ],
)
def test_each_fault_of_a_frame_is_named(data, fault):
    assert fdl.decode(h(data)).fault == fault


def split(stream, step):
    splitter, pieces = Splitter(), []
    for at in range(0, len(stream), step):
        pieces += splitter.feed(stream[at : at + step])
        assert splitter.pending < 3 * fdl.MAX_FRAME
    return pieces + splitter.flush()


def test_a_clean_stream_gives_its_frames_however_it_is_fed():
    frames = [b"\xe5", fdl.token(0x68, 0x10)] + [fdl.encode(*each) for each in some_frames(random.Random(2), 30)]
    frames += [fdl.encode(2, 90, 0x43, fdl.encode(2, 90, 0x49)), fdl.encode(2, 90, 0x43, b"x", checksum_error=1)]
    for step in (1, 7, 10_000):
        assert split(b"".join(frames * 2), step) == frames * 2


def test_noise_and_cut_frames_cost_no_sound_frame():
    chance = random.Random(3)
    frames, stream = [fdl.encode(*each, variable=True) for each in some_frames(chance, 150)], b""
    for frame in frames:
        cut = chance.choice(frames)
        stream += chance.choice([chance.randbytes(300), b"\xdc", b"\x68", cut[: chance.randrange(len(cut) - 2)]])
        stream += frame
    pieces = split(stream, 10_000)
    assert b"".join(pieces) == stream
    assert [piece for piece in pieces if piece in frames] == frames
    assert split(stream, 3) == pieces
