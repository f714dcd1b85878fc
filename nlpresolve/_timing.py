"""Wall-clock seconds by phase."""

from collections.abc import Iterator
from contextlib import contextmanager
from time import perf_counter


class Seconds(dict[str, float]):
    def add(self, phase: str, seconds: float) -> None:
        self[phase] = self.get(phase, 0.0) + seconds

    @contextmanager
    def of(self, phase: str) -> Iterator[None]:
        began = perf_counter()
        try:
            yield
        finally:
            self.add(phase, perf_counter() - began)
