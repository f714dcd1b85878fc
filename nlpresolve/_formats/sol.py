"""The .sol file, as text and in AMPL's binary records."""

import numpy as np

from .._errors import InputError
from .._model.arrays import Floats, where
from .._model.problem import IPOPT_Z_NAMES, UNO_Z_NAMES, Answer, Dialect, Suffix, Target
from ._tokens import Damage
from .files import PathLike, as_plain_text, label, read_bytes, warn_if_unterminated
from .sol_binary import BINARY_START, Records, format_records
from .sol_text import Lines, format_lines

_MOST_LOGICAL_ROWS = 1_000_000  # a row suffix may reach this far beyond the rows


def read_answer(path: PathLike, n_vars: int, n_rows: int, needs_status: bool = False) -> Answer:
    """Reads an answer to a model of this size.

    `needs_status` says that the model's header asked for a result code, as every file that we write does.
    An answer without one was then cut short.
    """
    data = read_bytes(path)
    binary = data.startswith(BINARY_START)
    data = data if binary else as_plain_text(data)
    source = Records(data) if binary else Lines(data)
    try:
        message, options = source.opening()
        counts = options[-4:] if options else source.guess_counts(n_vars, n_rows)
        _require_size(counts, n_vars, n_rows)
        y, x = source.reals(counts[1]), source.reals(counts[3])
        objective, code = source.status()
        if code is None and needs_status:
            raise Damage("the result code ('objno') is missing; the file may have been cut short")
        suffixes = source.suffixes((n_vars, 2**31 - 1, 2**31 - 1, 1))
    except Damage as damage:
        raise InputError(f"{label(path)}{source.place()}: {damage}") from None
    if not binary and (suffixes or code is None):
        warn_if_unterminated(data, label(path))
    z: list[Floats | None] = [None, None]
    others, z_names = [], IPOPT_Z_NAMES
    for suffix in suffixes:
        if suffix.name in IPOPT_Z_NAMES + UNO_Z_NAMES and suffix.target == Target.VARIABLE:
            z_names = UNO_Z_NAMES if suffix.name in UNO_Z_NAMES else IPOPT_Z_NAMES
            z[z_names.index(suffix.name)] = suffix.dense(n_vars)
        elif suffix.target != Target.ROW or suffix.index.max(initial=0) < n_rows + _MOST_LOGICAL_ROWS:
            others.append(suffix._replace(real=suffix.real or not _fit_integers(suffix.value)))
    primals, duals = x if len(x) == n_vars else None, y if len(y) == n_rows else None
    return Answer(message, code, primals, duals, z[0], z[1], max(objective, 0), tuple(others), z_names)


def _require_size(counts: list[int], n_vars: int, n_rows: int) -> None:
    rows, duals, variables, primals = counts
    if (rows, variables) != (n_rows, n_vars):
        raise Damage(
            f"this answers a model of {variables} variables and {rows} rows, not one of {n_vars} and {n_rows}"
        )
    if duals not in (0, n_rows) or primals not in (0, n_vars):
        raise Damage(f"it holds {primals} values for {n_vars} variables and {duals} for {n_rows} rows")


def _fit_integers(values: Floats) -> bool:
    return bool(((np.abs(values) < 2**31) & (values == np.round(values))).all())


def bound_suffixes(answer: Answer) -> list[Suffix]:
    """The upper bounds' come first, as from IPOPT: Pyomo's APPSI interface relies on it."""
    sides = ((answer.z_names[1], answer.z_upper), (answer.z_names[0], answer.z_lower))
    return [
        Suffix(name, Target.VARIABLE, True, where(z != 0), z[z != 0]) for name, z in sides if z is not None
    ]


def format_answer(answer: Answer, dialect: Dialect, n_vars: int, n_rows: int) -> bytes | bytearray:
    """The answer in the form that the writer of a model in this dialect reads."""
    x, y = (np.empty(0) if values is None else values for values in (answer.x, answer.y))
    lines = answer.message.replace("\0", " ").splitlines() or [""]
    message = "\n".join(line or " " for line in lines).encode(errors="replace")
    options = []
    if dialect.options:
        count = len(dialect.options) + 2 * (dialect.vbtol is not None)
        options = [count, *dialect.options, n_rows, len(y), n_vars, len(x)]
    suffixes = [*bound_suffixes(answer), *answer.suffixes]
    status = None if answer.code is None or not dialect.wants_status else (answer.objective, answer.code)
    formatter = format_records if dialect.binary else format_lines
    return formatter(message, options, dialect.vbtol, y, x, status, suffixes if status else [])
