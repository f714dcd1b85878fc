"""One process of a solver program, on one file."""

from __future__ import annotations

from .._errors import SolverError
from .._posix import Child
from .locate import environment_for

TYPE_CHECKING = False  # see `_pipeline/direct.py`
if TYPE_CHECKING:
    from collections.abc import Iterator

    from .log import Log
    from .options import Options

HELD = 4 << 20  # bytes of the log that are kept at least, and the longest line


class Launch:
    """One reader may follow it for a while, and then leave it to another."""

    # What `Probation` may add to the plain program, and whether that has made it fail.
    uses_schur = is_hosted = has_broken_down = False

    def __init__(self, solver: str, stub: str, options: Options, stand_in: list[str] | None = None) -> None:
        self.solver, self._stub = solver, stub
        self.log = bytearray()  # the lines that have been followed, of standard error too
        self._is_killed = False
        self._start(options, stand_in)

    def _start(self, options: Options, stand_in: list[str] | None = None) -> None:
        self.answer_path = self._stub + ".sol"
        self._unfinished = [b"", b""]  # the last line of each stream
        command = stand_in or [self.solver, *options.flags, self._stub + ".nl", "-AMPL"]
        try:
            self._child = Child(
                [*command, *options.arguments], environment_for(self.solver, options.environment)
            )
        except OSError as error:
            raise SolverError(f"cannot run the solver {self.solver}: {error.strerror}") from None

    @property
    def has_ended(self) -> bool:
        return self._child.exit_code is not None

    @property
    def exit_code(self) -> int:
        """Once it has been followed to its end. Negative for a signal."""
        assert self._child.exit_code is not None
        return self._child.exit_code

    def follow(self, shown: Log) -> Iterator[bytes]:
        """Shows its output, and yields the new lines of standard output, if any, several times a second.

        Only whole lines are passed on, so that a log that is cut off still parses.
        """
        for lines in self._lines(shown):
            for text, show in zip(lines, (shown.solver, shown.errors or shown.solver), strict=True):
                self.log += text
                if text and show:
                    show(text)
            if len(self.log) > 2 * HELD:
                del self.log[:HELD]
            yield lines[0]

    def _lines(self, shown: Log) -> Iterator[list[bytes]]:
        for chunks in self._child.output():
            is_last = self.has_ended and not self._is_killed
            yield [self._whole_lines(stream, chunk, is_last) for stream, chunk in enumerate(chunks)]

    def _whole_lines(self, stream: int, chunk: bytes, is_last: bool) -> bytes:
        text = self._unfinished[stream] + chunk
        end = len(text) if is_last or len(text) > HELD else max(text.rfind(b"\n"), text.rfind(b"\r")) + 1
        self._unfinished[stream] = text[end:]
        return text[:end]

    def kill(self) -> None:
        """Another thread may call this."""
        self._is_killed = True
        self._child.kill()

    def close(self) -> None:
        """Ends whatever of it still runs."""
        self._child.close()
