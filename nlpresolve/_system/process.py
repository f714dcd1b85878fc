"""What a child process is on every system."""

import os
from abc import ABC, abstractmethod
from contextlib import closing, suppress
from time import perf_counter

POLL_SECONDS = 0.1  # the longest that one wait lasts, so that callers can look at their clocks


class Child(ABC):
    """A program that ends with us, as does whatever it starts. On Ctrl-C, we decide what becomes of it.

    `wait_for` adds what it prints to `out` and `errors`. If it `listens`, it is a Python process of ours,
    which reads what we `tell` it and answers in `out`, both through `pipes_to_parent`.
    """

    def __init__(self) -> None:
        self.out, self.errors = bytearray(), bytearray()
        self.exit_code: int | None = None  # negative for a signal
        self._input: int | None = None
        self._open: dict[int, bytearray] = {}  # the pipes that we read, and where that goes

    @abstractmethod
    def wait(self) -> None:
        """`wait_for` this one alone."""

    @abstractmethod
    def interrupt(self) -> None:
        """As Ctrl-C would."""

    @abstractmethod
    def close(self) -> None:
        """Ends whatever of it still runs."""

    def tell(self, data: bytes | memoryview) -> None:
        rest = memoryview(data)
        with suppress(OSError):  # it has ended, as `wait_for` will show
            while rest and self._input is not None:
                rest = rest[os.write(self._input, rest) :]

    def say_no_more(self) -> None:
        if self._input is not None:
            os.close(self._input)
            self._input = None

    def finish(self, seconds: float, most_bytes: float = float("inf")) -> bytes:
        """Waits that long at most for its end, closes it, and returns all that it printed."""
        deadline = perf_counter() + seconds
        with closing(self):
            while self.exit_code is None and perf_counter() < deadline and len(self.out) < most_bytes:
                self.wait()
        return bytes(self.out + self.errors)

    def _close_pipes(self) -> None:
        self.say_no_more()
        while self._open:
            os.close(self._open.popitem()[0])
