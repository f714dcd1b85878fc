"""Which forms of the model a solver gets, and in what order."""

import zlib
from collections.abc import Iterator
from typing import NamedTuple

from .._backends.backend import Backend, Job
from .._formats.load import ModelFile
from .._model.problem import Problem
from .._model.profile import SolverProfile
from .._reduce.context import why_unreducible
from .._reduce.methods import METHODS, RETRY_METHODS, Method
from .._reduce.presolve import Presolved, presolve
from .._steps.map import Map
from .._timing import Seconds
from .clock import Clock
from .faults import go_on_after
from .request import Request
from .result import ORIGINAL

RETRY_ORDER = ("simulated", ORIGINAL, "rescaled", "rescaled-lm", "gr")  # docs/solving.md says why


class Candidate(NamedTuple):
    job: Job  # named for its method, or ORIGINAL
    presolved: Presolved | None  # None for a file that we cannot read

    @property
    def name(self) -> str:
        return self.job.name

    @property
    def title(self) -> str:
        return "the original model" if self.name == ORIGINAL else f"method {self.name}"

    @property
    def is_unreduced(self) -> bool:
        return self.presolved is None or self.presolved.is_unchanged


class Plan:
    def __init__(
        self, model: ModelFile, request: Request, profile: SolverProfile, clock: Clock, seconds: Seconds
    ) -> None:
        self._clock = clock
        self._model, self._request, self._profile, self._seconds = model, request, profile, seconds

    def first(self) -> Candidate | None:
        """None if the method fails. The original takes its place if the model must stay, or time is short."""
        method, note = self._request.method, self._request.log.note
        deadline = self._clock.presolve_deadline(is_first=True)
        reason = why_unreducible(self._model.problem, self._profile)
        if reason or deadline is None:
            note(f"the model stays as it is, since {reason or 'the time limit leaves no room for presolve'}")
            return self.original()
        candidate = self._reduced(method, deadline)
        if candidate and candidate.presolved and not candidate.presolved.map.proof:
            note(candidate.presolved.summary())
        return candidate

    def _reduced(self, method: Method, deadline: float) -> Candidate | None:
        """None, with a warning, if the method fails."""
        try:
            with self._seconds.of("presolve"):
                presolved = presolve(self._model.problem, method, self._profile, self._request.keep, deadline)
        except Exception as error:
            go_on_after(error, f"method {method.name}")
            return None
        problem = presolved.problem
        job = Job(method.name, problem.shape, problem, None, presolved.incidence, self._request.inline)
        return Candidate(job, presolved)

    def original(self) -> Candidate:
        """No reduction has a part in it, so it is there whatever they do."""
        problem, content = self._model
        map_ = Map.identity(problem, self._profile)
        return Candidate(Job(ORIGINAL, problem.shape, problem, content), Presolved(map_.original, map_))

    def retries(self, first: Candidate, backend: Backend) -> Iterator[Candidate]:
        """Each is made only when it is needed, and no model comes twice."""
        if not self._request.retry:
            return
        seen = {_fingerprint(first.presolved.problem)} if first.presolved else set()
        order = list(RETRY_ORDER) if backend.is_local() else [ORIGINAL]
        if first.is_unreduced:  # the user's own file will most likely fail as well
            order.sort(key=lambda name: name == ORIGINAL)
        has_own_file = backend.reads_files and self._model.content is not None
        for name in order:
            if name == ORIGINAL:
                if not first.is_unreduced or (first.name != ORIGINAL and has_own_file):
                    yield self.original()
            elif name != self._request.method.name and (
                deadline := self._clock.presolve_deadline(is_first=False)
            ):
                candidate = self._reduced((METHODS | RETRY_METHODS)[name], deadline)
                if candidate and candidate.presolved and not candidate.is_unreduced:
                    fingerprint = _fingerprint(candidate.presolved.problem)
                    if fingerprint not in seen:
                        seen.add(fingerprint)
                        yield candidate


def _fingerprint(problem: Problem) -> int:
    """The same for two methods that came to the same model."""
    tape, fingerprint = problem.tape, 0
    for array in (tape.op, tape.operand, tape.weight, problem.x0, problem.constraint_bounds()):
        fingerprint = zlib.crc32(array.tobytes(), fingerprint)
    return fingerprint
