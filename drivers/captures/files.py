"""Find out what kind of capture a file is, and read it."""

import gzip
import hashlib
import io
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import IO, cast

from core.clock import MS, Time
from core.errors import InputError
from core.layers import stations
from core.trace.frames import SIDE_NAMES
from drivers.bus.rs485 import BAUD
from drivers.captures import can_log
from drivers.captures.guess import Preview, preview
from drivers.captures.items import Captured, Clock, Item, LinkTraffic, Skip
from drivers.captures.layout import LAYERS, Layout
from drivers.captures.link_frames import attribute
from drivers.captures.packet_log import PacketLog, reading_of
from drivers.captures.pcap import pcap_kind
from drivers.captures.streams import Framing, framing_of, read_raw
from drivers.captures.text_log import read_text_log, text_of
from drivers.captures.times import clock_of_number
from testdb.disk import cause

LARGEST_FILE = 16 * 2**30
"""Also after unpacking."""
_HEAD = 2**16
_GZIP = b"\x1f\x8b\x08"
_NOT_CAPTURES = {
    b"PK\x03\x04": "a workbook or a ZIP file; save the sheet as CSV, or unpack the log",
    b"\xd0\xcf\x11\xe0": "a workbook; save the sheet as CSV",
    b"SQLite format 3\0": "a recording or another database; a recording opens without an import",
}


@dataclass(slots=True)
class CaptureFile:
    """A file whose kind is known. It is plain data, so it can be handed to another process."""

    path: Path
    size: int
    kind: str
    """One of "packets", "can", "raw" and "text"."""
    variety: str
    """Within its kind: "pcapng", "BLF", "fdl"."""
    layout: Layout
    """What was given, with all that has been guessed."""
    clock: Clock = "none"
    first: Time = 0
    """The time of its first frame."""
    resolution: Time = 0
    uncertainty: Time | None = None
    """Of its times, where the file itself states it."""
    remarks: list[str] = field(default_factory=list)
    only_sender: str = ""
    """For a log of messages that shows one side alone."""
    preview: Preview | None = None
    """Of a text log."""
    question: str = ""
    """Why it cannot be imported until its layout is corrected."""

    @property
    def form(self) -> str:
        if self.kind == "text":
            return f"text log of {LAYERS.get(self.layout.layer, 'unknown bytes')}"
        if self.kind == "raw":
            return "raw bytes of PROFIBUS" if self.variety == "fdl" else "raw bytes of the bench link"
        return f"CAN log, {self.variety}" if self.kind == "can" else self.variety

    def place(self, number: int) -> str:
        words = {"packets": "packet", "can": "CAN frame", "raw": "the bytes near offset", "text": "line"}
        return f"{words[self.kind]} {number}" if number or self.kind == "raw" else "the end"

    def sha256(self, stopped: Callable[[], bool] = lambda: False) -> str:
        """Of the `size` bytes that are read, also where the file is still growing. Empty if stopped."""
        digest = hashlib.sha256()
        with _failures(self.path), _Bounded(self.path, self.size) as file:
            while data := file.read(2**22):
                if stopped():
                    return ""
                digest.update(data)
        return digest.hexdigest()

    def items(self, done: Callable[[int], None] = lambda _: None) -> Iterator[Item]:
        """Raises InputError. `done` is told how many bytes of the file have been read, and may raise to end it."""
        with _opened(self.path, self.size, done) as file:
            try:
                yield from self._items(file)
            except (EOFError, zlib.error, gzip.BadGzipFile):
                yield Skip(None, 0, "the packed file is cut short or damaged", lost=True)

    def _items(self, file: IO[bytes]) -> Iterator[Item]:
        layout = self.layout
        if self.kind == "text":
            return read_text_log(file, self.path.name, layout)
        if self.kind == "packets":
            return attribute(PacketLog(self.path.name, layout.port).read(file))
        if self.kind == "can":
            return attribute(can_log.read_can_log(file, self.path, self.variety, layout.can_ids))
        return attribute(read_raw(file, cast(Framing, self.variety), layout.baud or BAUD))


class _Bounded(io.FileIO):
    """A file up to the size that it had when it was examined."""

    def __init__(self, path: Path, size: int, done: Callable[[int], None] = lambda _: None) -> None:
        super().__init__(path)
        self._size, self._done = size, done

    def read(self, size: int | None = -1) -> bytes:
        left = max(0, self._size - self.tell())
        return super().read(left if size is None or size < 0 else min(size, left))

    def readinto(self, buffer: memoryview) -> int:  # type: ignore[override]
        self._done(self.tell())
        return super().readinto(buffer[: max(0, self._size - self.tell())]) or 0


class _Unpacked(gzip.GzipFile):
    def read1(self, size: int = -1) -> bytes:
        self._check()
        return super().read1(size)

    def read(self, size: int | None = -1) -> bytes:
        self._check()
        return super().read(size)

    _reads = 0

    def _check(self) -> None:
        self._reads += 1
        if self._reads % 256 == 0 and self.tell() > LARGEST_FILE:
            raise InputError(f"{self.name} unpacks to more than {LARGEST_FILE >> 30} GB")


@contextmanager
def _failures(path: Path) -> Iterator[None]:
    try:
        yield
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError(f"{path} is packed, and cut short or damaged") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {cause(error)}") from None


@contextmanager
def _opened(path: Path, size: int, done: Callable[[int], None] = lambda _: None) -> Iterator[IO[bytes]]:
    with _failures(path), io.BufferedReader(_Bounded(path, size, done), _HEAD) as file:
        yield cast(IO[bytes], _Unpacked(fileobj=file)) if file.peek(3).startswith(_GZIP) else file


def examine(path: Path, given: Layout | None = None, done: Callable[[int], None] = lambda _: None) -> CaptureFile:
    """Look at the start of a file. Raises InputError, except for what a corrected layout can settle: see `question`.

    A capture of a network is read up to its first frame, which may be far in. `done` is as for `CaptureFile.items`.
    """
    given = given or Layout()
    given.check()
    with _failures(path):
        size = path.stat().st_size
    if not path.is_file():
        raise InputError(f"{path} is not a file")
    if size > LARGEST_FILE:
        raise InputError(f"{path} is larger than {LARGEST_FILE >> 30} GB; split it")
    with _opened(path, size) as file:
        capture = CaptureFile(path, size, *_kind(path, file.read(_HEAD), given), given)
    try:
        if capture.kind == "text":
            _examine_text(capture)
        else:
            _examine_binary(capture, done)
    except InputError as error:
        capture.question = str(error)
    return capture


def _kind(path: Path, head: bytes, given: Layout) -> tuple[str, str]:
    if not head:
        raise InputError(f"{path} is empty")
    if variety := pcap_kind(head):
        return "packets", variety
    text = text_of(io.BytesIO(head)).read()
    if variety := can_log.can_kind(path, head, text):
        return "can", variety
    for start, what in _NOT_CAPTURES.items():
        if head.startswith(start):
            raise InputError(f"{path} is {what}")
    if framing := framing_of(head):
        return "raw", framing
    plain = sum(" " <= character <= "~" or character in "\t\n" for character in text.strip("\0"))
    if plain >= 0.7 * len(text.strip("\0")):
        return "text", ""
    if given.layer == "fdl":
        return "raw", "fdl"
    raise InputError(
        f"{path} is no capture that the bench knows: it is not text, and its first {_HEAD >> 10} KB hold no frame; "
        "for raw bytes of PROFIBUS that begin with noise, give --layer fdl"
    )


def _examine_text(capture: CaptureFile) -> None:
    with _opened(capture.path, capture.size) as file:
        shown = capture.preview = preview(file, capture.path.name, capture.layout)
    capture.layout, capture.question, capture.remarks = shown.layout, shown.question, list(shown.remarks)
    capture.clock, capture.resolution = shown.clock, shown.resolution
    frames = [row.item for row in shown.rows if isinstance(row.item, Captured)]
    capture.first = frames[0].time if frames else 0
    senders = {frame.sender for frame in frames if frame.sender}
    if shown.layout.layer == "message" and len(senders) == 1:
        capture.only_sender = SIDE_NAMES[senders.pop()]


def _examine_binary(capture: CaptureFile, done: Callable[[int], None]) -> None:
    if capture.layout.layer not in ("", "fdl"):
        raise InputError(f"{capture.path.name} ({capture.form}) tells its own layer; leave --layer out")
    if capture.kind == "can" and not capture.layout.can_ids:
        with _opened(capture.path, capture.size) as file:
            capture.layout = replace(capture.layout, can_ids=can_log.find_ids(file, capture.path, capture.variety))
    if capture.variety == "pcapng":
        with _opened(capture.path, capture.size) as file:
            capture.uncertainty, saps = reading_of(file, capture.path.name)
        words = {sap: word for sap, function in saps.items() if (word := stations.function_word(function))}
        capture.layout = replace(capture.layout, saps=words | capture.layout.saps)
        capture.layout.check()
    skipped: Skip | None = None
    for item in capture.items(done):
        if isinstance(item, Captured | LinkTraffic):
            capture.first = item.time
            break
        if isinstance(item, Skip):
            skipped = skipped or item
    else:
        why = f" ({capture.place(skipped.number)}: {skipped.reason})" if skipped else ""
        raise InputError(f"{capture.path.name} holds no frame of PROFIBUS or of the bench link{why}")
    if capture.kind != "raw":
        capture.clock, capture.resolution = clock_of_number(capture.first), MS
        if capture.variety == "ASC" and capture.clock == "utc":
            capture.clock = "local"
