"""Everything that the way back needs."""

from dataclasses import dataclass
from typing import NamedTuple

from .arrays import Bytes, Floats, Ints
from .problem import Problem
from .trail import Eliminations, Sources


class Proof(NamedTuple):
    """Original constraints that cannot hold together, in the order in which presolve used them."""

    constraint: Ints
    bound: Floats  # the bound of each that takes part
    side: Ints  # 0 if that is its lower bound, 1 if its upper
    gap: float  # by how much the last one is missed


@dataclass(frozen=True, eq=False)
class Map:
    """Rows and columns of the reduced model are in the order of its file."""

    original: Problem
    method: str
    cols: Ints  # the original of each variable; -1 for the stand-in of a model with none left
    rows: Ints  # the original constraint of each row
    sources: Sources  # of each row's bounds, then of each variable's
    bounds: Floats  # those bounds themselves
    eliminations: Eliminations
    kept_because: Bytes  # by original variable
    proof: Proof | None = None
    units: Floats | None = None  # the original variable is unit * the reduced one; None if all are 1
