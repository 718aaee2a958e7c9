"""The life of a connection in both safety layers: set-up, idle supervision and Disconnect."""

from collections.abc import Callable
from typing import NamedTuple

from core.clock import MS, SECOND, Time, format_duration, format_time
from core.language import visible
from core.layers import sll, stl
from core.layers.sll import COMMAND_NAMES, Command, Reason
from core.monitor.bus.links import Direction, Link, allowance
from core.monitor.rules import rule
from core.monitor.watch import Watch
from core.trace.events import Culprit
from core.trace.frames import Side

FORMAT = rule("sll-format", "SUBSET-057 5.2", "A telegram has the fields of its command.")
VALUE = rule(
    "sll-value",
    "SUBSET-057 5.2",
    "Prefixes, the idle time-out, the dual-bus byte and the fields of a Disconnect have values of their tables.",
    "warning",
)
LEVEL = rule("sll-level", "SUBSET-057 5.1.3.1", "All telegrams of a connection have the level of its Connect Request.")
ORDER = rule(
    "sll-setup-order",
    "SUBSET-057 5.5.1",
    "A set-up goes in order: Connect Request, Connect Confirm, and above SL 0 Authentication and its acknowledgement. "
    "Nothing else comes before its end, or after a Disconnect.",
)
SLOW = rule("sll-setup-time", "SUBSET-057 7.2", "Each answer of the set-up comes within 5 s.", "warning")
AUTHENTICATION = rule(
    "sll-authentication",
    "SUBSET-057 5.1.4",
    "The number is the partner's random number plus 1 at SL 4, plus 2 at SL 2.",
)
RANDOM = rule("sll-random", "SUBSET-057 5.3.1.5", "The random number differs from one set-up to the next.", "note")
IDLE = rule("sll-idle-timeout", "SUBSET-057 5.2.6.5", "No side is silent for the idle time-out that it announced.")
CLOSED = rule("sll-disconnect", "SUBSET-057 5.2.5.9", "No connection is closed for an error of a safety layer.", "note")
RUN_ORDER = rule(
    "stl-run-order", "SUBSET-056 6.5.1", "The on-board sends Ready to Run and the STM answers Run, before any data."
)
RUN_SLOW = rule("stl-run-time", "SUBSET-059 4.3.1.2", "Ready to Run and Run each come within 10 s.")

ACKNOWLEDGEMENT_TIMEOUT: Time = 5 * SECOND


class _Step(NamedTuple):
    kind: int
    sender: Side


_STEPS = (
    _Step(Command.CONNECT_REQUEST, "stm"),
    _Step(Command.CONNECT_CONFIRM, "onboard"),
    _Step(Command.AUTHENTICATION, "stm"),
    _Step(Command.AUTHENTICATION_ACK, "onboard"),
    _Step(Command.READY_TO_RUN, "onboard"),
    _Step(Command.RUN, "stm"),
)
REQUESTED, CONFIRMED, AUTHENTICATED, LINKED, READY, RUNNING = range(len(_STEPS))
_PLACES = {step.kind: place for place, step in enumerate(_STEPS)}
_FINAL = {Reason.AUTHENTICATION_ERROR, Reason.SECOND_BAD_TELEGRAM, Reason.SYNCHRONISATION_LOST}
_EITHER = {Reason.APPLICATION, Reason.APPLICATION_STL, Reason.OTHER, Reason.OTHER_STL}
_NO_ERROR = {Reason.APPLICATION, Reason.APPLICATION_STL, Reason.NOT_SYNCHRONISED}


def check_order(watch: Watch, link: Link, direction: Direction, kind: int) -> None:
    """Any telegram but Connect Request, Connect Confirm and Disconnect, where the connection is not simply running."""
    if link.closed_by is not None:
        if link.closed_by == direction.sender:  # The partner's telegrams may cross the Disconnect.
            direction.report_once(watch, ORDER, f"sent {COMMAND_NAMES[kind]} after its Disconnect")
        return
    step, place = link.step, _PLACES.get(kind)
    if step == REQUESTED and direction.sender == "onboard":
        return  # It may still belong to the connection before.
    if step is not None:
        _check_turn(watch, link, direction, kind, step)
    if place is not None:
        link.step, link.step_at = max(place, step or 0), watch.now
    elif kind == Command.DATA:
        link.step = RUNNING


def _check_turn(watch: Watch, link: Link, direction: Direction, kind: int, step: int) -> None:
    name, place = COMMAND_NAMES[kind], _PLACES.get(kind)
    if kind == Command.IDLE:  # 5.2.6.2.2
        needed = LINKED if direction.sender == "onboard" else AUTHENTICATED if link.level else REQUESTED
    else:
        needed = RUNNING if place is None else place - 1
    broken = ORDER if step < LINKED or (place or RUNNING) <= LINKED else RUN_ORDER
    if place is not None and (_STEPS[place].sender != direction.sender or place <= step):
        direction.report(watch, broken, f"sent {name} out of turn")
    elif step < needed:
        missing = _STEPS[step + 1]
        text = f"{direction.who} sent {name} before {COMMAND_NAMES[missing.kind]} {direction.where}"
        own = any(each.sender == direction.sender for each in _STEPS[step + 1 : needed + 1])
        watch.report(broken, direction.sender, text, certain=own)
    elif place is not None:
        _check_wait(watch, link, direction, kind)


def _check_wait(watch: Watch, link: Link, direction: Direction, kind: int) -> None:
    of_stl = kind in (Command.READY_TO_RUN, Command.RUN)
    broken, limit = (RUN_SLOW, stl.SETUP_LIMIT) if of_stl else (SLOW, ACKNOWLEDGEMENT_TIMEOUT)
    if (waited := watch.now - link.step_at) > limit + allowance(watch):
        direction.report(watch, broken, f"sent {COMMAND_NAMES[kind]} only after {format_time(waited)}")


def opening(watch: Watch, link: Link, direction: Direction, telegram: sll.Telegram) -> None:
    """A Connect Request or a Connect Confirm."""
    request = telegram.kind == Command.CONNECT_REQUEST
    answers = not request and link.step == REQUESTED and link.closed_by is None and direction.sender == "onboard"
    if answers:
        _check_wait(watch, link, direction, Command.CONNECT_CONFIRM)
        if telegram.level != link.level:
            direction.report(watch, LEVEL, f"answered a request for SL {link.level} at SL {telegram.level}")
    link.level, link.step_at, link.closed_by = telegram.level, watch.now, None
    # The application layer reports an on-board that connects. Such a set-up is not followed here.
    link.step = REQUESTED if request and direction.sender == "stm" else None
    if answers:
        link.step = CONFIRMED if telegram.level else LINKED
    if not answers:
        link.opposite(direction).idle_timeout = 0
    if not (answers or request):
        link.opposite(direction).random = None
    direction.noted.clear()
    _take_setup(watch, direction, telegram)


def _take_setup(watch: Watch, direction: Direction, telegram: sll.Telegram) -> None:
    name = COMMAND_NAMES[telegram.command & sll.KIND_BITS]
    setup = sll.Setup.unpack(telegram.net)
    if setup is None:
        direction.random, direction.idle_timeout, direction.transfer_times = None, 0, None
        direction.report(watch, FORMAT, f"sent a {name} with only {len(telegram.net)} bytes of net data")
        return
    if setup.random != direction.number and setup.random & 0xFF != direction.number:
        direction.report(watch, FORMAT, f"sent a {name} whose sequence number is not its random number")
    if setup.random == direction.random:
        direction.report(watch, RANDOM, f"used the random number {setup.random:08X} again")
    for wrong, what in (
        (setup.idle_timeout % 100, f"the idle time-out {setup.idle_timeout} ms, which is no multiple of 100,"),
        (setup.dual_bus > 1, f"the dual-bus byte {setup.dual_bus}"),
        (not setup.prefix == setup.stl_prefix == sll.PREFIX, "a prefix other than 3.0.0"),
    ):
        if wrong:
            direction.report(watch, VALUE, f"sent a {name} with {what}")
    direction.random, direction.idle_timeout = setup.random, setup.idle_timeout * MS
    direction.transfer_times = setup.static_time, setup.dynamic_time


def authentication(watch: Watch, link: Link, direction: Direction, telegram: sll.Telegram) -> None:
    """Before `check_order`."""
    name, random = COMMAND_NAMES[telegram.command & sll.KIND_BITS], link.opposite(direction).random
    if not telegram.level:
        direction.report(watch, ORDER, f"sent {name} at SL 0", "SUBSET-057 5.2.3.3")
    elif len(telegram.net) != 4:
        direction.report(watch, FORMAT, f"sent an {name} with {len(telegram.net)} bytes of net data")
    elif link.step in (CONFIRMED, AUTHENTICATED) and random is not None:
        due = sll.authentication(telegram.level, random)
        if telegram.net != due:
            sent, right = (each[::-1].hex().upper() for each in (telegram.net, due))
            direction.report(watch, AUTHENTICATION, f"sent the authentication number {sent} instead of {right}")


def check_silence(watch: Watch, link: Link, direction: Direction, silence: Time) -> None:
    """The next telegram in sequence has come after a silence longer than the idle time-out."""
    if link.closed_by is not None or direction.silent or silence <= direction.idle_timeout + allowance(watch):
        return
    # Supervision starts with the end of the set-up (5.2.6.2.1).
    if link.step is None or link.step > LINKED or (link.step == LINKED and watch.now - link.step_at >= silence):
        direction.report(watch, IDLE, _silent_for(direction, silence))


def check_stopped(watch: Watch, link: Link, direction: Direction, partner_heard: Time) -> bool:
    """Whether a direction has stopped: no one lost Idle explains its silence, and its partner is heard meanwhile."""
    since = direction.at
    if since is None or link.closed_by is not None or link.step not in (None, RUNNING):
        return False
    if partner_heard - max(since, link.opposite(direction).whole_since) <= 2 * direction.idle_timeout + allowance(
        watch
    ):
        return False
    direction.report(watch, IDLE, _silent_for(direction, watch.now - since))
    return True


def _silent_for(direction: Direction, silence: Time) -> str:
    limit = format_duration(direction.idle_timeout)
    return f"was silent for {format_time(silence)}, with an idle time-out of {limit},"


def disconnect(
    watch: Watch, link: Link, direction: Direction, telegram: sll.Telegram, stopped: Callable[[Direction], None]
) -> None:
    """`stopped` is told of a partner whose silence this Disconnect confirms."""
    content, partner = sll.Disconnect.unpack(telegram.net), link.opposite(direction)
    first, link.closed_by = link.closed_by is None, link.closed_by or direction.sender
    if content is None:
        direction.report(watch, FORMAT, "sent a Disconnect without its reason")
        return
    _check_disconnect(watch, direction, content, telegram.net[0])
    reason = content.reason
    if reason == Reason.IDLE_TIMEOUT and first and partner.at is not None and not partner.silent:
        silence = watch.now - partner.at
        if partner.idle_timeout and silence >= partner.idle_timeout - allowance(watch):
            # Neither its partner nor the listener heard it. It may have been switched off.
            partner.report(watch, IDLE, _silent_for(partner, silence), severity="warning")
        if silence >= partner.idle_timeout - allowance(watch):
            stopped(partner)
    if reason not in _NO_ERROR:
        culprit: Culprit = partner.sender
        if reason in (Reason.FIRST_BAD_TELEGRAM, Reason.SECOND_BAD_TELEGRAM):
            culprit = "line"
        elif reason in (Reason.SYNCHRONISATION_LOST, Reason.OTHER, Reason.OTHER_STL) or reason not in sll.REASONS:
            culprit = direction.sender
        words = f' ("{visible(content.words)}")' if content.words else ""
        text = f"{direction.who} disconnected {direction.where}: {content.cause}{words}"
        watch.report(CLOSED, culprit, text, certain=True)


def _check_disconnect(watch: Watch, direction: Direction, content: sll.Disconnect, flag: int) -> None:
    known = content.reason in sll.REASONS
    kind = "a final" if content.final else "a non-final"
    for wrong, deed in (
        (flag > 1, f"sent a Disconnect with the flag {flag}"),
        (not known, f"sent a Disconnect with the {content.cause}"),
        (len(content.text) > sll.MAX_DISCONNECT_TEXT, f"sent a Disconnect with a text of {len(content.text)} bytes"),
        (
            known and content.reason not in _EITHER and content.final != (content.reason in _FINAL),
            f'sent {kind} Disconnect for the reason "{content.cause}"',
        ),
    ):
        if wrong:
            direction.report(watch, VALUE, deed, "SUBSET-057 5.2.5")
