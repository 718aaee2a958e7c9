""" "I am the driver": 10a.1 by clicks on the DMI alone."""

from PySide6.QtCore import QCoreApplication, QThread


def hints(desk):
    return {seq: prompt for seq, prompt in desk.runner.prompts.items() if prompt.kind == "drive"}


def next_hint(desk, after):
    """Ticks by itself: hundreds of touches would each wait for the timer."""
    for _ in range(20_000):
        desk.workbench.tick()
        if not desk.runner.active or max(hints(desk), default=-1) > after:
            return max(hints(desk).items(), default=None)
        QCoreApplication.processEvents()
        QThread.msleep(1)
    raise AssertionError("the bench neither asks for a touch nor ends")


def key_for(window, wanted, last):
    """The next key towards a value, read off the screen. Letters take several taps, as on a telephone."""
    keys = {
        character: each.id for each in window.buttons for character in each.label if each.label not in ("Del", "Yes")
    }
    value = next(field.value for field in window.fields if field.id == window.selected) if last else ""
    if wanted.startswith(value):
        key = keys[wanted[len(value)]]
        # The same key again would change the last letter, so a 1 goes between and is then deleted.
        return (
            keys["1"]
            if key == last and window.keyboard == "alphanumeric" and key not in (keys["0"], keys["1"])
            else key
        )
    if wanted.startswith(value[:-1]) and keys.get(wanted[len(value) - 1 :][:1]) == last:
        return last
    return next(each.id for each in window.buttons if each.label == "Del")


def drive(desk, instead_of_yes=()):
    desk.choose("10a.1")
    desk.press("Ctrl+D")
    dmi = desk.window.display.window
    desk.click(dmi.driver_box)
    desk.press("F5")
    seq, clicks, typing, astray = -1, 0, {}, []
    while hint := next_hint(desk, seq):
        seq, prompt = hint
        if prompt.touch == {"press": "yes"} and dmi.view.shown.top == "ntc_entry" and instead_of_yes:
            astray, instead_of_yes = list(instead_of_yes), ()
        if astray:
            button = astray.pop(0)
        elif "type" in prompt.touch:
            button = key_for(dmi.view.shown.window, prompt.touch["type"], typing.get(prompt.text))
        else:
            button = prompt.touch["press"]
        typing, clicks = {prompt.text: button}, clicks + 1
        assert not dmi.button_rect(button).isEmpty() and clicks < 1000, prompt
        desk.click(dmi.view, dmi.button_rect(button).center())
    return clicks


def test_following_the_hints_gives_a_pass(desk):
    assert drive(desk) > 100
    assert desk.verdict == "PASS"


def test_a_wrong_entry_does_not_end_as_a_pass_nor_as_the_devices_fail(desk):
    drive(desk, instead_of_yes=["key:1", "enter", "yes", "key:8", "enter"])
    assert desk.verdict == "INCONCLUSIVE"
    assert "validated the data without the entry" in desk.window.case.verdict.reason.text()
