"""Our side of the host in `host.py`: what it can take, its model, and its answer."""

import marshal
import sys
from typing import Any

import numpy as np

from .._errors import InputError, RefusalError
from .._formats.files import write_files
from .._imported.libraries import named
from .._model.derivatives import Hessian, Jacobian
from .._model.problem import Answer, Problem
from .._posix import bare_python
from . import host
from .c_interface import answer_of, start_of, unsupported_feature, user_scales
from .library import version_of
from .options import Options

_USUAL_PRINT_LEVEL = 5


def command(library: str, stub: str) -> list[str]:
    """The options follow."""
    return [*bare_python(host.__name__), library, stub]


def answer_path(stub: str) -> str:
    return stub + host.ANSWER


def read_answer(path: str, library: str, problem: Problem) -> Answer:
    numbers, n, m = np.fromfile(path), problem.n_vars, problem.n_rows
    if len(numbers) != 1 + 3 * n + m:
        raise InputError("it is cut short")
    status, *vectors = np.split(numbers, np.cumsum([1, n, m, n]))
    return answer_of(f"Ipopt {version_of(library)}", int(status[0]), problem.sense(), *vectors)


def can_take(problem: Problem, options: Options) -> bool:
    needs_program = (
        problem.integer.any()  # it warns of them
        or options.number("print_level", 0) > _USUAL_PRINT_LEVEL  # it has names for the longer logs
        or "halt_on_ampl_error" in options.values
        # It confines the approximation to the nonlinear variables, which the C interface cannot say.
        or options.word("hessian_approximation") == "limited-memory"
    )
    return bool(sys.executable) and not (needs_program or unsupported_feature(problem))


def write_model(stub: str, problem: Problem, options: Options) -> bool:
    """False if its Hessian is too dense for us."""
    tape = problem.tape
    try:
        jacobian, hessian = Jacobian(tape), Hessian(tape)
    except RefusalError:
        return False
    objective_scale, col_scale, row_scale = user_scales(problem, options) or (1.0, np.empty(0), np.empty(0))
    numbers = {
        "first_output": tape.first_output,
        "sense": problem.sense(),
        "objective_scale": objective_scale,
        "n_entries": int(jacobian.incidence.indptr[problem.n_rows]),
        "imports": tape.imports.calls
        and (named(options.flags, options.environment), *tape.imports.as_bytes()),
        "n_partials": len(jacobian.partials),
        "n_jacobian_slots": jacobian.n_slots,
        "n_hessian_slots": hessian.n_slots,
    }
    arrays: dict[str, Any] = {
        **{name: getattr(tape, name) for name in ("op", "indptr", "operand", "weight", "value")},
        **{name: getattr(problem, name) for name in ("lower", "upper", "row_lower", "row_upper")},
        **dict(zip(("x", "y", "z_lower", "z_upper"), start_of(problem), strict=True)),
        "col_scale": col_scale,
        "row_scale": row_scale,
        "opaque": tape.opaque_ops.view(np.uint8),
        "atoms": jacobian.atoms,
        "jacobian_row": jacobian.incidence.row,
        "jacobian_col": jacobian.incidence.col,
        "jacobian_slot": jacobian.slot,
        "jacobian_steps": jacobian.steps,
        "hessian_row": hessian.row,
        "hessian_col": hessian.col,
        "hessian_steps": hessian.steps,
    }
    pieces: list[Any] = []
    places, end = {}, 0
    for name, array in arrays.items():
        places[name] = (array.dtype.char, end, end + array.nbytes)
        pieces += [np.ascontiguousarray(array).data, bytes(-array.nbytes % 8)]
        end += array.nbytes + len(pieces[-1])
    write_files({stub + host.MODEL: [*pieces, marshal.dumps((numbers, places)), end.to_bytes(8)]})
    return True
