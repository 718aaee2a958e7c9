"""stmbench probe: try a new device step by step, and tell what can be run against it."""

import argparse
import json
import sys
import textwrap
from collections.abc import Iterator
from dataclasses import asdict, replace
from pathlib import Path

from cli.console import note, on_interrupt
from cli.desk import add_channels, given_channels
from cli.run import close_recording, start_recording
from cli.terminal import TerminalOperator
from core.errors import InputError
from core.language import visible
from core.language.text import counted
from core.profile import Profile
from core.reference.lacking import signals_named
from core.trace.events import Event
from stmbench.session.controls import Controls
from stmbench.session.jobs import Probe
from stmbench.session.probe.report import KIND_WORDS, OUTCOME_WORDS, Attempt, ProbeReport
from stmbench.session.session import SIMULATED, Session, Settings
from testdb.disk import whole_file
from testdb.library import load_library
from testdb.profiles import load_profile

_WIDTH = 110
_INDENT = " " * 33


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "The probe switches the device, commands its brake, and leaves it switched off. It gives no verdict.\n"
        "Exit status: 0 no step fails, 1 a step fails, 2 bad input, 3 it was stopped or is not recorded whole."
    )
    add = parser.add_argument
    add_channels(parser)
    add("--profile", type=Path, metavar="FILE", help="what is known of the device so far: its STMs, wires, start_up")
    add("--write-profile", type=Path, metavar="FILE", help="write a first profile here, unless the file exists")
    add("--side", choices=("onboard", "stm"), help="the simulated device (default: onboard), or one with no link")
    add("--fault", action="append", default=[], metavar="NAME", help="give the simulated device a fault; repeatable")
    add("--without", default="", metavar="SIGNALS", help="leave these off the simulated device's link, such as hooks")
    add("--speed", type=float, default=1, metavar="N", help="run a real link's clock N times as fast")
    add("--record", type=Path, metavar="FILE", help="save the recording here instead of in the history")
    add("--json", action="store_true", help="print one JSON object")


def run(args: argparse.Namespace) -> int:
    profile, text = load_profile(args.profile) if args.profile else (Profile(), "")
    settings = Settings(SIMULATED, profile, text, tuple(args.fault), args.speed).with_channels(given_channels(args))
    settings = replace(settings, without=signals_named(args.without))
    settings.check()
    if args.write_profile:
        _check_target(args.write_profile)
    job = Probe(tuple(load_library().select([])), args.side)
    controls = Controls(attended=sys.stdin is not None and sys.stdin.isatty() and not settings.simulated)
    recording, printer = start_recording(args.record), _Printer(controls, quiet=args.json)
    try:
        with on_interrupt(lambda: setattr(controls, "stopped", True)):
            job.perform(Session(settings, recording, controls, printer.notice))
    finally:
        kept = close_recording(recording, named=args.record is not None)
    report = controls.status.probe or ProbeReport()
    if args.json:
        print(json.dumps(_as_json(report) | {"recording": str(recording.path)}))
    else:
        print("\n".join(map(visible, _conclusion(report))))
        print(f"Recorded in {recording.path}")
    if args.write_profile:
        _write(args.write_profile, report)
    return 1 if report.having("fails") else 3 if report.stopped or not kept else 0


def _check_target(path: Path) -> None:
    """Before the device is touched."""
    if path.exists():
        raise InputError(f"{path} exists already: choose another name for the first profile")
    if not path.parent.is_dir():
        raise InputError(f"cannot write {path}: there is no folder {path.parent}")


def _write(path: Path, report: ProbeReport) -> None:
    if not report.profile:
        note(f"{path} is not written, because {'the probe was stopped' if report.stopped else 'no device answered'}")
        return
    with whole_file(path, overwrite=False) as file:
        file.write(report.profile.encode("utf-8"))
    note(f"wrote a first profile to {path}")


class _Printer:
    def __init__(self, controls: Controls, *, quiet: bool) -> None:
        self._controls, self._quiet = controls, quiet
        self._operator = TerminalOperator(controls)
        self._printed = 0

    def notice(self, event: Event) -> None:
        self._operator.notice(event)
        if (report := self._controls.status.probe) and not self._quiet:
            fresh, self._printed = report.attempts[self._printed :], len(report.attempts)
            for attempt in fresh:
                print("\n".join(_lines(attempt)), flush=True)


def _wrapped(text: str, lead: str, indent: str) -> list[str]:
    return textwrap.wrap(
        text, _WIDTH, initial_indent=lead, subsequent_indent=indent, break_on_hyphens=False, break_long_words=False
    )


def _lines(attempt: Attempt) -> list[str]:
    lead = f"{OUTCOME_WORDS[attempt.outcome]:<11}{attempt.title:<22}"
    return _wrapped(visible(attempt.seen), lead, _INDENT) + _wrapped(attempt.advice, _INDENT, _INDENT)


def _conclusion(report: ProbeReport) -> Iterator[str]:
    yield ""
    yield f"{report.summary} This is no verdict."
    if report.findings:
        yield "The monitor found these errors of the device:"
        for finding in report.findings:
            yield from _wrapped(finding, "  - ", "    ")
    if not report.executions:
        return
    yield ""
    yield "The standard's executions for this device, by the signals that it offers:"
    for kind, names in report.executions.items():
        if names or kind in ("automatic", "operator"):
            yield f"  {KIND_WORDS[kind]}: {len(names)}"
            if kind != "automatic" or report.executions["operator"]:
                cases = dict.fromkeys(name.partition(" ")[0] for name in names)
                yield from _wrapped(" ".join(cases), "    ", "    ")
    if report.lacking:
        yield "Missing signals, and how many executions each leaves to an operator:"
        yield from (f"  {name:<22}{counted(count, 'execution')}" for name, count in report.lacking.items())


def _as_json(report: ProbeReport) -> dict[str, object]:
    hello = report.hello
    return {
        "device": hello and {"role": hello.role, "name": hello.name, "simulated": hello.simulated},
        "steps": [asdict(attempt) for attempt in report.attempts],
        "signals": report.carriers,
        "findings": report.findings,
        "executions": report.executions,
        "missing": report.lacking,
        "stopped": report.stopped,
    }
