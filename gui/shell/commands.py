"""Every menu and command of the window. To add one, add it to MENUS: it gets its entry, tooltip and key."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeAlias

from PySide6.QtGui import QGuiApplication

from core.filter import filter_for
from core.trace.events import Traffic
from gui.parts.theme import THEMES
from gui.running.runner import AUTOMATIC, PACES
from gui.shell.docks import DOCKS, Dock
from gui.shell.shell import Shell
from gui.trace import marks

if TYPE_CHECKING:
    from PySide6.QtWidgets import QMenu


Test: TypeAlias = Callable[[Shell], object]


@dataclass(frozen=True, slots=True)
class Command:
    name: str
    """Its key in `Shell.commands`."""
    text: str
    tooltip: str
    run: Callable[[Shell], object]
    """May raise InputError, which is shown to the user."""
    key: str = ""
    icon: str = ""
    enabled: Test | None = None
    """Asked at each tick, like `checked`, so it must be quick."""
    checked: Test | None = None
    short: str = ""
    """On a button."""


@dataclass(frozen=True, slots=True)
class Menu:
    text: str
    entries: "list[Command | Menu | None]"
    """None is a separator."""
    fill: "Callable[[Shell, QMenu], None] | None" = None
    """Makes the entries each time the menu opens."""
    one_of: bool = False
    tooltip: str = ""


def idle(w: Shell) -> bool:
    return not w.runner.active


def running(w: Shell) -> bool:
    return w.runner.active


def _steering(w: Shell) -> bool:
    """Whether the bench takes part in what is under way, so that it can be made to wait."""
    return w.runner.current is not None and not w.runner.current.job.overhears


def has_trace(w: Shell) -> bool:
    return w.workbench.trace is not None


def has_selection(w: Shell) -> bool:
    return w.workbench.selection is not None


def _can_run(w: Shell) -> bool:
    return w.runner.current.stepping if w.runner.current else bool(w.workbench.chosen)


def _can_step(w: Shell) -> bool:
    if w.runner.active:
        return _steering(w)
    return bool(w.workbench.plan and w.workbench.execution(w.workbench.plan.key))


def _can_go_on(w: Shell) -> bool:
    run = w.runner.interrupted
    return run is not None and (not run.executions or bool(run.unfinished))


def _has_campaign(w: Shell) -> bool:
    return w.tools.campaigns.current is not None


def _campaign_ready(w: Shell) -> bool:
    return idle(w) and not w.tools.campaigns.busy


def _can_export(w: Shell) -> bool:
    return w.tools.exportable is not None or _has_campaign(w)


def _holding(w: Shell) -> bool:
    return bool(w.runner.current and w.runner.current.holding)


def _away(w: Shell) -> bool:
    return has_selection(w) or (w.runner.active and not w.workbench.following)


def _filter_alike(w: Shell) -> None:
    if w.workbench.trace is not None and w.workbench.selection:
        w.workbench.set_filter(filter_for(w.workbench.trace[w.workbench.selection.seq]))


def _payload(w: Shell) -> bytes:
    body = (
        w.workbench.trace[w.workbench.selection.seq].body
        if w.workbench.trace is not None and w.workbench.selection
        else None
    )
    return body.frame.payload if isinstance(body, Traffic) else b""


def _toggle_reference(w: Shell) -> None:
    seq = w.workbench.selection.seq if w.workbench.selection else None
    w.workbench.set_reference(None if seq == w.workbench.reference else seq)


def _toggle_driver(w: Shell) -> None:
    w.runner.set_manual_driver(not w.runner.manual_driver)
    if w.runner.manual_driver:
        w.display.show()


def _faults(w: Shell) -> None:
    from gui.device.faults import FaultsDialog

    FaultsDialog(w.workbench, w).open()


def _glossary(w: Shell) -> None:
    from gui.shell.help import show_glossary

    show_glossary(w)


def _keys(w: Shell) -> None:
    from gui.shell.help import ListDialog

    lines = [(each.shortcut().toString(), each.iconText(), each.statusTip()) for each in w.commands.values()]
    ListDialog(w, "Keys", ["Key", "Command", "What it does"], [line for line in lines if line[0]]).show()


def _about(w: Shell) -> None:
    from gui.shell.help import show_about

    show_about(w)


def _dock(dock: Dock) -> Command:
    return Command(dock.name, dock.title, dock.tooltip, lambda w: w.reveal(dock.name).setFocus(), dock.key)


def _theme(name: str) -> Command:
    tooltip = "Take light or dark from the system" if name == "system" else f"Use the {name} colours"
    return Command(
        f"theme_{name}",
        f"&{name.capitalize()}",
        tooltip,
        lambda w: w.set_theme(name),
        checked=lambda w: w.theme == name,
    )


def _pace(name: str) -> Command:
    tooltips = {AUTOMATIC: "Play one case at 5×, and several as fast as possible", "Fastest": "Wait for nothing"}
    tooltip = tooltips.get(name, f"Let simulated time go at {name} real time")
    return Command(
        f"pace_{name}", name, tooltip, lambda w: w.runner.set_pace(name), checked=lambda w: w.runner.pace == name
    )


# fmt: off
MENUS = [
    Menu("&File", [
        Command("open", "&Open…", "Look at an earlier run, or at logs and captures of other tools",
                lambda w: w.files.ask_open(), "Ctrl+O", enabled=idle),
        Menu("Open &recent", [], lambda w, menu: w.files.fill_recent(menu), tooltip="Recordings opened before"),
        Command("save_as", "&Save recording as…", "Copy the run on show, with its comments, to a file of your choice",
                lambda w: w.files.ask_save(), "Ctrl+Shift+S", enabled=has_trace),
        None,
        Command("import", "&Import logs…", "Open logs of other tools, and see first how they are read",
                lambda w: w.logs.ask_import(), "Ctrl+I", enabled=idle),
        Command("import_again", "Read the log &differently…", "Correct how the log on show is read, and import again",
                lambda w: w.logs.import_again(), enabled=lambda w: w.logs.can_import_again),
        Command("sample", "Open the sam&ple log", "A start of mission in which one device makes a mistake",
                lambda w: w.logs.open_sample(), enabled=idle),
        Command("listen", "&Listen to a bus…", "Record and judge a live bus, without ever sending",
                lambda w: w.logs.ask_listen(), enabled=idle),
        None,
        Command("export", "&Export report…", "Write the run as a report, or in another format",
                lambda w: w.tools.export(), "Ctrl+E", "export", _can_export, short="Report"),
        Command("export_trace", "Export &trace…", "Write the events that pass the filter, as a table or a diagram",
                lambda w: w.tools.export("trace"), enabled=has_trace),
        Command("compare", "&Compare two runs", "Compare the runs selected in the History, or else the last two",
                lambda w: w.tools.history().compare()),
        Command("compare_files", "Compare &files…", "Compare two recordings or logs from anywhere, message by message",
                lambda w: w.tools.compare_files()),
        None,
        Command("quit", "&Quit", "Stop any run, save it and close the window", lambda w: w.close(), "Ctrl+Q"),
    ]),
    Menu("&Cases", [
        Command("editor", "Case &editor", "Write your own cases, and add or remove their folders",
                lambda w: w.tools.editor(), "Ctrl+Shift+E"),
        Command("new_case", "&New case", "Start a case of your own from a template",
                lambda w: w.tools.editor().sheets.new(w.workbench.plan.side if w.workbench.plan else "onboard"),
                "Ctrl+N"),
        Command("edit_case", "Edit &this case", "Open the file of the case on show. A shipped one can be copied",
                lambda w: w.tools.edit_case(), "F4", enabled=lambda w: w.workbench.plan),
        None,
        Command("add_cases", "&Add folder of cases…", "List your own cases beside the shipped ones, from now on",
                lambda w: w.tools.ask_folder()),
        Command("reload", "&Read cases again", "Take up changes to the case files",
                lambda w: w.tools.folders.reload(), "Ctrl+R"),
    ]),
    Menu("&Run", [
        Command("run", "&Run", "Run the cases chosen in the tree, or go on with a paused run",
                lambda w: w.runner.go(), "F5", "run", _can_run),
        Command("run_all", "Run &all", "Run all of the standard's cases, and your own",
                lambda w: w.runner.go_all(), "Ctrl+F5", "run-all", idle),
        Command("step", "&Step", "Do one step of the case on show, then wait",
                lambda w: w.runner.step(), "F10", "step", _can_step),
        Command("pause", "&Pause", "Halt simulated time. A real device runs on to a step where waiting is harmless",
                lambda w: w.runner.pause(), "F6", "pause", _steering),
        Command("stop", "S&top", "End the run. What has not been judged is INCONCLUSIVE",
                lambda w: w.runner.stop(), "Shift+F5", "stop", running),
        Command("go_on", "Go &on after an interruption", "Run what was left when the session's process ended",
                lambda w: w.runner.go_on(), enabled=_can_go_on, short="Go on"),
        Command("restart", "R&estart", "Start the last run again from its beginning",
                lambda w: w.runner.restart(), "Ctrl+Shift+F5", "restart", lambda w: w.runner.run),
        Command("hold", "&Hold", "Keep back a time-critical input to a real device. If it goes late: INCONCLUSIVE",
                lambda w: w.runner.hold(not _holding(w)), "F7", checked=_holding,
                enabled=lambda w: _steering(w) and w.runner.run and not w.runner.run.settings.simulated),
        Menu("Spee&d", [_pace(name) for name in (AUTOMATIC, *PACES)], one_of=True, tooltip="The pace of a simulation"),
        None,
        Command("breakpoint", "Toggle &breakpoint", "Pause before the step that is selected in the table",
                lambda w: w.case.steps.toggle_breakpoint(), "F9", enabled=lambda w: w.workbench.plan),
        Command("clear_breakpoints", "&Clear all breakpoints", "Remove the breakpoints of every case",
                lambda w: w.runner.clear_breakpoints(), "Ctrl+Shift+F9", enabled=lambda w: w.runner.breakpoints),
        None,
        Command("keep_going", "&Keep going after a FAIL", "Still try and judge the later steps. The verdict stays FAIL",
                lambda w: w.runner.set_keep_going(not w.workbench.settings.keep_going), enabled=idle,
                checked=lambda w: w.workbench.settings.keep_going),
        Command("driver", "&I am the driver", "Do the driver's steps yourself, on the bench's DMI",
                _toggle_driver, checked=lambda w: w.runner.manual_driver),
    ]),
    Menu("&Play", [
        Command("play", "&Free play…", "Let the bench play the partner, and step in yourself",
                lambda w: w.play.ask_start(), "F12", "play", lambda w: w.play.can_start, short="Play"),
        None,
        Command("composer", "&Composer", "Write any message or telegram, and send it in free play",
                lambda w: w.play.compose(), "Ctrl+K"),
        Command("resend", "&Edit and resend", "Open the selected message or telegram in the composer",
                lambda w: w.play.compose(w.play.selected_frame), "Ctrl+Shift+K",
                enabled=lambda w: w.play.selected_frame),
        None,
        Command("save_case", "&Save as case…", "Turn what you did in free play into a case of your own",
                lambda w: w.play.ask_save(), enabled=has_trace),
    ]),
    Menu("&Device", [
        Command("connection", "&Connection…", "Choose and test the link: simulated, TCP, serial or CAN",
                lambda w: w.tools.connection(), "Ctrl+L", short="Connection"),
        Command("profile", "&Profile…", "Enter the supplier's delays, and see which cases can run",
                lambda w: w.tools.profile(), "Ctrl+P"),
        None,
        Command("faults", "&Faults…", "Have a simulated device make mistakes",
                _faults, "Ctrl+Shift+F", enabled=lambda w: w.workbench.settings.simulated),
        Command("validation", "&Validate the bench…", "Report which cases catch each fault of the simulated devices",
                lambda w: w.tools.validation()),
    ]),
    Menu("Ca&mpaign", [
        Command("campaign_new", "&New campaign…", "Gather the runs of several days against one device",
                lambda w: w.tools.edit_campaign(new=True)),
        Command("campaign_open", "&Open campaign…", "Go on with a campaign. New runs join it",
                lambda w: w.tools.ask_campaign()),
        Command("campaign_edit", "&Details and scope…", "Change the device's details, or which cases belong",
                lambda w: w.tools.edit_campaign(), enabled=_has_campaign),
        Command("campaign_close", "&Close campaign", "New runs no longer join it",
                lambda w: w.tools.campaigns.close(), enabled=_has_campaign),
        None,
        Command("campaign_resume", "&Resume", "Run the executions that are still to do",
                lambda w: w.tools.campaigns.run(w.tools.campaigns.to_do),
                enabled=lambda w: _campaign_ready(w) and w.tools.campaigns.to_do),
        Command("campaign_rerun", "Rerun &what did not pass", "Rerun what did not pass. Earlier attempts are kept",
                lambda w: w.tools.campaigns.run(w.tools.campaigns.not_passed),
                enabled=lambda w: _campaign_ready(w) and w.tools.campaigns.not_passed),
        None,
        Command("campaign_add", "&Add runs from the History", "Have the selected runs count in the open campaign",
                lambda w: w.tools.history().add_to_campaign(), enabled=_has_campaign),
        Command("campaign_remove", "&Take this run out…", "Stop counting the selected run. Its file stays",
                lambda w: w.tools.campaign().remove_run(), enabled=_has_campaign),
        Command("campaign_export", "&Export the campaign…", "Write one report of all its runs",
                lambda w: w.tools.export("campaign"), enabled=_has_campaign),
    ]),
    Menu("&Trace", [
        Command("live", "Back to &live", "Leave the past, and show the bench as it is now",
                lambda w: w.workbench.go_live(), "Esc", enabled=_away),
        Command("next_failure", "&Next failure", "Go to the event that decided the next expectation not met",
                lambda w: marks.next_failure(w.workbench), "F8", enabled=has_trace),
        None,
        Command("filter", "&Filter", "Type a filter for the table and the diagram",
                lambda w: w.reveal("trace").setFocus(), "Ctrl+F"),
        Command("filter_alike", "Filter by this &event", "Show only the events that are like the selected one",
                _filter_alike, enabled=has_selection),
        Command("clear_filter", "Clea&r filter", "Show all events again",
                lambda w: w.workbench.set_filter(""), enabled=lambda w: not w.workbench.filter.empty),
        Command("fold", "Fold &periodic traffic", "Leave out odometry, Reference Time and the like",
                lambda w: w.workbench.set_fold_periodic(not w.workbench.fold_periodic),
                checked=lambda w: w.workbench.fold_periodic),
        Command("whole_run", "List the &whole run", "List all executions in the trace table, not only the one on show",
                lambda w: w.workbench.set_whole_run(not w.workbench.whole_run),
                checked=lambda w: w.workbench.whole_run),
        Command("setup", "Fold or unfold the &set-up", "Show in the diagram how the starting conditions were reached",
                lambda w: w.diagram.fold_setup(), enabled=has_trace),
        None,
        Command("reference", "&Time from this event", "Count the table's times from the selected event, or stop that",
                _toggle_reference, "Ctrl+T", enabled=lambda w: has_selection(w) or w.workbench.reference is not None,
                checked=lambda w: w.workbench.reference is not None),
        Command("bookmark", "Toggle &bookmark", "Mark the selected event or step",
                lambda w: marks.toggle_bookmark(w.workbench), "Ctrl+B", "bookmark", has_selection),
        Command("comment", "Co&mment…", "Write a remark on the selected event or step",
                lambda w: marks.edit_comment(w.workbench, w), "Ctrl+M", "comment", has_selection),
        Command("next_mark", "Next boo&kmark or comment", "Go to the next event that you have marked",
                lambda w: marks.next_mark(w.workbench), "F2", enabled=has_trace),
        None,
        Command("copy", "&Copy rows", "Copy the rows that are selected in the trace table",
                lambda w: w.trace.table.copy(), enabled=has_selection),
        Command("copy_hex", "Copy as &hex", "Copy the bytes of the selected message",
                lambda w: QGuiApplication.clipboard().setText(_payload(w).hex(" ")), "Ctrl+Shift+C", enabled=_payload),
    ]),
    Menu("&View", [
        *map(_dock, DOCKS),
        Command("overview", "&Overview of the log", "Who is on the bus, and who is to blame for what",
                lambda w: w.logs.show_overview(), "Ctrl+0", enabled=lambda w: w.logs.log is not None),
        Command("dmi", "&Driver display", "Show the DMI in a window of its own",
                lambda w: w.display.show(), "Ctrl+D", "dmi", short="DMI"),
        None,
        Menu("&Colours", [_theme(name) for name in THEMES], one_of=True, tooltip="Light or dark"),
        Command("reset_layout", "&Reset layout", "Put docks and columns back as they were at the first start",
                lambda w: w.reset_layout()),
    ]),
    Menu("&Help", [
        Command("glossary", "&Glossary", "What the abbreviations mean", _glossary, "F1"),
        Command("keys", "&Keys", "List the keyboard's shortcuts", _keys),
        Command("about", "&About STM Bench", "The version, and what this program is not", _about),
    ]),
]
# fmt: on

TOOLBAR = ("run", "step", "pause", "stop", "restart", "run_all", "export", "play", "dmi")
ON_AN_EVENT = ("filter_alike", "reference", "bookmark", "comment", "copy", "copy_hex", "resend", "live")
"""The context menu of the trace table and the diagram."""
ON_A_STEP = ("breakpoint", "bookmark", "comment")
ON_A_CASE = ("run", "step", "run_all", "edit_case")
ON_THE_DMI = ("run", "step", "pause", "stop", "restart", "live")
