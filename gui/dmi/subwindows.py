"""The windows over the default one: menus, data entry, validation and data view (ERA_ERTMS_015560 chapter 10)."""

from core.clock import SECOND
from core.signals import dmi
from gui.dmi import layout, symbols
from gui.dmi.canvas import Canvas, lit, plain, text_width
from gui.dmi.controls import Control, page_fields
from gui.dmi.layout import LINE_PITCH, Box
from gui.dmi.screen import ENTRY_WINDOWS, SINGLE_FIELD_WINDOWS, VALIDATION_WINDOWS, Screen

_CURSOR_HZ = 2
_FAILED_CHECKS = ("++++", "????")  # 10.3.4
_HOURGLASS_STEP = 26


def grouped(value: str) -> list[str]:
    """5.1.5: a line holds eight characters, and one of more than five is split by a space."""
    lines = [value[start : start + 8] for start in range(0, len(value), 8)] or [""]
    return [f"{line[: len(line) // 2]} {line[len(line) // 2 :]}" if len(line) > 5 else line for line in lines]


def paint_subwindow(canvas: Canvas, screen: Screen, window: dmi.Window) -> None:
    canvas.fill(layout.FULL_WINDOW if screen.full else layout.HALF_WINDOW, "dark_blue")
    _title(canvas, window, screen.full)
    if window.name in ENTRY_WINDOWS:
        _echo(canvas, window)
        for row, field in enumerate(page_fields(window)):
            _field(canvas, window, field, row)
        canvas.text(layout.QUESTION.inset(6, 0), f"{_subject(screen, window)} entry complete?", align="cc")
    elif window.name in SINGLE_FIELD_WINDOWS:
        canvas.border(layout.HALF_WINDOW)
        for field in window.fields[:1]:
            _value(canvas, window, field, layout.SINGLE_FIELD)
    elif window.name in VALIDATION_WINDOWS:
        _echo(canvas, window)
        canvas.fill(layout.ANSWER, "medium_grey")
        canvas.text(layout.ANSWER.inset(10, 0), window.answer, "black")
    else:
        canvas.border(layout.HALF_WINDOW)
        _table(canvas, [(line.label, line.value, "grey") for line in window.lines], Box(338, 77, 298, 325), 533)


def _subject(screen: Screen, window: dmi.Window) -> str:
    name = screen.status.names.get(f"NTC {window.nid_stm}") if screen.status and window.name == "ntc_entry" else None
    return f"{name} data" if name else window.title or "Data"


def _title(canvas: Canvas, window: dmi.Window, full: bool) -> None:
    box = layout.FULL_TITLE if full else layout.HALF_TITLE
    title = plain(window.title) + (f" ({window.page}/{window.pages})" if window.pages > 1 else "")
    canvas.fill(box, "black")
    room = box.inset(4, 0)
    if window.hourglass and not full:
        # It walks along the part of the bar that the title leaves free.
        room = room._replace(w=room.w - 2 * _HOURGLASS_STEP)
        start = max(386, room.x + min(text_width(title), room.w) + 16)
        places = int((box.right - 12 - start) // _HOURGLASS_STEP) + 1
        symbols.hourglass(canvas, start + _HOURGLASS_STEP * (canvas.time // SECOND % places), box.centre[1])
    canvas.text(room, title, align="rc" if full else "lc")


def _echo(canvas: Canvas, window: dmi.Window) -> None:
    """10.3.3. Up to ten lines stand where the standard puts them; the 15 that an STM may ask for start higher."""
    entry = window.name in ENTRY_WINDOWS
    lines = []
    for field in window.fields:
        echo = field.echo or ("" if entry and not field.accepted else field.value)
        colour = "red" if echo in _FAILED_CHECKS else "white" if field.accepted or not entry else "grey"
        lines.append((field.label, echo, colour))
    top, bottom = 127 if len(lines) <= 10 else 62, 355 if entry else 450
    _table(canvas, lines, Box(4, top, 326, bottom - top), 199)


def _table(canvas: Canvas, lines: list[tuple[str, str, str]], baselines: Box, split: float) -> None:
    """Labels end at `split` and values start 10 cells later. A long list closes up to stay inside `baselines`."""
    pitch = max(8, min(LINE_PITCH, baselines.h / max(1, len(lines) - 1)))
    size = min(12, round(pitch * 0.62))
    for number, (label, value, colour) in enumerate(lines[: int(baselines.h / pitch + 1.01)]):
        y = baselines.y + number * pitch - size
        canvas.text(
            Box(baselines.x, y, split - baselines.x, size), label, "grey" if colour == "red" else colour, size, "rc"
        )
        canvas.text(Box(split + 10, y, baselines.right - split - 10, size), value, colour, size)


def _field(canvas: Canvas, window: dmi.Window, field: dmi.InputField, row: int) -> None:
    label = layout.label_box(row)
    canvas.fill(label, "dark_grey")
    canvas.frame(label, "medium_grey")
    canvas.text(label.inset(10, 0), field.label, align="rc")
    _value(canvas, window, field, layout.value_box(row))


def _value(canvas: Canvas, window: dmi.Window, field: dmi.InputField, value: Box) -> None:
    selected = field.id == window.selected
    canvas.fill(value, "medium_grey" if selected else "dark_grey")
    canvas.frame(value, "medium_grey")
    # Only what is keyed in is grouped. A choice is shown as the STM spelt it.
    typed = window.keyboard != "dedicated" if selected else not field.value.replace(" ", "").isalpha()
    lines = grouped(plain(field.value))[:2] if typed and " " not in field.value else [plain(field.value)]
    room = Box(value.x + 10, value.y, value.w - 14, value.h)
    canvas.lines(room, lines, "black" if selected else "white" if field.accepted else "grey")
    if selected and window.keyboard != "dedicated" and lit(canvas.time, _CURSOR_HZ):
        x = min(room.x + text_width(lines[-1]) + 1, value.right - 10)
        canvas.fill(Box(x, value.centre[1] + 7 + 9 * (len(lines) - 1), 9, 1.5), "black")


def paint_control(canvas: Canvas, control: Control, pressed: bool) -> None:
    box, colour = control.box, "grey" if control.enabled else "dark_grey"
    if control.look == "none":
        return
    if control.look == "yes":
        canvas.fill(box, "medium_grey" if control.enabled else "dark_grey")
        canvas.text(box, control.label, "black", align="cc")
        if not pressed:
            canvas.frame(box, "medium_grey")
        return
    canvas.fill(box, "dark_blue")
    if not pressed:
        canvas.button_border(box)
    if control.look in ("symbol", "delete"):
        symbols.button(canvas, box, "delete" if control.look == "delete" else control.id, colour)
    elif control.look == "key":
        _key(canvas, box, plain(control.label), colour)
    else:
        canvas.lines(box.inset(5, 0), _label_lines(control.label, box.w - 10), colour, align="cc")


def _label_lines(label: str, width: float) -> list[str]:
    if "\n" in label:
        return label.split("\n", 1)
    label = plain(label)
    spaces = [place for place, character in enumerate(label) if character == " "]
    if text_width(label) <= width * 1.05 or not spaces:
        return [label]
    middle = min(spaces, key=lambda place: abs(2 * place - len(label)))
    return [label[:middle], label[middle + 1 :]]


def _key(canvas: Canvas, box: Box, label: str, colour: str) -> None:
    """A large digit, with small letters after it on the alphanumeric keyboard."""
    digit, letters = label[:1], label[1:].strip()
    if not digit.isdigit() or not letters:
        canvas.text(box.inset(4, 0), label, colour, 16, "cc", bold=label == ".")
        return
    first, second = text_width(digit, 16) + 5, min(text_width(letters, 10), box.w - 30)
    x = box.x + (box.w - first - second) / 2
    canvas.text(Box(x, box.y, first, box.h), digit, colour, 16)
    canvas.text(Box(x + first, box.y + 3, second, box.h), letters, colour, 10)
