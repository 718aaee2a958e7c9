import os
import subprocess
import sys
from array import array
from itertools import pairwise
from unittest.mock import MagicMock

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QShortcut

from core.clock import SECOND
from core.signals import dmi
from core.trace.state import BenchState
from gui.dmi import DmiView, DmiWindow, sound, touching
from gui.dmi.layout import COLOURS
from gui.dmi.strip import PAST
from tests.gui.dmi.screens import SCREENS, UNIFIED, entry, signals

LEFT, Key = Qt.MouseButton.LeftButton, Qt.Key


@pytest.fixture
def view(qtbot):
    view = DmiView()
    qtbot.addWidget(view)
    view.sent = []
    view.touched.connect(view.sent.append)
    view.set_interactive(True)
    view.resize(view.sizeHint())
    view.show()
    return view


def show(view, values, live=True):
    view.show_state(BenchState(signals=values), 0, live)


def at(view, button):
    assert not view.button_rect(button).isEmpty(), button
    return view.button_rect(button).center()


def presses(view):
    return [touch.get("press") for touch in view.sent]


def has_colour(view, button, name):
    image = view.grab(view.button_rect(button)).toImage()
    return any(image.pixelColor(x, image.height() // 2).getRgb()[:3] == COLOURS[name] for x in range(image.width()))


@pytest.mark.parametrize("size", [(330, 320), (1300, 500), (700, 1100)])
def test_clicks_hit_their_buttons_at_any_size(view, qtbot, size):
    view.resize(*size)
    show(view, SCREENS["alphanumeric"])
    screen = view.screen_rect()
    assert view.rect().contains(screen) and screen.top() >= view.strip.height()
    assert screen.width() / screen.height() == pytest.approx(4 / 3, abs=0.01)
    buttons = ["key:1", "key:5", "key:10", "field:4", "enter", "yes", "next", "close"]
    for button in buttons:
        box = view.button_rect(button).adjusted(2, 2, -2, -2)
        qtbot.mouseClick(view, LEFT, pos=box.topLeft())
        qtbot.mouseClick(view, LEFT, pos=box.bottomRight())
    assert presses(view) == [button for button in buttons for _ in range(2)]


def test_a_click_through_the_window_system_hits_the_button_that_is_drawn_there(view, qtbot):
    show(view, signals(buttons=[{"id": 9, "position": 17, "background": "green"}]))
    image = view.grab().toImage()
    assert image.devicePixelRatio() == float(os.environ.get("QT_SCALE_FACTOR", image.devicePixelRatio()))
    green = [
        QPoint(x, y)
        for x in range(0, image.width(), 12)
        for y in range(0, image.height(), 12)
        if image.pixelColor(x, y).getRgb()[:3] == COLOURS["green"]
    ]
    for pixel in (green[0], green[-1]):
        qtbot.mouseClick(view.windowHandle(), LEFT, pos=pixel / image.devicePixelRatio())
    assert view.sent == [{"press": "stm:9"}, {"release": "stm:9"}] * 2


@pytest.mark.parametrize("factor", ["1.5", "2"])
def test_clicks_hit_on_scaled_screens(factor):
    test = f"{__file__}::test_a_click_through_the_window_system_hits_the_button_that_is_drawn_there"
    environment = os.environ | {"QT_SCALE_FACTOR": factor, "QT_QPA_PLATFORM": "offscreen"}
    command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", test]
    done = subprocess.run(command, env=environment, capture_output=True, check=False)
    assert done.returncode == 0, done.stdout.decode(errors="replace")


def test_an_up_type_button_fires_on_release_and_not_if_slid_off(view, qtbot):
    show(view, SCREENS["main"])
    qtbot.mousePress(view, LEFT, pos=at(view, "level"))
    qtbot.mouseRelease(view, LEFT, pos=at(view, "train_data"))
    qtbot.mousePress(view, LEFT, pos=at(view, "level"))
    assert view.sent == []
    qtbot.mouseRelease(view, LEFT, pos=at(view, "level"))
    assert presses(view) == ["level"]


def test_keys_fire_on_press_and_only_delete_repeats(view, qtbot, monkeypatch):
    monkeypatch.setattr(touching, "REPEAT_AFTER_MS", 5)
    monkeypatch.setattr(touching, "REPEAT_EVERY_MS", 5)
    show(view, SCREENS["numeric"])
    qtbot.mousePress(view, LEFT, pos=at(view, "key:1"))
    qtbot.wait(40)
    assert presses(view) == ["key:1"]
    qtbot.mouseRelease(view, LEFT, pos=at(view, "key:1"))
    qtbot.mousePress(view, LEFT, pos=at(view, "key:10"))
    qtbot.waitUntil(lambda: presses(view).count("key:10") >= 3)
    qtbot.mouseRelease(view, LEFT, pos=at(view, "key:10"))


def test_a_delay_type_button_must_be_held(view, qtbot, monkeypatch):
    show(view, SCREENS["main"])
    qtbot.mouseClick(view, LEFT, pos=at(view, "shunting"))
    assert view.sent == [] and "2 s" in view.strip.text
    monkeypatch.setattr(touching, "DELAY_MS", 10)
    qtbot.mousePress(view, LEFT, pos=at(view, "shunting"))
    qtbot.wait(30)
    qtbot.mouseRelease(view, LEFT, pos=at(view, "shunting"))
    assert presses(view) == ["shunting"]


@pytest.mark.parametrize("ending", ["slid off", "removed", "past", "hidden"])
def test_an_stm_button_is_always_released_once(view, qtbot, ending):
    show(view, UNIFIED)
    qtbot.mousePress(view, LEFT, pos=at(view, "stm:7"))
    assert view.sent == [{"press": "stm:7"}]
    if ending == "hidden":
        view.hide()
    elif ending != "slid off":
        show(view, signals() if ending == "removed" else UNIFIED, live=ending != "past")
    qtbot.mouseRelease(view, LEFT, pos=QPoint(1, 1))
    assert view.sent == [{"press": "stm:7"}, {"release": "stm:7"}]


def test_a_press_does_not_answer_a_request_that_came_after_it(view, qtbot):
    show(view, signals(status={"acknowledge": "level", "announcement": "L0"}))
    qtbot.mousePress(view, LEFT, pos=at(view, "ack"))
    show(view, signals(status={"acknowledge": "trip"}))
    qtbot.mouseRelease(view, LEFT, pos=at(view, "ack"))
    assert view.sent == []


def test_disabled_and_covered_buttons_take_no_touch(view, qtbot):
    show(view, UNIFIED)
    covered = at(view, "stm:7")
    show(view, UNIFIED | {"dmi_window": SCREENS["main"]["dmi_window"]})
    for place in (covered, at(view, "start")):
        qtbot.mouseClick(view, LEFT, pos=place)
    assert view.sent == []


@pytest.mark.parametrize(("live", "interactive"), [(False, True), (True, False)])
def test_the_past_and_a_scripted_run_take_no_input(view, qtbot, live, interactive):
    view.set_interactive(interactive)
    show(view, SCREENS["numeric"], live)
    qtbot.mouseClick(view, LEFT, pos=at(view, "key:1"))
    for key in (Key.Key_5, Key.Key_Return, Key.Key_Escape, Key.Key_Down, Key.Key_Space):
        qtbot.keyClick(view, key)
    assert view.sent == []
    image = view.grab().toImage()
    edge = (view.screen_rect().topLeft() + QPoint(-2, 50)) * image.devicePixelRatio()
    assert (image.pixelColor(edge) == PAST, view.strip.badge == "PAST") == (not live, not live)


def test_typing_replaces_the_value_and_does_not_wait_for_the_echo(view, qtbot):
    show(view, SCREENS["numeric"])
    qtbot.keyClicks(view, "4x2")
    qtbot.keyClick(view, Key.Key_Backspace)
    qtbot.keyClick(view, Key.Key_Return)
    qtbot.keyClicks(view, "7")
    show(view, signals(window=entry("numeric", selected=3)))
    qtbot.keyClicks(view, "8")
    assert view.sent == [
        {"type": "4"},
        {"type": "42"},
        {"type": "4"},
        {"press": "enter"},
        {"type": "7"},
        {"type": "78"},
    ]


def test_typing_goes_on_from_the_keys_on_the_screen_up_to_ten_characters(view, qtbot):
    show(view, SCREENS["alphanumeric"])
    qtbot.mouseClick(view, LEFT, pos=at(view, "key:6"))
    qtbot.keyClicks(view, "a cdef")
    assert view.sent[-1] == {"type": "123456acde"}


def test_window_keys(view, qtbot):
    show(view, signals(window=entry("numeric", 15, page=2)))
    for key in (Key.Key_PageUp, Key.Key_PageDown, Key.Key_Escape):
        qtbot.keyClick(view, key)
    show(view, SCREENS["validation"])
    qtbot.keyClicks(view, "nY")
    show(view, SCREENS["failure"])
    qtbot.keyClick(view, Key.Key_Enter)
    assert presses(view) == ["previous", "next", "close", "key:7", "key:8", "ack"]


def test_tab_and_space_reach_every_enabled_button(view, qtbot):
    show(view, SCREENS["numeric"])
    keys = [f"key:{slot}" for slot in range(1, 12)]
    expected = ["field:1", "field:2", "enter", "field:3", *keys, "yes", "close"]
    for _ in expected:
        qtbot.keyClick(view, Key.Key_Tab)
        qtbot.keyClick(view, Key.Key_Space)
    assert presses(view) == expected


def test_arrows_move_by_place(view, qtbot):
    show(view, SCREENS["validation"])
    for key in (Key.Key_Down, Key.Key_Down, Key.Key_Space, Key.Key_Left, Key.Key_Space):
        qtbot.keyClick(view, key)
    assert presses(view) == ["key:8", "key:7"]


def test_scrolling_the_texts_is_local(view, qtbot):
    view.set_interactive(False)
    show(view, signals(texts=[{"text": f"Text {n}"} for n in range(6)]))
    top = view.grab().toImage()
    for _ in range(3):
        qtbot.mouseClick(view, LEFT, pos=at(view, "scroll_down"))
    assert view.grab().toImage() != top
    qtbot.keyClick(view, Key.Key_PageUp)
    assert view.grab().toImage() == top and view.sent == []


def test_the_hint_outlines_the_next_button(view):
    show(view, SCREENS["main"])
    view.set_hint("Select <level> 1", {"press": "level"})
    assert view.strip.text == "Select <level> 1" and "<level>" not in view.strip.toolTip()
    assert has_colour(view, "level", "bench") and not has_colour(view, "train_data", "bench")
    view.set_hint("", {})
    assert not has_colour(view, "level", "bench")


def test_the_scripted_touch_is_marked_for_a_while_and_stays_named(view):
    view.set_interactive(False)
    state = BenchState(signals=SCREENS["main"] | {"driver": {"press": "train_data"}}, touched=SECOND)
    view.show_state(state, SECOND, True)
    assert has_colour(view, "train_data", "touch")
    view.show_state(state, 9 * SECOND, True)
    assert not has_colour(view, "train_data", "touch") and "pressed “Train data”" in view.strip.text


def test_flashing_goes_on_while_the_bench_clock_stands_still(view, qtbot):
    show(view, SCREENS["failure"])
    first = has_colour(view, "ack", "yellow")
    qtbot.waitUntil(lambda: has_colour(view, "ack", "yellow") != first)


@pytest.fixture
def window(qtbot):
    window = DmiWindow()
    qtbot.addWidget(window)
    window.show()
    return window


def test_the_window_forwards_touches_and_the_driver_switch(window, qtbot):
    window.driver_toggled.connect(window.set_interactive)
    show(window, SCREENS["main"])
    qtbot.mouseClick(window.driver_box, LEFT, pos=QPoint(8, window.driver_box.height() // 2))
    with qtbot.waitSignal(window.touched) as touch:
        qtbot.mouseClick(window.view, LEFT, pos=at(window, "level"))
    assert touch.args == [{"press": "level"}]


def test_sounds_are_named_always_and_played_only_live_and_unmuted(window, monkeypatch):
    played = []
    monkeypatch.setattr(window.player, "play", lambda sounds: played.append(len(sounds)))
    show(window, UNIFIED)
    show(window, UNIFIED, live=False)
    assert "Sound 3, repeating: 640 Hz 200 ms, pause 100 ms" in window.sound_strip.text
    window.mute_box.setChecked(True)
    show(window, UNIFIED)
    assert played == [1, 0, 0, 0]
    show(window, signals())
    assert window.sound_strip.text.startswith("No sound. Last: Sound 3")


def test_a_machine_without_audio_says_so(window, monkeypatch):
    monkeypatch.setitem(sys.modules, "PySide6.QtMultimedia", None)
    show(window, UNIFIED)
    assert window.mute_box.text() == "No audio" and "640 Hz" in window.sound_strip.text


def test_a_sound_has_the_pitch_and_length_of_its_segments():
    wave = array("h", sound.samples(dmi.Sound(id=1, segments=[(500, 200), (0, 100), (10**30, -5)])))
    tone = sound.RATE // 5
    assert len(wave) == sound.RATE * 3 // 10 and not any(wave[tone:])
    assert sum(a < 0 <= b for a, b in pairwise(wave[:tone])) == pytest.approx(100, abs=1)


def test_equal_rounds_of_a_sound_are_named_once():
    assert (
        sound.describe(dmi.Sound(id=2, segments=[(800, 300), (0, 200)] * 4))
        == "Sound 2: 4 × (800 Hz 300 ms, pause 200 ms)"
    )


def test_the_player_starts_each_sound_once_repeats_a_continuous_one_and_stops(qtbot, monkeypatch):
    audio = MagicMock()
    audio.QMediaDevices.defaultAudioOutput().isNull.return_value = False
    monkeypatch.setitem(sys.modules, "PySide6.QtMultimedia", audio)
    sink, player = audio.QAudioSink.return_value, sound.Player()
    tone = dmi.Sound(id=1, continuous=True, segments=[(500, 100)])
    player.play((tone,))
    player.play((tone,))
    assert [call.args[0].data().data() for call in sink.start.call_args_list] == [sound.samples(tone)]
    sink.state().name = "IdleState"
    qtbot.waitUntil(lambda: sink.start.call_count > 1)
    sink.stop.reset_mock()
    player.play(())
    assert sink.stop.call_count == 1


def test_escape_closes_a_window_but_in_the_past_is_left_to_the_application(view, qtbot):
    fired = []
    QShortcut(Key.Key_Escape, view).activated.connect(lambda: fired.append(view.strip.badge))
    view.activateWindow()
    qtbot.waitUntil(view.hasFocus)
    for live in (True, False):
        show(view, SCREENS["main"], live)
        qtbot.keyClick(view, Key.Key_Escape)
    assert (presses(view), fired) == (["close"], ["PAST"])
