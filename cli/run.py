"""stmbench run: run cases against a device, and print each verdict as it comes."""

import argparse
import json
import sys
from collections import Counter
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from tempfile import mkdtemp

from cli.causes import cause_lines
from cli.console import note, on_interrupt, output_lost
from cli.desk import add_channels, given_channels
from cli.findings import FindingLines
from cli.report import Reports, add_report_options, planned
from cli.selection import add_selection, selected
from cli.terminal import TerminalOperator
from core.engine.planning import forecast
from core.errors import InputError
from core.language import visible
from core.language.text import counted
from core.profile import Profile
from core.reference.lacking import signals_named
from core.reference.odd import odd_profile
from core.trace.events import Event, ExecutionEnded, Finding, Planned
from core.trace.results import Result
from core.trace.verdict import Verdict
from drivers.pauses import rare_collections
from stmbench.session.controls import Controls
from stmbench.session.parallel import MAX_JOBS, SharedSession, Workers, processes_for
from stmbench.session.session import SIMULATED, Settings
from stmbench.session.worker import Work
from testdb.history import new_recording_path
from testdb.library import Execution
from testdb.profiles import load_profile, parse_profile
from testdb.recording import Details, Recording


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        "Exit status: 0 all PASS or NOT_APPLICABLE, 1 any FAIL or, with --strict, error of the device, 2 bad input,\n"
        "3 any INCONCLUSIVE or ERROR, or the run, its recording or its output is not whole."
    )
    add_selection(parser)
    add = parser.add_argument
    add_channels(parser)
    add("--profile", type=Path, metavar="FILE", help="what the supplier declares about the device")
    add("--fault", action="append", default=[], metavar="NAME", help="give the simulated device a fault; repeatable")
    add("--odd", type=int, metavar="SEED", help="make the simulated device legal but odd, with the habits of this seed")
    add("--without", default="", metavar="SIGNALS", help="leave these off the simulated device's link, such as hooks")
    add("--speed", type=float, default=1, metavar="N", help="run a real link's clock N times as fast")
    add("--pace", type=float, metavar="N", help="on sim:, play the steps at N times real time instead of at once")
    add("--jobs", type=int, metavar="N", help="on sim:, the number of processes (default: one for each core)")
    add("--keep-going", action="store_true", help="after a FAIL, still try and judge the later steps")
    add("--record", type=Path, metavar="FILE", help="save the recording here instead of in the history")
    add("--json", action="store_true", help="print one JSON object for each execution")
    formats = "write this file after the run; the ending names the format (see stmbench report --help); repeatable"
    add("--report", type=Path, action="append", default=[], metavar="FILE", help=formats)
    add_report_options(parser)


def run(args: argparse.Namespace) -> int:
    executions = selected(args)
    if args.pace is not None and not 0 < args.pace < 1e6:
        raise InputError("--pace takes a positive number")
    if args.jobs is not None and not 1 <= args.jobs <= MAX_JOBS:
        raise InputError(f"--jobs takes a number from 1 to {MAX_JOBS}")
    profile, text = load_profile(args.profile) if args.profile else (Profile(), "")
    if args.odd is not None and not args.profile:
        text = odd_profile(args.odd)
        profile = parse_profile(text, "--odd")
    settings = Settings(
        SIMULATED, profile, text, tuple(args.fault), args.speed, odd=args.odd, keep_going=args.keep_going
    )
    settings = settings.with_channels(given_channels(args))
    settings = replace(settings, without=signals_named(args.without))
    settings.check()
    reports = planned(args)
    work = Work(settings, executions, attended=sys.stdin is not None and sys.stdin.isatty())
    processes = 1 if args.pace else processes_for(work, args.jobs)
    with rare_collections() if settings.simulated else nullcontext(), Workers(work, processes - 1) as workers:
        _warn_of_schedules(executions, profile)
        return _carry_out(args, work, workers, reports)


def _carry_out(args: argparse.Namespace, work: Work, workers: Workers, reports: Reports) -> int:
    controls = Controls(attended=work.attended, pace=args.pace)
    recording = start_recording(args.record)
    _keep_details(recording, reports.options.details)
    printer = _Printer(recording, controls, args.json)
    try:
        # Ctrl-C ends the run with its verdicts printed and saved. It sets the flag alone, since `stop` takes locks.
        with on_interrupt(lambda: setattr(controls, "stopped", True)):
            SharedSession(workers, work.settings, recording, controls, printer.notice).run(work.executions)
    finally:
        kept = close_recording(recording, named=args.record is not None)
    if workers.lost:
        note("a worker process ended unexpectedly; its share was run again, so the results are whole")
    try:
        printer.conclude()
    finally:
        reports.write(recording, quiet=args.json)
    if args.strict and printer.findings.device_errors:
        return 1
    return exit_status(recording.results, whole=kept and printer.whole and not recording.summary.interrupted)


def exit_status(results: Sequence[Result], whole: bool = True) -> int:
    """`whole` says that all that was planned has run, and has been saved and printed."""
    verdicts = {result.verdict for result in results}
    if Verdict.FAIL in verdicts:
        return 1
    return 3 if not whole or verdicts & {Verdict.INCONCLUSIVE, Verdict.ERROR} else 0


def _warn_of_schedules(executions: Sequence[Execution], profile: Profile) -> None:
    outlooks = [(each.case, forecast(each.bind(profile), profile)) for each in executions]
    for case, reason in dict.fromkeys((case, each.reason) for case, each in outlooks if each.kind == "impossible"):
        note(f"{case} cannot run, because {reason}")


def start_recording(path: Path | None) -> Recording:
    if path:
        return Recording.create(path)
    try:
        return Recording.create(new_recording_path())
    except InputError as error:
        elsewhere = _elsewhere()
        note(f"{error}; recording to {elsewhere} instead")
        return Recording.create(elsewhere)


def _keep_details(recording: Recording, details: Details) -> None:
    """So that a later report of the recording has them too."""
    if details != Details():
        try:
            recording.annotations.set_details(details)
        except InputError as error:
            note(str(error))


def _elsewhere() -> Path:
    try:
        return Path(mkdtemp(prefix="stmbench-")) / "run.stmrec"
    except OSError as error:
        raise InputError(f"no folder takes the recording ({error.strerror}): name one with --record") from None


def close_recording(recording: Recording, named: bool) -> bool:
    """Whether the whole run is saved. A script that has named the file will look nowhere else."""
    recording.close()
    if not (problem := recording.problem):
        return True
    try:
        recording.save_as(_elsewhere())
    except InputError as error:
        note(f"the recording is incomplete: {problem}; {error}")
        return False
    note(f"{problem}; the whole run is saved in {recording.path} instead")
    return not named


class _Printer:
    def __init__(self, recording: Recording, controls: Controls, as_json: bool) -> None:
        self._recording = recording
        self._controls = controls
        self._json = as_json
        self._operator = TerminalOperator(controls)
        self._told_of_disk = False
        self.findings = FindingLines()
        self.whole = True
        """False once a line could not be printed."""

    def notice(self, event: Event) -> None:
        self._operator.notice(event)
        if self._recording.problem and not self._told_of_disk:
            self._told_of_disk = True
            note(f"{self._recording.problem}; the run goes on in memory")
        if isinstance(event.body, Finding):
            self.findings.notice(event.body)
        elif isinstance(event.body, Planned) and (outlook := self._controls.status.prospect):
            for line in outlook.lines(self._controls.attended):
                note(line)
        elif isinstance(event.body, ExecutionEnded):
            result = self._recording.results[-1]
            try:
                self._print(_as_json(result) if self._json else self._as_text(result))
                self._tell_findings()
            except BrokenPipeError:
                self._controls.stopped = True

    def _tell_findings(self) -> None:
        for line in self.findings.take():
            if self._json:
                note(line)
            else:
                self._print(f"    {line}")

    def _print(self, text: str) -> None:
        """A log on a full disk must not cost the run. Raises BrokenPipeError when the reader has left."""
        try:
            print(text, flush=True)
        except BrokenPipeError:
            raise
        except OSError as error:
            self.whole = False
            note(f"{output_lost(error)}; the verdicts are in {self._recording.path}")

    def _as_text(self, result: Result) -> str:
        status, plan = self._controls.status, result.plan
        progress = f"{status.done + 1:>{len(str(status.total))}}/{status.total}"
        whose = {"unisig": "", "project": "  [the project's case]", "user": "  [your case]"}[plan.origin]
        findings = f"  ({counted(result.findings, 'monitor finding')})" if result.findings else ""
        reason = f"\n    {visible(result.reason)}" if result.reason else ""
        remarks = "".join(f"\n    with {remark}" for remark in result.remarks)
        return f"{progress}  {result.verdict:<14} {visible(plan.name)}{whose}{findings}{reason}{remarks}"

    def conclude(self) -> None:
        self._tell_findings()
        if not self._json:
            if lines := list(cause_lines(self._recording.results)):
                self._print("\n".join(["", *lines, ""]))
            counts = Counter(result.verdict for result in self._recording.results)
            total = ", ".join(f"{counts[verdict]} {verdict}" for verdict in Verdict if counts[verdict])
            if missing := self._recording.summary.not_run:
                total = ", ".join(filter(None, (total, f"{missing} NOT RUN")))
            where = " on simulated devices" if self._recording.simulated else ""
            saved = "Only a part is recorded" if self._recording.problem else "Recorded"
            self._print(f"{total}{where}. {saved} in {self._recording.path}")


def _as_json(result: Result) -> str:
    plan = result.plan
    head = {"case": plan.case, "side": plan.side, "variant": plan.variant, "origin": plan.origin}
    step = result.ending.step if result.ending else ""
    outcome = {"verdict": result.verdict, "reason": result.reason, "step": step, "findings": result.findings}
    aside = [{"subject": each.subject, "defect": each.defect, "reason": each.reason} for each in result.deviations]
    extras = {"remarks": result.remarks, "deviations": aside}
    return json.dumps(head | outcome | {key: value for key, value in extras.items() if value})
