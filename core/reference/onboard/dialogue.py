"""The dialogue with the driver: which window is on top, and what each touch does."""

from core.reference.onboard import menus
from core.reference.onboard.data_entry import Session
from core.reference.onboard.form import Form, Item, button, national_item, train_items
from core.reference.onboard.modes import MISSION
from core.reference.onboard.outbox import Values
from core.reference.onboard.part import Part
from core.reference.onboard.start_up import LEVEL, RUNNING_NUMBER, TITLES

_VALIDATION_OF = {"train_data": "train_data_validation", "ntc_entry": "ntc_validation"}
_ENTRY_OF = {validation: entry for entry, validation in _VALIDATION_OF.items()}
_NATIONAL = ("ntc_entry", "ntc_validation")
_VALIDATION_BUTTONS = [button("key:7", "No", 7), button("key:8", "Yes", 8), button("enter"), button("close")]


class Dialogue(Part):
    def reset(self) -> None:
        self.top = "default"
        self.step = "S2"
        """Of the NTC data entry selection window."""
        self.form: Form | None = None
        self.session: Session | None = None
        """Whose data the form holds, or whose answer S4 waits for."""
        self._request: list[Values] | None = None
        self._answer = "Yes"
        self._page = 0
        self._number_is_due = False
        """The train running number is asked for once the data entry is over (SUBSET-026 5.4.3.2, D12)."""

    @property
    def fills_screen(self) -> bool:
        return self.top in _VALIDATION_OF or self.top in _ENTRY_OF

    @property
    def entering_data(self) -> bool:
        return self.fills_screen or self.top == "ntc_selection"

    def close_all(self) -> None:
        self.unit.entry.abort()
        self.reset()

    def cab_closed(self) -> None:
        self.close_all()

    def window(self) -> Values:
        unit, top = self.unit, self.top
        if top in menus.MENUS:
            return menus.MENUS[top](unit)
        if top == "ntc_selection":
            return menus.ntc_selection(unit, self.step)
        if top == "data_view":
            pages = unit.view.pages()
            page = min(self._page, len(pages) - 1)
            paging = [button("previous", enabled=page > 0), button("next", enabled=page + 1 < len(pages))]
            return {"name": top, **pages[page], "buttons": [button("close"), *paging]}
        if self.form and top in TITLES:
            window = self.form.window()
            buttons = [each for each in window["buttons"] if each["id"] not in ("yes", "close")]
            close = button("close", enabled=unit.start_up.awaited is None)
            return window | {"name": top, "title": TITLES[top], "buttons": [*buttons, close]}
        if self.form is None or not self.fills_screen:
            return menus.DEFAULT
        if top in _VALIDATION_OF:
            return self._heading() | self.form.window()
        return self._heading() | {"buttons": _VALIDATION_BUTTONS, "fields": self.form.fields(), "answer": self._answer}

    def _heading(self) -> Values:
        entry = self.top in _VALIDATION_OF
        if self.top not in _NATIONAL or self.session is None:
            return {"name": self.top, "title": "Train data" if entry else "Validate train data"}
        nid = self.session.stm.nid
        return {"name": self.top, "title": self.title(nid, "entry" if entry else "validation"), "nid_stm": nid}

    def title(self, nid_stm: int, window: str) -> str:
        fitting = self.unit.vehicle.fitting(nid_stm)
        return fitting.titles.get(
            window, f"{fitting.name} data" if window == "entry" else f"Validate {fitting.name} data"
        )

    def touch(self, touch: Values) -> None:
        unit, name = self.unit, touch["press"]
        if not unit.cab_active:
            return
        if name == "ack":
            unit.acknowledgements.answer()
        elif name and name.startswith("stm:"):
            if self.top == "default":
                unit.display.button_event(name, release=False)
        elif name:
            if any(each["id"] == name and "enabled" not in each for each in self.window()["buttons"]):
                self._press(name)
        elif touch["release"]:
            unit.display.button_event(touch["release"], release=True)
        elif touch["type"] is not None and self.form and self.top in (*_VALIDATION_OF, *TITLES):
            self.form.type(touch["type"])

    def _press(self, name: str) -> None:
        if name == "close":
            self._close()
        elif self.form and self.top in _VALIDATION_OF:
            if name == "yes":
                self.entry_complete(self.form)
            else:
                self.form.press(name, self.unit.now)
        elif self.form and self.top in TITLES:
            self.form.press(name, self.unit.now)
            if self.form.items[0].accepted:
                self.unit.start_up.enter(self.top, self.form.items[0].value)
                self.top = "main"
        elif self.form and self.top in _ENTRY_OF:
            self._validation(self.form, name)
        elif self.top == "data_view":
            self._page = min(self._page, len(self.unit.view.pages()) - 1) + (1 if name == "next" else -1)
        else:
            self._choose(*name.partition(":")[::2])

    def _close(self) -> None:
        if self.top in _NATIONAL:
            self.leave_national_entry()
        elif self.top == "ntc_selection":
            self.unit.entry.abort()
            self.top = "main"
        elif self.top == "adhesion":
            self.top = "special"
        else:
            self.top = "main" if self.fills_screen or self.top in (LEVEL, *TITLES) else "default"

    def leave_national_entry(self) -> None:
        """Back to the selection. The STM's procedure goes on, so no STOP is sent."""
        self._select("S2")

    def _select(self, step: str) -> None:
        self.top, self.step = "ntc_selection", step

    def _choose(self, name: str, argument: str) -> None:
        unit = self.unit
        self.top = "default"
        match name:
            case "level" if argument:
                self.top = "main"
                unit.start_up.valid.add(LEVEL)
                unit.levels.select(argument)
            case "adhesion" if argument:
                self.top = "special"
                unit.control.set_adhesion(slippery=argument == "slippery")
            case "driver_id" | "running_number":
                self._open(name)
            case "ntc":
                self._open_request(unit.entry.sessions[int(argument)])
            case "end":
                self.top = "main"
                unit.entry.skip()
            case "train_data":
                self.top, self.form = name, Form(train_items(unit.control.train))
                unit.texts.need_ends("entry")
            case "data_view":
                self.top, self._page = name, 0
                unit.view.trigger()
            case "start":
                unit.modes.start()
            case "shunting":
                unit.modes.select_shunting()
            case "non_leading":
                unit.modes.enter("NL")
            case "eoa":
                unit.modes.select_override()
            case _:
                self.top = name

    def _open(self, name: str) -> None:
        self.top, self.form = name, Form([self.unit.start_up.item(name)]) if name in TITLES else None

    def items(self, nid_stm: int, request: list[Values]) -> list[Item]:
        configured = self.unit.vehicle.fitting(nid_stm).fields
        return [national_item(each, configured.get(each["NID_DATA"])) for each in request]

    def _open_request(self, session: Session) -> None:
        self.top, self.session, self._request = "ntc_entry", session, session.request
        self.form = Form(self.items(session.stm.nid, session.request or []))

    def entry_complete(self, form: Form) -> None:
        self.top, self._answer = _VALIDATION_OF[self.top], "Yes"

    def _validation(self, form: Form, name: str) -> None:
        if name != "enter":
            self._answer = "No" if name == "key:7" else "Yes"
        elif self._answer == "Yes":
            self.validated(form)
        else:
            self.not_validated(form)

    def not_validated(self, form: Form) -> None:
        self.top = _ENTRY_OF[self.top]
        form.select(0)

    def validated(self, form: Form) -> None:
        unit = self.unit
        if self.top in _NATIONAL and self.session:
            unit.entry.submit(self.session, {item.id: item.result for item in form.items})
            self._select("S4")
            return
        unit.control.validate({item.id: int(item.value) for item in form.items})
        self.top, self._number_is_due = "main", RUNNING_NUMBER not in unit.start_up.valid
        if any(session.stm.needs_data for session in unit.entry.sessions.values()):
            self._select("S1")

    def settle(self) -> None:
        unit = self.unit
        if awaited := unit.start_up.awaited:
            if self.top != awaited:
                self.close_all()
                self._open(awaited)
            return
        if self.top == "adhesion" and not menus.may_set_adhesion(unit):
            self.top = "special"
        elif self.top in TITLES and not menus.may_enter(unit, self.top):
            self.top = "main"
        elif self.top == "main" and self._number_is_due and menus.may_enter(unit, RUNNING_NUMBER):
            self._number_is_due = False
            self._open(RUNNING_NUMBER)
        if unit.modes.mode not in ("SB", *MISSION) and (self.entering_data or unit.entry.sessions):
            self.close_all()
        if self.top == "ntc_selection" or self.top in _NATIONAL:
            self._follow_stms()
        elif (self.fills_screen and not menus.may_enter_data(unit)) or (
            self.top == "level" and not menus.may_select_level(unit)
        ):
            self.top = "main"
        elif not self.fills_screen and any(session.request for session in unit.entry.sessions.values()):
            self._select("S2")  # An STM asks for data although it had declared no need.

    def _follow_stms(self) -> None:
        sessions, session = self.unit.entry.sessions.values(), self.session
        if self.top == "ntc_selection" and self.step != "S4":
            if not any(each.stm.needs_data and each.request is None for each in sessions):
                self.step = "S2"
        elif session is None or session not in sessions:
            self._select("S2")
        elif session.request is not None:
            if not menus.may_enter_data(self.unit):
                self._select("S2")
            elif session.request is not self._request:
                self._open_request(session)
