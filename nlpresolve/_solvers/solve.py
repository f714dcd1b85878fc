"""The whole way: presolve, solver, retry and postsolve."""

import contextlib
import warnings
import zlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from queue import SimpleQueue
from time import perf_counter

from .._errors import InputError, NlpresolveWarning
from .._formats.files import scratch_folder
from .._model.problem import Answer, Problem
from .._presolve import Presolved, presolve, summary
from .._reduce.methods import RETRY_ORDER
from .._restore.verdict import PROVEN_INFEASIBLE, Verdict
from .._timing import Seconds
from .attempt import Attempt, Log
from .contender import ORIGINAL, Contender
from .locate import IN_PROCESS, find_solver, is_ipopt_like
from .options import Options
from .race import Race


@dataclass(frozen=True)
class Request:
    options: Options
    method: str
    solver: str | None = None
    retry: bool = True
    keep: Sequence[str] = ()
    paper: bool = False
    inline: bool = False
    keep_files: bool = False
    log: Log | None = None  # takes the solver's output
    say: Callable[[str], None] = lambda _: None  # takes our own lines


def solve(
    problem: Problem, content: bytes | None, request: Request, seconds: Seconds
) -> tuple[Contender, list[Contender]]:
    """The contender whose answer stands, and all that ran. `content` is the file that `problem` came from."""
    return _Solve(problem, content, request, seconds).run()


class _Solve:
    def __init__(self, problem: Problem, content: bytes | None, request: Request, seconds: Seconds) -> None:
        self._problem, self._request, self._seconds = problem, request, seconds
        # The user's own file is the truest fallback, but only if its header asks for a status.
        self._content = content if problem.dialect.wants_status and problem.dialect.options else None
        self._began = perf_counter()
        self._solver = self._folder = ""
        self._seen: set[int] = set()
        self._started = 0

    def run(self) -> tuple[Contender, list[Contender]]:
        request = self._request
        first = self._reduced(request.method)
        if first and first.presolved and first.presolved.map.proof:
            from .._restore.proof import summarise

            first.verdict = Verdict(
                Answer(
                    f"nlpresolve: {summarise(self._problem, first.presolved.map.proof)}", PROVEN_INFEASIBLE
                )
            )
            return first, []
        if first and first.presolved:
            request.say(summary(first.presolved))
            with self._seconds.of("postsolve"):
                if first.answer_without_solver():
                    return first, []
        self._solver = self._choose_solver()
        if not (first and self._prepare(first)):
            first = self._unreduced()
        in_memory = self._solver == IN_PROCESS
        with contextlib.nullcontext("") if in_memory else scratch_folder(request.keep_files) as self._folder:
            if request.keep_files and not in_memory:
                request.say(f"the solver's files stay in {self._folder}")
            race = Race(self._start, request.options, self._seconds, self._began)
            best = race.run(first, self._others(first) if request.retry else iter(()))
        if best is not first and best.attempt:
            self._show_log(best.name, bytes(best.attempt.held_log))
        return best, race.entered

    def _choose_solver(self) -> str:
        solver, problem = find_solver(self._request.solver), self._problem
        if solver != IN_PROCESS:
            return solver
        if (
            problem.tape.opaque_outputs().any()
            or problem.n_logical
            or (problem.complement >= 0).any()
            or problem.n_objectives > 1
        ):
            what = "imported functions" if problem.functions else "features that cyipopt cannot take"
            self._request.say(f"the model has {what}, so it goes to the ipopt program")
            return find_solver("ipopt")
        return solver

    def _reduced(self, method: str) -> Contender | None:
        request = self._request
        try:
            with self._seconds.of("presolve"):
                paper = request.paper and method == request.method
                presolved: Presolved = presolve(self._problem, method, request.keep, paper)
        except InputError:
            raise
        except Exception as error:
            self._give_up(method, error)
            return None
        return Contender(method, self._problem, presolved)

    def _prepare(self, contender: Contender) -> bool:
        """False if its file cannot be made, or has been tried already."""
        try:
            with self._seconds.of("write"):
                contender.prepare(self._solver, self._request.inline)
        except Exception as error:
            self._give_up(contender.name, error)
            return False
        problem, fingerprint = contender.problem, 0
        for array in (
            problem.tape.operand,
            problem.tape.weight,
            problem.start,
            problem.lower,
            problem.row_lower,
        ):
            fingerprint = zlib.crc32(array.tobytes(), fingerprint)
        is_new = fingerprint not in self._seen
        self._seen.add(fingerprint)
        return is_new

    def _give_up(self, method: str, error: Exception) -> None:
        message = (
            f"method {method} cannot handle this model ({type(error).__name__}: {error}); going on without it"
        )
        warnings.warn(message, NlpresolveWarning, stacklevel=2)

    def _unreduced(self) -> Contender:
        if self._content is not None and self._solver != IN_PROCESS:
            return Contender(ORIGINAL, self._problem, None, {".nl": self._content})
        contender = Contender(ORIGINAL, self._problem, presolve(self._problem, "none"))
        contender.prepare(self._solver, inline=False)
        return contender

    def _others(self, first: Contender) -> Iterator[Contender]:
        for method in RETRY_ORDER if is_ipopt_like(self._solver) else ("none",):
            if method == "none":
                if not first.is_unreduced or (first.presolved and self._content and not first.attempt.answer):  # type: ignore[union-attr]
                    yield self._unreduced()
            elif method != first.name:
                contender = self._reduced(method)
                usable = contender and contender.presolved and not contender.is_unreduced
                if contender and usable and self._prepare(contender):
                    yield contender

    def _start(self, contender: Contender, events: SimpleQueue[Attempt], options: Options) -> None:
        if self._started:
            self._request.say(f"not solved so far; trying {title(contender.name)}")
        log = None if self._started else self._request.log
        self._started += 1
        with self._seconds.of("write"):
            contender.start(events, log, self._solver, options, self._folder)

    def _show_log(self, name: str, held: bytes) -> None:
        """With a prefix, so that clients do not take it for more iterations of the first attempt."""
        if self._request.log and held:
            prefix = f"nlpresolve[{name}]: ".encode()
            self._request.log(b"".join(prefix + line + b"\n" for line in held.splitlines()))


def title(name: str) -> str:
    return "the original model" if name == ORIGINAL else f"method {name}"
