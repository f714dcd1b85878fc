"""The .nlmap file: a line of JSON and plain arrays. docs/map-format.md describes it."""

import json
import zlib
from collections.abc import Iterator
from typing import Any

import numpy as np

from .._errors import InputError
from .._model.arrays import flag
from .._model.map import Map, Proof
from .._model.problem import Dialect, Problem, Suffix, Target
from .._model.tape import Tape
from .._model.trail import Eliminations, Sources
from .files import PathLike, label, read_bytes

VERSION = 1
_MAGIC = b"nlpresolve map\n"
_INT, _REAL, _BYTE = "<i4", "<f8", "|u1"
_TAPE = {"op": _BYTE, "start": _INT, "operand": _INT, "weight": _REAL, "value": _REAL}
_PROBLEM = {
    **dict.fromkeys(("lower", "upper", "row_lower", "row_upper"), _REAL),
    **{"integer": _BYTE, "complement": _INT, "maximize": _BYTE},
}
_SOURCES = {"constraint": _INT, "scale": _REAL}
_PROOF = {"constraint": _INT, "bound": _REAL, "side": _INT}
_MAP = {"cols": _INT, "rows": _INT, "bounds": _REAL, "kept_because": _BYTE}
_UNITS = {"units": _REAL}


def format_map(map_: Map) -> Iterator[bytes | memoryview]:
    original, eliminations = map_.original, map_.eliminations
    arrays = {"eliminated.col": eliminations.col.astype(_INT)}
    for prefix, holder, fields in (
        ("original", original, _PROBLEM),
        ("original.tape", original.tape, _TAPE),
        ("reduced", map_, _MAP if map_.units is None else _MAP | _UNITS),
        ("reduced.sources", map_.sources, _SOURCES),
        ("eliminated.sources", eliminations.sources, _SOURCES),
        ("eliminated.tape", eliminations.definitions, _TAPE),
        ("proof", map_.proof, _PROOF if map_.proof else {}),
    ):
        for field, dtype in fields.items():
            arrays[f"{prefix}.{field}"] = np.ascontiguousarray(getattr(holder, field), dtype).ravel()
    for field, names in (("col_names", original.col_names), ("row_names", original.row_names)):
        if names:
            arrays[f"original.{field}"] = np.frombuffer("\n".join(names).encode(), _BYTE)
    header = {
        "version": VERSION,
        "method": map_.method,
        "outputs": original.tape.n_outputs,
        "dialect": original.dialect._asdict(),
        "has_sets": original.has_sets,
        "gap": map_.proof.gap if map_.proof else None,
        "arrays": [[name, array.dtype.str, len(array)] for name, array in arrays.items()],
    }
    line = json.dumps(header).encode()
    chunks: list[bytes | memoryview] = [_MAGIC + line + b" " * (-(len(_MAGIC) + len(line) + 1) % 8) + b"\n"]
    for array in arrays.values():
        chunks += [array.data.cast("B"), bytes(-array.nbytes % 8)] if len(array) else []
    checksum = 0
    for chunk in chunks:
        checksum = zlib.crc32(chunk, checksum)
        yield chunk
    yield checksum.to_bytes(4, "little")


def read_map(path: PathLike) -> Map:
    data, name = read_bytes(path), label(path)
    if not data.startswith(_MAGIC):
        raise InputError(f"{name}: byte 0: this is not a map written by nlpresolve")
    position = data.find(b"\n", len(_MAGIC)) + 1
    try:
        header = json.loads(data[len(_MAGIC) : position])
        if header["version"] < 1:
            raise ValueError("its format is unknown")
        if header["version"] > VERSION:
            raise InputError(
                f"{name}:2: this map has format {header['version']}, which needs a newer nlpresolve"
            )
        arrays = {}
        for key, dtype, count in header["arrays"]:
            if (
                dtype not in (_INT, _REAL, _BYTE)
                or not 0 <= count * np.dtype(dtype).itemsize <= len(data) - position - 4
            ):
                raise InputError(
                    f"{name}: byte {position}: the map ends inside {key!r}; it may have been cut short"
                )
            arrays[key] = np.frombuffer(data, dtype, count, position)
            position += arrays[key].nbytes + -arrays[key].nbytes % 8
        if zlib.crc32(memoryview(data)[:position]).to_bytes(4, "little") != data[position:]:
            raise InputError(f"{name}: byte {position}: the checksum is wrong, so the map is damaged")
        map_ = _assemble(header, arrays)
        if not _is_sound(map_):
            raise ValueError("its arrays do not fit together")
    except KeyError as error:
        raise InputError(f"{name}:2: the map is damaged: {error} is missing") from None
    except (ValueError, TypeError, IndexError, OverflowError, RecursionError) as error:
        raise InputError(f"{name}:2: the map is damaged: {error}") from None
    return map_


def _assemble(header: dict[str, Any], arrays: dict[str, np.ndarray]) -> Map:
    def group(prefix: str, fields: dict[str, str]) -> dict[str, Any]:
        return {
            field: arrays[f"{prefix}.{field}"].astype(
                np.dtype(dtype).newbyteorder("="), casting="equiv", copy=False
            )
            for field, dtype in fields.items()
        }

    def sources(prefix: str) -> Sources:
        return Sources(*(array.reshape(2, -1) for array in group(prefix, _SOURCES).values()))

    def names(key: str) -> tuple[str, ...] | None:
        return tuple(arrays[key].tobytes().decode().split("\n")) if key in arrays else None

    fields = group("original", _PROBLEM)
    n_vars, nothing = len(fields["lower"]), np.empty(0, np.int32)
    original = Problem(
        Tape(n_vars, int(header["outputs"]), **group("original.tape", _TAPE)),
        **fields | {"integer": fields["integer"] != 0, "maximize": fields["maximize"] != 0},
        start=np.full(n_vars, np.nan),
        start_duals=np.full(len(fields["row_lower"]), np.nan),
        suffixes=(Suffix("sosno", Target.VARIABLE, False, nothing, np.empty(0)),)
        if header["has_sets"]
        else (),
        col_names=names("original.col_names"),
        row_names=names("original.row_names"),
        dialect=_dialect(header["dialect"]),
    )
    col = group("eliminated", {"col": _INT})["col"]
    definitions = Tape(n_vars, len(col), **group("eliminated.tape", _TAPE))
    reduced = group("reduced", _MAP | _UNITS if "reduced.units" in arrays else _MAP)
    return Map(
        original,
        str(header["method"]),
        **reduced | {"bounds": reduced["bounds"].reshape(2, -1)},
        sources=sources("reduced.sources"),
        eliminations=Eliminations(col, sources("eliminated.sources"), definitions),
        proof=None if header["gap"] is None else Proof(**group("proof", _PROOF), gap=float(header["gap"])),
    )


def _dialect(fields: dict[str, Any]) -> Dialect:
    options, vbtol = tuple(map(int, fields["options"])), fields["vbtol"]
    if len(options) > 9 or any(abs(k) >= 2**31 for k in options) or (options[1:2] == (3,)) == (vbtol is None):
        raise ValueError("no .nl file has its options")
    return Dialect(
        options, None if vbtol is None else float(vbtol), bool(fields["binary"]), bool(fields["wants_status"])
    )


def _is_sound(map_: Map) -> bool:
    """A checksum catches accidents; this makes sure that no map at all can lead a kernel astray."""
    original, eliminations, proof, units = map_.original, map_.eliminations, map_.proof, map_.units
    n_vars, n_rows = original.n_vars, original.n_rows
    placed = np.concatenate([map_.cols[map_.cols >= 0], eliminations.col])
    reduced = (2, len(map_.rows) + len(map_.cols))

    def within(indices: np.ndarray, least: int, end: int) -> bool:
        return bool(((indices >= least) & (indices < end)).all())

    constraints = [map_.rows, map_.sources.constraint, eliminations.sources.constraint]
    return (
        original.tape.is_sound()
        and eliminations.definitions.is_sound()
        and n_vars == len(original.upper) == len(original.integer) == len(map_.kept_because) == len(placed)
        and n_rows == len(original.row_upper) == len(original.complement) <= original.first_objective
        and len(original.col_names or placed) == n_vars
        and (original.row_names is None or len(original.row_names) == original.tape.n_outputs)
        and within(original.complement, -1, n_vars)
        and within(map_.cols, -1, n_vars)
        and (units is None or (len(units) == len(map_.cols) and bool(((units > 0) & (units < np.inf)).all())))
        and within(placed, 0, n_vars)
        and bool(flag(n_vars, placed).all())
        and reduced == map_.bounds.shape == map_.sources.constraint.shape == map_.sources.scale.shape
        and (2, len(eliminations.col))
        == eliminations.sources.constraint.shape
        == eliminations.sources.scale.shape
        and all(
            within(indices, 0, max(n_rows + n_vars, 1))  # the stand-in variable names constraint 0
            for indices in constraints + ([proof.constraint] if proof else [])
        )
        and (
            proof is None
            or (0 < len(proof.constraint) == len(proof.bound) == len(proof.side) and within(proof.side, 0, 2))
        )
        and eliminations.is_acyclic()
    )
