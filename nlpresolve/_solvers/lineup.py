"""Which forms of the model a solver gets, and in what order. A method that fails is left out."""

from collections.abc import Iterator
from dataclasses import replace

from .._errors import InputError
from .._presolve import Presolved, files_of, presolve
from .._reduce.methods import RETRY_ORDER
from .._timing import Seconds
from .contender import Contender, warn_without
from .locate import IN_PROCESS, is_ipopt_like
from .outcome import ORIGINAL
from .request import Request
from .source import Source


def try_presolve(source: Source, method: str, request: Request, seconds: Seconds) -> Presolved | None:
    try:
        with seconds.of("presolve"):
            return presolve(source.problem, method, request.keep, request.paper and method == request.method)
    except InputError:
        raise
    except Exception as error:
        warn_without(method, error)
        return None


class Lineup:
    def __init__(self, source: Source, request: Request, solver: str, seconds: Seconds) -> None:
        self._source, self._request, self._solver, self._seconds = source, request, solver, seconds
        self._content = None if solver == IN_PROCESS else source.content

    def first(self, presolved: Presolved | None) -> Contender:
        return self._reduced(self._request.method, presolved) or self._original()

    def after(self, first: Contender) -> Iterator[Contender]:
        """Each is made only when it is needed, and no model comes twice."""
        if not self._request.retry:
            return
        seen = {first.fingerprint()}
        order = list(RETRY_ORDER) if is_ipopt_like(self._solver) else ["none"]
        if first.is_unreduced:  # the user's own file will most likely fail as well
            order.sort(key=lambda method: method == "none")
        for method in order:
            if method == "none":
                if self._differs_from_original(first):
                    yield self._original()
            elif method != self._request.method:
                contender = self._alternative(method)
                if contender and contender.fingerprint() not in seen:
                    seen.add(contender.fingerprint())
                    yield contender

    def _differs_from_original(self, contender: Contender) -> bool:
        """A solver may fare differently on the user's own file than on our copy of the same model."""
        return not contender.is_unreduced or (contender.name != ORIGINAL and self._content is not None)

    def _alternative(self, method: str) -> Contender | None:
        presolved = try_presolve(self._source, method, self._request, self._seconds)
        return None if presolved is None or presolved.is_unchanged else self._reduced(method, presolved)

    def _reduced(self, method: str, presolved: Presolved | None) -> Contender | None:
        if presolved is None:
            return None
        try:
            return self._with_files(method, presolved, self._request.inline)
        except Exception as error:
            warn_without(method, error)
            return None

    def _original(self) -> Contender:
        if self._content is not None:
            return Contender(ORIGINAL, self._source.problem, None, {".nl": self._content})
        return self._with_files(ORIGINAL, presolve(self._source.problem, "none"), inline=False)

    def _with_files(self, name: str, presolved: Presolved, inline: bool) -> Contender:
        contender = Contender(name, self._source.problem, presolved)
        if self._solver == IN_PROCESS:
            return contender
        with self._seconds.of("write"):
            return replace(contender, files=files_of(presolved.problem, presolved.layout, inline))
