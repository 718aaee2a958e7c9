"""Asks which bus to listen to."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QTabWidget, QWidget

from core.errors import InputError
from core.layers.stations import parse_sap
from drivers.bus import bus_back_end, rs485
from gui.device.link_pages import LinkPage, SerialPage, TcpPage
from gui.logs.fields import SAPS_EXAMPLE, SAPS_TIP, read_saps
from gui.parts.forms import Dialog, Notice, button, form, hint, sentence
from gui.parts.preferences import Preferences
from gui.parts.widgets import column, named, row
from stmbench.logs.jobs import Listen

PROMISE = (
    "The bench only listens, and never sends a byte. No real adapter or gateway was tried. This is for the "
    "laboratory: the bench must never be on the bus of a train in service."
)


class _AdapterPage(SerialPage):
    title = "RS-485 adapter"
    _DEFAULTS = SerialPage._DEFAULTS | {"baud": str(rs485.BAUD), "parity": "E"}

    def __init__(self) -> None:
        super().__init__()
        self.baud.addItem(self._DEFAULTS["baud"])
        self.baud.setCurrentText(self._DEFAULTS["baud"])
        self.framing.setCurrentText("8E1")
        self.flow.hide()  # It would raise RTS, which switches many adapters' transmitters on.


class _GatewayPage(TcpPage):
    title = "Gateway (TCP)"
    about = "The bench connects to the gateway, which passes whole FDL frames on with nothing around them."


class _OtherPage(LinkPage):
    title = "Other"

    def __init__(self) -> None:
        super().__init__()
        self.text = QLineEdit(placeholderText="SCHEME:...")
        about = hint("A bus that a plug-in adds, such as a PROFIBUS card.")
        self.setLayout(column(form(("&URL", self.text)), about, None, margin=10, spacing=8))

    def url(self) -> str:
        return self.text.text().strip()

    def take(self, url: str) -> bool:
        self.text.setText(url)
        return bool(url)


class ListenDialog(Dialog):
    chosen = Signal(Listen)

    def __init__(self, parent: QWidget, preferences: Preferences) -> None:
        super().__init__(parent, "Listen to a bus", 600, 340)
        self._preferences = preferences
        self.adapter, self.gateway = _AdapterPage(), _GatewayPage()
        self._pages: list[LinkPage] = [self.adapter, self.gateway, _OtherPage()]
        self.tabs = named(QTabWidget(), "Kind of bus")
        for page in self._pages:
            self.tabs.addTab(page, page.title)
        last = preferences.get("listen/bus", "")
        self.tabs.setCurrentIndex(next((index for index, page in enumerate(self._pages) if page.take(last)), 0))
        self.tabs.currentChanged.connect(lambda index: self._pages[index].entered())
        self._pages[self.tabs.currentIndex()].entered()
        self.saps = QLineEdit(preferences.get("listen/saps", ""), placeholderText=SAPS_EXAMPLE)
        self.saps.setToolTip(SAPS_TIP)
        self.promise, self.notice = Notice(), Notice()
        self.go = button("Listen", "Record and judge the bus until you press Stop", self._listen, default=True)
        foot = row(None, self.go, button("Cancel", "Do not listen", self.reject))
        saps = form(("&Implementers' SAPs", self.saps))
        self.setLayout(column(self.promise, (self.tabs, 1), saps, self.notice, foot, margin=12, spacing=10))
        self.promise.say(PROMISE)

    def _listen(self) -> None:
        url = self._pages[self.tabs.currentIndex()].url()
        try:
            if not url:
                raise InputError("say where the bus is first")
            bus_back_end(url).check(url)
            saps = dict(parse_sap(f"{sap}={function}") for sap, function in read_saps(self.saps.text()).items())
        except InputError as error:
            self.notice.say(sentence(str(error)), "fail")
            return
        self._preferences.set("listen/bus", url)
        self._preferences.set("listen/saps", self.saps.text())
        self.accept()
        self.chosen.emit(Listen(url, saps))
