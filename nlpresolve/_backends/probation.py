"""IPOPT with our factorisation or our derivatives in it, on probation until it has begun to iterate.

Its output is held back until then. If it cannot load our library, or that declines the matrix, the plain
program takes its place, and the log shows nothing of the first try.
"""

from __future__ import annotations

import os

from .._formats.outline import read_code
from .launch import Launch
from .log import iterations_in
from .schur import YES, correct_output_file, loading_options, setting_of, with_true_banner

TYPE_CHECKING = False  # see `_pipeline/direct.py`
if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from .log import Log
    from .options import Options

_NEWS = b"nlpresolve-schur: "  # see `_kkt/ma27.cpp`
_ECHOES = (b"linear_solver=ma27", b"hsllib=")
_NOT_SET_UP = 552  # result codes from here are for a bad option, a library that does not load, and the like
HOST_OPTIONS = ".host.opt"  # the extension of the host's option file, which is none of the user's business


class Hosted:
    """The host's command and the file of its answer. The program's file is written only if it is needed."""

    def __init__(self, command: list[str], answer_path: str, write_model: Callable[[], None]) -> None:
        self.command, self.answer_path, self.write_model = command, answer_path, write_model


class Probation(Launch):
    def __init__(
        self, solver: str, stub: str, options: Options, schur: bool, hosted: Hosted | None = None
    ) -> None:
        """With `schur`, the option file must not name another linear solver."""
        self._options, self._asks_for_schur, self._hosted = options, schur, hosted
        self._held: list[bytes] | None = [b"", b""]  # None once the probation is over
        self._has_accepted, self._declined = False, ""
        if schur:
            environment = {**options.environment, "NLPRESOLVE_SCHUR": setting_of(options)}
            options = options.with_stated(loading_options()).but(environment=environment)
        super().__init__(solver, stub, options, hosted.command if hosted else None)
        if hosted:
            self.is_hosted, self.answer_path = True, hosted.answer_path

    def _lines(self, shown: Log) -> Iterator[list[bytes]]:
        if self._asks_for_schur or self.is_hosted:
            for out, errors in super()._lines(shown):
                lines = [self._without_news(out), errors]
                self.has_broken_down = self.has_ended and not self._is_killed and not self._has_answer()
                if self.has_broken_down and self._held:
                    self._start_plain(shown)
                    break
                if self._declined:
                    shown.note(f"our factorisation gave up, since {self._declined}")
                    self._declined = ""
                if self.has_ended and self.uses_schur:
                    correct_output_file(self._options)
                yield self._released(lines, shown) if self._held else lines
        yield from super()._lines(shown)

    def _without_news(self, text: bytes) -> bytes:
        kept = []
        for line in text.splitlines(keepends=True):
            if line.startswith(_NEWS):
                news, _, self._declined = line[len(_NEWS) :].decode().strip().partition(" ")
                self.uses_schur = True
                self._has_accepted |= news == "accepted"
            else:
                kept.append(line)
        return b"".join(kept)

    def _has_answer(self) -> bool:
        path = self.answer_path
        is_written = self.exit_code == 0 and os.path.exists(path)
        return is_written and (self.is_hosted or (read_code(path) or 0) < _NOT_SET_UP)

    def _released(self, lines: list[bytes], shown: Log) -> list[bytes]:
        """All the output so far, as the plain program would have had it, if the probation ends with these."""
        out, errors = self._held = [held + new for held, new in zip(self._held or (), lines, strict=True)]
        # We hear nothing from our library if it is not asked for, or if MA27 is built in.
        has_stepped = any(iteration.number for iteration in iterations_in(lines[0]))
        if not (self._has_accepted or has_stepped or self.has_ended):
            return [b"", b""]
        self._held = None
        if self.is_hosted:
            shown.note("IPOPT's library runs with our derivatives")
            out = out.replace(os.fsencode(f'Using option file "{self._stub}{HOST_OPTIONS}".\n\n'), b"")
        if self._asks_for_schur:
            out = b"".join(line for line in out.splitlines(keepends=True) if not line.startswith(_ECHOES))
        return [with_true_banner(out) if self.uses_schur else out, errors]

    def _start_plain(self, shown: Log) -> None:
        if self._declined or (self._asks_for_schur and setting_of(self._options) == YES):
            shown.note(
                f"IPOPT keeps its linear solver, since {self._declined or 'it did not start with ours'}"
            )
        if os.path.exists(self.answer_path):
            os.remove(self.answer_path)
        self.close()
        if self._hosted:
            self._hosted.write_model()
        self._asks_for_schur = self.uses_schur = self.is_hosted = self.has_broken_down = False
        self._start(self._options)
        if self._is_killed:  # by another thread, while there was no process
            self.kill()
