"""Which forms of the model a solver gets, and in what order."""

import zlib
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from .._analysis.dependence import among_equalities
from .._analysis.structure import Structure
from .._backends.backend import Backend, Job, SolverRun
from .._backends.log import Iteration
from .._errors import despite_library
from .._formats.load import ModelFile
from .._formats.outline import Outline
from .._model.problem import Problem
from .._model.profile import SolverProfile
from .._model.saturation import saturated
from .._model.thresholds import REPAIR_PASSES
from .._reduce.context import why_unreducible
from .._reduce.methods import METHODS, RETRY_METHODS, Method
from .._reduce.presolve import Presolved, presolve
from .._restore.verdict import Verdict, judge_without_solver
from .._steps.map import Map
from .._timing import Seconds
from .clock import Clock
from .faults import go_on_after
from .request import Request
from .rescue import LIMIT, MOST_SEQUENTIAL, RESCUES
from .result import ORIGINAL
from .route import DEFAULT, choose_route, wishes_to_stop

if TYPE_CHECKING:
    from .attempt import Attempt

RETRY_ORDER = ("simulated", ORIGINAL, "rescaled", "rescaled-lm", "gr")  # docs/solving.md says why


class _NoRun(SolverRun):
    def execute(self, on_iteration: Callable[[Iteration], None]) -> None:
        self.iterations = 0


class Candidate(NamedTuple):
    job: Job  # named for its method, or ORIGINAL
    presolved: Presolved | None  # None for a file that we cannot read
    verdict: Verdict | None = None  # if presolve has answered alone
    outline: Outline | None = None  # if it is the original, and goes first

    @property
    def name(self) -> str:
        return self.job.name

    @property
    def is_rescue(self) -> bool:
        return self.job.strategy is not None

    @property
    def title(self) -> str:
        if self.is_rescue:
            rescue = next(each for each in RESCUES if each.name == self.name)
            return f"{rescue.title} ({self.name})"
        return "the original model" if self.name == ORIGINAL else f"method {self.name}"

    def as_plain(self) -> "Candidate":
        return self._replace(job=self.job._replace(is_plain=True, launch=None))

    @property
    def is_unreduced(self) -> bool:
        return self.presolved is None or (self.presolved.is_unchanged and not self.is_rescue)

    @property
    def is_spare(self) -> bool:
        """As a later attempt, it is stopped when it gives way."""
        return not (self.is_unreduced or self.job.is_plain) and self.name != "auto"

    def run_without_solver(self) -> SolverRun | None:
        return _NoRun(None) if self.verdict else None


class Plan:
    def __init__(
        self, model: ModelFile, request: Request, profile: SolverProfile, clock: Clock, seconds: Seconds
    ) -> None:
        self._clock, self.log = clock, request.log
        self._model, self._request, self._profile, self._seconds = model, request, profile, seconds
        self._made: dict[str, Candidate | None] = {}  # a look at a reduction, which a retry may want again
        self._has_twin = False
        self.reason: str | None = None  # why `default` began as it did
        self.sense = profile.sense(model.problem)
        self.route = request.direct.route if request.direct else None
        if request.method.name == DEFAULT and not request.direct:
            self.route = choose_route(self._outline, request.options, request.retry)

    @cached_property
    def _outline(self) -> Outline:
        """A named method seldom needs it."""
        if self._request.direct:
            return self._request.direct.outline
        problem = self._model.problem
        n_equalities = problem.n_vars - problem.degrees_of_freedom  # a fixed variable counts as one
        is_nonlinear = bool(problem.tape.nonlinear_outputs()[: problem.n_rows].any())
        return Outline(problem.n_vars, problem.n_rows, n_equalities, is_nonlinear)

    @cached_property
    def _saturated(self) -> Problem:
        return despite_library(lambda: saturated(self._model.problem))

    def first(self, has_solver: bool) -> Candidate | None:
        """None if the method fails. The original takes its place if the model must stay, or time is short."""
        route, note = self.route, self._request.log.note
        if route and has_solver and not route.looks_at_once:
            self.reason = route.reason
            if not self._request.direct:  # which has said it
                note(self.reason)
            return self._own_file()
        deadline = self._clock.presolve_deadline(is_first=True)
        reason = why_unreducible(self._model.problem, self._profile)
        if reason or deadline is None:
            reason = (
                f"the model stays as it is, since {reason or 'the time limit leaves no room for presolve'}"
            )
            self.reason = reason if route else None
            note(reason)
            return self._own_file()
        if route and has_solver:
            if shortcut := self.shortcut("the model is large"):
                return shortcut
            self.reason = route.reason
            note(self.reason)
            return self._own_file()
        candidate = self._reduced(METHODS["auto"] if route else self._request.method, deadline)
        if candidate and candidate.presolved and not candidate.presolved.map.proof:
            note(candidate.presolved.summary())
        return candidate

    def shortcut(self, occasion: str) -> Candidate | None:
        """`auto`, if it removes enough to be worth going first on this route."""
        deadline = self._clock.presolve_deadline(is_first=True)
        candidate = self._made["auto"] = self._reduced(METHODS["auto"], deadline) if deadline else None
        if not (self.route and candidate and candidate.presolved):
            return None
        left = candidate.job.shape.n_constraints / self._model.problem.shape.n_constraints
        if left > self.route.most_left and not candidate.verdict:
            return None
        found = "presolve has the answer" if candidate.verdict else candidate.presolved.summary()
        self.reason = f"a reduction goes first, since {occasion} and {found}"
        self._request.log.note(self.reason)
        return candidate

    def _reduced(
        self,
        method: Method,
        deadline: float,
        backend: Backend | None = None,
        strategy: Mapping[str, str] | None = None,
    ) -> Candidate | None:
        """None, with a warning, if the method fails. A rescue has a `backend` and a `strategy`."""
        if method.name in self._made:
            return self._made.pop(method.name)
        problem, profile = self._model.problem, self._profile
        if backend and strategy is not None:
            problem, profile = self._saturated, backend.profile_with(backend.options.with_stated(strategy))
        try:
            with self._seconds.of("presolve"):
                presolved = presolve(problem, method, profile, self._request.keep, deadline)
        except Exception as error:
            go_on_after(error, f"method {method.name}")
            return None
        problem = presolved.problem
        job = Job(method.name, problem.shape, problem, None, presolved.incidence, self._request.inline)
        return Candidate(job._replace(strategy=strategy), presolved, self._without_solver(presolved.map))

    def _without_solver(self, map_: Map) -> Verdict | None:
        try:
            with self._seconds.of("postsolve"):
                return judge_without_solver(map_)
        except Exception as error:
            go_on_after(error, "answering without a solver")
            return None

    def original(self) -> Candidate:
        """No reduction has a part in it, so it is there whatever they do."""
        problem, content = self._model
        map_ = Map.identity(problem, self._profile)
        return Candidate(Job(ORIGINAL, problem.shape, problem, content), Presolved(map_.original, map_))

    def _own_file(self) -> Candidate:
        """The original as the first attempt, which may have begun already."""
        original = self.original()
        return original._replace(
            job=original.job._replace(launch=self._request.launch), outline=self._outline
        )

    def plain_twin(self, first: "Attempt") -> Iterator[Candidate]:
        """The same model for plain IPOPT, once, so that nothing is lost to what we have put inside it.

        It is asked for once the first attempt has ended or given way.
        """
        request, run, candidate = self._request, first.run, first.candidate
        gave_way = first.progress.gave_way_at is not None
        may_differ = (run.uses_schur or run.is_hosted) and candidate.is_unreduced
        is_worth_a_try = (
            request.retry and not wishes_to_stop(request.options) and (gave_way or not first.is_solved)
        )
        if not self._has_twin and (run.has_broken_down or (may_differ and is_worth_a_try)):
            self._has_twin = True
            request.log.note("the next attempt has plain IPOPT, without our factorisation and derivatives")
            yield candidate.as_plain()  # with as long a turn, so that a reduction overtakes it no sooner

    def retries(self, first: Candidate, backend: Backend) -> Iterator[Candidate]:
        """Each is made only when it is needed. No model comes twice, and none that IPOPT is sure to refuse.

        But a program gets both the user's file and ours: ASL has wrong derivatives for some that we rewrite.
        """
        if not self._may_retry(backend):
            return
        seen = {_fingerprint(first.presolved.problem)} if first.presolved else set()
        order = ["auto"] if self.route else []
        order += RETRY_ORDER if backend.is_local() else [ORIGINAL]
        if first.is_unreduced:  # the user's own file will most likely fail as well
            order.sort(key=lambda name: name == ORIGINAL)
        order = [name for name in order if name != first.name]
        while order:
            is_owed = ORIGINAL in order and self._clock.is_pressing and not first.is_unreduced
            name = order.pop(order.index(ORIGINAL) if is_owed else 0)
            if name == ORIGINAL:
                if not first.is_unreduced or (backend.reads_files and self._model.content is not None):
                    yield self.original().as_plain()
            elif deadline := self._clock.presolve_deadline(is_first=False):
                candidate = self._reduced((METHODS | RETRY_METHODS)[name], deadline)
                if not (candidate and candidate.presolved):
                    continue
                fingerprint = _fingerprint(candidate.presolved.problem)
                is_new = not candidate.is_unreduced and fingerprint not in seen
                is_overspecified = (
                    backend.is_like_ipopt() and candidate.presolved.problem.degrees_of_freedom < 0
                )
                if candidate.verdict or (
                    not is_overspecified and (is_new or (name == "auto" and backend.reads_files))
                ):
                    seen.add(fingerprint)
                    yield candidate

    def rescues(self, backend: Backend) -> Iterator[Candidate]:
        problem = self._model.problem
        if not (self._may_retry(backend) and backend.is_local()) or why_unreducible(problem, self._profile):
            return
        for rescue in RESCUES:
            strategy = backend.options.unset(rescue.strategy) if backend.is_like_ipopt() else {}
            is_too_large = rescue.is_sequential and problem.shape.n_constraints > MOST_SEQUENTIAL
            if (
                is_too_large
                or not (rescue.start or strategy)
                or (rescue.needs_decisions and problem.degrees_of_freedom <= 0)
            ):
                continue
            if not (deadline := self._clock.presolve_deadline(is_first=False)):
                return
            strategy |= backend.options.unset(LIMIT) if backend.is_like_ipopt() else {}
            if candidate := self._reduced(rescue.method, deadline, backend, strategy):
                yield candidate

    def _may_retry(self, backend: Backend) -> bool:
        problem = self._model.problem
        is_beyond_ipopt = problem.n_logical or problem.n_objectives > 1 or (problem.complement >= 0).any()
        is_hopeless = is_beyond_ipopt and backend.is_like_ipopt()
        return self._request.retry and not wishes_to_stop(backend.options) and not is_hopeless

    @property
    def hides_freedom(self) -> bool:
        """Whether it only looks square. IPOPT then stops at any point that satisfies the rows."""
        problem = self._model.problem
        if problem.degrees_of_freedom > 0 or not problem.n_objectives:
            return False
        dependent, _ = among_equalities(problem, np.ones(problem.n_rows, dtype=bool), REPAIR_PASSES)
        return bool(len(dependent.row) or len(Structure(problem).surplus_rows))


def _fingerprint(problem: Problem) -> int:
    """The same for two methods that came to the same model."""
    tape, fingerprint = problem.tape, 0
    for array in (tape.op, tape.operand, tape.weight, problem.x0, problem.constraint_bounds()):
        fingerprint = zlib.crc32(array.tobytes(), fingerprint)
    return fingerprint
