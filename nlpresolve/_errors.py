"""What can go wrong, each with the exit code that the command line gives it."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from ._api import Reduction

T = TypeVar("T")


class NlpresolveError(Exception):
    """Base class of every error that nlpresolve raises on purpose."""

    exit_code = 2


class InputError(NlpresolveError):
    """A file is missing, damaged or beyond a stated limit, or an argument makes no sense."""


class RefusalError(InputError):
    """The model is sound, but beyond a stated limit of presolve. A solver may still take it as it is."""


class LibraryError(NlpresolveError):
    """An imported function is not to be had, or its library has crashed or hangs."""


class OutputError(NlpresolveError):
    """A result could not be written. Nothing half written is left."""


class InfeasibleError(NlpresolveError):
    """Presolve proved that the model has no solution. `proof` has one line per row or bound used."""

    exit_code = 3
    _reduction: Reduction  # whose map holds the proof

    def __init__(self, message: str, proof: tuple[str, ...] = ()) -> None:
        super().__init__(message)
        self.proof = proof


class SolverError(NlpresolveError):
    """The solver could not be found or started."""

    exit_code = 4


class NlpresolveWarning(UserWarning):
    """Something was ignored or worked around, and the result is still right."""


class InternalErrorWarning(NlpresolveWarning):
    """A fault of nlpresolve itself cost one attempt of a solve."""


def despite_library(work: Callable[[], T]) -> T:
    """If a library fails, the work is done again. Its calls are then opaque, and cannot fail."""
    try:
        return work()
    except LibraryError as error:
        warnings.warn(f"{error}; going on without it", NlpresolveWarning, stacklevel=3)
    return work()


def go_on_after(error: Exception, title: str, has_answer: bool = False) -> str:
    """Warns that `title` has dropped out, and returns why.

    A refusal is expected of some models, and anything unforeseen is a fault of ours. But an error that is
    meant for the user, such as bad input, is raised again, and so is a warning that the user made an error.
    A full disk or a lost solver must not cost a solve that `has_answer` what it has found.
    """
    is_spared = has_answer and isinstance(error, OutputError | SolverError)
    if is_spared or isinstance(error, RefusalError | LibraryError | MemoryError):
        reason = f"not enough memory: {error}".rstrip(": ") if isinstance(error, MemoryError) else str(error)
        reason, category = f"{title} is not possible: {reason}", NlpresolveWarning
    elif isinstance(error, NlpresolveError | Warning):
        raise error
    else:
        reason = f"internal error in {title}: {describe_internal_error(error)}"
        category = InternalErrorWarning
    warnings.warn(f"{reason}; going on without it", category, stacklevel=2)
    return reason


def describe_internal_error(error: BaseException) -> str:
    """One line for a bug report: what was raised, and where in the package."""
    place, package, trace = "", os.path.dirname(__file__), error.__traceback__
    while trace:
        if (path := trace.tb_frame.f_code.co_filename).startswith(package):
            place = f" at {os.path.relpath(path, package)}:{trace.tb_lineno}"
        trace = trace.tb_next
    return f"{type(error).__name__}{place}: {error}. This is a fault of nlpresolve; please report it"
