"""Memory while listening. Start it from the checkout: python -m tests.benchmarks.listening [FRAMES]

The line gives the frames of the import's benchmark as fast as the bench takes them.
"""

import argparse
import tempfile
import time
from itertools import islice
from pathlib import Path

from drivers.link import LinkError
from stmbench.logs.listening import Listening
from stmbench.session.station import Station
from testdb.recording import Recording
from tests.benchmarks.importing import frames
from tests.benchmarks.recording import peak_megabytes

BURST = 100
AHEAD = 2000


class Line:
    def __init__(self, number):
        self.number, self.given, self.taken = number, 0, lambda: 0
        self._frames = frames()

    def read(self, timeout):
        if self.given >= self.number:
            raise LinkError("the end")
        if self.given - self.taken() > AHEAD:
            time.sleep(timeout)
            return b""
        self.given += BURST
        if self.given % (self.number // 5) < BURST:
            peak = peak_megabytes()
            print(f"{self.given:,} frames: {f'{peak:.0f} MB' if peak else 'memory not known'}", flush=True)
        return b"".join(frame for _, frame in islice(self._frames, BURST))

    def close(self):
        pass


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("frames", nargs="?", type=int, default=1_000_000)
    line = Line(parser.parse_args().frames)
    with tempfile.TemporaryDirectory() as name, Recording.create(Path(name, "bus.stmrec")) as recording:
        listening = Listening("benchmark", line, Station(recording), {})
        line.taken = lambda: listening.intake.frames
        ending = listening.run(lambda: False)
        recording.close()
        print(f"{ending.frames:,} of {line.given:,} frames recorded, in {recording.path.stat().st_size >> 20} MB.")


if __name__ == "__main__":
    main()
