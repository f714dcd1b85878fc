"""What the runner asks of an engine: start a job, report its iterations, stop it, and give its point."""

import signal
from collections import deque
from typing import NamedTuple, Protocol

from .._model.derivatives import Incidence
from .._model.problem import Answer, Problem, Shape
from .._system import Process, usable_cores
from .factorisation import linear_solver_options
from .ipopt import Iteration, cause_in
from .options import ONE_THREAD, Options
from .transcript import Transcript, with_true_banner

_NEWS = b"nlpresolve-schur: "  # how our factorisation reports: see `_kkt/ma27.cpp`


class Job(NamedTuple):
    """A model to solve, as a `problem`, as the `content` of the user's own file, or both."""

    name: str  # for its files
    shape: Shape
    problem: Problem | None
    content: bytes | None = None
    incidence: Incidence | None = None  # of the problem, if it is at hand
    inline: bool = False  # write no defined variables


class Run:
    """A solver at work in a `process`. After each wait for that, `read` takes in what is new.

    It ends with an `answer`, in the order of its job's problem, or with a `failure`.
    """

    process: Process

    def __init__(self, asked: Options, told: Options) -> None:
        self.transcript = Transcript(asked, told)
        self.news: deque[Iteration] = deque()  # the runner takes them out
        self.iterations: int | None = None
        self.is_convex = False  # as its last iteration has shown
        self.nonzeros = 0  # of its derivatives, as far as it has told
        self.has_ended = False
        self.answer: Answer | None = None
        self.failure = ""
        self.exit_code = 0  # as a shell gives it, if the solver ended abnormally and without an answer
        self.is_refused = False  # the solver is not set up for any form of the model, as with a bad option
        self.is_factorised = False  # by our library; IPOPT never calls that if it has MA27 built in
        self.declined = ""  # why that has given up, if it has
        self.is_under_way = False  # it is past loading and the first factorisation
        self.seconds: dict[str, float] = {}  # inside the solver, where we can tell

    def read(self) -> None:
        """This class itself stands for a run that presolve has made needless."""

    def close(self) -> None:
        """Stops it, if it has not ended."""

    def _note(self, iteration: Iteration) -> None:
        self.news.append(iteration)
        self.iterations = iteration.number
        self.is_under_way |= iteration.number > 0
        self.is_convex = iteration.is_convex and iteration.number > 0 and not iteration.is_restoring

    def _without_news(self, lines: list[bytes]) -> list[bytes]:
        for line in (line for line in lines if line.startswith(_NEWS)):
            news, _, self.declined = line.removeprefix(_NEWS).decode().strip().partition(" ")
            self.is_factorised = True
            self.is_under_way |= news == "accepted"
        kept = [line for line in lines if not line.startswith(_NEWS)]
        return list(map(with_true_banner, kept)) if self.is_factorised else kept

    def _fail(self, name: str, how: str, exit_code: int) -> None:
        if exit_code < 0:
            how = f"was ended by signal {-exit_code} ({signal.strsignal(-exit_code)})"
        cause, self.is_refused = cause_in(bytes(self.transcript.whole), self.iterations is not None)
        self.failure = f"{name} {how}: {cause}" if cause else f"{name} {how}"
        self.exit_code = exit_code if exit_code >= 0 else 128 - exit_code


class Engine(Protocol):
    def start(self, job: Job, asked: Options, told: Options) -> Run:
        """`asked` are the user's options, and `told` those for this run. It may refuse the job."""


def with_factorisation(options: Options) -> Options:
    """It gets the user's threads. Those of IPOPT's BLAS would spin on its cores, and change last digits."""
    threads = options.environment.get("OMP_NUM_THREADS") or str(usable_cores())
    environment = {"NLPRESOLVE_THREADS": threads, **options.environment, **ONE_THREAD}
    environment["NLPRESOLVE_SCHUR"] = options.schur
    return options.overriding(linear_solver_options()).but(environment=environment)
