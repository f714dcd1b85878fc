"""A solver's output, as the user would have had it from the plain solver."""

import contextlib
import os
import re
from collections.abc import Callable, Iterable
from functools import cache
from typing import NamedTuple

from .._system import for_c
from .ipopt import ITERATIONS, SUMMARIES, iteration_in, print_level
from .options import Options

ANNOUNCEMENT = b"nlpresolve's own, loaded in the place of MA27"
_BANNER = b"running with linear solver "
_OF_ITERATIONS = (b"This is Ipopt version", b"Number of nonzeros", b"iter ")  # lines that come with those
_HELD = 4 << 20  # bytes that are kept at least, and the longest line


@cache
def say_once(advice: str) -> None:
    """On standard error, unless the caller has set up logging."""
    import logging

    logging.getLogger("nlpresolve").warning("nlpresolve: %s", advice)


class Log(NamedTuple):
    """Where a solve reports as it goes. By default nobody listens, except to advice."""

    solver: Callable[[bytes], None] | None = None  # takes its standard output
    note: Callable[[str], None] = lambda message: None  # takes our own lines
    errors: Callable[[bytes], None] | None = None  # takes its standard error
    advice: Callable[[str], None] = say_once  # on how nlpresolve is set up


def whole_lines(text: bytearray, is_last: bool) -> list[bytes]:
    """Takes them out of `text`. Only those are passed on, so that a log that is cut off still parses.

    They lose Windows's line ends, so a carriage return at the very end has to wait for what follows.
    """
    end = len(text) if is_last or len(text) > _HELD else max(text.rfind(b"\n"), text.rfind(b"\r", 0, -1)) + 1
    lines = bytes(text[:end]).replace(b"\r\n", b"\n").splitlines(keepends=True)
    del text[:end]
    return lines


def with_true_banner(log: bytes) -> bytes:
    return log.replace(_BANNER + b"ma27.", _BANNER + ANNOUNCEMENT + b".")


class Transcript:
    """`asked` are the user's options, and `told` those that the solver got."""

    def __init__(self, asked: Options, told: Options) -> None:
        self.whole, self._out, self._errors = bytearray(), bytearray(), bytearray()
        self._echoes = [for_c(f"{word}\n") for word in told.arguments[len(asked.arguments) :]]
        is_louder = print_level(told) > print_level(asked)
        self._level = print_level(asked) if is_louder else ITERATIONS
        self._every = max(int(asked.number("print_frequency_iter", 1)), 1)
        self._is_past_banner, self._was_heading = self._level < 0, False

    def add(self, lines: Iterable[bytes], errors: Iterable[bytes] = ()) -> None:
        for line in lines:
            if echo := next((echo for echo in self._echoes if line.endswith(echo)), None):
                self._echoes.remove(echo)
                line = line.removesuffix(echo)  # ASL puts the solver's name before the first
            self.whole += line
            self._out += line if self._is_wanted(line) else b""
        for line in errors:
            self.whole += line
            self._errors += line
        for text in (self.whole, self._out, self._errors):
            del text[: _HELD if len(text) > 2 * _HELD else 0]

    def _is_wanted(self, line: bytes) -> bool:
        if self._level >= ITERATIONS:
            return self._every == 1 or not (found := iteration_in(line)) or found.number % self._every == 0
        is_gap, self._was_heading = self._was_heading and line.isspace(), line.startswith(_OF_ITERATIONS)
        is_detail = is_gap or self._was_heading or iteration_in(line) is not None
        self._is_past_banner |= is_detail
        return not (is_detail if self._level >= SUMMARIES else self._is_past_banner)

    def show(self, log: Log, prefix: bytes = b"") -> None:
        """What has not been shown yet."""
        for text, show in ((self._out, log.solver), (self._errors, log.errors or log.solver)):
            if text and show:
                lines = (prefix + line + b"\n" for line in text.splitlines())
                show(b"".join(lines) if prefix else bytes(text))
            text.clear()


class OutputFile:
    """IPOPT's `output_file`. It gets the log of one attempt, after what `file_append` keeps."""

    def __init__(self, options: Options) -> None:
        self.path = options.values.get("output_file", "")
        is_appended = options.word("file_append") == "yes" and os.path.isfile(self.path)
        self._start = os.path.getsize(self.path) if is_appended else 0

    def settle(self, log: bytes | None, is_factorised: bool) -> None:
        """With `log` in the place of what the first attempt wrote. The answer matters more than an error."""
        if (log is not None or is_factorised) and os.path.isfile(self.path):
            with contextlib.suppress(OSError), open(self.path, "r+b") as file:
                file.seek(self._start)
                # ASL's echo of the options, up to the first blank line, never goes to the file.
                log = file.read() if log is None else re.sub(rb"\AIpopt [\d.]+: (.+\n)*\n?", b"", log)
                file.seek(self._start)
                file.write(with_true_banner(log) if is_factorised else log)
                file.truncate()
