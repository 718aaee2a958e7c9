"""Executions against `stmbench serve --bus` in another process. `python -m tests.proofs.served_bus --help`"""

import argparse
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager

from core.trace.verdict import Verdict
from tests.drivers.desk import ends, listening
from tests.running import run_executions, shipped

SLOWER = 3


@contextmanager
def serve_on_bus(kind, *arguments):
    """Gives the process, and the link and the bus for the bench. The link is always TCP."""
    with ends(kind) as (device_url, bench_url):
        channels = "--link", "tcp://127.0.0.1:0", "--bus", _plain(device_url)
        with listening("main.py", "serve", *channels, *arguments) as (process, link):
            bus = process.stdout.readline().split()[2]
            yield process, {"link": link, "bus": _plain(bench_url) if bench_url else bus}


def _plain(url):
    """A pseudo-terminal has no parity."""
    return f"{url.partition('?')[0]}?parity=N" if url.startswith("serial:") else url


def one_of_each_identity(role):
    executions = [each for each in shipped().executions if each.side == role and each.origin == "unisig"]
    return list({each.identity: each for each in reversed(executions)}.values())[::-1]


def run_served(kind, executions, speed):
    """The attempts of each execution, as (speed, result). What does not pass is repeated more slowly."""
    attempts = [[] for _ in executions]
    left = list(range(len(executions)))
    while left:
        with serve_on_bus(kind, "--role", executions[0].side, "--speed", speed) as (_, urls):
            results = run_executions([executions[index] for index in left], speed=speed, **urls).results
        for index, result in zip(left, results, strict=True):
            attempts[index].append((speed, result))
        left = [index for index in left if speed > 1 and attempts[index][-1][1].verdict != Verdict.PASS]
        speed = max(1, speed // SLOWER)
    return attempts


def _share(kind, role, words, speed):
    executions = shipped().select(words, role) if words else one_of_each_identity(role)
    verdicts = []
    for attempts in run_served(kind, executions, speed):
        for each_speed, result in attempts:
            findings = f", {result.findings} finding(s)" if result.findings else ""
            print(
                f"{kind}, speed {each_speed}: {result.verdict} {result.plan.name}{findings} {result.reason}", flush=True
            )
        verdicts.append(attempts[-1][1].verdict)
    return verdicts


def main():
    parser = argparse.ArgumentParser(description="Cases over TCP, and one of each identity over a pseudo-terminal.")
    parser.add_argument("cases", nargs="*", metavar="CASE", help="over TCP (default: one of each identity, and P.bus)")
    parser.add_argument("--speed", type=int, default=5, help="of the first attempt (default: 5)")
    args = parser.parse_args()
    shares = [("tcp", args.cases)] if args.cases else [("tcp", []), ("tcp", ["P.bus"]), ("serial", [])]
    with ProcessPoolExecutor(2 * len(shares)) as pool:
        runs = [
            pool.submit(_share, kind, role, words, args.speed) for kind, words in shares for role in ("onboard", "stm")
        ]
    verdicts = Counter(verdict for run in runs for verdict in run.result())
    print(", ".join(f"{count} {verdict}" for verdict, count in verdicts.items()))
    return int(set(verdicts) != {Verdict.PASS})


if __name__ == "__main__":
    sys.exit(main())
