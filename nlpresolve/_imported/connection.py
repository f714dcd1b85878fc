"""Our side of the helper in `helper.py`."""

import marshal
import signal
from collections.abc import Callable, Mapping
from time import perf_counter
from typing import Any

from .._errors import LibraryError, SolverError
from .._posix import Child, bare_python
from . import helper

_FAREWELL_SECONDS = 1.0  # for what the libraries do at their end


class Connection:
    """Raises LibraryError if the helper dies, or says nothing for `patience` seconds."""

    def __init__(
        self, environment: Mapping[str, str], patience: float, log: Callable[[bytes], None] | None
    ) -> None:
        self._patience, self._log = patience, log
        self._received = bytearray()
        try:
            self._child = Child(bare_python(helper.__name__), environment, listens=True)
        except (OSError, ValueError, SolverError) as error:
            raise LibraryError(f"no process can be started for the imported functions: {error}") from None

    def exchange(self, value: object) -> Any:
        self._child.tell(helper.message(value))
        return self._receive()

    def ask(self, requests: bytes) -> tuple[bytes, str]:
        """See `Calls`."""
        parts = [self.exchange(requests)]
        while not parts[-1][2]:
            parts.append(self._receive())
        return b"".join(part[0] for part in parts), parts[-1][1]

    def _receive(self) -> Any:
        received, output = self._received, self._child.output(perf_counter() + self._patience)
        while len(received) < (end := helper.LENGTH + int.from_bytes(received[: helper.LENGTH])):
            if (chunks := next(output, None)) is None:
                raise self._failure()
            received += chunks[0]
            self._show(chunks[1])
        value = marshal.loads(received[helper.LENGTH : end])
        del received[:end]
        return value

    def _failure(self) -> LibraryError:
        code = self._child.exit_code
        self.kill()
        if code is None:
            how = f"gave no answer in {self._patience:.3g} s"
        else:
            how = (
                f"crashed ({signal.strsignal(-code)})"
                if code < 0
                else f"ended its process (exit code {code})"
            )
        return LibraryError(f"a library of imported functions {how}")

    def _show(self, text: bytes) -> None:
        if text and self._log:
            self._log(text)

    def kill(self) -> None:
        """Another thread may call this."""
        self._child.kill()

    def close(self, at_once: bool) -> None:
        try:
            self._child.say_no_more()
            for _, text in () if at_once else self._child.output(perf_counter() + _FAREWELL_SECONDS):
                self._show(text)
        finally:
            self._child.close()
