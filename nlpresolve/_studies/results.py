"""The CSV file of a batch or a sweep: a line is appended for each result. Columns are found by name."""

import codecs
import csv
import io
import math
import os
import re
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import BinaryIO, NamedTuple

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
_TEXT_MARK = "'"
_STARTS_FORMULA = re.compile(r"[\s=+\-@'\uff1d\uff0b\uff0d\uff20]")
_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
_WORDS_IN_VALUES = frozenset(
    ("e", "t", "am", "pm", "true", "false", "sept", *_MONTHS, *(m[:3] for m in _MONTHS))
)


class Kind(NamedTuple):
    """A kind of results file. It is known by its `required` columns."""

    command: str
    columns: Sequence[str]
    required: Sequence[str]
    texts: Sequence[str]


BATCH = Kind("batch", COLUMNS, COLUMNS[:6], ("file", "settings", "message"))


def as_text(value: str) -> str:
    """Marks what a spreadsheet would run as a formula, or turn into a number, a date or a truth value."""
    is_value = _WORDS_IN_VALUES.issuperset(re.findall(r"[^\W\d_]+", value.lower()))
    return _TEXT_MARK + value if value and (is_value or _STARTS_FORMULA.match(value)) else value


def figure(value: float | None, form: str = "") -> str:
    return format(value, form) if value is not None and math.isfinite(value) else ""


def row_of(trial: Trial, result: TrialResult, settings: TrialSettings) -> CsvRow:
    return {
        "file": trial.file,
        "method": trial.method,
        "status": result.status,
        "objective": figure(result.objective),
        "iterations": figure(result.iterations),
        "seconds": figure(result.seconds, ".4f"),
        "presolve_seconds": figure(result.phases.get("presolve"), ".4f"),
        "solve_seconds": figure(result.phases.get("solve"), ".4f"),
        "variables": figure(result.variables),
        "eliminated": figure(result.eliminated),
        "answered_by": result.answered_by or "",
        "time_limit": figure(settings.time_limit, "g"),
        "settings": settings.describe(),
        "message": " ".join(result.message.split()),
    }


def _line(cells: Iterable[str]) -> bytes:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerow(cells)
    return text.getvalue().encode(errors="surrogateescape")


def _header(columns: Iterable[str]) -> bytes:
    return _line(_TEXT_MARK * bool(_STARTS_FORMULA.match(name)) + name for name in columns)


def parse_results(data: bytes, path: str, kind: Kind = BATCH) -> tuple[list[str], list[CsvRow]]:
    """The columns and rows. A last line without its newline was cut short, and does not count."""
    data = data.removeprefix(codecs.BOM_UTF8)
    if b"\n" not in data and _header(kind.columns).startswith(data):
        return list(kind.columns), []
    reader = csv.reader(
        io.StringIO(data[: data.rfind(b"\n") + 1].decode(errors="surrogateescape"), newline="")
    )
    try:
        columns = [name.removeprefix(_TEXT_MARK) for name in next(reader, [])]
        if not set(kind.required) <= set(columns):
            raise InputError(
                f"{path}:1: this is not a results file of nlpresolve {kind.command}; choose another name"
            )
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
    """`rows` are those stored earlier and those appended since. Opening it changes nothing."""

    def __init__(self, stream: BinaryIO, path: str, stored: bytes, kind: Kind) -> None:
        self._stream, self.path, self._texts = stream, path, kind.texts
        self.columns, self.rows = parse_results(stored, path, kind)
        self._whole = stored.rfind(b"\n") + 1  # the bytes in complete lines
        self._is_torn = self._whole < len(stored)

    def _line(self, row: CsvRow) -> bytes:
        marked = row | {key: as_text(row[key]) for key in self._texts}
        return _line(marked.get(column, "") for column in self.columns)

    def rewrite(self, rows: Iterable[CsvRow]) -> None:
        """Nothing may be appended afterwards."""
        if not files.is_stream(self.path):
            self._stream.close()  # Windows replaces no file that is open
        files.write_files({self.path: [_header(self.columns), *map(self._line, rows)]})

    def append(self, row: CsvRow) -> None:
        data = (b"" if self._whole else _header(self.columns)) + self._line(row)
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
            name = "<stdout>" if self.path == files.PIPE else self.path
            raise OutputError(f"{name}: cannot write it: {error.strerror}") from None
        self.rows.append(row)


@contextmanager
def open_results(path: str, kind: Kind = BATCH) -> Iterator[Results]:
    if path == files.PIPE:
        yield Results(sys.stdout.buffer, path, b"", kind)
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
                raise InputError(f"{path}: another {kind.command} is writing to it")
            stream.seek(0)
        try:
            yield Results(stream, path, b"" if is_stream else stream.read(), kind)
        finally:
            stream.close()
            if is_new and os.path.isfile(path) and not os.path.getsize(path):
                files.remove_stale(path)
