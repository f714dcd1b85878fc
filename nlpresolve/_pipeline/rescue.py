"""The last attempts, when every form of the model has failed: other starts, and other strategies."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

from .._model.arrays import Floats
from .._reduce import restarts
from .._reduce.methods import METHODS, Method
from .._reduce.presolver import Presolver
from .._reduce.proposal import Proposal, Proposer
from .._reduce.stage import Stage

# No more begin after this much work, which is about 4 s with MUMPS. See `progress.py`.
RESCUE_WORK = 2_000_000
MOST_SEQUENTIAL = 20_000  # variables plus rows; beyond, that initialisation's own budget allows too few steps

# IPOPT's names. Each is left out if the user has set it.
_KEEP_START = {"bound_push": "1e-8", "bound_frac": "1e-8"}  # a push of 0.01 would undo a trace flow's value
_ADAPTIVE = {"mu_strategy": "adaptive"}
_INSIDE = {"bound_relax_factor": "0"}  # x^0.6 has no value at x = -1e-8
LIMIT = {"max_iter": "500"}  # which ends one whose log we cannot see


class Rescue(NamedTuple):
    name: str
    title: str
    is_reduced: bool  # by `auto`, or else only cleaned up
    start: Proposer | None
    strategy: Mapping[str, str]
    is_sequential: bool = False
    needs_decisions: bool = False  # without any, it would repeat an earlier one

    @property
    def method(self) -> Method:
        return Method(self.name, self._recipe)

    def _recipe(self, presolver: Presolver) -> None:
        METHODS["auto"].recipe(presolver) if self.is_reduced else presolver.clean_up()
        presolver.repair()
        presolver.apply(restarts.loosen_surplus)
        if self.start:
            presolver.apply(self.start)


def _initialise(choose: Callable[[Floats, Floats], Floats], stage: Stage) -> Proposal:
    from .._reduce.sequential import initialise  # SciPy takes long to import

    return initialise(stage, choose)


def _sequential(number: int, is_reduced: bool, choose: Callable[[Floats, Floats], Floats]) -> Rescue:
    title, start = "a start that is solved block by block", partial(_initialise, choose)
    return Rescue(
        f"sequential-{number}", title, is_reduced, start, _KEEP_START, True, is_reduced and number > 1
    )


def _restart(number: int, is_reduced: bool, reach: float, strategy: Mapping[str, str]) -> Rescue:
    start = partial(restarts.scatter, seed=number, reach=reach)
    return Rescue(f"restart-{number}", "a random start", is_reduced, start, strategy)


# Each differs from its neighbours in as many ways as it can. docs/solving.md has them in words.
RESCUES = (
    _sequential(1, True, lambda start, _: start),
    Rescue("adaptive", "the adaptive barrier strategy", False, None, _ADAPTIVE | _INSIDE),
    _sequential(2, False, restarts.midway),
    _restart(1, False, 1, _INSIDE),
    _sequential(3, True, partial(restarts.at_random, seed=1, reach=0.5)),
    _restart(2, False, 10, _INSIDE),
    _restart(3, True, 1, {}),
    _restart(4, False, 100, _ADAPTIVE),
)
