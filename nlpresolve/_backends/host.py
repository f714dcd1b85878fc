"""The *host*: a process that stands in for the ipopt program, with its library and our derivatives.

It takes the program's options and prints its log. It loads no NumPy, so it starts as fast as the direct way.
`hosting.py` writes its model and reads its answer.
"""

from __future__ import annotations

import ctypes
import marshal
import mmap
import os
import sys

from .._posix import keep_freed_pages, load_library
from .ipopt_words import NEVER_STARTED
from .options import FILE_KEY, Options
from .probation import HOST_OPTIONS

TYPE_CHECKING = False  # see `_pipeline/direct.py`
if TYPE_CHECKING:
    from typing import Any

    from .._model._calls import Calls

MODEL, ANSWER = ".tape", ".answer"  # extensions
# Ipopt::IpBlasCopy. It has this name only where indices are ints and numbers are doubles.
_OF_THE_USUAL_BUILD = "_ZN5Ipopt10IpBlasCopyEiPKdiPdi"


class _Model:
    """Its file has the arrays, each at a multiple of 8 bytes, a list of the contents, and its place."""

    def __init__(self, path: str) -> None:
        with open(path, "rb") as file:
            data = memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_COPY))
        numbers, arrays = marshal.loads(data[int.from_bytes(data[-8:]) : -8])
        vars(self).update(numbers)
        vars(self).update({name: data[start:end].cast(kind) for name, (kind, start, end) in arrays.items()})


def _pointer(array: memoryview) -> object:
    return (ctypes.c_char * array.nbytes).from_buffer(array) if len(array) else None


def main() -> None:
    """Exits with 0 only if there is an answer. If not, the program gets the model and says what is wrong."""
    _, library, stub, *arguments = sys.argv
    # It comes before our kernel, which would settle for an older C++ library than IPOPT needs.
    ipopt = load_library(library)
    getattr(ipopt, _OF_THE_USUAL_BUILD)
    keep_freed_pages()
    model: Any = _Model(stub + MODEL)
    calls = _imported_functions(*model.imports) if model.imports else None
    from ._evaluator import Evaluator

    evaluator = Evaluator(model, calls)
    *functions, user_data = map(ctypes.c_void_p, evaluator.addresses())
    ipopt.CreateIpoptProblem.restype = ctypes.c_void_p
    address = ipopt.CreateIpoptProblem(
        *(len(model.lower), _pointer(model.lower), _pointer(model.upper)),
        *(len(model.row_lower), _pointer(model.row_lower), _pointer(model.row_upper)),
        *(model.n_entries, len(model.hessian_row), 0, *functions),
    )
    if not address:
        sys.exit(1)
    problem = ctypes.c_void_p(address)
    _pass_options(ipopt, problem, Options.gather(arguments), stub + HOST_OPTIONS)
    if len(model.col_scale):
        scales = _pointer(model.col_scale), _pointer(model.row_scale)
        ipopt.SetIpoptProblemScaling(problem, ctypes.c_double(model.objective_scale), *scales)
    vectors = [model.x, model.y, model.z_lower, model.z_upper]
    x, *multipliers = map(_pointer, vectors)
    # As a call into Python's own library, this keeps the interpreter's lock, which the evaluator relies on.
    solve = ctypes.PYFUNCTYPE(ctypes.c_int, *[ctypes.c_void_p] * 8)(("IpoptSolve", ipopt))
    status = solve(problem, x, None, None, *multipliers, user_data)
    ipopt.FreeIpoptProblem(problem)  # which closes its output_file
    if status in NEVER_STARTED:
        sys.exit(1)
    with open(stub + ANSWER, "wb") as file:
        file.writelines([bytes(ctypes.c_double(status)), *vectors])


def _imported_functions(libraries: list[str], names: list[bytes], strings: list[bytes]) -> Calls:
    """This process is the solver's own, so their code runs here."""
    import atexit

    from .._imported.libraries import load

    load(libraries)
    from .._imported import _dispatch
    from .._model._calls import Calls

    atexit.register(_dispatch.say_farewell)
    return Calls(_dispatch.Dispatcher(names, strings).ask, in_batches=False)


def _pass_options(ipopt: Any, problem: object, options: Options, path: str) -> None:
    """By a file, since the C interface wants each in its type. The program echoes the stated ones."""
    os.write(1, os.fsencode("".join(f"{key}={value}\n" for key, value in options.stated.items()) + "\n"))
    with open(path, "wb") as file:
        file.write(options.but(filed=options.for_library()).new_file())
    ipopt.AddIpoptStrOption(problem, FILE_KEY.encode(), os.fsencode(path))
