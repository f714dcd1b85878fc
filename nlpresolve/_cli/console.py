"""What the commands print, and how errors become exit codes."""

from __future__ import annotations

import gc
import io
import os
import signal
import sys
import warnings
from collections.abc import Callable, Mapping
from time import perf_counter
from types import FrameType
from typing import TYPE_CHECKING, NoReturn

from .._engines.transcript import Log
from .._errors import NlpresolveError, describe_internal_error
from .._system import STOPPING_SIGNALS, signal_self

if TYPE_CHECKING:
    from .._pipeline.result import Result

NOT_SOLVED, BAD_INPUT, INFEASIBLE, SOLVER_FAILED, INTERNAL_ERROR = 1, 2, 3, 4, 5
_BROKEN_PIPE = 13  # the signal's number on every system that has it
_RESEND_SECONDS = 0.01  # long enough to be out of the finaliser
_ECHO_SECONDS = 0.2  # a wrapper such as `timeout` sends one signal both to us and to our group
_OBJECTS_PER_COLLECTION = 100_000  # imports make many objects and no garbage


def prefixed(message: str) -> str:
    """Every line has the prefix: Pyomo takes a line that starts with a digit for an iteration."""
    return "".join(f"nlpresolve: {line.removeprefix('nlpresolve: ')}\n" for line in message.splitlines())


def say(message: str) -> None:
    try:
        print(prefixed(message), end="", file=sys.stderr, flush=True)
    except OSError:
        return


def silent(message: str) -> None:
    """`say`, under --quiet."""


def log(text: bytes, descriptor: int = 1) -> None:
    """For the solver's output. A reader that goes away, such as `head`, does not end the solve."""
    try:
        while text:
            text = text[os.write(descriptor, text) :]
    except OSError:
        return


LOG = Log(log, say, lambda text: log(text, 2))


def format_seconds(seconds: Mapping[str, float]) -> str:
    return "seconds: " + ", ".join(f"{phase} {value:.3f}" for phase, value in seconds.items())


def conclude(result: Result, quiet: bool, say: Callable[[str], None] = say) -> int:
    """Says how a solve ended, and gives the exit code. A failure is reported even under --quiet."""
    answer, check = result.verdict.answer, result.verdict.check
    if not answer.claims_solved:
        say(f"not solved ({answer.status}): {answer.message.removeprefix('nlpresolve: ')}")
        if _signals:
            return 128 + _signals[0]
        return (
            INFEASIBLE if result.is_proven_infeasible else SOLVER_FAILED if result.exit_code else NOT_SOLVED
        )
    if not quiet:
        for change in (
            result.changes if result.was_retried else ()
        ):  # the first attempt's were said at the start
            say(change)
        retry = f" on retry ({result.method})" if result.was_retried else ""
        say(f"solved{retry}" + ("" if result.objective is None else f", objective {result.objective:.10g}"))
    if check and check.broken_sets:
        say(f"warning: the solver ignores ordered sets, so this answers the model without them: {check}")
    elif check and not quiet:
        where = (
            "the part of the model that could be checked" if check.unchecked_rows else "the original model"
        )
        say(f"residuals on {where}: {check}")
    if result.singularity:
        say(f"warning: {result.singularity}")
    if check and check.fractional_integers:
        say(f"warning: the solver left {check.fractional_integers} integer variables fractional")
    return 0


_signals: list[int] = []  # those that are ending us
_heeded: list[int] = []  # all that may


def _terminate(number: int, _: FrameType | None) -> NoReturn:
    for other in STOPPING_SIGNALS:  # clean-up must not be cut short in turn
        signal.signal(other, signal.SIG_IGN)
    _signals.append(number)
    raise KeyboardInterrupt


def is_ctrl_c() -> bool:
    """If that is what ends us, a solve may wait for its solver's last point, until a second signal comes."""
    deaf_until = perf_counter() + _ECHO_SECONDS

    def terminate(number: int, frame: FrameType | None) -> None:
        if number != signal.SIGINT or perf_counter() > deaf_until:
            _terminate(number, frame)

    for number in _heeded if _signals == [signal.SIGINT] else ():
        signal.signal(number, terminate)
    return _signals == [signal.SIGINT]


def _open_closed_streams() -> None:
    """A daemon may start us without them, and the next file opened would take their place."""
    for name, mode in (("stdin", "r"), ("stdout", "w"), ("stderr", "w")):
        if getattr(sys, name) is None:
            descriptor = os.open(os.devnull, os.O_RDWR)
            os.set_inheritable(descriptor, True)
            setattr(sys, name, os.fdopen(descriptor, mode))


def _unless_interrupted(command: Callable[[], int | None]) -> int | None:
    """An extension module that is being imported turns an interrupt into an error of its own."""
    try:
        return command()
    except Exception:
        if _signals:
            raise KeyboardInterrupt from None
        raise


def _rearm(unraisable: sys.UnraisableHookArgs) -> None:
    """Python drops what a finaliser raises, and imports run many. Then the signal has to come again."""
    if _signals and isinstance(unraisable.exc_value, KeyboardInterrupt):
        from threading import Timer

        signal.signal(_signals[0], _terminate)
        Timer(_RESEND_SECONDS, signal_self, _signals[:1]).start()
    else:
        sys.__unraisablehook__(unraisable)


def run(command: Callable[[], int | None]) -> NoReturn:
    """Runs a command as the whole process."""
    _open_closed_streams()
    if isinstance(sys.stdout, io.TextIOWrapper) and sys.stdout.errors in ("strict", "surrogateescape"):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name may be beyond the terminal's encoding
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    for number in STOPPING_SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _terminate)
            _heeded.append(number)
    sys.unraisablehook = _rearm
    warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
    try:
        code = _unless_interrupted(command) or 0
        sys.stdout.flush()
    except NlpresolveError as error:
        say(f"error: {error}")
        code = error.exit_code
    except MemoryError as error:
        say(f"error: not enough memory for this model{f': {error}' if str(error) else ''}")
        code = BAD_INPUT
    except BrokenPipeError:
        code = 128 + _BROKEN_PIPE
    except OSError as error:
        say(f"error: {error.filename or 'input or output failed'}: {error.strerror or error}")
        code = BAD_INPUT
    except Exception as error:
        say(f"internal error: {describe_internal_error(error)}")
        code = INTERNAL_ERROR
    except KeyboardInterrupt:
        say("interrupted")
        code = 128 + (_signals[0] if _signals else signal.SIGINT)
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:  # or Python would fail again on its way out, and change the exit code
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    gc.freeze()  # spares the collection at exit
    sys.exit(code)
