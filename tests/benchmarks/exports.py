"""Each export of ten times the messages. Start it from the checkout: python -m tests.benchmarks.exports [MESSAGES]

Each is measured in a process of its own, so that its peak memory stands alone.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from core.errors import InputError
from core.trace import frames
from testdb.recording import Recording
from testdb.reports import FORMATS, Options, export
from tests.benchmarks import traffic
from tests.benchmarks.recording import alone, cpu_time, peak_megabytes


def measure(warm_up, source, target):
    pictures = None
    if FORMATS[target.suffix].needs_pictures:
        from gui.parts.pictures import QtPictures

        pictures = QtPictures()
    options = Options(overwrite=True, pictures=pictures)
    with Recording.open(warm_up) as short, Recording.open(source) as recording:
        export(short, target, options)  # Imports and fonts would flatter the ratio.
        frames._decode_message.cache_clear()
        return cpu_time(export, recording, target, options), target.stat().st_size / 2**20, peak_megabytes()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("messages", nargs="?", type=int, default=100_000)
    count = parser.parse_args().messages
    print(f"{count // 10:,} and {count:,} messages, in processor time. Target: at most 12x.")
    with tempfile.TemporaryDirectory() as name:
        warm_up, few, many = (traffic.record(Path(name, f"{n}.stmrec"), n) for n in (20, count // 10, count))
        for ending in FORMATS:
            if ending == ".lua":  # It does not depend on the recording.
                continue
            try:
                target = Path(name, f"export{ending}")
                (short, _, _), (long, size, peak) = (alone(measure, warm_up, each, target) for each in (few, many))
            except InputError as error:
                print(f"{ending:8}{error}")
                continue
            memory = f", peak memory {peak:.0f} MB" if peak else ""
            print(
                f"{ending:8}{short:6.2f} s {long:7.2f} s {long / short:5.1f}x   file {size:.1f} MB{memory}", flush=True
            )
    return 0


if __name__ == "__main__":
    sys.exit(main())
