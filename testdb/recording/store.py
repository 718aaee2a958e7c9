"""The SQLite file of a recording. Every failure is an InputError that names the file.

The journal is SQLite's rollback journal, not WAL: between two commits the one file holds everything, so it can be
copied after a crash, read from read-only media and kept on a network share.

Other processes may read while one writes, and SQLite's file locks keep them apart. On POSIX, a process loses all its
locks on a file when it closes any descriptor of it. So the stores of one file in a process take turns, and the file is
opened outside SQLite only within a turn. Nothing else in the bench may open a recording.
"""

import hashlib
import shutil
import sqlite3
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from io import BufferedReader
from pathlib import Path
from threading import Lock, RLock
from typing import Any, NamedTuple, Self, TypeVar
from weakref import WeakValueDictionary

from core.clock import Time
from core.errors import InputError
from testdb.disk import cause, claim
from testdb.recording.block import FORMAT
from testdb.recording.codec import build, parse_json, to_json
from testdb.recording.outline import Summary

APPLICATION_ID = b"STMR"
LOCK_WAIT = 5.0

_SQLITE = b"SQLite format 3\0"
_BLOCKS = "SELECT coalesce(max(number) + 1, 0) FROM blocks"
_SCHEMA = (
    "CREATE TABLE about (key TEXT PRIMARY KEY, value) WITHOUT ROWID",
    "CREATE TABLE blocks (number INTEGER PRIMARY KEY, time INTEGER NOT NULL, data BLOB NOT NULL)",
    "CREATE INDEX blocks_by_time ON blocks (time)",
)
_TURNS: "WeakValueDictionary[tuple[int, int], RLock]" = WeakValueDictionary()
_TURNS_LOCK = Lock()

T = TypeVar("T")


class Row(NamedTuple):
    number: int
    time: Time
    """Of the block's first event."""
    data: bytes


class Store:
    """Safe for several threads. After `close` it opens the file again if more is read."""

    def __init__(self, path: Path, identity: str) -> None:
        self.path = path
        self.identity = identity
        """Random, and the same in every copy of the recording."""
        self.format = FORMAT
        """That of the file, once it has been read."""
        self._lock = _turn_at(path)
        self._db: sqlite3.Connection | None = None
        self._writable = False
        self._scratch: tempfile.TemporaryDirectory[str] | None = None

    @classmethod
    def create(cls, path: Path, identity: str) -> Self:
        claim(path)
        store, summary = cls(path, identity), to_json(Summary())
        try:
            with store._lock:
                store._db = db = _connect(path, "rw")
                store._writable = True
                db.execute("BEGIN")
                db.execute(f"PRAGMA application_id = {int.from_bytes(APPLICATION_ID, 'big')}")
                db.execute(f"PRAGMA user_version = {FORMAT}")
                for statement in _SCHEMA:
                    db.execute(statement)
                db.execute("INSERT INTO about VALUES ('id', ?), ('blocks', 0), ('summary', ?)", (identity, summary))
                db.execute("COMMIT")
        except sqlite3.Error as error:
            store.discard()
            raise InputError(f"cannot write {path}: {cause(error)}") from None
        return store

    @classmethod
    def open(cls, path: Path) -> Self:
        store = cls(path, "")
        store.identity = str(store.about()["id"])
        return store

    @classmethod
    def resume(cls, path: Path, identity: str) -> Self:
        """To write on in the file of a recorder that has died."""
        store = cls(path, identity)
        store._writable = True
        return store

    def close(self) -> None:
        with self._lock:
            if self._db:
                self._db.close()
            if self._scratch:
                self._scratch.cleanup()
            self._db = self._scratch = None

    def discard(self) -> None:
        """Remove a file that was just created and could not be filled."""
        self.close()
        for path in (self.path, _journal(self.path)):
            with suppress(OSError):
                path.unlink()

    def write(self, rows: Sequence[Row], summary: Summary) -> None:
        """Add or replace the last blocks, all or none."""
        with self._lock:
            try:
                db = self._db = self._db or self._open()
                with db:
                    db.execute("BEGIN IMMEDIATE")
                    if rows:
                        places = ", ".join(["(?, ?, ?)"] * len(rows))
                        db.execute(f"REPLACE INTO blocks VALUES {places}", [value for row in rows for value in row])
                    db.execute(
                        f"REPLACE INTO about VALUES ('blocks', ({_BLOCKS})), ('summary', ?)", (to_json(summary),)
                    )
            except (sqlite3.Error, OSError) as error:
                raise InputError(f"cannot write {self.path}: {cause(error)}") from None

    def about(self) -> dict[str, Any]:
        return dict(self._query("SELECT key, value FROM about LIMIT 100"))

    def summary(self) -> Summary:
        try:
            return build(Summary, parse_json(self.about()["summary"]))
        except ValueError:
            raise self.damaged("its summary cannot be read") from None

    def row(self, number: int) -> Row:
        found = self._query("SELECT number, time, data FROM blocks WHERE number = ?", number)
        if not found:
            raise self.damaged(f"block {number} is missing")
        return Row(*found[0])

    def block_at(self, time: Time) -> int:
        """The last block that starts at or before that time, or else the first."""
        query = "SELECT number FROM blocks WHERE time <= ? ORDER BY time DESC, number DESC LIMIT 1"
        found = self._query(query, max(-1, min(time, 2**62)))
        return int(found[0][0]) if found else 0

    def sha256(self) -> str:
        try:
            with self._bytes() as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
        except OSError as error:
            raise InputError(f"cannot read {self.path}: {cause(error)}") from None

    def copy(self, path: Path) -> "Store":
        """The same bytes in a new file."""
        claim(path)
        copy = Store(path, self.identity)
        try:
            with self._bytes() as file, path.open("wb") as target:
                shutil.copyfileobj(file, target)
            copy.about()
        except (OSError, InputError) as error:
            copy.discard()
            raise InputError(f"cannot copy {self.path} to {path}: {cause(error)}") from None
        return copy

    def damaged(self, detail: str) -> InputError:
        return InputError(f"{self.path} is damaged: {detail}")

    def _whole_file(self) -> Path:
        return Path(self._scratch.name, "copy") if self._scratch else self.path

    @contextmanager
    def _bytes(self) -> Iterator[BufferedReader]:
        """The file as it is between two commits. A writer in another process waits meanwhile."""
        with self._lock:
            was_closed = self._db is None
            try:
                self._read(_begin_reading)
                with self._whole_file().open("rb") as file:
                    yield file
            finally:
                if self._db:
                    self._db.rollback()
                if was_closed:
                    self.close()

    def _query(self, query: str, *values: int) -> list[Any]:
        """All the rows at once, so that no lock of SQLite outlasts the turn."""
        return self._read(lambda db: db.execute(query, values).fetchall())

    def _read(self, read: Callable[[sqlite3.Connection], T]) -> T:
        with self._lock:
            try:
                try:
                    self._db = self._db or self._open()
                    return read(self._db)
                except sqlite3.OperationalError as error:
                    if _code(error) != "SQLITE_READONLY_ROLLBACK":
                        raise
                # The writer has been killed within a commit since we opened the file. Opening undoes that commit.
                self.close()
                self._db = self._open()
                return read(self._db)
            except (sqlite3.Error, OSError, UnicodeError) as error:
                self.close()
                if isinstance(error, OSError) or _code(error).startswith(("SQLITE_BUSY", "SQLITE_CANTOPEN")):
                    raise InputError(f"cannot read {self.path}: {cause(error)}") from None
                raise self.damaged("it is cut short or its tables cannot be read") from None

    def _open(self) -> sqlite3.Connection:
        self.format = _check_header(self.path)
        if _journal(self.path).exists():
            self._recover()
        db = _connect(self.path, "rw") if self._writable else _connect(self._whole_file(), "ro")
        try:
            self._check(db)
        except BaseException:
            db.close()
            raise
        return db

    def _recover(self) -> None:
        """Undo a commit that a kill cut in two: in place, or in a scratch copy where nothing can be written."""
        try:
            _roll_back(self.path)
        except sqlite3.OperationalError as error:
            if _code(error).startswith("SQLITE_BUSY"):
                raise
            self._scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
            shutil.copyfile(self.path, self._whole_file())
            shutil.copyfile(_journal(self.path), _journal(self._whole_file()))
            _roll_back(self._whole_file())

    def _check(self, db: sqlite3.Connection) -> None:
        db.execute("BEGIN")
        # With exactly our tables there is no view, trigger or computed column that a query could set off.
        if {sql for (sql,) in db.execute("SELECT sql FROM sqlite_master LIMIT 10")} != set(_SCHEMA):
            raise self.damaged("its tables are not those of a recording")
        (pages,), (size,) = db.execute("PRAGMA page_count").fetchone(), db.execute("PRAGMA page_size").fetchone()
        if self._whole_file().stat().st_size < pages * size:
            raise self.damaged("it is cut short")
        about = dict(db.execute("SELECT key, value FROM about LIMIT 100"))
        (blocks,) = db.execute(_BLOCKS).fetchone()
        db.execute("COMMIT")
        if about.get("blocks") != blocks or "id" not in about or not isinstance(about.get("summary"), bytes):
            raise self.damaged("its contents do not match its table of contents")
        if self.identity and about["id"] != self.identity:
            raise InputError(f"{self.path} has been replaced by another recording")


def _turn_at(path: Path) -> RLock:
    """The lock that all stores of this file share, by whatever name they know it."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return RLock()
    with _TURNS_LOCK:
        return _TURNS.setdefault((status.st_dev, status.st_ino), RLock())


def _begin_reading(db: sqlite3.Connection) -> None:
    db.execute("BEGIN")
    db.execute("PRAGMA user_version").fetchall()  # The first read takes the lock.


def _journal(path: Path) -> Path:
    return path.with_name(path.name + "-journal")


def _code(error: Exception) -> str:
    return str(getattr(error, "sqlite_errorname", ""))


def _connect(path: Path, mode: str) -> sqlite3.Connection:
    uri = path.absolute().as_uri()
    if not uri.startswith("file:///"):  # SQLite takes a Windows share only as a path with no authority.
        uri = "file:////" + uri.removeprefix("file://")
    db = sqlite3.connect(f"{uri}?mode={mode}", LOCK_WAIT, uri=True, isolation_level=None, check_same_thread=False)
    db.execute("PRAGMA trusted_schema = OFF")
    db.execute("PRAGMA cell_size_check = ON")
    return db


def _roll_back(path: Path) -> None:
    with closing(_connect(path, "rw")) as db:
        db.execute("PRAGMA user_version").fetchone()  # The first read does it, unless the writer is still alive.


def _check_header(path: Path) -> int:
    """The format. Other files are turned away before SQLite sees them, because it may make files beside them."""
    if path.exists() and not path.is_file():
        raise InputError(f"{path} is not a file")
    with path.open("rb") as file:
        header = file.read(100)
    if not header:
        raise InputError(f"{path} is empty")
    if len(header) < 100 and _SQLITE.startswith(header[:16]):
        raise InputError(f"{path} is damaged: it is cut short")
    if not header.startswith(_SQLITE) or header[68:72] != APPLICATION_ID:
        raise InputError(f"{path} is not an STM Bench recording")
    version = int.from_bytes(header[60:64], "big")
    if version > FORMAT:
        raise InputError(f"{path} has format {version} and this release reads up to {FORMAT}; use a newer STM Bench")
    if version < 1 or header[18:20] != b"\x01\x01":
        raise InputError(f"{path} is damaged: its header has been changed")
    return version
