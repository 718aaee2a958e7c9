import can
import pytest

from core.clock import SECOND
from core.errors import InputError
from core.trace.frames import Kind
from drivers.captures.items import LinkTraffic, Skip
from drivers.handshake import bench_hello
from tests.drivers.captures.forms import BEGAN, iso_tp, link_run


def can_frames(ids=(0x700, 0x708), hello=True):
    """Each is (time, identifier, data), with flow control and another node's traffic."""
    frames = [(0, True, bench_hello(1)), *((time, each.by_bench, each.frame) for time, each in link_run())]
    for time, by_bench, frame in frames:
        if frame.kind == Kind.HELLO and not hello:
            continue
        ours, theirs = ids if by_bench else ids[::-1]
        first, *rest = iso_tp(frame.to_bytes())
        yield time, ours, first.ljust(8, b"\xcc")
        if rest:
            yield time, theirs, b"\x30\x00\x00"
            yield time, 0x123, b"\x21\x02"
        yield from ((time, ours, part.ljust(8, b"\xcc")) for part in rest)


def written(path, frames):
    with can.Logger(path) as logger:
        for time, identifier, data in frames:
            stamp = (BEGAN + time) / SECOND
            logger(can.Message(stamp, identifier, is_extended_id=identifier > 0x7FF, data=data, channel=0))
    return path.read_bytes()


def traffic(items):
    return [item.traffic for item in items if isinstance(item, LinkTraffic)]


@pytest.mark.parametrize("suffix", [".log", ".asc", ".blf", ".csv", ".trc", ".log.gz"])
def test_each_kind_of_can_log_gives_the_frames_of_the_run_whatever_its_name(read, tmp_path, suffix):
    items = read(written(tmp_path / f"bus{suffix}", can_frames()))
    *found, other = items
    assert traffic(found)[1:] == [each for _, each in link_run()]
    assert abs(found[-1].time - found[0].time - link_run()[-1][0]) <= 1000
    assert (other.reason, other.lost) == ("it has another identifier", False)


def test_other_identifiers_are_found_by_hello_or_else_asked_for(read, tmp_path):
    ids = (0x18DA10F1, 0x18DAF110)
    read(written(tmp_path / "bus.log", can_frames(ids)))
    assert read.capture.layout.can_ids == ids
    late = written(tmp_path / "late.log", can_frames(ids, hello=False))
    with pytest.raises(InputError, match=r"0x18da10f1.*--can-ids"):
        read(late)
    assert traffic(read(late, can_ids=ids)) == [each for _, each in link_run() if each.frame.kind != Kind.HELLO]


def test_a_damaged_line_costs_one_frame_and_gives_no_part_of_it(read, tmp_path):
    lines = written(tmp_path / "bus.log", can_frames()).decode().splitlines()
    at = max(at for at, line in enumerate(lines) if "708#22" in line)
    lines[at] = lines[at][:12]
    items = read("\n".join(lines))
    whole = [each for _, each in link_run()]
    assert len(traffic(items)[1:]) == len(whole) - 1
    assert all(each in whole for each in traffic(items)[1:])
    assert next(item.number for item in items if isinstance(item, Skip) and item.lost) == at + 1
