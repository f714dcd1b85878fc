"""The CSV file of a batch: one line for each trial, appended as it ends. Columns are found by name."""

import codecs
import csv
import io
import math
import os
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import BinaryIO

from .._errors import InputError, OutputError
from .._formats import files
from .._system import is_locked_by_another
from .trials import Trial, TrialResult, TrialSettings

CsvRow = dict[str, str]

COLUMNS = (
    *("file", "method", "status", "objective", "iterations", "seconds"),
    *("presolve_seconds", "solve_seconds", "variables", "eliminated", "answered_by"),
    *("time_limit", "settings", "message"),
)
_REQUIRED = COLUMNS[:6]
_TEXT_MARK = "'"
_STARTS_FORMULA = re.compile(r"[\s=+\-@'\uff1d\uff0b\uff0d\uff20]")
_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
_WORDS_IN_VALUES = frozenset(
    ("e", "t", "am", "pm", "true", "false", "sept", *_MONTHS, *(m[:3] for m in _MONTHS))
)


def as_text(value: str) -> str:
    """Marks what a spreadsheet would run as a formula, or turn into a number, a date or a truth value."""
    is_value = _WORDS_IN_VALUES.issuperset(re.findall(r"[^\W\d_]+", value.lower()))
    return _TEXT_MARK + value if value and (is_value or _STARTS_FORMULA.match(value)) else value


def _figure(value: float | None, form: str = "") -> str:
    return format(value, form) if value is not None and math.isfinite(value) else ""


def row_of(trial: Trial, result: TrialResult, settings: TrialSettings) -> CsvRow:
    return {
        "file": trial.file,
        "method": trial.method,
        "status": result.status,
        "objective": _figure(result.objective),
        "iterations": _figure(result.iterations),
        "seconds": _figure(result.seconds, ".4f"),
        "presolve_seconds": _figure(result.phases.get("presolve"), ".4f"),
        "solve_seconds": _figure(result.phases.get("solve"), ".4f"),
        "variables": _figure(result.variables),
        "eliminated": _figure(result.eliminated),
        "answered_by": result.answered_by or "",
        "time_limit": _figure(settings.time_limit, "g"),
        "settings": settings.describe(),
        "message": " ".join(result.message.split()),
    }


def _line(cells: Iterable[str]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(cells)
    return text.getvalue().encode(errors="surrogateescape")


def parse_results(data: bytes, path: str) -> tuple[list[str], list[CsvRow]]:
    """The columns and rows. A last line without its newline was cut short, and does not count."""
    data = data.removeprefix(codecs.BOM_UTF8)
    if b"\n" not in data and _line(COLUMNS).startswith(data):
        return list(COLUMNS), []
    reader = csv.reader(
        io.StringIO(data[: data.rfind(b"\n") + 1].decode(errors="surrogateescape"), newline="")
    )
    try:
        columns = next(reader, [])
        if not set(_REQUIRED) <= set(columns):
            raise InputError(f"{path}:1: this is not a results file of nlpresolve batch; choose another name")
        rows = []
        for cells in filter(any, reader):
            if len(cells) != len(columns):
                raise csv.Error(f"{len(cells)} cells where the header has {len(columns)}")
            rows.append(
                {key: cell.removeprefix(_TEXT_MARK) for key, cell in zip(columns, cells, strict=True)}
            )
    except csv.Error as error:
        raise InputError(f"{path}:{reader.line_num}: {error}; mend or delete that line") from None
    return columns, rows


class Results:
    """`rows` are those stored earlier and those appended since. Only `append` changes the file."""

    def __init__(self, stream: BinaryIO, path: str, stored: bytes) -> None:
        self._stream, self._path = stream, path
        self._columns, self.rows = parse_results(stored, path)
        self._whole = stored.rfind(b"\n") + 1  # the bytes in complete lines
        self._is_torn = self._whole < len(stored)

    def append(self, row: CsvRow) -> None:
        marked = row | {key: as_text(row[key]) for key in ("file", "settings", "message")}
        data = (b"" if self._whole else _line(self._columns)) + _line(
            marked.get(c, "") for c in self._columns
        )
        try:
            if self._is_torn:
                self._stream.truncate(self._whole)
                self._is_torn = False
            self._whole += len(data)
            while data:
                data = data[os.write(self._stream.fileno(), data) :]
        except BrokenPipeError:
            raise
        except OSError as error:
            raise OutputError(f"{self._path}: cannot write it: {error.strerror}") from None
        self.rows.append(row)


@contextmanager
def open_results(path: str) -> Iterator[Results]:
    if path == files.PIPE:
        yield Results(sys.stdout.buffer, "<stdout>", b"")
        return
    if path.endswith(".gz"):
        raise InputError(f"{path}: results are appended line by line, so they cannot be gzipped")
    files.require_writable(path)
    is_stream, is_new = files.is_stream(path), not os.path.lexists(path)
    try:
        stream = open(path, "ab" if is_stream else "a+b", buffering=0)  # noqa: SIM115
    except OSError as error:
        raise OutputError(f"{path}: cannot write it: {error.strerror}") from None
    with stream:
        if not is_stream:
            if is_locked_by_another(stream):
                raise InputError(f"{path}: another batch is writing to it")
            stream.seek(0)
        try:
            yield Results(stream, path, b"" if is_stream else stream.read())
        finally:
            if is_new and not os.fstat(stream.fileno()).st_size:
                files.remove_stale(path)
