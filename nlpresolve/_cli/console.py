"""What the commands print, and how errors become exit codes."""

import contextlib
import math
import os
import signal
import sys
import warnings
from collections.abc import Callable
from types import FrameType
from typing import BinaryIO, NoReturn

from .._errors import NlpresolveError

NOT_SOLVED, INFEASIBLE, SOLVER_FAILED = 1, 3, 4


def say(message: str) -> None:
    """Every line has the prefix: Pyomo takes a line that starts with a digit for an iteration."""
    with contextlib.suppress(OSError):
        print(
            "".join(f"nlpresolve: {line.removeprefix('nlpresolve: ')}\n" for line in message.splitlines()),
            end="",
            file=sys.stderr,
            flush=True,
        )


def silent(message: str) -> None:
    """`say`, under --quiet."""


def writing_to(stream: BinaryIO) -> Callable[[bytes], None]:
    """For the solver's log. A reader that goes away, such as `head`, does not end the solve."""

    def write(text: bytes) -> None:
        with contextlib.suppress(OSError):
            stream.write(text)
            stream.flush()

    return write


def as_json(value: object) -> bytes:
    """Strict JSON: a number that is not finite becomes null."""
    import json

    def plain(item: object) -> object:
        if isinstance(item, dict):
            return {key: plain(entry) for key, entry in item.items()}
        if isinstance(item, list | tuple):
            return [plain(entry) for entry in item]
        return None if isinstance(item, float) and not math.isfinite(item) else item

    return json.dumps(plain(value), indent=2).encode() + b"\n"


def format_seconds(seconds: dict[str, float]) -> str:
    return "seconds: " + ", ".join(f"{phase} {value:.3f}" for phase, value in seconds.items())


class _Terminated(KeyboardInterrupt):
    """args[0] is the signal."""


def _terminate(number: int, _: FrameType | None) -> NoReturn:
    for other in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):  # clean-up must not be cut short in turn
        signal.signal(other, signal.SIG_IGN)
    raise _Terminated(number)


def run(command: Callable[[], int | None]) -> NoReturn:
    """Runs a command as the whole process."""
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, _terminate)
    warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
    try:
        code = command() or 0
        sys.stdout.flush()
    except NlpresolveError as error:
        say(f"error: {error}")
        code = error.exit_code
    except MemoryError as error:
        say(f"error: not enough memory for this model{f': {error}' if str(error) else ''}")
        code = 2
    except BrokenPipeError:
        code = 128 + signal.SIGPIPE
    except KeyboardInterrupt as interrupt:
        say("interrupted")
        code = 128 + (interrupt.args[0] if interrupt.args else signal.SIGINT)
    try:
        sys.stdout.flush()
    except OSError:  # or Python would complain again on its way out
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
    sys.exit(code)
