"""The bench link in a CAN log, which python-can reads. Each ISO-TP transfer is one frame."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import UTC, datetime
from itertools import islice
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from core.clock import SECOND, Time
from core.errors import InputError
from core.trace.frames import Frame, FrameError, Hello, Kind
from drivers.captures.items import LATEST_TIME, Skip, sample_of
from drivers.captures.link_frames import Found, LinkFrame
from drivers.captures.text_log import text_of
from drivers.transport import cause_of

if TYPE_CHECKING:
    import can

USUAL_IDS = (0x700, 0x708)
SEARCHED = 100_000
"""So many CAN frames are searched for a HELLO."""
_SIGNS = {
    "candump": re.compile(r"^\s*\(\d+\.\d+\)\s+\S+\s+[0-9a-f]{3,8}#", re.IGNORECASE | re.MULTILINE),
    "ASC": re.compile(r"^base\s+(hex|dec)\b", re.IGNORECASE | re.MULTILINE),
    "TRC": re.compile(r"\A\s*;(\$FILEVERSION|#{10})"),
    "CSV": re.compile(r"\Atimestamp,arbitration_id,"),
}
_SINGLE, _FIRST, _CONSECUTIVE = 0, 1, 2


def can_kind(path: Path, head: bytes, text: str) -> str:
    """By the first bytes, and the same as text. Empty for what is no CAN log."""
    if head.startswith(b"LOGG"):
        return "BLF"
    if head.startswith(b"MDF ") or (head.startswith(b"SQLite format 3") and path.suffix.lower() == ".db"):
        return path.suffix.upper().lstrip(".") or "MF4"
    return next((kind for kind, sign in _SIGNS.items() if sign.search(text)), "")


def _messages(file: IO[bytes], path: Path, kind: str) -> Iterator["can.Message | Skip"]:
    import can  # It takes long to load, and most imports do without it.

    readers: dict[str, Any] = {"candump": can.CanutilsLogReader, "TRC": can.TRCReader, "CSV": can.CSVReader}
    text = text_of(file) if kind in _SIGNS else None
    number, again = 0, True
    while again:
        again = False
        try:
            reader: Iterable[can.Message]
            if text is None:
                reader = can.BLFReader(file) if kind == "BLF" else can.LogReader(path)  # type: ignore[arg-type]
            else:
                reader = can.ASCReader(text, relative_timestamp=False) if kind == "ASC" else readers[kind](text)
            for message in reader:
                number += 1
                yield message
        except (OSError, EOFError):
            raise
        except Exception as error:  # Its readers raise whatever a damaged line leads to.
            if not number and kind != "candump":
                raise InputError(f"python-can cannot read {path.name}: {cause_of(error)}") from None
            number, again = number + 1, kind == "candump"  # Only those lines can be read without the ones before.
            reason = "python-can cannot read it" + ("" if again else ", nor the rest of the file")
            yield Skip(None, number, reason, cause_of(error), lost=True)


@dataclass(slots=True)
class _Transfer:
    size: int
    data: bytes
    index: int = 1


class _IsoTp:
    """Overhears one identifier. can-isotp is no use here, as it takes part in a transfer and runs on the real clock."""

    def __init__(self) -> None:
        self.open: _Transfer | None = None
        self._broken = False

    def feed(self, data: bytes) -> Iterator[bytes | str]:
        """A frame when it is whole, or what went wrong."""
        kind, low = divmod(data[0], 16)
        if kind in (_SINGLE, _FIRST) and len(data) > 1:
            if self.open:
                yield "an ISO-TP transfer broke off before it"
            self.open, self._broken = None, False
            if kind == _FIRST:
                self.open = _Transfer(low << 8 | data[1], data[2:])
            else:
                yield data[1 : 1 + low] if low else data[2 : 2 + data[1]]
        elif kind == _CONSECUTIVE and self.open and low == self.open.index % 16:
            transfer = self.open
            transfer.data, transfer.index = transfer.data + data[1:], transfer.index + 1
            if len(transfer.data) >= transfer.size:
                self.open = None
                yield transfer.data[: transfer.size]
        elif kind == _CONSECUTIVE and not self._broken:
            self.open, self._broken = None, True
            yield "a part of its ISO-TP transfer is missing"


def _has_data(message: "can.Message") -> bool:
    return bool(message.data) and not message.is_error_frame and not message.is_remote_frame


def find_ids(file: IO[bytes], path: Path, kind: str) -> tuple[int, ...]:
    """The identifiers of the bench and of the device: those that say HELLO, or else the usual ones."""
    transfers: dict[int, _IsoTp] = {}
    roles: dict[bool, int] = {}
    for message in islice(_messages(file, path, kind), SEARCHED):
        if isinstance(message, Skip) or not _has_data(message):
            continue
        for data in transfers.setdefault(message.arbitration_id, _IsoTp()).feed(bytes(message.data)):
            if isinstance(data, bytes) and data[:1] == bytes((Kind.HELLO,)):
                try:
                    roles.setdefault(Hello.parse(Frame.from_bytes(data)).role == "bench", message.arbitration_id)
                except FrameError:
                    continue
        if len(set(roles.values())) == 2:
            return roles[True], roles[False]
    if not transfers.keys().isdisjoint(USUAL_IDS):
        return USUAL_IDS
    seen = ", ".join(f"{each:#x}" for each in sorted(transfers)[:8]) or "none"
    raise InputError(f"{path.name}: it is not clear which identifiers carry the link (seen: {seen}); give --can-ids")


def _time_of(message: "can.Message", kind: str) -> Time | None:
    if not 0 <= message.timestamp < LATEST_TIME / SECOND:
        return None
    seconds = message.timestamp
    if kind == "ASC" and seconds > 10**8:  # python-can has read the file's date in this computer's zone.
        seconds = datetime.fromtimestamp(seconds).replace(tzinfo=UTC).timestamp()
    return round(seconds * SECOND)


def read_can_log(file: IO[bytes], path: Path, kind: str, ids: tuple[int, ...]) -> Iterator[Found]:
    transfers = {each: _IsoTp() for each in ids}
    others: Counter[str] = Counter()
    first: dict[str, int] = {}
    number = 0
    for number, message in enumerate(_messages(file, path, kind), 1):
        if isinstance(message, Skip):
            yield message
        elif (time := _time_of(message, kind)) is None:
            yield Skip(None, number, "its time cannot be read", lost=True)
        elif _has_data(message) and message.arbitration_id in transfers:
            by_bench, data = message.arbitration_id == ids[0], bytes(message.data)
            for found in transfers[message.arbitration_id].feed(data):
                if isinstance(found, bytes):
                    yield LinkFrame(time, number, found, None, by_bench, by_bench)
                else:
                    yield Skip(time, number, found, sample_of(data), lost=True)
        else:
            reason = "it has another identifier" if _has_data(message) else "it is an error frame, or has no data"
            others[reason] += 1
            first.setdefault(reason, number)
    if any(each.open for each in transfers.values()):
        yield Skip(None, number, "the file ends within an ISO-TP transfer", lost=True)
    for reason, amount in others.items():
        yield Skip(None, first[reason], reason, amount=amount)
