"""Time the listing and the binding of the shipped cases against PyYAML's own fastest reading of the same files."""

import os
import time
from tempfile import TemporaryDirectory

import yaml

from core.profile import Profile
from testdb.library import SHIPPED, load_library


def timed(action):
    start = time.process_time()
    return action(), time.process_time() - start


def main():
    files = sorted(SHIPPED.rglob("*.yaml"))
    _, plain = timed(lambda: [yaml.load(path.read_bytes(), yaml.CSafeLoader) for path in files])
    with TemporaryDirectory() as home:
        os.environ["STMBENCH_HOME"] = home
        library, listing = timed(load_library)
        _, indexed = timed(load_library)
    _, binding = timed(lambda: [each.bind(Profile()) for each in library.executions])
    print(f"{len(files)} files, {len(library.executions)} executions; PyYAML alone takes {plain:.3f} s")
    print(f"listing {listing:.3f} s ({listing / plain:.1f} x), binding all {binding:.3f} s ({binding / plain:.1f} x)")
    print(f"listing from the index {indexed:.3f} s ({indexed / plain:.2f} x)")


if __name__ == "__main__":
    main()
