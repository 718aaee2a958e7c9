"""Device > Connection: choose the link, test it, and see what the device offers."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDoubleSpinBox, QMenu, QSizePolicy, QTabWidget, QTreeWidgetItem, QWidget

from core.errors import InputError
from core.language import visible
from core.language.text import counted
from core.signals.catalogue import SIGNALS
from core.trace.frames import Hello
from drivers.discovery import probe
from drivers.links import MAX_SPEED, MIN_SPEED, SIMULATED, check_url
from gui.device.known import KnownDevices
from gui.device.link_pages import CanPage, LinkPage, SerialPage, SimulatedPage, TcpPage, UrlPage
from gui.parts.forms import Dialog, Notice, button, fit_columns, menu_button, sentence
from gui.parts.tasks import Worker
from gui.parts.theme import colours, styled
from gui.parts.widgets import ElidedLabel, Tree, column, entry, label, named, row
from gui.running.runner import Runner
from gui.workbench import Workbench

_SPEED_TIP = "Runs the link's clock this many times as fast. Hardware needs 1, and a served device its own --speed."


class _SpeedBox(QDoubleSpinBox):
    def textFromValue(self, value: float) -> str:
        return f"{value:g}".replace(".", self.locale().decimalPoint())


class ConnectionDialog(Dialog):
    def __init__(self, parent: QWidget, workbench: Workbench, runner: Runner, known: KnownDevices) -> None:
        super().__init__(parent, "Connection to the device", 680, 580)
        self._workbench, self._runner, self._known = workbench, runner, known
        self._shown: tuple[str, float] | None = None
        self.tcp, self.serial, self.can, self.other = TcpPage(), SerialPage(), CanPage(), UrlPage()
        self.pages: list[LinkPage] = [SimulatedPage(), self.tcp, self.serial, self.can, self.other]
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
        self.offers = Tree("What the device offers", ["Signal", "Interface", "Direction", "Meaning"])
        fit_columns(self.offers, 3)
        self.use = button("Use this link", "The next run goes over this link", self.accept, default=True)
        cancel = button("Cancel", "Keep the link as it is", self.reject)
        line = row(label("Link:"), (self.address, 1), label("Speed"), self.speed, self.test)
        foot = row(self.recent, None, self.use, cancel)
        self.setLayout(column(self.tabs, line, self.notice, (self.offers, 1), foot, margin=10, spacing=8))

        self.worker = Worker(self)
        self.worker.changed.connect(self._enable)
        self.worker.failed.connect(self._failed)
        self.finished.connect(self.worker.drop)
        self.take(workbench.settings.link, workbench.settings.speed)
        for signal in (self.tabs.currentChanged, self.speed.valueChanged, *(each.changed for each in self.pages)):
            signal.connect(self._changed)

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

    def _changed(self) -> None:
        self._page.entered()
        if self.link != self._shown:
            # The answer of one link must not stand under the name of another.
            self._shown = url, _ = self.link
            self.worker.drop()
            self.address.setText(url or "not complete yet")
            self.notice.say("")
            self._list(self._known.hellos.get(url))

    def _enable(self) -> None:
        url = self.link[0]
        self.speed.setEnabled(url != SIMULATED)
        self.test.setEnabled(url not in ("", SIMULATED) and not self.worker.busy)
        self.use.setEnabled(bool(url))

    def _test(self) -> None:
        if self._runner.active and self._runner.run and not self._runner.run.settings.simulated:
            self.notice.say("A run on a real link is under way. Let it end, or stop it, before you test.", "finding")
            return
        url, speed = self.link
        self._known.hellos.pop(url, None)
        self._list(None)
        self.notice.say("Waiting for the device's HELLO…")
        self.worker.start(lambda task: probe(url, speed, task.cancelled), self._greeted)

    def _failed(self, cause: str) -> None:
        advice = "Set the speed here to the device's." if "same --speed" in cause else self._page.advice
        self.notice.say(f"{sentence(visible(cause))}\n{advice}", "fail")

    def _greeted(self, hello: Hello) -> None:
        self._known.hellos[self.link[0]] = hello
        self._known.remember(*self.link)
        self.recent.setEnabled(True)
        kind = "on-board" if hello.role == "onboard" else "STM"
        what = f"a simulated {kind}" if hello.simulated else f"an {kind}"
        offered = counted(len(hello.signals), "signal")
        self.notice.say(f"“{visible(hello.name[:120])}” answers. It is {what}, and offers {offered}.", "pass")
        self._list(hello)

    def _list(self, hello: Hello | None) -> None:
        self.offers.clear()
        self.offers.empty = (
            "The simulated devices offer every signal that the cases need."
            if self.link[0] == SIMULATED
            else "Test the link to see which signals the device takes and gives."
        )
        if hello:
            wires, offered = self._workbench.settings.profile.wires, list(dict.fromkeys(hello.signals))
            others = [name for name in SIGNALS if name not in offered]
            self._group("On the link", [name for name in offered if name in SIGNALS])
            self._group("On the profile's wires", [name for name in others if name in wires])
            self._group("Unknown to the bench, and passed over", [name for name in offered if name not in SIGNALS])
            self._group("Not offered: asked of the operator if a case needs it", [n for n in others if n not in wires])
        self.offers.viewport().update()

    def _group(self, title: str, names: list[str]) -> None:
        if not names:
            return
        group = QTreeWidgetItem(self.offers, [f"{title} ({len(names)})"])
        group.setFirstColumnSpanned(True)
        group.setFont(0, styled(self.font(), bold=True))
        group.setExpanded(self.offers.topLevelItemCount() == 1 or title.startswith("On the"))
        for name in names:
            texts = [visible(name[:60])]
            if signal := SIGNALS.get(name):
                texts += [signal.interface, "from the device" if signal.output else "to the device", signal.meaning]
            QTreeWidgetItem(group, texts).setData(3, Qt.ItemDataRole.ForegroundRole, colours().faint)

    def accept(self) -> None:
        (url, speed), settings = self.link, self._workbench.settings
        faults = settings.faults if url == SIMULATED else ()
        try:
            check_url(url)
            self._workbench.set_settings(replace(settings, link=url, speed=speed, faults=faults))
        except InputError as error:
            self.notice.say(sentence(str(error)), "fail")
            return
        if not self._workbench.settings.simulated:
            self._known.remember(url, speed)
        dropped = " The faults of the simulated devices are switched off." if faults != settings.faults else ""
        device = "the simulated devices" if self._workbench.settings.simulated else f"the device on {url}"
        self._workbench.said.emit(f"The next run uses {device}.{dropped}")
        super().accept()
