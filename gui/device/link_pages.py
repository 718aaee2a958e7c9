"""One page of fields for each kind of link. Each turns its fields into a URL and back."""

import re
from collections.abc import Callable, Sequence

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QSpinBox, QWidget

from drivers import discovery
from drivers.discovery import Port
from drivers.links import SIMULATED
from gui.parts.forms import button, form, hint
from gui.parts.tasks import Worker
from gui.parts.widgets import column, label, named, row, tip


def _choice(items: Sequence[object], current: object, *, editable: bool = True) -> QComboBox:
    box = QComboBox(editable=editable, insertPolicy=QComboBox.InsertPolicy.NoInsert)
    box.addItems([str(item) for item in items])
    box.setCurrentText(str(current))
    return box


def _split(rest: str, known: dict[str, str]) -> tuple[str, dict[str, str]] | None:
    """The place and the options over their defaults. None where the page has no field for one of them."""
    place, _, query = rest.partition("?")
    pairs = [part.partition("=")[::2] for part in query.split("&") if part]
    return (place, known | dict(pairs)) if all(key in known for key, _ in pairs) else None


class LinkPage(QWidget):
    changed = Signal()
    title = ""
    advice = ""
    """What to try when the test fails."""

    def __init__(self) -> None:
        super().__init__()
        self.setAutoFillBackground(True)

    def url(self) -> str:
        raise NotImplementedError

    def take(self, url: str) -> bool:
        """Show this URL, if the fields can hold all of it."""
        raise NotImplementedError

    def entered(self) -> None:
        """The user has turned to this page."""

    def _watch(self) -> None:
        for box in self.findChildren(QComboBox):
            box.currentTextChanged.connect(self.changed)
        for edit in self.findChildren(QLineEdit):
            edit.textChanged.connect(self.changed)
        for tick in self.findChildren(QCheckBox):
            tick.toggled.connect(self.changed)


class SimulatedPage(LinkPage):
    title = "Simulated"

    def __init__(self) -> None:
        super().__init__()
        what = "The bench's own on-board and STM, in simulated time. They need no hardware, and every case runs."
        more = "Device > Faults has them make mistakes. Reports say on every page that the device was simulated."
        self.setLayout(column(label(what, wrap=True), hint(more), None, margin=10, spacing=8))

    def url(self) -> str:
        return SIMULATED

    def take(self, url: str) -> bool:
        return url.strip().lower() in (SIMULATED, "sim")


class NoLinkPage(LinkPage):
    title = "No link"
    advice = "Check the addresses of the bus and the adaptor."

    def __init__(self) -> None:
        super().__init__()
        what = "The device is reached over the bus, the test adaptor and the profile's wires alone."
        more = "All other signals go to the operator. Balise telegrams need a link."
        self.setLayout(column(label(what, wrap=True), hint(more), None, margin=10, spacing=8))

    def url(self) -> str:
        return ""

    def take(self, url: str) -> bool:
        return not url


class TcpPage(LinkPage):
    title = "TCP"
    advice = "Check that the device or its gateway is on, and listens on this address and port."
    about = (
        "The device listens and the bench connects. To practise, start a simulated one with:\n"
        "stmbench serve --role onboard --link tcp://127.0.0.1:5000"
    )

    def __init__(self) -> None:
        super().__init__()
        self.host = QLineEdit(placeholderText="Name or address of the device")
        self.port = QSpinBox(minimum=1, maximum=65535, value=5000)
        fields = form(("&Host", self.host), ("&Port", self.port))
        self.setLayout(column(fields, hint(self.about), None, margin=10, spacing=8))
        self._watch()
        self.port.valueChanged.connect(self.changed)

    def url(self) -> str:
        host = self.host.text().strip()
        if not host:
            return ""
        return f"tcp://{f'[{host}]' if host.count(':') > 1 and host[0] != '[' else host}:{self.port.value()}"

    def take(self, url: str) -> bool:
        found = re.fullmatch(r"tcp://([^/?]+):([0-9]{1,5})", url)
        if not found or not 0 < int(found[2]) < 2**16:
            return False
        self.host.setText(found[1])
        self.port.setValue(int(found[2]))
        return True


class _PortPage(LinkPage):
    """Looks for ports when it is first shown."""

    def __init__(self, find: Callable[[], list[Port]], example: str, none: str) -> None:
        super().__init__()
        self._find, self._none, self._searched = find, none, False
        self.port = _choice([], "")
        self.port.setAccessibleName("Port")
        if edit := self.port.lineEdit():
            edit.setPlaceholderText(example)
        self.found = hint()
        self.again = button("Look again", "Search for what is plugged in now", self.search)
        self.worker = Worker(self)
        self.worker.changed.connect(lambda: self.again.setEnabled(not self.worker.busy))

    def entered(self) -> None:
        if not self._searched:
            self.search()

    def search(self) -> None:
        self._searched, find = True, self._find
        self.found.setText("Looking…")
        self.worker.start(lambda _: find(), self._list)

    def _list(self, ports: list[Port]) -> None:
        typed = self.port.currentText()
        with QSignalBlocker(self):
            self.port.clear()
            self.port.addItems([port.name for port in ports])
            if typed:
                self.port.setCurrentText(typed)
        named = [f"{port.name} ({port.description})" if port.description else port.name for port in ports]
        self.found.setText(f"Found {', '.join(named[:4])}{', …' * (len(named) > 4)}" if ports else self._none)
        self.found.setToolTip(tip("\n".join(named)))
        self.changed.emit()


class SerialPage(_PortPage):
    title = "Serial"
    advice = "Check the cable, that both ends have the same baud rate and framing, and that no program holds the port."
    _DEFAULTS = {"baud": "115200", "parity": "N", "stopbits": "1", "rtscts": "0"}
    _FRAMINGS = ("8N1", "8E1", "8O1", "8N2", "8E2", "8O2")

    def __init__(self) -> None:
        none = "No serial port was found. Plug the adapter in and look again, or type the port's name."
        super().__init__(discovery.serial_ports, "COM3 or /dev/ttyUSB0", none)
        self.baud = _choice([9600, 19200, 38400, 57600, 115200, 230400, 460800, 921600], 115200)
        self.framing = _choice(self._FRAMINGS, "8N1", editable=False)
        named(self.framing, "Framing", "Data bits, parity and stop bits")
        self.flow = QCheckBox("RTS/CTS flow control")
        fields = form(
            ("Port", row((self.port, 1), self.again)),
            ("&Baud rate", self.baud),
            ("Framing", row(self.framing, self.flow, None, spacing=12)),
        )
        self.setLayout(column(fields, self.found, None, margin=10, spacing=8))
        self._watch()

    def url(self) -> str:
        port, (_, parity, stop) = self.port.currentText().strip(), tuple(self.framing.currentText())
        given = {"parity": parity, "stopbits": stop, "rtscts": str(int(self.flow.isChecked()))}
        more = "".join(f"&{key}={value}" for key, value in given.items() if value != self._DEFAULTS[key])
        return f"serial:{port}?baud={self.baud.currentText().strip()}{more}" if port else ""

    def take(self, url: str) -> bool:
        if not url.startswith("serial:") or not (found := _split(url.removeprefix("serial:"), self._DEFAULTS)):
            return False
        port, options = found
        framing = f"8{options['parity']}{options['stopbits']}"
        if framing not in self._FRAMINGS or options["rtscts"] not in ("0", "1"):
            return False
        self.port.setCurrentText(port)
        self.baud.setCurrentText(options["baud"])
        self.framing.setCurrentText(framing)
        self.flow.setChecked(options["rtscts"] == "1")
        return True


class CanPage(_PortPage):
    title = "CAN"
    advice = "Check the bit rate, the termination, and that the device receives on the identifier the bench sends on."
    _DEFAULTS = {"bitrate": "500000", "tx": "0x700", "rx": "0x708", "padding": ""}

    def __init__(self) -> None:
        none = "No CAN adapter was found. Install its driver and look again, or type INTERFACE/CHANNEL."
        super().__init__(discovery.can_interfaces, "pcan/PCAN_USBBUS1 or socketcan/can0", none)
        self.bitrate = _choice([125000, 250000, 500000, 1000000], 500000)
        self.tx = named(QLineEdit("0x700"), "Identifier that the bench sends on")
        self.rx = named(QLineEdit("0x708"), "Identifier that the bench receives on")
        self.padding = named(
            QLineEdit(placeholderText="None, or a byte such as 0xCC"), "", "Fills each CAN frame to 8 bytes"
        )
        fields = form(
            ("Adapter", row((self.port, 1), self.again)),
            ("&Bit rate", self.bitrate),
            ("Bench sends on", row(self.tx, label("and receives on"), self.rx)),
            ("Padding", self.padding),
        )
        self.setLayout(column(fields, self.found, None, margin=10, spacing=8))
        self._watch()

    def url(self) -> str:
        port, rate = self.port.currentText().strip(), self.bitrate.currentText().strip()
        options = f"bitrate={rate}&tx={self.tx.text().strip()}&rx={self.rx.text().strip()}"
        if padding := self.padding.text().strip():
            options += f"&padding={padding}"
        # The name of an adapter may hold an option already: its serial number.
        return f"can:{port}{'&' if '?' in port else '?'}{options}" if port else ""

    def take(self, url: str) -> bool:
        if not url.startswith("can:") or not (found := _split(url.removeprefix("can:"), self._DEFAULTS)):
            return False
        port, options = found
        self.port.setCurrentText(port)
        self.bitrate.setCurrentText(options["bitrate"])
        self.tx.setText(options["tx"])
        self.rx.setText(options["rx"])
        self.padding.setText(options["padding"])
        return True


class UrlPage(LinkPage):
    title = "Any URL"
    advice = "Check the URL, the cable, and that the device is on."

    def __init__(self) -> None:
        super().__init__()
        self.edit = QLineEdit(placeholderText="can:vector/0?bitrate=500000&app_name=Bench")
        what = (
            "As for --link on the command line: for options that the other pages lack, or a link that a package adds."
        )
        self.setLayout(column(form(("&URL", self.edit)), hint(what), None, margin=10, spacing=8))
        self._watch()

    def url(self) -> str:
        return self.edit.text().strip()

    def take(self, url: str) -> bool:
        self.edit.setText(url)
        return True
