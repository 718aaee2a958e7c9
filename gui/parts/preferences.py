"""What the window remembers between two starts. A value that cannot be read counts as not set."""

import json
from typing import TypeVar

from PySide6.QtCore import QByteArray, QSettings

from testdb.disk import data_folder

FORMAT = 1
T = TypeVar("T")


class Preferences:
    def __init__(self) -> None:
        self._store = QSettings(str(data_folder() / "window.ini"), QSettings.Format.IniFormat)

    def get(self, key: str, default: T) -> T:
        """Plain JSON data, of the same type as `default`."""
        try:
            value = json.loads(str(self._store.value(key)))
        except (ValueError, RecursionError):
            return default
        return value if isinstance(value, type(default)) else default

    def set(self, key: str, value: object) -> None:
        self._store.setValue("format", FORMAT)
        self._store.setValue(key, json.dumps(value))

    def texts(self, key: str) -> list[str]:
        return [each for each in self.get(key, list[object]()) if isinstance(each, str)]

    def state(self, key: str) -> QByteArray:
        """What one of Qt's saveState methods gave. Empty if there is none."""
        return QByteArray.fromBase64(self.get(f"layout/{key}", "").encode("ascii", "ignore"))

    def set_state(self, key: str, state: QByteArray) -> None:
        self.set(f"layout/{key}", bytes(state.toBase64().data()).decode("ascii"))

    def forget_layout(self) -> None:
        self._store.remove("layout")

    def save(self) -> None:
        self._store.sync()
