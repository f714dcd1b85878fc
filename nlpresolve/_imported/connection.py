"""Our side of the helper in `helper.py`."""

import signal
from collections.abc import Callable, Mapping
from time import perf_counter
from typing import Any

from .._errors import LibraryError, SolverError
from .._system import wait_for
from .._system.channel import Peer

_FAREWELL_SECONDS = 1.0  # for what the libraries do at their end


class Connection:
    """Raises LibraryError if the helper dies, or says nothing for `patience` seconds."""

    def __init__(
        self, environment: Mapping[str, str], patience: float, log: Callable[[bytes], None] | None
    ) -> None:
        self._patience, self._log = patience, log
        try:
            self._helper = Peer(f"{__package__}.helper", environment)
        except (OSError, ValueError, SolverError) as error:
            raise LibraryError(f"no process can be started for the imported functions: {error}") from None

    def exchange(self, value: object) -> Any:
        self._helper.send(value)
        return self._receive()

    def ask(self, requests: bytes) -> tuple[bytes, str]:
        """See `Calls`."""
        parts = [self.exchange(requests)]
        while not parts[-1][2]:
            parts.append(self._receive())
        return b"".join(part[0] for part in parts), parts[-1][1]

    def _receive(self) -> Any:
        deadline = perf_counter() + self._patience
        while True:
            for message in self._helper.messages():
                return message
            if self._helper.exit_code is not None or perf_counter() > deadline:
                raise self._failure()
            wait_for([self._helper])
            self._show()

    def _failure(self) -> LibraryError:
        code = self._helper.exit_code
        self._helper.close()
        if code is None:
            how = f"gave no answer in {self._patience:.3g} s"
        else:
            how = (
                f"crashed ({signal.strsignal(-code)})"
                if code < 0
                else f"ended its process (exit code {code})"
            )
        return LibraryError(f"a library of imported functions {how}")

    def _show(self) -> None:
        if self._helper.errors and self._log:
            self._log(bytes(self._helper.errors))
        self._helper.errors.clear()

    def close(self, at_once: bool) -> None:
        self._helper.say_no_more()
        self._helper.finish(0 if at_once else _FAREWELL_SECONDS)
        self._show()
