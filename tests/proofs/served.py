"""The standard's executions against `stmbench serve`, over real links. `python -m tests.proofs.served --help`"""

import argparse
import sys
import time
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager

from core.trace.verdict import Verdict
from drivers.channel import CHANNELS
from tests.drivers.adaptor.served import serve_desk
from tests.drivers.desk import serve_process
from tests.running import run_executions, shipped

LINKS = ("tcp", "serial", "can-serial")
DESKS = ("tcp desk", "serial desk")
"""A link, a bus at safety level 4 and an adaptor, all of that kind."""
ONE_OF_EACH_IDENTITY = {"onboard": ("7h.4", "8b.1", "9f.2.0.2.0", "10c.1"), "stm": ("9f.1.0", "10a.1")}
SLOWER = 3


def sample(role):
    return [shipped().select([case], role)[0] for case in ONE_OF_EACH_IDENTITY[role]]


def first_of_each_identity(role):
    """Whatever identities the library has."""
    return list({each.identity: each for each in reversed(shipped().select([], role))}.values())[::-1]


@contextmanager
def _served(link, *arguments):
    """Gives the URL of each channel."""
    if link in DESKS:
        with serve_desk(link.split()[0], CHANNELS, *arguments) as (_, urls):
            yield urls
    else:
        with serve_process(link, *arguments) as (_, url):
            yield {"link": url}


def run_served(link, executions, speed):
    """For each execution, its attempts as (speed, result).

    A stall of this computer counts `speed` times over, on either side. So what does not pass is repeated more slowly,
    down to real time, where a fault of the bench or the device still shows.
    """
    attempts = [[] for _ in executions]
    left = list(range(len(executions)))
    while left:
        with _served(link, "--role", executions[0].side, "--speed", speed) as urls:
            results = run_executions([executions[index] for index in left], speed=speed, **urls).results
        for index, result in zip(left, results, strict=True):
            attempts[index].append((speed, result))
        left = [index for index in left if speed > 1 and attempts[index][-1][1].verdict != Verdict.PASS]
        speed = max(1, speed // SLOWER)
    return attempts


def _share(link, role, speed, part, parts):
    chosen = {"tcp": lambda role: shipped().select([], role), "tcp desk": first_of_each_identity}.get(link, sample)
    executions = chosen(role)[part::parts]
    verdicts = []
    for attempts in run_served(link, executions, speed) if executions else ():
        for each_speed, result in attempts:
            reason = f": {result.reason}" if result.reason else ""
            print(f"{link}, speed {each_speed}: {result.verdict} {result.plan.name}{reason}", flush=True)
        verdicts.append((attempts[-1][1].verdict, len(attempts) > 1))
    return verdicts


def main():
    parser = argparse.ArgumentParser(
        description="All executions over TCP, and one of each identity on the other links and on whole desks."
    )
    parser.add_argument("--speed", type=int, default=10, help="of the first attempt (default: 10)")
    parser.add_argument("--jobs", type=int, default=4, help="devices served at a time (default: 4)")
    parser.add_argument("--only", action="append", choices=LINKS + DESKS, help="this kind of link; repeatable")
    args = parser.parse_args()
    links = args.only or LINKS + DESKS
    if min(args.speed, args.jobs) < 1:
        parser.error("--speed and --jobs are 1 or more")
    began = time.monotonic()
    with ProcessPoolExecutor(args.jobs) as pool:
        shares = [
            (link, pool.submit(_share, link, role, args.speed, part, parts))
            for link in links
            for parts in [args.jobs if link == "tcp" else 1]
            for role in ONE_OF_EACH_IDENTITY
            for part in range(parts)
        ]
    found = {link: [each for name, share in shares if name == link for each in share.result()] for link in links}
    for link, verdicts in found.items():
        counts = ", ".join(f"{count} {verdict}" for verdict, count in Counter(each for each, _ in verdicts).items())
        print(f"{link}: {counts}; {sum(repeated for _, repeated in verdicts)} repeated at a lower speed")
    print(f"{time.monotonic() - began:.0f} s")
    return int(any(verdict != Verdict.PASS for verdicts in found.values() for verdict, _ in verdicts))


if __name__ == "__main__":
    sys.exit(main())
