"""The SQLite file of a recording. Every failure is an InputError that names the file.

The journal is SQLite's rollback journal, not WAL: between two commits the one file holds everything, so it can be
copied after a crash, read from read-only media and kept on a network share.
"""

import hashlib
import shutil
import sqlite3
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from threading import RLock
from typing import Any, NamedTuple, Self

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
        self._lock = RLock()
        self._db: sqlite3.Connection | None = None
        self._writable = False
        self._scratch: tempfile.TemporaryDirectory[str] | None = None

    @classmethod
    def create(cls, path: Path, identity: str) -> Self:
        claim(path)
        store, summary = cls(path, identity), to_json(Summary())
        try:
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
        with self._reading() as db:
            return dict(db.execute("SELECT key, value FROM about LIMIT 100"))

    def summary(self) -> Summary:
        try:
            return build(Summary, parse_json(self.about()["summary"]))
        except ValueError:
            raise self.damaged("its summary cannot be read") from None

    def row(self, number: int) -> Row:
        with self._reading() as db:
            found = db.execute("SELECT number, time, data FROM blocks WHERE number = ?", (number,)).fetchone()
        if found is None:
            raise self.damaged(f"block {number} is missing")
        return Row(*found)

    def block_at(self, time: Time) -> int:
        """The last block that starts at or before that time, or else the first."""
        query = "SELECT number FROM blocks WHERE time <= ? ORDER BY time DESC, number DESC LIMIT 1"
        with self._reading() as db:
            found = db.execute(query, (max(-1, min(time, 2**62)),)).fetchone()
        return int(found[0]) if found else 0

    def sha256(self) -> str:
        with self._lock:
            try:
                with self._whole_file().open("rb") as file:
                    return hashlib.file_digest(file, "sha256").hexdigest()
            except OSError as error:
                raise InputError(f"cannot read {self.path}: {cause(error)}") from None

    def copy(self, path: Path) -> "Store":
        """The same bytes in a new file."""
        claim(path)
        copy = Store(path, self.identity)
        try:
            with self._lock:
                shutil.copyfile(self._whole_file(), path)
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
    def _reading(self) -> Iterator[sqlite3.Connection]:
        with self._lock:
            try:
                self._db = self._db or self._open()
                yield self._db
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
