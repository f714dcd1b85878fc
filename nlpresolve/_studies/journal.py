"""What an interrupted sweep needs beside its rows: the legs that it has tried, and their answers."""

import json
import sqlite3
from collections.abc import Iterable, Iterator
from contextlib import closing, contextmanager

from .._errors import OutputError
from .._formats import files
from .results import CsvRow
from .walk import COLD

_TABLES = """
    PRAGMA synchronous = OFF;  -- waiting for the disk would take longer than a small solve
    PRAGMA locking_mode = EXCLUSIVE;
    CREATE TABLE IF NOT EXISTS sweep (fingerprint);
    CREATE TABLE IF NOT EXISTS legs (point, origin, row, PRIMARY KEY (point, origin));
    CREATE TABLE IF NOT EXISTS starts (point PRIMARY KEY, start);
"""


class Journal:
    """A leg is planned before it is run, so a sweep that resumes ends its wave as it would have."""

    def __init__(self, database: sqlite3.Connection, fingerprint: str, is_fresh: bool) -> None:
        self._database = database
        database.executescript(_TABLES)
        if is_fresh or database.execute("SELECT * FROM sweep").fetchall() != [(fingerprint,)]:
            with database:
                for table in ("sweep", "legs", "starts"):
                    database.execute(f"DELETE FROM {table}")
                database.execute("INSERT INTO sweep VALUES (?)", (fingerprint,))
        self.planned: dict[int, int] = {}  # the origin of each point in the present wave
        self.tried: dict[int, list[int]] = {}
        self.rows: dict[int, CsvRow] = {}  # of the leg that solved a point, or else of its cold one
        self.solved: set[int] = set()
        for point, origin, row in database.execute("SELECT * FROM legs ORDER BY rowid"):
            self.planned[point] = origin
            if row:
                self._note(point, json.loads(row))

    def plan(self, legs: Iterable[tuple[int, int]]) -> None:
        self.planned = dict(legs)
        with self._database as database:
            database.executemany("INSERT INTO legs VALUES (?, ?, NULL)", self.planned.items())

    def record(self, point: int, row: CsvRow, start: bytes | None) -> None:
        with self._database as database:
            leg = point, self.planned[point]
            database.execute(
                "UPDATE legs SET row = ? WHERE point = ? AND origin = ?", (json.dumps(row), *leg)
            )
            if start:
                database.execute("INSERT INTO starts VALUES (?, ?)", (point, start))
        self._note(point, row)

    def _note(self, point: int, row: CsvRow) -> None:
        self.tried.setdefault(point, []).append(origin := self.planned.pop(point))
        if row["status"] == "solved":
            self.solved.add(point)
        if origin == COLD or point in self.solved:
            self.rows[point] = row

    def start(self, point: int) -> bytes | None:
        found = self._database.execute("SELECT start FROM starts WHERE point = ?", (point,)).fetchone()
        return found[0] if found else None

    def forget_starts(self, neighbours: list[list[int]]) -> None:
        """Those that lead nowhere new. All answers of a large sweep would fill the disk."""
        with self._database as database:
            kept = database.execute("SELECT point FROM starts").fetchall()
            spent = [key for key in kept if self.solved.issuperset(neighbours[key[0]])]
            database.executemany("DELETE FROM starts WHERE point = ?", spent)


def journal_path(output: str) -> str:
    """SQLite takes the empty name for a temporary file."""
    return "" if files.is_stream(output) else f"{output}.resume"


@contextmanager
def open_journal(path: str, fingerprint: str, is_fresh: bool) -> Iterator[Journal]:
    """It starts empty if it was another sweep's."""
    journal = None
    try:
        with closing(sqlite3.connect(path)) as database:
            yield (journal := Journal(database, fingerprint, is_fresh))
    except sqlite3.Error as error:
        advice = "if it is damaged, delete it, which loses no row of the results"
        raise OutputError(f"{path or 'a temporary file'}: {error}; {advice}") from None
    finally:
        if journal and is_fresh and not journal.solved:  # there is nothing to resume
            files.remove_stale(path)
