"""The Help menu's dialogs."""

from collections.abc import Iterable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QLineEdit, QMessageBox, QTreeWidgetItem, QWidget

from core.language.names import State
from core.version import VERSION
from gui.parts.theme import icon
from gui.parts.widgets import Tree, button_box, column, drop_icons, named, tip

ABOUT = f"""STM Bench {VERSION}

Runs the test cases of UNISIG SUBSET-074-2 against an ETCS on-board or an STM.

It is not a certified test facility, and its verdicts are no certificate of conformity. \
It has not been tried on real hardware."""

GLOSSARY = {
    "BIU": "Brake Interface Unit: the on-board function through which an STM commands the brakes",
    "BTM": "Balise Transmission Module: reads the balises in the track",
    "Close call": "A measured time that is nearer to its limit than the uncertainty of the measurement",
    State.CO: "STM state Configuration: the STM takes its configuration data",
    State.CS: "STM state Cold Standby: ready, with its trackside reception off",
    "C-CS, U-CS": "The conditional and the unconditional order to go to Cold Standby",
    State.DA: "STM state Data Available: the STM is active and supervises the train",
    State.DE: "STM state Data Entry: the STM asks for its Specific NTC Data",
    "DMI": "Driver Machine Interface: the driver's display",
    "EB, SB": "Emergency brake and service brake. As a mode, SB is Stand By",
    "ERROR": "Verdict: the link was lost, or the bench is at fault",
    "ETCS": "European Train Control System",
    "Execution": "One procedure of a case, for one side and in one variant",
    State.FA: "STM state Failure",
    "FAIL": "Verdict: an output was missing, late, early, wrong or forbidden",
    "FFFIS": "Form Fit Functional Interface Specification",
    "Finding": "A rule of SUBSET-035 or SUBSET-058 that the protocol monitor saw broken, whatever the case tests",
    "FS, LS, OS, SR": "Modes Full Supervision, Limited Supervision, On Sight and Staff Responsible",
    State.HS: "STM state Hot Standby: receives from the trackside, but does not supervise",
    "Identity": "A functional identity of SUBSET-074-2: a group of cases on one subject",
    "INCONCLUSIVE": "Verdict: nothing was proven, as when the start was not reached or the run was stopped",
    "JRU": "Juridical recording: the on-board's record of what happened",
    "KER": "The KVB, Ebicab and RSDD family of national systems, whose STMs may share the ETCS antenna",
    "L0 to L3": "The ETCS levels",
    "NID_STM": "The number that names an STM",
    "NL, SH, SL": "Modes Non Leading, Shunting and Sleeping",
    "NOT APPLICABLE": "Verdict: the profile rules the case out for this device",
    State.NP: "STM state, and mode, No Power",
    "NTC": "National Train Control: a national system, and the level in which it supervises",
    "PASS": "Verdict: every expectation was observed and met",
    State.PO: "STM state Power On",
    "PROF": "PROFIBUS: in the step tables, the interface that carries the messages",
    "Profile": "What the supplier declares about a device: delays, options and wiring",
    "SAP": "Service access point: picks the on-board function that a connection leads to",
    "SN, UN": "Modes National System and Unfitted",
    "STM": "Specific Transmission Module: connects a national system to the ETCS on-board",
    "STM-n": "Packet number n of SUBSET-058",
    "T0, T1, …": "Named instants of a case. T0 is the input of its first step",
    "TIU": "Train Interface Unit",
    "TR, PT": "Modes Trip and Post Trip",
    "Ts": "A delay that the supplier declares in the profile",
}


class ListDialog(QDialog):
    """A searchable table to read."""

    def __init__(self, parent: QWidget, title: str, columns: list[str], lines: Iterable[Iterable[str]]) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.search = named(QLineEdit(placeholderText="Search", clearButtonEnabled=True), "Search")
        self.tree = Tree(title, columns, "Nothing matches the search.")
        self.tree.setRootIsDecorated(False)
        self.tree.setAlternatingRowColors(True)
        self.items = [QTreeWidgetItem(self.tree, list(line)) for line in lines]
        for item in self.items:
            item.setToolTip(len(columns) - 1, tip(item.text(len(columns) - 1)))
        for index in range(len(columns) - 1):
            self.tree.resizeColumnToContents(index)
        buttons = button_box(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        self.search.textChanged.connect(self._search)
        self.setLayout(column(self.search, self.tree, buttons, margin=10, spacing=8))
        self.resize(min(820, parent.width() - 40), min(560, parent.height() - 40))

    def _search(self, text: str) -> None:
        for item in self.items:
            item.setHidden(
                not any(text.casefold() in item.text(index).casefold() for index in range(item.columnCount()))
            )


def show_glossary(parent: QWidget) -> None:
    ListDialog(parent, "Glossary", ["Term", "Meaning"], GLOSSARY.items()).show()


def show_about(parent: QWidget) -> None:
    box = QMessageBox(QMessageBox.Icon.NoIcon, "About STM Bench", ABOUT, QMessageBox.StandardButton.Close, parent)
    drop_icons(box)
    box.setIconPixmap(icon("stmbench").pixmap(64))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()
