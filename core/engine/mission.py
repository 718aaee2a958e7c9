"""Go the legs of a route: by the scripted driver where the DMI is on the link, else by one instruction at a time."""

from collections.abc import Callable, Collection

from core.clock import SECOND, Time
from core.engine import trackside
from core.engine.bench import Bench, Halt, Script
from core.engine.driver import Driver
from core.engine.driving import Action, Press, Screen
from core.engine.formalities import EnterDeclaredTrainData, Until
from core.engine.log import UNKNOWN
from core.engine.played_stm import ANSWER_LIMIT, StmPartner
from core.engine.route import Leg, Situation
from core.engine.setup import SETTLING, arrange
from core.engine.sighting import Sighting, sighting
from core.engine.start_wording import level_name, train_values
from core.language.names import Nid, State

_SHORT_AUTHORITY_M = 30
_OVERRUN = {"speed": 18, "acceleration": 1}
_LONGEST_OVERRUN: Time = 60 * SECOND
_STOPPING: Time = 6 * SECOND
_MOST_REQUESTS = 20
_SELF_EXPLAINING = ("close_desk", "sleep", "open_desk", "identify", "select_level", "train_data")
"""Deeds whose result nobody is asked to confirm once more."""


class Mission:
    def __init__(
        self,
        bench: Bench,
        partners: Collection[StmPartner],
        cab: str,
        situation: Situation,
        max_speed: int | None = None,
    ) -> None:
        self._bench = bench
        self._partners = partners
        self._cab = cab
        self._driver = Driver(bench, scripted=True)
        self._data = bench.profile.driver
        if max_speed:
            typed = self._data.train_data | {"max_speed": str(max_speed)}
            self._data = self._data.model_copy(update={"train_data": typed})
        self._since = bench.port.next_seq
        self._groups = 0
        self._untidy = situation.identified
        """A window may be open, or a text waiting."""
        self.situation = situation

    @property
    def seen(self) -> Sighting | None:
        return sighting(self._bench.log, self._since)

    def _shows(self, to: Situation) -> bool:
        seen = self.seen
        return seen is not None and seen.mode == to.mode and (not to.level or seen.level in (None, to.level))

    def go(self, legs: Collection[Leg]) -> Script[None]:
        for leg in legs:
            deed: Callable[[Situation], Script[None]] = getattr(self, f"_{leg.deed}")
            yield from deed(leg.to)
            yield from self._arrive(leg)
            self.situation = leg.to

    def _arrive(self, leg: Leg) -> Script[None]:
        bench, to = self._bench, leg.to
        where = f"mode {to.mode} in level {self._level(to)}" if to.level else f"mode {to.mode}"
        if self.seen is None and leg.deed not in _SELF_EXPLAINING:
            yield from bench.have_done(f"Make sure that the on-board shows {where}")
        elif not (yield from bench.wait(lambda: self.seen is None or self._shows(to), ANSWER_LIMIT)):
            raise Halt(f"the on-board did not go to {where}: {self.seen}")

    def _level(self, to: Situation) -> str:
        return level_name(to.level or "", {partner.nid_stm: partner.name for partner in self._partners})

    # The two kinds of hands

    def _drive(self, action: Action, text: str) -> Script[None]:
        if touch := (yield from self._driver.perform(action, text)):
            self._bench.set("driver", touch)
            yield from self._driver.let_screen_follow()

    def _ask(self, text: str, shown: Callable[[], object] = lambda: False) -> Script[None]:
        """It goes on when the result shows, if it can, or else when the operator confirms."""
        bench, telling = self._bench, not shown()
        prompt = bench.request(text)
        while not bench.answer_to(prompt):
            if telling and shown():
                bench.withdraw(prompt)
                return
            yield None
        yield from bench.confirmation(prompt, text)

    def _sent(self, nid: int) -> Callable[[], bool]:
        """Whether an STM gets this packet from now on."""
        log, since = self._bench.log, self._bench.port.next_seq
        return lambda: any(seen.seq >= since for each in self._partners for seen in log.packets[each.nid_stm, nid])

    def _press(self, button: str, text: str, to: Situation) -> Script[None]:
        self._untidy = False
        if self._driver.possible:
            yield from self._drive(Press(button), text)
        else:
            yield from self._ask(text, lambda: self._shows(to))

    def _acknowledge(self, kind: str, text: str, to: Situation) -> Script[None]:
        if self._driver.possible:
            yield from self._drive(Until(lambda _: self._shows(to), ("text", "brake", kind)), text)
        else:
            yield from self._ask(text, lambda: self._shows(to))

    def tidy(self) -> Script[None]:
        """Leave the default window on show, with no text or brake to acknowledge."""
        bench, text = self._bench, "Acknowledge any text, and close every window (End of data entry, Close)"
        if not self.situation.desk_open:
            return
        if not self._driver.possible:
            if self._untidy:
                yield from self._ask(text)
        else:
            for _ in range(_MOST_REQUESTS):
                yield from self._drive(Until(_is_tidy), text)
                # The next request is shown a second after the last (DMI 3.6.0, 11.7.1.9).
                patience = ANSWER_LIMIT if self._text_waits() else SETTLING
                if not (yield from bench.wait(lambda: not _is_tidy(Screen.of(bench.log)), patience)):
                    break
        self._untidy = False

    def _text_waits(self) -> bool:
        texts = self._bench.log.value("dmi_texts")
        return texts is not UNKNOWN and any(text["acknowledge"] for text in texts)

    def _pass_group(self, packets: trackside.Packets) -> None:
        self._groups += 1
        trackside.pass_group(self._bench, packets, self._groups)

    # The deeds

    def _open_desk(self, to: Situation) -> Script[None]:
        yield from arrange(self._bench, "cab", self._cab)

    def _close_desk(self, to: Situation) -> Script[None]:
        yield from arrange(self._bench, "cab", "none")
        yield from self._bench.sleep(SETTLING)

    def _sleep(self, to: Situation) -> Script[None]:
        yield from self._close_desk(to)
        yield from arrange(self._bench, "sleeping", True)

    def _identify(self, to: Situation) -> Script[None]:
        bench, number = self._bench, f"Enter the train running number {self._data.running_number}"
        if not self._driver.possible:
            yield from self._ask(f"Enter the driver ID {self._data.id}")
            yield from self._select_level(to)
            yield from self._ask(number, self._sent(Nid.ADDITIONAL_DATA))
            return
        yield from bench.need(
            lambda: Screen.of(bench.log).name != "none", bench.profile.start_up, "the DMI stayed dark"
        )
        yield from self._select_level(to)
        # Asked for after the train data otherwise (SUBSET-026 5.4.3.2, D12), which may be in the middle of the steps.
        if Screen.of(bench.log).button("running_number") and not self._never_offered("running_number"):
            yield from self._drive(Press("running_number"), number)
            yield from self._drive(Until(lambda screen: screen.name != "running_number"), number)

    def _never_offered(self, button: str) -> bool:
        """A button that is disabled with nothing to acknowledge stays so."""
        return not Screen.of(self._bench.log).offers(button) and not self._text_waits()

    def _select_level(self, to: Situation) -> Script[None]:
        yield from self._press(f"level:{to.level}", f"Select level {self._level(to)}", to)
        self._untidy = True

    def _train_data(self, to: Situation) -> Script[None]:
        text = f"Enter and validate the ETCS train data, with {train_values(self._data.train_values)}"
        if self._driver.possible:
            yield from self._drive(EnterDeclaredTrainData(self._data), text)
        else:
            yield from self._ask(text, self._sent(Nid.TRAIN_DATA))
        self._bench.log.infer_train_data("valid", "their validation by the driver")
        self._untidy = True
        # An STM that needs data brings the selection window, and one that is not up a text (SUBSET-035 10.14.1.2).
        if any(each.needs_data or each.state != State.CO for each in self._partners):
            yield from self.tidy()

    def _start(self, to: Situation) -> Script[None]:
        text = f"Press Start in the Main window, and acknowledge mode {to.mode}"
        yield from self._press("start", text, to)
        if self._driver.possible:
            yield from self._acknowledge("mode", text, to)

    def _authority(self, to: Situation) -> Script[None]:
        self._pass_group(trackside.authority(trackside.ENDLESS_M))
        yield from ()

    def _mode_profile(self, to: Situation) -> Script[None]:
        self._pass_group(trackside.authority(trackside.ENDLESS_M) + trackside.mode_profile(to.mode))
        yield from self._acknowledge("mode", f"Acknowledge mode {to.mode}", to)

    def _pass_end_of_authority(self, to: Situation) -> Script[None]:
        bench, tripped = self._bench, Situation("TR", "L1")
        self._pass_group(trackside.authority(_SHORT_AUTHORITY_M))
        yield from arrange(bench, "motion", _OVERRUN)
        if self.seen:
            yield from bench.need(lambda: self._shows(tripped), _LONGEST_OVERRUN, "the train was not tripped")
        else:
            yield from bench.have_done("Wait until the on-board shows mode TR")
        if to.level and to.level != tripped.level:
            # While the train runs, the level is all that there is to acknowledge.
            self._pass_group(trackside.level_order(to.level, "now"))
            text = f"Acknowledge level {self._level(to)}, and not the trip"
            yield from self._drive(Press("ack"), text) if self._driver.possible else self._ask(text)
        yield from arrange(bench, "motion", _OVERRUN | {"speed": 0})
        yield from bench.sleep(_STOPPING)

    def _acknowledge_trip(self, to: Situation) -> Script[None]:
        yield from self._acknowledge("trip", "Acknowledge the trip", to)

    def _shunting(self, to: Situation) -> Script[None]:
        yield from self._press("shunting", "Press Shunting in the Main window", to)

    def _non_leading(self, to: Situation) -> Script[None]:
        yield from arrange(self._bench, "non_leading", True)
        yield from self._press("non_leading", "Press Non-Leading in the Main window", to)


def _is_tidy(screen: Screen) -> bool:
    return screen.name == "default" and screen.acknowledge not in ("text", "brake")
