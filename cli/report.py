"""stmbench report: write reports and exports of a recording or a campaign. `run --report` comes here too."""

import argparse
from contextlib import ExitStack
from dataclasses import dataclass, replace
from pathlib import Path

from cli.console import ProgressLine, note
from core.errors import InputError
from core.filter import parse_filter
from testdb import campaign
from testdb.recording import Details, Recording
from testdb.reports import FORMATS, LENGTHS, Options, Pictures, check_target, export

_QUIET_SECONDS = 0.5


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = "Formats:\n" + "\n".join(f"  {ending:<9}{each.title}" for ending, each in FORMATS.items())
    add = parser.add_argument
    add("recording", type=Path, metavar="RECORDING", help="an .stmrec file, or an .stmcampaign file")
    files = "the files to write; the ending names the format"
    add("--report", type=Path, nargs="+", action="extend", required=True, metavar="FILE", help=files)
    add("--case", action="append", default=[], help="only this case, by its id or a leading part; repeatable")
    add_report_options(parser)


def add_report_options(parser: argparse.ArgumentParser) -> None:
    strict = "any error that the monitor lays to the device is a failure in JUnit, and makes run exit with 1"
    add = parser.add_argument_group("reports").add_argument
    add("--length", choices=LENGTHS, default="everything", help="of HTML and PDF (default: everything)")
    add("--filter", default="", metavar="EXPR", help="export only the events that pass it; verdicts always stay")
    add("--results", action="store_true", help="CSV and XLSX hold the results instead of the trace")
    add("--strict", action="store_true", help=strict)
    add("--overwrite", action="store_true", help="replace a report that exists")
    add("--device", default="", metavar="TEXT", help="the name of the device under test")
    add("--serial", default="", metavar="TEXT", help="its serial number")
    add("--software", default="", metavar="TEXT", help="its software version")
    add("--engineer", default="", metavar="TEXT", help="who tested it")


def run(args: argparse.Namespace) -> int:
    reports = planned(args)
    reports = replace(reports, options=replace(reports.options, cases=tuple(args.case)))
    with ExitStack() as opened:
        if args.recording.suffix.lower() == campaign.SUFFIX:
            reports.write(campaign.Campaign.open(args.recording))
        else:
            reports.write(opened.enter_context(Recording.open(args.recording)))
    return 0


@dataclass(frozen=True, slots=True)
class Reports:
    paths: list[Path]
    options: Options

    def write(self, subject: Recording | campaign.Campaign, quiet: bool = False) -> None:
        """One file that cannot be written does not cost the others. Raises InputError after the last."""
        problems: dict[str, None] = {}
        written = []
        for path in self.paths:
            try:
                notes = self._export(subject, path)
            except InputError as error:
                problems[str(error)] = None
                continue
            written.append(path)
            for text in notes:
                note(f"{path}: {text}")
        # Only now, so that a reader who has left the pipe costs no report.
        for path in [] if quiet else written:
            print(f"Wrote {path}")
        if problems:
            raise InputError("; ".join(problems))

    def _export(self, subject: Recording | campaign.Campaign, path: Path) -> list[str]:
        name = path.name[-60:]
        with ProgressLine(_QUIET_SECONDS) as line:
            return export(subject, path, self.options, lambda share: line.show(f"Writing {name}: {share:4.0%}"))


def planned(args: argparse.Namespace) -> Reports:
    """The reports that the arguments ask for. All that can be wrong with them is refused here, before any work."""
    formats = {path: check_target(path, args.overwrite) for path in args.report}
    paths = list({path.resolve(): path for path in formats}.values())
    try:
        filter = parse_filter(args.filter)
    except InputError as error:
        raise InputError(f"--filter: {error}") from None
    for option in ("filter", "results"):
        if getattr(args, option) and not any(option in each.takes for each in formats.values()):
            endings = ", ".join(ending for ending, each in FORMATS.items() if option in each.takes)
            raise InputError(f"--{option} needs a --report that ends in one of {endings}")
    pictures = None
    if any("pictures" in each.takes for each in formats.values()):
        pictures = _pictures([path for path, each in formats.items() if each.needs_pictures])
    details = Details(args.device, args.serial, args.software, args.engineer)
    options = Options(args.length, filter, args.results, details=details, overwrite=args.overwrite, pictures=pictures)
    return Reports(paths, replace(options, strict=args.strict))


def _pictures(needed_by: list[Path]) -> Pictures | None:
    try:
        from gui.parts.pictures import QtPictures
    except ImportError as error:
        if needed_by:
            raise InputError(f"cannot write {needed_by[0]} without Qt ({error}); ask for an .svg instead") from None
        return None
    return QtPictures()
