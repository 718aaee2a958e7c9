import importlib
import random

import pytest

from core.clock import MS, SECOND
from core.errors import InputError
from core.language import MESSAGE_PACKETS, default_values, encode_message
from core.reference.onboard import FAULTS, make_onboard
from core.signals.catalogue import SIGNALS, read_signal
from core.trace.frames import Frame, Hello, Kind, Sap
from tests.core.reference.onboard.desk import AUTHORITY, CAUGHT, A, B, Desk, item, level_order, request
from tests.core.reference.onboard.test_display import EVERYTHING, text


def test_each_hello_is_answered_with_every_output():
    desk = Desk()
    desk.preset("FS")
    hello, *signals = desk.device.step(desk.now, Hello("bench", "again").frame())
    assert set(Hello.parse(hello).signals) == set(SIGNALS) - {"national", "onboard_isolated"}
    values = {read_signal(frame).name: read_signal(frame).value for frame in signals}
    assert set(values) == {name for name, each in SIGNALS.items() if each.output and not each.momentary} - {
        "onboard_isolated"
    }
    assert values["dmi_status"]["mode"] == "FS"


def test_power_off_is_silent_and_keeps_only_configuration_and_inputs():
    desk = Desk()
    desk.configure({"nid_stm": A, "name": "PZB"})
    desk.set(language="fr")
    desk.activate()
    desk.clear()
    desk.set(power=False)
    desk.send(A, state="FA")
    desk.wait(5)
    assert {frame.kind for _, frame in desk.log} == {Kind.SIGNAL}
    assert (desk.window["name"], desk.device.deadline) == ("none", None)
    desk.set(power=True)
    desk.connect(A, state="PO")
    assert (desk.status["mode"], desk.status["names"], desk["train_data"]) == ("SB", {"NTC 20": "PZB"}, "invalid")
    assert desk.got(A, 30, "NID_DRV_LANG") == [0x6672]


@pytest.mark.parametrize("seed", range(5))
def test_any_reaction_times_keep_the_order_and_the_full_time_out(seed):
    dice = random.Random(seed)
    desk = Desk(reaction=lambda: dice.randrange(1400 * MS))
    desk.settling = 0.01
    desk.bring_up(A, "CO", need=1)
    desk.validate_train_data()
    desk.wait(20)
    assert desk.numbers(A) == [1, 2, 5, 30, 31, 7, 47, 14, 177, 178, 184, 175, 176, 184, 14]
    assert 10 <= desk.between(A, 175, 14) <= 11.4


def test_an_answer_on_the_limit_is_in_time():
    desk = Desk()
    desk.bring_up(A, "PO")
    desk.ask(A, "CO")
    desk.wait((desk.timed(A, 14)[0][0] + 10 * SECOND - desk.now) / SECOND)
    desk.send(A, state="CO")
    assert desk.orders(A) == ["CO"]


def test_unprintable_texts_do_not_burst_a_frame():
    desk = Desk()
    desk.activate()
    desk.connect(A, Sap.DMI1)
    for number in range(30):
        desk.send(A, (38, text()[1] | {"NID_XMESSAGE": number, "X_TEXT": "\x01" * 80}), sap=Sap.DMI1)
    assert len(desk.texts) == 16


def test_every_fault_breaks_a_tested_rule():
    for name in ("states", "levels", "data", "display", "services", "values", "association", "speeds", "orders"):
        importlib.import_module(f"tests.core.reference.onboard.test_{name}")
    assert {fault.name for fault in FAULTS} == CAUGHT


def test_an_unknown_fault_is_refused_with_the_nearest_name():
    with pytest.raises(InputError, match="did you mean 'no-stop'"):
        make_onboard(["no-stp"])


def open_entry(desk, nid):
    desk.set(cab="A", motion={"speed": 0})
    desk.preset("FS")
    desk.bring_up(nid, need=1)
    desk.validate_train_data()
    desk.send(nid, request(item(1, choices="abcdefghijklmn"), *map(item, range(2, 7))))
    desk.press(f"ntc:{nid}")


def wander(desk, dice):
    """One input, legal or not, leaning towards those that lead deeper."""
    nid, sap = dice.choice((A, A, B)), dice.choice((Sap.CONTROL, Sap.CONTROL, Sap.DMI1, Sap.BIU, Sap.TIU))
    definition = dice.choice(list(MESSAGE_PACKETS.values()))
    packets = [(definition.nid, default_values(definition)), request(item(1), item(2, choices="ab")), *EVERYTHING]
    message = bytearray(encode_message(nid, dice.sample(packets, 2)))
    if dice.random() < 0.5:
        message[dice.randrange(len(message))] ^= 1 << dice.randrange(8)
    level = dice.choice(("L0", "L1", "L2", A, B))
    mode = dice.choice(("SB", "FS", "SN", "SN", "NL", "SL", "TR", "PT", "SH", "NP", "SF"))
    order = (desk.orders(nid) or ["FA"])[-1][-2:]
    desk.log[:] = desk.log[-40:]
    dice.choice(
        [
            *[lambda: desk.press(dice.choice([*desk.enabled, "ack", "stm:1", "key:x"]))] * 12,
            *[lambda: desk.put(Frame.data(nid, sap, bytes(message)))] * 4,
            lambda: desk.put(Frame(dice.randrange(10), nid, sap, dice.randbytes(dice.randrange(12)))),
            lambda: desk.bring_up(nid, need=1),
            lambda: desk.activate(nid),
            lambda: desk.connect(nid, sap, state=desk.states.get(nid, "PO")),
            lambda: desk.send(nid, state=order),
            lambda: desk.disconnect(nid, sap, final=dice.random() < 0.2),
            lambda: desk.preset(mode, level if isinstance(level, str) else f"NTC {dice.choice((level, level, 999))}"),
            lambda: desk.balise(level_order(level, dice.choice((0, 20, 32767)), 10), *AUTHORITY[: dice.randrange(4)]),
            lambda: desk.drive(dice.choice((0, 0, 0, 1e-300, 600)), dice.choice((0, 0, 1e-320, 10))),
            lambda: desk.set(cab=dice.choice(("A", "A", "A", "B", "none")), isolation=dice.choice(([], [A]))),
            lambda: desk.type(dice.choice(("", "12", "0.5", "ä\x00", "9" * 50))),
            lambda: desk.wait(dice.choice((1, 11))),
            desk.validate_train_data,
            lambda: open_entry(desk, nid),
        ]
    )()


@pytest.mark.parametrize("seed", range(8))
def test_no_input_makes_it_raise_or_send_an_unreadable_signal(seed):
    dice = random.Random(seed)
    desk = Desk(dice.sample([fault.name for fault in FAULTS], seed % 2 * 12))
    for _ in range(400):
        wander(desk, dice)
    desk.set(power=False, cab="A", motion={"speed": 0})
    desk.set(power=True)
    assert desk.status["mode"] == "SB"
