"""The composer's favourite messages, kept in the user's data folder."""

from dataclasses import dataclass, field
from pathlib import Path

from core.errors import InputError
from core.trace.frames import Frame, Kind
from testdb.disk import cause, changing, data_folder
from testdb.recording.documents import read_document, write_document

KIND, FORMAT = "favourites", 1
MOST = 500


@dataclass(frozen=True, slots=True)
class Favourite:
    name: str
    hex: str
    balise: bool = False
    nid_stm: int = 0
    sap: int = 0

    @classmethod
    def of(cls, name: str, frame: Frame) -> "Favourite":
        return cls(name, frame.payload.hex(" "), frame.kind == Kind.BALISE, frame.nid_stm, frame.sap)

    @property
    def frame(self) -> Frame:
        payload = bytes.fromhex(self.hex)
        return Frame.balise(payload) if self.balise else Frame.data(self.nid_stm, self.sap, payload)


@dataclass(frozen=True, slots=True)
class _File:
    favourites: list[Favourite] = field(default_factory=list)


def favourites_path() -> Path:
    return data_folder() / "favourites.json"


def read_favourites(path: Path | None = None) -> list[Favourite]:
    """Raises InputError."""
    path = path or favourites_path()
    found = read_document(path, KIND, FORMAT, _File).favourites if path.exists() else []
    for each in found:
        try:
            each.frame.to_bytes()
        except ValueError as error:
            raise InputError(f"{path} is damaged: favourite {each.name!r}: {error}") from None
    return found


def change_favourite(name: str, frame: Frame | None) -> list[Favourite]:
    """Keep a frame under this name, or with None remove it. A file that cannot be read is left alone."""
    path = favourites_path()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make {path.parent}: {cause(error)}") from None
    with changing(path):
        kept = [each for each in read_favourites(path) if each.name != name]
        if frame is not None:
            if len(kept) >= MOST:
                raise InputError(f"there are {MOST} favourites, which is the most: remove one first")
            kept = sorted([*kept, Favourite.of(name, frame)], key=lambda each: each.name.casefold())
        write_document(path, KIND, FORMAT, _File(kept))
    return kept
