"""The process in which IPOPT's library solves one model after another. It loads no NumPy, so it starts fast.

For each solve it gets the library's path with the current folder, then the model's numbers with a list of its
arrays, and those arrays. It sends a tuple for each iteration, and a dict at the end.
A crash here costs one attempt.
If it is told that the model `recurs`, it keeps the arrays and the analysis, and then gets only what is new.
"""

import os
import signal
import sys
from contextlib import ExitStack, suppress
from ctypes import PYFUNCTYPE, byref, c_bool, c_char, c_double, c_int, c_void_p
from time import perf_counter
from types import SimpleNamespace
from typing import Any

from .._system import flush_c_streams, for_c, keep_freed_pages, load_library, release_kept_pages
from .._system.channel import ASIDE, Parent

_SINCE_3_14 = "GetIpoptCurrentViolations"
# IpBlasCopy has these names only if indices are ints and numbers doubles. The second is Microsoft's.
_WITH_OUR_TYPES = ("_ZN5Ipopt10IpBlasCopyEiPKdiPdi", "?IpBlasCopy@Ipopt@@YAXHPEBNHPEANH@Z")
# As calls into Python's own library, these keep the interpreter's lock, which the evaluator relies on.
_SOLVE = PYFUNCTYPE(c_int, *[c_void_p] * 8)
_ON_ITERATION = PYFUNCTYPE(c_bool, c_int, c_int, *[c_double] * 8, c_int, c_void_p)


def main() -> None:
    parent, interrupts, model = Parent(), [], SimpleNamespace()
    signal.signal(signal.SIGINT, lambda number, _: interrupts.append(number))
    while places := parent.receive():
        path, folder = places
        os.chdir(folder)
        # It comes before our kernels, which would settle for an older C++ library than IPOPT needs.
        ipopt = load_library(path, _SINCE_3_14)
        if not (hasattr(ipopt, _SINCE_3_14) and any(hasattr(ipopt, name) for name in _WITH_OUR_TYPES)):
            sys.exit("error: this needs IPOPT 3.14 or later, with 32-bit indices and double precision")
        keep_freed_pages()
        _receive_model(parent, vars(model))
        ending = _solve(ipopt, _version(ipopt, path), model, parent, interrupts)
        flush_c_streams()
        os.chdir(os.sep)  # on Windows, nobody could remove a folder in which we wait
        parent.send(ending | {"stays": ending["stays"] and not interrupts})
        if not model.recurs:
            vars(model).clear()
            release_kept_pages()


def version_of(path: str) -> str:
    """It loads the library into this process."""
    return _version(load_library(path, _SINCE_3_14), path)


def _version(ipopt: Any, path: str) -> str:
    if not hasattr(ipopt, "GetIpoptVersion"):
        return os.path.basename(path).partition(".so.")[2] or "3.14.0"
    numbers = c_int(), c_int(), c_int()
    ipopt.GetIpoptVersion(*map(byref, numbers))
    return ".".join(str(number.value) for number in numbers)


def _receive_model(parent: Parent, model: dict[str, Any]) -> None:
    numbers, arrays = parent.receive()
    model.update(numbers)
    for name, kind, size in arrays:
        parent.incoming.readinto(data := bytearray(size))
        model[name] = memoryview(data).cast(kind)


def _pointer(array: Any) -> object:
    """Never null: IPOPT refuses a warm start without the rows' multipliers, even if there are no rows."""
    return (c_char * array.nbytes).from_buffer(array) if len(array) else (c_char * 1)()


def _solve(ipopt: Any, version: str, model: Any, parent: Parent, interrupts: list[int]) -> dict[str, Any]:
    os.write(1, for_c(f"Ipopt {version}: {model.echo}\n"))
    with ExitStack() as cleanup:
        calls = _imported_functions(cleanup, *model.imports) if model.imports else None
        from ._evaluator import Evaluator, largest

        evaluator = Evaluator(model, calls)
        *functions, user_data = map(c_void_p, evaluator.addresses())
        n_vars, n_rows, misses = len(model.lower), len(model.y), memoryview(bytearray(model.y)).cast("d")
        ipopt.CreateIpoptProblem.restype = c_void_p
        address = ipopt.CreateIpoptProblem(
            *(n_vars, _pointer(model.lower), _pointer(model.upper)),
            *(n_rows, _pointer(model.row_lower), _pointer(model.row_upper)),
            *(model.n_entries, len(model.hessian_row), 0, *functions),
        )
        problem = c_void_p(address or sys.exit("error: IPOPT's C interface does not take this model"))
        if os.environ.get("NLPRESOLVE_SCHUR"):
            ours = load_library(model.options["hsllib"])
            cleanup.callback(ours.nlpresolve_again if model.recurs else ours.nlpresolve_end)
        cleanup.callback(ipopt.FreeIpoptProblem, problem)  # which closes its output_file

        def on_iteration(
            mode: int, number: int, objective: float, _: float, dual: float, *rest: object
        ) -> bool:
            """It reports what the program's log would: the unscaled violation, and three digits.

            The `rest` begins with the barrier, the step and the regularisation, and its sixth is the trials.
            """
            ipopt.GetIpoptCurrentViolations(problem, 0, n_vars, *[None] * 5, n_rows, _pointer(misses), None)
            errors = float(f"{largest(misses):.2e}"), float(f"{dual:.2e}")
            parent.send((number, mode == 1, *errors, not rest[2], float(f"{objective:.7e}"), rest[5]))
            return not interrupts

        ipopt.SetIntermediateCallback(problem, callback := _ON_ITERATION(on_iteration))  # noqa: F841
        if model.options.get("nlp_scaling_method", "").lower() == "user-scaling":
            scales = _pointer(model.col_scale), _pointer(model.row_scale)
            ipopt.SetIpoptProblemScaling(problem, c_double(model.objective_scale), *scales)
        refused, began = _set_options(ipopt, problem, model.options, model.unknown), perf_counter()
        vectors = [model.x, model.y, model.z_lower, model.z_upper]
        x, *multipliers = map(_pointer, vectors)
        status = refused or _SOLVE(("IpoptSolve", ipopt))(problem, x, None, None, *multipliers, user_data)
    seconds = {part: getattr(evaluator, f"{part}_seconds") for part in ("function", "jacobian", "hessian")}
    seconds["other"] = perf_counter() - began - sum(seconds.values())
    ending = {"solver": f"Ipopt {version}", "status": status, "refused": refused, "seconds": seconds}
    return ending | {"vectors": vectors, "stays": not calls}  # libraries of functions cannot be unloaded


def _set_options(ipopt: Any, problem: object, options: dict[str, str], unknown: list[str]) -> str:
    """Returns the first that IPOPT refuses. It wants each in its type, and tells that only by complaining."""

    def is_taken(key: bytes, text: str) -> bool:
        with suppress(ValueError):
            if abs(int(text)) < 2**31 and ipopt.AddIpoptIntOption(problem, key, int(text)) & 0xFF:
                return True
        with suppress(ValueError):
            if ipopt.AddIpoptNumOption(problem, key, c_double(float(text.lower().replace("d", "e")))) & 0xFF:
                return True
        return bool(ipopt.AddIpoptStrOption(problem, key, for_c(text)) & 0xFF)

    flush_c_streams()
    os.write(1, ASIDE)
    refused = [key for key, text in options.items() if key in unknown or not is_taken(for_c(key), text)]
    flush_c_streams()
    os.write(1, ASIDE)
    return f"{refused[0]}={options[refused[0]]}" if refused else ""


def _imported_functions(cleanup: ExitStack, libraries: list[str], names: Any, strings: Any) -> Any:
    from .._imported.libraries import load

    load(libraries)
    from .._imported import _dispatch
    from .._model._calls import Calls

    cleanup.callback(_dispatch.say_farewell)
    return Calls(_dispatch.Dispatcher(names, strings).ask, in_batches=False)
