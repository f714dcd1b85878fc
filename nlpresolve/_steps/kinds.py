"""Every kind of step, by its name in a map."""

from .bounds import MoveBounds, SetBounds
from .drop_rows import DropRows
from .force import Force
from .move_start import MoveStart
from .rewrite import Domains, Epigraph, Rewrite
from .scale import Scale
from .step import Step
from .substitute import Substitute

_ALL: tuple[type[Step], ...] = (Substitute, Scale, DropRows, SetBounds, MoveBounds, MoveStart, Force)
_ALL += (Rewrite, Epigraph, Domains)
STEP_KINDS = {step.kind: step for step in _ALL}
