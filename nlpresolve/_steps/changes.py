"""What presolve has rewritten or repaired, in words."""

import numpy as np

from .map import Map
from .rewrite import Form

TERMS = {
    Form.ABS: ("absolute value", "absolute values"),
    Form.MAX: ("maximum", "maxima"),
    Form.MIN: ("minimum", "minima"),
    Form.NORM: ("norm", "norms"),
    Form.ROOT: ("root", "roots"),
    Form.POWER: ("fractional power", "fractional powers"),
    Form.LOG: ("logarithm", "logarithms"),
    Form.LOGSUMEXP: ("logarithm of a sum of exponentials", "logarithms of sums of exponentials"),
}
_PURPOSES = {
    "epigraph": "in epigraph form, which has no kink",
    "domains": "so that no step can leave the domain",
    "rewrite": "so that nothing overflows",
}


def changes(map_: Map) -> list[str]:
    lines = []
    for step in map_.rewrites:
        counts = zip(*np.unique(step.form, return_counts=True), strict=True)
        terms = " and ".join(f"{count:,} {TERMS[Form(form)][int(count > 1)]}" for form, count in counts)
        lines.append(f"rewrote {terms} {_PURPOSES[step.kind]}")
    return lines
