import copy
import random
import subprocess
import sys

import pytest
from PySide6.QtGui import QImage, QPainter, QPdfWriter

from core.clock import MS
from gui.dmi.controls import controls
from gui.dmi.dial import angle, distance_height, polar
from gui.dmi.layout import AREAS, COLOURS, Box
from gui.dmi.painting import paint_dmi, render_dmi
from gui.dmi.screen import read_screen
from gui.dmi.subwindows import grouped
from gui.dmi.texts import rows
from tests.gui.dmi.screens import ICONS, SCREENS, SUPERVISION, UNIFIED, entry, menu, signals

pytestmark = pytest.mark.usefixtures("qapp")


def colour_at(image, x, y):
    rgb = image.pixelColor(int(x), int(y)).getRgb()[:3]
    return next((name for name, value in COLOURS.items() if value == rgb), rgb)


def colours_in(image, box):
    x, y, w, h = map(int, box)
    return {colour_at(image, x + dx, y + dy) for dx in range(w) for dy in range(h)}


def part(image, box):
    return image.copy(*map(int, box))


def test_painting_imports_no_widgets():
    code = "import sys, gui.dmi.painting; sys.exit('PySide6.QtWidgets' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize(
    ("speed", "dial", "degrees"),
    [(0, 140, -144), (70, 140, 0), (180, 180, 144), (300, 250, 144), (150, 400, 0), (200, 400, 48), (300, 400, 96)],
)
def test_the_pointer_stands_at_the_speed(speed, dial, degrees):
    assert angle(speed, dial) == pytest.approx(degrees)
    image = render_dmi(signals(speed=speed, layout={"dial": dial}))
    assert colour_at(image, *polar(degrees, 50)) == "grey"
    assert colour_at(image, *polar(degrees + 30, 50)) == "dark_blue"


def test_supervision_bars_and_hooks_lie_between_their_speeds():
    image = render_dmi(UNIFIED)

    def ring(speed, radius):
        return colour_at(image, *polar(angle(speed, 180), radius))

    assert colour_at(image, *polar(-146.5, 133)) == "dark_grey"
    assert [ring(speed, 134.5) for speed in (15, 45, 90, 128, 150)] == [
        "medium_grey", "dark_grey", "yellow", "orange", "dark_blue",
    ]  # fmt: skip
    assert [ring(speed, 121) for speed in (115, 119, 126)] == ["dark_blue", "yellow", "orange"]


def test_a_gauge_whose_display_is_off_is_not_drawn():
    off = {name: {"speed": 100, "colour": "red"} for name in ("permitted", "target", "release", "intervention")}
    assert render_dmi(signals(supervision=off | {"distance": 500})) == render_dmi(signals())


def test_the_distance_bar_is_linear_then_logarithmic_and_capped():
    assert [round(distance_height(metres)) for metres in (0, 100, 500, 1000, 9000)] == [0, 33, 140, 186, 186]
    image = render_dmi(signals(supervision=SUPERVISION | {"distance": 500}))
    assert [colour_at(image, 34, y) for y in (142, 147, 283)] == ["dark_blue", "grey", "grey"]


@pytest.mark.parametrize(
    ("signal", "position", "area"),
    [
        ("buttons", 1, "F8"),
        ("buttons", 7, "C6"),
        ("buttons", 17, "G10"),
        ("indicators", 3, "B5"),
        ("indicators", 5, "C2"),
        ("indicators", 19, "G10"),
    ],
)
def test_unified_positions(signal, position, area):
    image = render_dmi(signals(**{signal: [{"id": 1, "position": position, "background": "green"}]}))
    assert colours_in(image, AREAS[area].inset(2, 2)) == {"green"}


def test_indicator_position_4_has_no_place_on_a_touch_screen():
    assert render_dmi(signals(indicators=[{"id": 1, "position": 4, "background": "red"}])) == render_dmi(signals())


@pytest.mark.parametrize(("flash", "half"), [("slow", 500 * MS), ("fast", 250 * MS)])
@pytest.mark.parametrize(
    ("style", "x", "on", "off"), [("frame", 335, "yellow", "red"), ("area", 350, "red", "dark_blue")]
)
def test_flashing_and_its_counterphase(flash, half, style, x, on, off):
    for counterphase in (False, True):
        item = {"id": 1, "position": 10, "background": "red", "flash": flash, "counterphase": counterphase}
        values = signals(indicators=[item], layout={"flash_style": style})
        seen = [colour_at(render_dmi(values, time), x, 340) for time in (0, half - 1, half, 2 * half)]
        assert seen == ([off, off, on, off] if counterphase else [on, on, off, on])


def test_each_icon_has_a_picture_of_its_own():
    pictures = [render_dmi(signals(indicators=[{"id": 1, "position": 10, "icon": icon}])) for icon in ["", *ICONS]]
    assert all(pictures.count(picture) == 1 for picture in pictures)


def test_a_moved_area_takes_its_symbol_and_its_touch_along():
    status = {"mode": "TR", "acknowledge": "trip"}
    values = signals(status=status, layout={"dial": 0, "moved": {"B7": [400, 100], "C1": [400, 200], "B": [1, 1]}})
    image = render_dmi(values)
    assert "red" in colours_in(image, Box(400, 100, 36, 36))
    assert colours_in(image, AREAS["B7"].inset(2, 2)) == colours_in(image, AREAS["B1"]) == {"dark_blue"}
    assert controls(read_screen(values))[0].box == Box(400, 200, 58, 50)


@pytest.mark.parametrize(("request_", "area"), [("level", "C1"), ("mode", "C1"), ("brake", "C9"), ("text", "E5-9")])
def test_a_request_flashes_a_yellow_frame_visible_first(request_, area):
    values, box = signals(status={"acknowledge": request_, "announcement": "L0"}), AREAS[area]
    assert colour_at(render_dmi(values, 0), box.x, box.y + 9) == "yellow"
    assert colour_at(render_dmi(values, 250 * MS), box.x, box.y + 9) != "yellow"


def test_a_text_to_acknowledge_stands_alone_and_long_ones_wrap():
    assert [row.words for row in rows(read_screen(SCREENS["failure"]))] == ["NTC-A failed"]
    wrapped = [row.words for row in rows(read_screen(signals(texts=[{"text": "W" * 40}])))]
    assert len(wrapped) > 2 and "".join(wrapped) == "W" * 40


def test_values_are_grouped_for_display():
    assert [grouped(value) for value in ("", "12345", "123456", "1234567890")] == [
        [""], ["12345"], ["123 456"], ["1234 5678", "90"],
    ]  # fmt: skip


def test_a_failed_range_check_is_echoed_in_red():
    window = entry("numeric")
    echo = Box(205, 135, 100, 20)
    assert "red" not in colours_in(render_dmi(signals(window=window), scale=1), echo)
    window["fields"][1]["echo"] = "++++"
    assert "red" in colours_in(render_dmi(signals(window=window), scale=3), Box(*(3 * n for n in echo)))


def test_the_last_of_15_items_is_on_show():
    for name, key in (("alphanumeric", "fields"), ("data_view", "lines")):
        changed = copy.deepcopy(SCREENS[name])
        changed["dmi_window"][key][14]["label"] = "Other"
        assert render_dmi(changed) != render_dmi(SCREENS[name])


def test_the_hourglass_moves_each_second():
    first, same, later = (render_dmi(SCREENS["selection"], time * MS) for time in (0, 900, 1000))
    assert first == same != later


def test_menu_buttons_never_overlap_whatever_their_slots():
    buttons = [(f"level:NTC {n}", "x", slot, True) for n, slot in enumerate([0, 1, 1, -4, 999] * 4)]
    boxes = [control.box for control in controls(read_screen(signals(window=menu("level", "Level", *buttons))))]
    assert len(boxes) == 21
    assert all(sum(other.contains(*box.centre) for other in boxes) == 1 for box in boxes)


def test_what_is_unknown_is_left_out():
    only_texts = render_dmi({"dmi_texts": [{"text": "NTC-A failed"}]})
    assert "white" in colours_in(only_texts, AREAS["E5-9"])
    assert colours_in(only_texts, AREAS["B1"]) == colours_in(only_texts, AREAS["F1"]) == {"dark_blue"}
    assert colours_in(render_dmi({"dmi_layout": {}}), AREAS["B1"]) == {"dark_blue"}, "no speed is not 0 km/h"


def test_no_data_is_said_in_words():
    image = render_dmi({"emergency_brake": True})
    assert len(colours_in(image, Box(200, 230, 240, 20))) > 1
    assert colours_in(image, AREAS["C8"]) == {"dark_blue"}


def test_a_sound_always_has_a_marker():
    assert part(render_dmi(signals(sounds=[{"id": 1}])), AREAS["Y"]) != part(render_dmi(signals()), AREAS["Y"])


def test_an_unreadable_part_is_named_and_the_rest_is_drawn():
    screen = read_screen(
        {"dmi_status": {"mode": "??", "level": "L1"}, "dmi_texts": [7, {"text": "a"}], "dmi_speed": -1}
    )
    assert (screen.status.mode, screen.status.level, len(screen.texts), screen.speed) == (None, "L1", 1, None)
    assert set(screen.unreadable) == {"dmi_status", "dmi_texts", "dmi_speed"}


def test_odd_values_never_raise():
    odd = [None, -1, 0, 10**30, 1e308, float("nan"), "", "\n\0<b>\ud800", "x y" * 900, [], [None], {}, True, [0] * 4]
    chance = random.Random(1)

    def spoil(value):
        if chance.random() < 0.04:
            return chance.choice(odd)
        if isinstance(value, dict):
            return {key: spoil(item) for key, item in value.items()}
        return [spoil(item) for item in value] if isinstance(value, list) else value

    for values in list(SCREENS.values()) * 25:
        spoilt = {name: spoil(value) for name, value in values.items()}
        assert not render_dmi(spoilt, chance.randrange(10**9), 0.25).isNull()


def test_painting_leaves_the_painter_as_it_was_and_keeps_inside_the_screen():
    image = QImage(700, 700, QImage.Format.Format_RGB32)
    image.fill(0xFFFFFF)
    with QPainter(image) as painter:
        paint_dmi(painter, signals(indicators=[{"id": 1, "position": 1, "rect": [600, 400, 640, 640]}]), 0)
        assert painter.transform().isIdentity() and not painter.hasClipping()
    assert colour_at(image, 650, 450) == colour_at(image, 620, 490) == "white"


def test_it_paints_on_a_pdf_page(tmp_path):
    writer = QPdfWriter(str(tmp_path / "dmi.pdf"))
    with QPainter(writer) as painter:
        paint_dmi(painter, UNIFIED, 0)
    assert b"/Font" in (tmp_path / "dmi.pdf").read_bytes()
