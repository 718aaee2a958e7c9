"""The signals of a device, grouped by the channel that carries each."""

from collections.abc import Iterable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTreeWidgetItem

from core.language import visible
from core.signals.catalogue import SIGNALS, STM_SIGNALS
from gui.parts.forms import fit_columns
from gui.parts.theme import colours, styled
from gui.parts.widgets import Tree, tip

_GROUPS = {"link": "On the link", "adaptor": "On the test adaptor", "wire": "On the profile's wires"}
_BY_RECORDER = {"dmi_status": "symbols", "dmi_texts": "system status messages"}


def link_carriers(listed: Iterable[str], wires: Iterable[str]) -> dict[str, str]:
    """Of a desk that is only a link, with the signals that its HELLO lists."""
    return dict.fromkeys(wires, "wire") | dict.fromkeys(listed, "link")


class SignalList(Tree):
    def __init__(self, name: str) -> None:
        super().__init__(name, ["Signal", "Interface", "Direction", "Meaning"])
        fit_columns(self, 3)

    def withhold(self, why: str) -> None:
        self.clear()
        self.empty = why
        self.viewport().update()

    def show_carriers(self, carriers: Mapping[str, str], role: str) -> None:
        self.clear()
        for channel, title in _GROUPS.items():
            self._group(title, [name for name in SIGNALS if carriers.get(name) == channel], expanded=True)
        self._group("Unknown to the bench, and passed over", [name for name in carriers if name not in SIGNALS])
        wanted = STM_SIGNALS if role == "stm" else SIGNALS.keys() - {"national"}
        lacking = [name for name in SIGNALS if name in wanted and name not in carriers]
        recorded = _BY_RECORDER if carriers.get("jru") == "adaptor" else {}
        notes = {name: f"indirect: the recorder shows its {what}" for name, what in recorded.items()}
        self._group("Not offered: asked of the operator if a case needs it", lacking, notes=notes)

    def _group(self, title: str, names: list[str], *, expanded: bool = False, notes: Mapping[str, str] = {}) -> None:
        if not names:
            return
        group = QTreeWidgetItem(self, [f"{title} ({len(names)})"])
        group.setFirstColumnSpanned(True)
        group.setFont(0, styled(self.font(), bold=True))
        group.setExpanded(expanded or self.topLevelItemCount() == 1)
        for name in names:
            texts = [visible(name[:60])]
            if signal := SIGNALS.get(name):
                direction = "from the device" if signal.output else "to the device"
                texts += [signal.interface, direction, notes.get(name, signal.meaning)]
            item = QTreeWidgetItem(group, texts)
            item.setData(3, Qt.ItemDataRole.ForegroundRole, colours().faint)
            item.setToolTip(3, tip(texts[-1]))
