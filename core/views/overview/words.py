"""What an overview says. The window, the report and the terminal lay out the same sections."""

from collections import Counter
from typing import NamedTuple

from core.clock import MS, SECOND, Time, format_time
from core.language import visible
from core.language.text import counted
from core.layers.stations import default_nid
from core.trace.events import Severity
from core.trace.frames import SIDE_NAMES, sap_name
from core.views.overview.answers import Wait
from core.views.overview.connections import Life
from core.views.overview.overview import Cause, Load, Overview, Share, Who

MOST_ANSWERS = 8
MOST_LINES = 120
"""Of a section. Noise that passes for frames can bring many stations and connections."""
NO_VERDICT = "No case was run, so there is no verdict."
_SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")
_SHARES: dict[Share, str] = {
    "connections": "Connections of {}",
    "multicasts": "Multicasts",
    "other": "Outside the interface",
    "upkeep": "Tokens, acknowledgements, polls",
    "damaged": "Noise and damaged frames",
}


class Line(NamedTuple):
    cells: tuple[str, ...]
    """What follows a line break in a cell is a detail."""
    seq: int
    """Its evidence, whose time is the last cell."""
    severity: Severity | None = None


class Section(NamedTuple):
    title: str
    columns: dict[str, int]
    """The title of each, and its share of the width."""
    lines: list[Line]
    note: str = ""


def sections(overview: Overview) -> list[Section]:
    """Those that have something to say."""
    found = []
    for make in (_causes, _stations, _connections, _answers, _loads):
        section = make(overview)
        if (more := len(section.lines) - MOST_LINES) > 0:
            section = section._replace(lines=section.lines[:MOST_LINES], note=f"{more:,} more are left out.")
        if section.lines:
            found.append(section)
    return found


def worst(overview: Overview) -> Severity | None:
    found = {cause.finding.severity for cause in overview.causes.values()}
    return next((each for each in _SEVERITIES if each in found), None)


def headline(overview: Overview) -> str:
    """Who is to blame, in one sentence."""
    counts: dict[str, Counter[Severity]] = {}
    for cause in _by_weight(overview):
        counts.setdefault(_culprit(cause), Counter())[cause.finding.severity] += cause.count
    if not counts:
        return f"No findings. {NO_VERDICT}"
    if worst(overview) == "note":
        return (
            f"No errors or warnings, and {counted(sum(each.total() for each in counts.values()), 'note')}. {NO_VERDICT}"
        )
    blamed = [
        f"{culprit} ({', '.join(counted(count, each) for each, count in tally.items() if each != 'note')})"
        for culprit, tally in counts.items()
        if tally.keys() != {"note"}
    ]
    return f"To blame: {', '.join(blamed)}."


def in_short(overview: Overview) -> list[str]:
    """For a terminal, which lists the findings itself."""
    told = []
    if names := [_station_name(overview, who) for who in _station_order(overview)]:
        more = f" and {len(names) - 8:,} more" if len(names) > 8 else ""
        told.append(f"On the bus: {', '.join(names[:8])}{more}")
    if count := overview.connections.count:
        told.append(f"Connections: {count:,}, of which {overview.connections.ended:,} ended")
    if ended := next((life for life in overview.connections.lives if life.end), None):
        told.append(f"  STM {ended.nid_stm}, {sap_name(ended.sap)}, at {_life(ended).cells[-1]}: {_ending(ended)}")
    for line in _answers(overview).lines[:1]:
        who, question, length, asked = line.cells
        told.append(f"Slowest answer: {who} to {question} at {asked}: {length}")
    return [each.replace("\n", " ") for each in told]


def _capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _by_weight(overview: Overview) -> list[Cause]:
    return sorted(overview.causes.values(), key=lambda each: (_SEVERITIES.index(each.finding.severity), each.first))


def _culprit(cause: Cause) -> str:
    if cause.finding.by_bench:
        return "the bench"
    if cause.finding.culprit == "stm":
        return "an STM" if cause.nid_stm is None else f"STM {cause.nid_stm}"
    return "the on-board" if cause.finding.culprit == "onboard" else "the line"


def _causes(overview: Overview) -> Section:
    lines = []
    for cause in _by_weight(overview):
        finding = cause.finding
        again = f"; the last is at {format_time(cause.last)}" if cause.count > 1 else ""
        cells = (
            _capital(_culprit(cause)),
            counted(cause.count, finding.severity),
            f"{visible(finding.text)}\n{visible(finding.clause)}, rule {visible(finding.rule)}{again}",
            format_time(cause.first.time),
        )
        lines.append(Line(cells, cause.first.seq, finding.severity))
    of_line = any(cause.finding.culprit == "line" for cause in overview.causes.values())
    note = "The line stands for the bus and for whatever recorded it." if of_line else ""
    return Section(
        "Findings by cause", {"To blame": 15, "Found": 13, "What was wrong": 58, "First at": 14}, lines, note
    )


def _stms_at(overview: Overview, who: Who) -> list[int]:
    if who.party != "stm":
        return []
    if who.nid_stm is not None:
        return [who.nid_stm]
    return [nid for nid, stm in overview.stms.items() if stm.address == who.address]


def _station_name(overview: Overview, who: Who) -> str:
    name = "on-board" if who.party == "onboard" else "other station"
    if who.party == "stm":
        usual = default_nid(who.address)
        nids = _stms_at(overview, who) or ([] if usual is None else [usual])
        name = f"STM {' and '.join(map(str, nids))}".strip()
    return name if who.address is None else f"{name} (address {who.address})"


def _station_order(overview: Overview) -> list[Who]:
    parties = ("onboard", "stm", "bench", "other")
    return sorted(overview.stations, key=lambda who: (parties.index(who.party), who.address or 0, who.nid_stm or 0))


def _states(overview: Overview, who: Who) -> str:
    stms = [overview.stms[nid] for nid in _stms_at(overview, who) if nid in overview.stms]
    return "; ".join(
        ("…, " if stm.changes > len(stm.states) else "") + ", ".join(stm.states) for stm in stms if stm.states
    )


def _stations(overview: Overview) -> Section:
    lines = []
    for who in _station_order(overview):
        station = overview.stations[who]
        name = _capital(_station_name(overview, who))
        times = format_time(station.last), format_time(station.first.time)
        lines.append(Line((name, _states(overview, who), f"{station.frames:,}", *times), station.first.seq))
    columns = {"Station": 28, "States reported": 32, "Frames": 12, "Last heard": 14, "First heard": 14}
    return Section("Who is on the bus", columns, lines)


def _ending(life: Life) -> str:
    if life.end is None:
        return "No Disconnect was heard"
    if life.ended_by is None:
        return "Set up again; no Disconnect was heard"
    sender = SIDE_NAMES.get(life.ended_by, life.ended_by)
    text = f"{'Final' if life.final else 'Non-final'} Disconnect by the {sender}"
    if life.reason is None:
        return text
    return f"{text}: {life.reason.cause}" + (f'\n"{visible(life.reason.words)}"' if life.reason.words else "")


def _life(life: Life) -> Line:
    place = life.end or life.first
    began = format_time(life.first.time) if life.opening_heard else "not heard"
    cells = f"STM {life.nid_stm}, {sap_name(life.sap)}", began, f"{life.messages:,}", _ending(life)
    return Line((*cells, format_time(place.time)), place.seq)


def _connections(overview: Overview) -> Section:
    lives = overview.connections.lives
    more = overview.connections.count - len(lives)
    note = f"{more:,} more have ended in between. The filter kind == disconnect lists all." if more else ""
    columns = {"Connection": 25, "Opened": 13, "Messages": 12, "How it ended": 36, "Evidence": 14}
    return Section("Connections", columns, [*map(_life, lives)], note)


def _length(time: Time) -> str:
    return format_time(time) if time >= SECOND else f"{time / MS:.0f} ms"


def _wait(wait: Wait) -> Line:
    who, question = f"STM {wait.nid_stm}", wait.question
    if wait.answerer == "onboard":
        who, question = "On-board", f"{question} from {who}"
    length = _length(wait.length)
    if wait.unanswered:
        length = f"no answer in {length}\nuntil {wait.unanswered}"
    return Line((who, question, length, format_time(wait.asked.time)), wait.asked.seq)


def _answers(overview: Overview) -> Section:
    waits = overview.answers.slowest(overview.now) if overview.timed and overview.whole else []
    note = "The longest of each kind. A long wait need not break a rule."
    note += " Waits across a gap in the capture are left out." if overview.gaps else ""
    columns = {"Answer of": 15, "To": 43, "Took": 28, "Asked at": 14}
    return Section("Slowest answers", columns, [*map(_wait, waits[:MOST_ANSWERS])], note)


def _load(overview: Overview, share: Share, who: Who | None, load: Load) -> Line:
    name = _SHARES[share].format(_station_name(overview, who) if who else "")
    mean = 8 * load.size / (overview.now // SECOND + 1)  # Over every second begun, as the busiest is one of those.
    rates = [f"{bits / 1000:,.1f} kbit/s" if overview.timed else "" for bits in (mean, 8 * load.peak)]
    return Line((name, f"{load.frames:,}", *rates, format_time(load.peak_at.time)), load.peak_at.seq)


def _loads(overview: Overview) -> Section:
    loads = sorted(overview.loads.items(), key=lambda each: list(_SHARES).index(each[0][0]))
    note = "Bytes count as the capture has them, with any headers and copies. The rule bus-load counts fewer."
    columns = {"Traffic": 40, "Frames": 12, "Mean": 16, "Busiest second": 18, "From": 14}
    lines = [_load(overview, share, who, load) for (share, who), load in loads]
    return Section("Load", columns, lines, note if overview.timed else "The capture has no times, and so no rates.")
