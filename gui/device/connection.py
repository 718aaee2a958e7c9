"""Device > Connection: choose the link and the other channels, test them, and see what the device offers."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QDoubleSpinBox, QLineEdit, QMenu, QSizePolicy, QTabWidget, QWidget

from core.errors import InputError
from core.language import visible
from core.language.text import counted
from drivers.discovery import probe
from drivers.links import MAX_SPEED, MIN_SPEED, SIMULATED
from gui.device.known import Greeted, KnownDevices
from gui.device.link_pages import CanPage, LinkPage, NoLinkPage, SerialPage, SimulatedPage, TcpPage, UrlPage
from gui.device.signal_list import SignalList
from gui.parts.forms import Dialog, Notice, button, form, menu_button, sentence
from gui.parts.tasks import Worker
from gui.parts.widgets import ElidedLabel, column, entry, label, named, row
from gui.running.runner import Runner
from gui.workbench import Workbench
from stmbench.session.settings import Settings

_SPEED_TIP = "Runs the link's clock this many times as fast. Hardware needs 1, and a served device its own --speed."
_BUS_TIP = "Carries the STM traffic with both safety layers, through a gateway that holds the PROFIBUS token"
_ADAPTOR_TIP = "Carries power, the train's inputs, odometry, brake commands and juridical records (SUBSET-094)"
_LABORATORY = (
    "For the laboratory only. The bench has no safety integrity, and must never be on the bus of a train in service "
    "(SUBSET-035 6.2.1.2)."
)


class _SpeedBox(QDoubleSpinBox):
    def textFromValue(self, value: float) -> str:
        return f"{value:g}".replace(".", self.locale().decimalPoint())


class ConnectionDialog(Dialog):
    def __init__(self, parent: QWidget, workbench: Workbench, runner: Runner, known: KnownDevices) -> None:
        super().__init__(parent, "Connection to the device", 720, 680)
        self._workbench, self._runner, self._known = workbench, runner, known
        self._shown: Settings | None = None
        self.tcp, self.serial, self.can, self.other = TcpPage(), SerialPage(), CanPage(), UrlPage()
        self.no_link = NoLinkPage()
        self.pages: list[LinkPage] = [SimulatedPage(), self.tcp, self.serial, self.can, self.no_link, self.other]
        self.tabs = named(QTabWidget(), "Kind of link")
        self.tabs.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        for each in self.pages:
            self.tabs.addTab(each, each.title)
        self.recent = menu_button("&Recent", "The links that you have used", self._fill_recent)
        self.recent.setEnabled(bool(known.recent))
        self.address = ElidedLabel()
        self.speed = _SpeedBox(decimals=3, minimum=MIN_SPEED, maximum=MAX_SPEED, suffix=" ×")
        named(self.speed, "Speed of the link's clock", _SPEED_TIP)
        self.test = button("&Test the link", "Open the link, greet the device, and close it again", self._test)
        self.notice = Notice()
        self.offers = SignalList("What the device offers")
        example = "None, or tcp://HOST:PORT, serial:PORT or sim:"
        self.bus = named(QLineEdit(workbench.settings.bus, placeholderText=example), "", _BUS_TIP)
        self.adaptor = named(QLineEdit(workbench.settings.adaptor, placeholderText=example), "", _ADAPTOR_TIP)
        self.warning = Notice()
        self.warning.say(_LABORATORY, "finding")
        channels = form(("STM b&us", self.bus), ("Test &adaptor", self.adaptor))
        self.use = button("Use this link", "The next run goes over this link", self.accept, default=True)
        cancel = button("Cancel", "Keep the link as it is", self.reject)
        line = row(label("Link:"), (self.address, 1), label("Speed"), self.speed, self.test)
        foot = row(self.recent, None, self.use, cancel)
        self.setLayout(
            column(self.tabs, channels, self.warning, line, self.notice, (self.offers, 1), foot, margin=10, spacing=8)
        )

        self.worker = Worker(self)
        self.worker.changed.connect(self._enable)
        self.worker.failed.connect(self._failed)
        self.finished.connect(self.worker.drop)
        self.take(workbench.settings.link, workbench.settings.speed)
        for signal in (self.tabs.currentChanged, self.speed.valueChanged, *(each.changed for each in self.pages)):
            signal.connect(self._changed)
        for edit in (self.bus, self.adaptor):
            edit.textChanged.connect(self._changed)

    @property
    def _page(self) -> LinkPage:
        return self.pages[self.tabs.currentIndex()]

    @property
    def link(self) -> tuple[str, float]:
        url, speed = self._page.url(), self.speed.value()
        return url, 1 if url == SIMULATED else int(speed) if speed.is_integer() else speed

    def take(self, url: str, speed: float) -> None:
        self.tabs.setCurrentWidget(next(each for each in self.pages if each.take(url)))
        self.speed.setValue(speed)
        self._changed()

    def _fill_recent(self, menu: QMenu) -> None:
        for url, speed in self._known.recent.items():
            text = url + (f"   ({speed:g} ×)" if speed != 1 else "")
            entry(menu, text, "Fill the dialog with this link", partial(self.take, url, speed))

    def _settings(self) -> Settings:
        """As the fields have them, right or wrong."""
        (url, speed), settings = self.link, self._workbench.settings
        bus, adaptor = (edit.text().strip() for edit in (self.bus, self.adaptor))
        faults, odd = (settings.faults, settings.odd) if url == SIMULATED else ((), None)
        return replace(settings, link=url, bus=bus, adaptor=adaptor, speed=speed, faults=faults, odd=odd)

    @property
    def _complete(self) -> bool:
        return bool(self.link[0] or (self._page is self.no_link and self._settings().channels))

    def _changed(self) -> None:
        self._page.entered()
        settings = self._settings()
        self.warning.setVisible(any(url != SIMULATED for url in settings.channels.values()))
        if settings != self._shown:
            # The answer of one desk must not stand under the name of another.
            self._shown = settings
            self.worker.drop()
            self.notice.say("")
            self._list(self._known.greeting_of(settings))
        self.address.setText(settings.link or ("none" if self._page is self.no_link else "not complete yet"))
        self._enable()

    def _enable(self) -> None:
        real = self.link[0] != SIMULATED
        self.speed.setEnabled(real)
        self.test.setEnabled(real and self._complete and not self.worker.busy)
        self.use.setEnabled(self._complete)

    def _test(self) -> None:
        if self._runner.active and self._runner.run and not self._runner.run.settings.simulated:
            self.notice.say("A run on a real link is under way. Let it end, or stop it, before you test.", "finding")
            return
        settings = self._settings()
        self._known.note(settings, None)
        self._list(None)
        self.notice.say("Waiting for the device's HELLO…" if settings.link else "Waiting for the device…")
        self.worker.start(lambda task: _greet(settings, task.cancelled), self._greeted)

    def _failed(self, cause: str) -> None:
        advice = "Set the speed here to the device's." if "same --speed" in cause else self._page.advice
        if "the bus" in cause or "the adaptor" in cause:
            advice = "Check the fields of the bus and the adaptor, and that what they name is on."
        self.notice.say(f"{sentence(visible(cause))}\n{advice}", "fail")

    def _greeted(self, greeting: Greeted) -> None:
        settings, hello = self._settings(), greeting.hello
        self._known.note(settings, greeting)
        if settings.link:
            self._known.remember(*self.link)
            self.recent.setEnabled(True)
            kind = "on-board" if hello.role == "onboard" else "STM"
            what = f"a simulated {kind}" if hello.simulated else f"an {kind}"
            offered = counted(len(greeting.carriers), "signal")
            self.notice.say(f"“{visible(hello.name[:120])}” answers. It is {what}, and offers {offered}.", "pass")
        else:
            self.notice.say(f"The {' and the '.join(settings.channels)} can be opened.", "pass")
        self._list(self._known.greeting_of(settings))

    def _list(self, greeting: Greeted | None) -> None:
        if greeting:
            self.offers.show_carriers(greeting.carriers, greeting.hello.role)
        elif self.link[0] == SIMULATED:
            self.offers.withhold("The simulated devices offer every signal that the cases need.")
        else:
            self.offers.withhold("Test the link to see which signals the device takes and gives.")

    def accept(self) -> None:
        before, settings = self._workbench.settings, self._settings()
        try:
            self._workbench.set_settings(settings)
        except InputError as error:
            self.notice.say(sentence(str(error)), "fail")
            return
        if settings.link and not settings.simulated:
            self._known.remember(*self.link)
        dropped = " The faults of the simulated devices are switched off." if settings.faults != before.faults else ""
        device = "the simulated devices" if settings.simulated else f"the device on {settings.address}"
        self._workbench.said.emit(f"The next run uses {device}.{dropped}")
        super().accept()


def _greet(settings: Settings, cancelled: Callable[[], bool]) -> Greeted:
    if not settings.channels:
        hello = probe(settings.link, settings.speed, cancelled)
        return Greeted(hello, dict.fromkeys(hello.signals, "link"))
    from stmbench.session.greeting import greet_desk  # The window starts without the monitor.

    # Wires stay closed: opening one sets its line.
    unwired = replace(settings, profile=settings.profile.model_copy(update={"wires": {}}))
    greeting = greet_desk(unwired, cancelled)
    return Greeted(greeting.hello, greeting.carriers)
