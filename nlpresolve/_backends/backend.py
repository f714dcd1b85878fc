"""What the pipeline asks of a solver."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import NamedTuple

from .._model.derivatives import Incidence
from .._model.problem import IPOPT_Z_NAMES, Answer, Problem, Shape
from .._model.profile import SolverProfile
from .._timing import Seconds
from .launch import Launch
from .log import Iteration
from .options import Options


class Job(NamedTuple):
    """A model to solve, as a `problem`, as the `content` of the user's own file, or both."""

    name: str  # for its files
    shape: Shape
    problem: Problem | None
    content: bytes | None = None
    incidence: Incidence | None = None  # of the problem, if it is at hand
    inline: bool = False  # write no defined variables
    is_plain: bool = False  # IPOPT is to run with nothing of ours inside it
    launch: Launch | None = None  # the solver, if it is already at work on the user's file
    strategy: Mapping[str, str] | None = None  # options of a rescue, none of which the user has set


class SolverRun(ABC):
    """It ends with an `answer`, in the order of its job's problem, or with a `failure`."""

    def __init__(self, log: Callable[[bytes], None] | None) -> None:
        self.answer: Answer | None = None
        self.failure = ""
        self.exit_code = 0  # as a shell gives it, if the solver ended abnormally and without an answer
        self.is_refused = False  # the solver is not set up for any form of the model, as with a bad option
        self.iterations: int | None = None
        self.uses_schur = self.is_hosted = False  # our factorisation is inside IPOPT, and our derivatives
        self.has_broken_down = False  # which may be the fault of one of those
        self.held_log = bytearray()  # to show later, if there is no live `log`
        self.seconds = Seconds()  # inside the solver, where we can tell
        self._log, self._is_stopped = log, False

    @abstractmethod
    def execute(self, on_iteration: Callable[[Iteration], None]) -> None:
        """Returns when the solver has ended. Raises SolverError if it cannot be started."""

    def stop(self) -> None:
        """Makes `execute` return soon. It is called from another thread."""
        self._is_stopped = True


class Backend(ABC):
    options: Options  # as this solver reads them
    profile: SolverProfile
    z_names = IPOPT_Z_NAMES  # see `Answer`
    reads_files: bool  # so it may fare differently on the user's own file than on our copy

    @abstractmethod
    def is_local(self) -> bool:
        """Whether it follows one path from the start, so that another form of the model may fare better.

        An integer or global solver would only repeat its search.
        """

    @abstractmethod
    def is_like_ipopt(self) -> bool:
        """Whether it has IPOPT's options."""

    @abstractmethod
    def profile_with(self, options: Options) -> SolverProfile:
        """`profile`, for other options."""

    @abstractmethod
    def prepare(self, job: Job, options: Options, log: Callable[[bytes], None] | None) -> SolverRun:
        """A run that has not started. Raises RefusalError if the job cannot be put as the solver needs it."""

    def close(self) -> None:  # noqa: B027
        """Removes whatever its runs have left."""
