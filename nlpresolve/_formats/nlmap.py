"""The .nlmap file. docs/map-format.md describes it.

A checksum catches accidents. Reading also checks every length and index, so that no map at all can lead a
kernel astray.
"""

import math
from collections.abc import Iterator
from dataclasses import fields
from typing import Any, NamedTuple

import numpy as np

from .._errors import InputError
from .._model.arrays import count_up, same_length, within
from .._model.imports import Function, Imports
from .._model.problem import Dialect, Problem, Suffix, Target
from .._model.profile import UNKNOWN_SOLVER, SolverProfile, Tolerances
from .._steps.kinds import STEP_KINDS
from .._steps.map import Map, Proof
from .._steps.rewrite import Rewrite
from .._steps.stack import PostsolveStack
from .._steps.step import Step
from .container import BYTE, INT, REAL, TAPE_ARRAYS, Arrays, pack, unpack
from .files import PathLike, label, read_bytes
from .order import FileOrder

# A map has the oldest format whose readers give right answers with it.
VERSION, _WITHOUT_REWRITES, _WITHOUT_LIBRARIES = 4, 3, 2
_PROBLEM = {
    **dict.fromkeys(("lower", "upper", "row_lower", "row_upper"), REAL),
    **{"integer": BYTE, "complement": INT, "maximize": BYTE},
}
_PROFILE = (
    *("relaxation", "clips_answer", "bound_push", "bound_frac"),
    *("lower_infinity", "upper_infinity", "reverses_objective"),
)
_SET_SUFFIXES = ("sosno", "ref")
_ORDER = {"rows": INT, "cols": INT}
_PROOF = {"constraint": INT, "bound": REAL, "side": INT}
_FIELD_TYPES = {"Ints": INT, "Floats": REAL, "Bools": BYTE}  # of a step, besides "Tape"


class MapFile(NamedTuple):
    map: Map
    order: FileOrder  # of the reduced model's file


def format_map(stored: MapFile) -> Iterator[bytes | memoryview]:
    map_, original, arrays = stored.map, stored.map.original, Arrays()
    arrays.put_group("original", original, _PROBLEM)
    arrays.put_group("original.tape", original.tape, TAPE_ARRAYS)
    for field, names in (("col_names", original.col_names), ("row_names", original.row_names)):
        if names:
            arrays[f"original.{field}"] = np.frombuffer("\n".join(names).encode(), BYTE)
    for name in _SET_SUFFIXES:
        if suffix := original.suffix(name, Target.VARIABLE):
            arrays.put(f"original.{name}", suffix.dense(original.n_vars), REAL)
    steps = (*map_.rewrites, *map_.stack.steps)
    for position, step in enumerate(steps):
        _put_step(arrays, f"steps.{position}", step)
    arrays.put_group("order", stored.order, _ORDER)
    arrays.put("kept_because", map_.kept_because, BYTE)
    if map_.proof:
        arrays.put_group("proof", map_.proof, _PROOF)
    without_rewrites = _WITHOUT_REWRITES if map_.needs_libraries else _WITHOUT_LIBRARIES
    header = {
        "version": VERSION if map_.rewrites else without_rewrites,
        "method": map_.method,
        "outputs": original.tape.n_outputs,
        "dialect": original.dialect._asdict(),
        "has_sets": original.has_sets,
        "profile": {key: getattr(map_.profile, key) for key in (*_PROFILE, "tolerances")},
        "steps": [step.kind for step in steps],
        "gap": map_.proof.gap if map_.proof else None,
    }
    header |= {"is_convex": map_.is_convex} if map_.rewrites else {}
    if (imports := original.tape.imports).functions:
        header |= {"functions": [function.name for function in imports.functions], "strings": imports.strings}
        header |= {"needs_libraries": map_.needs_libraries}
    return pack(header, arrays)


def _put_step(arrays: Arrays, prefix: str, step: Any) -> None:
    for field in fields(step):
        name, value = f"{prefix}.{field.name}", getattr(step, field.name)
        if field.type == "Tape":
            arrays.put(f"{name}.shape", [value.n_vars, value.n_outputs], INT)
            arrays.put_group(name, value, TAPE_ARRAYS)
        else:
            arrays.put(name, value, _FIELD_TYPES[str(field.type)])


@np.errstate(all="ignore")
def read_map(path: PathLike) -> MapFile:
    name = label(path)
    try:
        header, arrays = unpack(read_bytes(path), name, VERSION)
        if unknown := [kind for kind in header.get("steps", []) if kind not in STEP_KINDS]:
            raise InputError(f"{name}:2: this map has a step {unknown[0]!r}, which needs a newer nlpresolve")
        return _assemble(header, arrays)
    except KeyError as error:
        raise InputError(f"{name}:2: the map is damaged: {error} is missing") from None
    except (ValueError, TypeError, IndexError, AttributeError, OverflowError, RecursionError) as error:
        raise InputError(f"{name}:2: the map is damaged: {error}") from None


def _assemble(header: dict[str, Any], arrays: Arrays) -> MapFile:
    if header["version"] == 1:
        from . import nlmap_1

        original = _original(header, nlmap_1.renamed(arrays))
        profile, (steps, order) = UNKNOWN_SOLVER, nlmap_1.steps_and_order(original, arrays)
    else:
        original, profile = _original(header, arrays), _profile(header["profile"])
        steps = [
            _take_step(arrays, f"steps.{k}", STEP_KINDS[kind], original.tape.imports)
            for k, kind in enumerate(header["steps"])
        ]
        order = FileOrder(**arrays.take_group("order", _ORDER))
    rewrites, rewritten = tuple(step for step in steps if isinstance(step, Rewrite)), original.bare()
    for step in steps[: len(rewrites)]:
        _require(isinstance(step, Rewrite) and step.fits(rewritten.shape) and header["gap"] is None)
        rewritten = step.apply(rewritten)
    stack = PostsolveStack.empty(rewritten.shape)
    for step in steps[len(rewrites) :]:
        stack = stack.push(step)
    kept_because = arrays.take("kept_because", BYTE)
    proof = None if header["gap"] is None else _proof(original, arrays, float(header["gap"]))
    _require(order.fits(stack.shape) and len(kept_because) == rewritten.n_vars)
    needs_libraries = bool(header.get("needs_libraries") and original.tape.imports.functions)
    map_ = Map(
        original, str(header["method"]), profile, stack, kept_because, proof, needs_libraries, rewrites
    )
    return MapFile(map_._replace(is_convex=header.get("is_convex") is True), order)


def _require(arrays_fit: bool) -> None:
    if not arrays_fit:
        raise ValueError("its arrays do not fit together")


def _original(header: dict[str, Any], arrays: Arrays) -> Problem:
    def names(key: str) -> tuple[str, ...] | None:
        return tuple(arrays[key].tobytes().decode().split("\n")) if key in arrays else None

    found = arrays.take_group("original", _PROBLEM)
    n_vars, n_rows = len(found["lower"]), len(found["row_lower"])
    sets = {
        name: arrays.take(f"original.{name}", REAL) for name in _SET_SUFFIXES if f"original.{name}" in arrays
    }
    if header["has_sets"]:
        sets.setdefault("sosno", np.zeros(n_vars))
    problem = Problem(
        arrays.take_tape("original.tape", n_vars, int(header["outputs"]), _imports(header)),
        **found | {"integer": found["integer"] != 0, "maximize": found["maximize"] != 0},
        x0=np.full(n_vars, np.nan),
        y0=np.full(n_rows, np.nan),
        suffixes=tuple(Suffix(name, Target.VARIABLE, True, count_up(n_vars), v) for name, v in sets.items()),
        col_names=names("original.col_names"),
        row_names=names("original.row_names"),
        dialect=_dialect(header["dialect"]),
    )
    _require(
        n_vars == len(problem.upper) == len(problem.integer) == len(problem.col_names or problem.lower)
        and same_length(problem.lower, *sets.values())
        and n_rows == len(problem.row_upper) == len(problem.complement) <= problem.first_objective
        and (problem.row_names is None or len(problem.row_names) == problem.tape.n_outputs)
        and within(problem.complement[problem.complement != -1], n_vars)
    )
    return problem


def _imports(header: dict[str, Any]) -> Imports:
    imports = Imports(tuple(map(Function, header.get("functions", ()))), tuple(header.get("strings", ())))
    imports.as_bytes()  # which raises for what no .nl file could have had
    return imports


def _dialect(stored: dict[str, Any]) -> Dialect:
    options, vbtol = tuple(map(int, stored["options"])), stored["vbtol"]
    if len(options) > 9 or any(abs(k) >= 2**31 for k in options) or (options[1:2] == (3,)) == (vbtol is None):
        raise ValueError("no .nl file has its options")
    return Dialect(
        options, None if vbtol is None else float(vbtol), bool(stored["binary"]), bool(stored["wants_status"])
    )


def _profile(stored: dict[str, Any]) -> SolverProfile:
    """A key that is missing is as for an unknown solver, so that later releases can add some."""
    defaults = UNKNOWN_SOLVER._asdict()
    found = {key: type(defaults[key])(stored.get(key, defaults[key])) for key in _PROFILE}
    tolerances = Tolerances(*map(float, stored.get("tolerances", ())))
    if not all(map(math.isfinite, (*found.values(), *tolerances))):
        raise ValueError("no solver has its profile")
    return SolverProfile(**found, tolerances=tolerances)


def _take_step(arrays: Arrays, prefix: str, kind: Any, imports: Imports) -> Step:
    found: dict[str, Any] = {}
    for field in fields(kind):
        name = f"{prefix}.{field.name}"
        if field.type == "Tape":
            n_vars, n_outputs = arrays.take(f"{name}.shape", INT).tolist()
            found[field.name] = arrays.take_tape(name, n_vars, n_outputs, imports)
        else:
            array = arrays.take(name, _FIELD_TYPES[str(field.type)])
            found[field.name] = array != 0 if field.type == "Bools" else array
    return kind(**found)


def _proof(original: Problem, arrays: Arrays, gap: float) -> Proof:
    proof = Proof(**arrays.take_group("proof", _PROOF), gap=gap)
    _require(
        len(proof.constraint) > 0
        and same_length(proof.constraint, proof.bound, proof.side)
        and within(proof.constraint, original.shape.n_constraints)
        and within(proof.side, 2)
    )
    return proof
