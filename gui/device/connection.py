"""Device > Connection: choose the link and the other channels, test them, and see what the device offers."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QDoubleSpinBox, QLineEdit, QMenu, QSizePolicy, QTabWidget, QWidget

from core.errors import InputError
from core.language import visible
from drivers.links import MAX_SPEED, MIN_SPEED, SIMULATED
from gui.device.known import Greeted, KnownDevices
from gui.device.link_pages import CanPage, LinkPage, NoLinkPage, SerialPage, SimulatedPage, TcpPage, UrlPage
from gui.device.probe_view import ProbeView
from gui.parts.forms import Dialog, Notice, button, form, menu_button, sentence
from gui.parts.widgets import ElidedLabel, column, entry, label, named, row
from gui.running.runner import Runner
from gui.workbench import Workbench
from stmbench.session.probe.report import Attempt, ProbeReport
from stmbench.session.settings import Settings

_SPEED_TIP = "Runs the link's clock this many times as fast. Hardware needs 1, and a served device its own --speed."
_BUS_TIP = "Carries the STM traffic with both safety layers, through a gateway that holds the PROFIBUS token"
_ADAPTOR_TIP = "Carries power, the train's inputs, odometry, brake commands and juridical records (SUBSET-094)"
_TEST_TIP = "Try each channel, the power, the version on each SAP, a mode change, the brake and a balise"
_LABORATORY = (
    "For the laboratory only. The bench has no safety integrity, and must never be on the bus of a train in service "
    "(SUBSET-035 6.2.1.2)."
)


class _SpeedBox(QDoubleSpinBox):
    def textFromValue(self, value: float) -> str:
        return f"{value:g}".replace(".", self.locale().decimalPoint())


class ConnectionDialog(Dialog):
    def __init__(self, parent: QWidget, workbench: Workbench, runner: Runner, known: KnownDevices) -> None:
        super().__init__(parent, "Connection to the device", 820, 700)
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
        self.test = button("&Test the link", _TEST_TIP, self._test)
        self.notice = Notice()
        self.probe = ProbeView(workbench, runner)
        self.offers = self.probe.offers
        example = "None, or tcp://HOST:PORT, serial:PORT or sim:"
        self.bus = named(QLineEdit(workbench.settings.bus, placeholderText=example), "", _BUS_TIP)
        self.adaptor = named(QLineEdit(workbench.settings.adaptor, placeholderText=example), "", _ADAPTOR_TIP)
        self.warning = Notice()
        self.warning.say(_LABORATORY, "finding")
        channels = form(("STM b&us", self.bus), ("Test &adaptor", self.adaptor))
        self.use = button("Use this link", "The next run goes over this link", self.accept, default=True)
        cancel = button("Cancel", "Keep the link as it is", self.reject)
        line = row(label("Link:"), (self.address, 1), label("Speed"), self.speed, self.test)
        foot = row(self.recent, self.probe.save, None, self.use, cancel)
        self.setLayout(
            column(self.tabs, channels, self.warning, line, self.notice, (self.probe, 1), foot, margin=10, spacing=8)
        )

        self.probe.changed.connect(self._probed)
        self.probe.failed.connect(lambda cause: self.notice.say(sentence(cause), "fail"))
        self.finished.connect(self.probe.stop)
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
            self.probe.drop()
            self.notice.say("")
            self._list(self._known.greeting_of(settings))
        self.address.setText(settings.link or ("none" if self._page is self.no_link else "not complete yet"))
        self._enable()

    def _enable(self) -> None:
        real = self.link[0] != SIMULATED
        self.speed.setEnabled(real)
        self.test.setEnabled(self._complete and not self.probe.busy)
        self.use.setEnabled(self._complete)

    def _test(self) -> None:
        if self._runner.active:
            self.notice.say("A run is under way. Let it end, or stop it, before you test.", "finding")
            return
        settings = self._settings()
        try:
            settings.check()
        except InputError as error:
            self.notice.say(sentence(str(error)), "fail")
            return
        self._known.note(settings, None)
        self._list(None)
        self.notice.say("Waiting for the device's HELLO…" if settings.link else "Waiting for the device…")
        self.probe.start(settings)
        self._enable()

    def _probed(self) -> None:
        report, settings = self.probe.report, self._settings()
        self._enable()
        if report.hello and not settings.simulated:
            self._list(Greeted(report.hello, report.carriers))
            if settings.link and not self.probe.busy:
                self._known.remember(*self.link)
                self.recent.setEnabled(True)
        if self.probe.busy:
            if report.hello:
                self.notice.say(f"Trying: {report.trying}…" if report.trying else "Working out the executions…")
        elif report.hello is None and (failures := report.having("fails")):
            self._list(None)
            self._unreachable(failures[0])
        elif report.attempts:
            self.notice.say(_conclusion(report), "fail" if report.having("fails") else "pass")
        else:
            self.notice.say("")

    def _unreachable(self, attempt: Attempt) -> None:
        advice = self._page.advice if attempt.step == "link" else attempt.advice
        if "same --speed" in attempt.seen:
            advice = "Set the speed here to the device's."
        self.notice.say(f"{visible(attempt.seen)}\n{advice}", "fail")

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


def _conclusion(report: ProbeReport) -> str:
    text = report.summary
    if report.executions:
        automatic, by_hand = (len(report.executions[kind]) for kind in ("automatic", "operator"))
        text += f" Automatic executions: {automatic}. With an operator: {by_hand}."
    return text
