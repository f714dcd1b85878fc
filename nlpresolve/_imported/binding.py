"""Gives a problem the libraries that the user has named, for the length of one piece of work."""

from __future__ import annotations

import os
import warnings
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from .._errors import LibraryError, NlpresolveWarning
from .._model import _walk
from .._model._calls import Calls
from .._model._opcodes import CALL, IF_TEXT, STRING, VARIABLE
from .._model._simplify import simplify
from .._model.arrays import flag, owners, where
from .._model.problem import Problem
from .._model.tape import Tape

if TYPE_CHECKING:
    from .connection import Connection

PATIENCE = 5.0  # seconds for loading, or for one call. A solver makes thousands, so a longer one hangs
_MOST_NAMED = 5  # functions in one message


class Binding:
    """A context. If any function that is called is not to be had, none is, and `lack` says why.

    `flags` are ASL's. The `log` gets what the libraries print.
    """

    def __init__(
        self,
        flags: Sequence[str] = (),
        environment: Mapping[str, str] = os.environ,
        patience: float = PATIENCE,
        log: Callable[[bytes], None] | None = None,
    ) -> None:
        self._flags, self._environment, self._patience, self._log = flags, environment, patience, log
        self._connection: Connection | None = None
        self._calls: Calls | None = None
        self.lack = ""

    def bind(self, problem: Problem) -> Problem:
        """Once. Calls of constants are folded, as all other constants have been."""
        tape = problem.tape
        if not (tape.imports.functions and (tape.op == CALL).any()):
            return problem
        tape = tape._replace(imports=tape.imports._replace(calls=None))
        try:
            self._calls = self._connect(tape)
            tape = tape._replace(imports=tape.imports._replace(calls=self._calls))
            if not _walk.above(tape, tape.op == VARIABLE)[tape.op == CALL].all():
                tape = simplify(tape)
        except LibraryError as error:
            self.lack = str(error)
        return replace(problem, tape=tape)

    def bind_or_warn(self, problem: Problem) -> Problem:
        problem = self.bind(problem)
        self.warn()
        return problem

    def warn(self) -> None:
        if self.lack:
            message = f"{self.lack}; rows with imported functions are neither reduced nor checked"
            warnings.warn(message, NlpresolveWarning, stacklevel=3)

    def _connect(self, tape: Tape) -> Calls:
        from .connection import Connection  # few models need these
        from .libraries import named

        names, uses = [function.name for function in tape.imports.functions], _uses(tape)
        if not (libraries := named(self._flags, self._environment)):
            wanted = _listed([names[function] for function, _, _ in uses])
            raise LibraryError(f"neither AMPLFUNC nor -i names a library for {wanted}")
        self._connection = Connection(self._environment, self._patience, self._log)
        faults, signatures = self._connection.exchange((libraries, *tape.imports.as_bytes()))
        if missing := [names[function] for function, _, _ in uses if signatures[function] is None]:
            reasons = f" ({'; '.join(faults)})" if faults else ""
            raise LibraryError(f"no library that is named has {_listed(missing)}{reasons}")
        for function, count, has_strings in uses:
            takes_strings, expected = signatures[function]
            if has_strings and not takes_strings:
                raise LibraryError(f"{_listed([names[function]])} takes no strings")
            if count != expected if expected >= 0 else count < -1 - expected:
                takes = expected if expected >= 0 else f"at least {-1 - expected}"
                raise LibraryError(f"{_listed([names[function]])} gets {count} arguments, and takes {takes}")
        return Calls(self._connection.ask, in_batches=True)

    def __enter__(self) -> Binding:
        return self

    def __exit__(self, error: type[BaseException] | None, *_: object) -> None:
        if self._calls:
            self._calls.close()
        if self._connection:
            self._connection.close(at_once=error is not None and not issubclass(error, Exception))


def _uses(tape: Tape) -> list[list[int]]:
    """The distinct ones: a function, its number of arguments, and whether one of them is a string."""
    calls, is_text = where(tape.op == CALL), (tape.op == STRING) | (tape.op == IF_TEXT)
    has_strings = flag(tape.size, owners(tape.indptr)[is_text[tape.operand]])
    columns = (tape.value[calls], np.diff(tape.indptr)[calls], has_strings[calls])
    return sorted(map(list, set(zip(*(column.astype(int).tolist() for column in columns), strict=True))))


def _listed(names: list[str]) -> str:
    names = list(dict.fromkeys(names))
    more = f" and {len(names) - _MOST_NAMED} more" if len(names) > _MOST_NAMED else ""
    return f"the imported function{'s' * (len(names) > 1)} {', '.join(names[:_MOST_NAMED])}{more}"
