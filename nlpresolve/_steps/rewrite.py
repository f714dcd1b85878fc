"""The steps that put some terms of a model into another form. They come before all others."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import IntEnum

import numpy as np

from .._model import _calculus, thresholds
from .._model._blur import blur
from .._model.arrays import Bools, Floats, Ints, count_up, distinct, magnitude, same_length, totals, within
from .._model.derivatives import Jacobian
from .._model.problem import Problem, Shape
from .._model.tape import Tape
from .bounds import SetBounds
from .step import Step


class Form(IntEnum):
    """What a term was. Maps store these numbers."""

    ABS = 0
    MAX = 1
    MIN = 2
    NORM = 3
    ROOT = 4
    POWER = 5
    LOG = 6
    LOGSUMEXP = 7


_NOUNS = {
    Form.ABS: ("absolute value", "absolute values"),
    Form.MAX: ("maximum", "maxima"),
    Form.MIN: ("minimum", "minima"),
    Form.NORM: ("norm", "norms"),
    Form.ROOT: ("root", "roots"),
    Form.POWER: ("fractional power", "fractional powers"),
    Form.LOG: ("logarithm", "logarithms"),
    Form.LOGSUMEXP: ("logarithm of a sum of exponentials", "logarithms of sums of exponentials"),
}


@dataclass(frozen=True, eq=False)
class Rewrite(Step):
    """Gives the problem a new `tape`, with further variables and rows after its own.

    The other arrays say what those stand for: the term k of the `form`, which is output k of `terms` and was
    first used in the problem's output host[k].

    Primal and dual:  the further variables and rows are left out.
    """

    kind = "rewrite"
    purpose = "so that nothing overflows"
    keeps_multipliers = True  # those of the old rows and bounds are the same with and without it

    tape: Tape
    lower: Floats
    upper: Floats
    x0: Floats
    row_lower: Floats
    row_upper: Floats
    terms: Tape
    term_inputs: Ints  # the problem's variable that each of that tape's stands for
    form: Ints
    host: Ints
    term_of_col: Ints
    term_of_row: Ints

    def summary(self) -> str:
        counts = zip(Form, np.bincount(self.form, minlength=len(Form)).tolist(), strict=True)
        terms = (f"{count:,} {_NOUNS[form][count > 1]}" for form, count in counts if count)
        return f"rewrote {' and '.join(terms)} {self.purpose}"

    def fits(self, before: Shape) -> bool:
        n_terms, n_old_outputs = len(self.form), self.tape.n_outputs - len(self.row_lower)
        return (
            same_length(self.lower, self.upper, self.x0, self.term_of_col)
            and same_length(self.row_lower, self.row_upper, self.term_of_row)
            and self.tape.n_vars == before.n_vars + len(self.lower)
            and self.terms.n_outputs == len(self.host) == n_terms
            and self.terms.n_vars == len(self.term_inputs)
            and within(self.term_inputs, before.n_vars)
            and within(self.form, len(Form))
            and within(self.host, n_old_outputs)
            and within(np.append(self.term_of_col, self.term_of_row), n_terms)
        )

    def apply(self, problem: Problem) -> Problem:
        """Unlike other steps, it keeps names, suffixes and starting multipliers, since nothing moves."""
        n_rows, n_new = problem.n_rows, len(self.row_lower)
        if problem.n_logical or self.tape.n_outputs != problem.tape.n_outputs + n_new:
            raise ValueError(f"a step ({self.kind}) does not fit its problem")
        cols, rows = problem.col_names, problem.row_names
        return replace(
            problem,
            tape=self.tape,
            lower=np.append(problem.lower, self.lower),
            upper=np.append(problem.upper, self.upper),
            x0=np.append(problem.x0, self.x0),
            row_lower=np.append(problem.row_lower, self.row_lower),
            row_upper=np.append(problem.row_upper, self.row_upper),
            integer=np.append(problem.integer, np.zeros(len(self.lower), bool)),
            y0=np.append(problem.y0, np.full(n_new, np.nan)),
            complement=np.append(problem.complement, np.full(n_new, -1, np.int32)),
            col_names=cols and (*cols, *self._names(problem, self.term_of_col, "")),
            row_names=rows
            and (*rows[:n_rows], *self._names(problem, self.term_of_row, "row"), *rows[n_rows:]),
        )

    def is_tight(self, x: Floats, sizes: Floats) -> bool:
        """Whether each kink's last variable is at the kink's value, given the values and sizes after it."""
        cols = np.zeros(len(self.form), np.int32)
        np.maximum.at(cols, self.term_of_col, count_up(self.tape.n_vars, self.tape.n_vars - len(self.lower)))
        values = _calculus.evaluate(self.terms, x[self.term_inputs])[self.terms.first_output :]
        return bool(
            (np.abs(x[cols] - values) <= thresholds.ACTIVE * sizes[cols])[self.form <= Form.NORM].all()
        )

    def undo_primal(self, x: Floats, before: Shape) -> Floats:
        return x[: before.n_vars].copy()

    def _names(self, problem: Problem, terms: Ints, noun: str) -> list[str]:
        """As `cost_abs3_7` and `cost_abs3_row7`, for the eighth new one, which belongs to the fourth term."""
        forms, hosts = [form.name.lower() for form in Form], self.host[terms].tolist()
        parts = zip(hosts, self.form[terms].tolist(), terms.tolist(), strict=True)
        return [f"{problem.row_name(h)}_{forms[f]}{term}_{noun}{k}" for k, (h, f, term) in enumerate(parts)]


@dataclass(frozen=True, eq=False)
class Epigraph(Rewrite):
    """Lets each kink take any value beyond its own, where the model cannot gain from that.

    Primal:  where the model is indifferent, such a value may be left over. So the variables `col`, which
             equalities define in terms of kinks, are computed again from the others.
    Dual:    nothing changes. The further rows' multipliers are the kinks' subgradients.
    """

    kind = "epigraph"
    purpose = "in epigraph form, which has no kink"

    col: Ints
    definitions: Tape  # output k is the value of col[k]
    inputs: Ints
    side: Ints  # with `constraint`: the bounds that go, such as miss >= 0 beside miss = |u|
    constraint: Ints

    @property
    def _dropping(self) -> SetBounds:
        """They are implied, and at the kink would take a share of its multipliers."""
        return SetBounds(self.side, self.constraint, np.where(self.side, np.inf, -np.inf))

    def apply(self, problem: Problem) -> Problem:
        return super().apply(self._dropping.apply(problem))

    def fits(self, before: Shape) -> bool:
        return (
            super().fits(before)
            and self._dropping.fits(before)
            and (len(self.inputs), len(self.col)) == (self.definitions.n_vars, self.definitions.n_outputs)
            and distinct(np.append(self.col, self.inputs), before.n_vars)
        )

    def undo_primal(self, x: Floats, before: Shape) -> Floats:
        x, tape = super().undo_primal(x, before), self.definitions
        values = _calculus.evaluate(tape, x[self.inputs])[tape.first_output :]
        x[self.col] = np.where(np.isfinite(values), values, x[self.col])
        return x


class Smoothing(Rewrite):
    """Lets each kink take values a little beyond its own. That is not exact, so no map stores it."""

    purpose = "in a smooth form"


@dataclass(frozen=True, eq=False)
class Domains(Rewrite):
    """States roots, powers and logarithms so that they have a value everywhere, and their domains as rows.

    Primal:  the solver has left each argument a little off, perhaps outside its domain, and a root magnifies
             that. So the variables that are `movable` take the short step that mends it.
    Dual:    at an edge, a further row takes a share of the model's own multipliers. The check finds those.
    """

    kind = "domains"
    purpose = "so that no step can leave the domain"
    keeps_multipliers = False

    arguments: Tape  # its outputs are the terms' arguments, and then the values that they should have
    inputs: Ints  # variables of the problem after it
    movable: Bools  # which of those

    def fits(self, before: Shape) -> bool:
        return (
            super().fits(before)
            and (len(self.inputs), 2 * len(self.form)) == (self.arguments.n_vars, self.arguments.n_outputs)
            and distinct(self.inputs, self.tape.n_vars)
            and same_length(self.movable, self.inputs)
        )

    def undo_primal(self, x: Floats, before: Shape) -> Floats:
        x, start = x.copy(), x[self.inputs]
        moved = self._mended(start)
        is_short = np.abs(moved - start) <= thresholds.CHECK_TOLERANCE * magnitude(start)
        x[self.inputs] = np.where(is_short, moved, start)
        return super().undo_primal(x, before)

    def _mended(self, x: Floats) -> Floats:
        """Cimmino's method. An argument that round-off keeps below 0 is aimed ever further inside."""
        tape, jacobian, count = self.arguments, Jacobian(self.arguments), len(self.form)
        entries = slice(jacobian.incidence.indptr[count])
        row, col = jacobian.incidence.row[entries], jacobian.incidence.col[entries]
        weights, margins = self.movable * magnitude(x) ** 2, np.zeros(count)
        for step in range(thresholds.MAX_DOMAIN_STEPS):
            values = _calculus.evaluate(tape, x)
            slopes, (now, wanted) = jacobian.at(values)[entries], np.split(values[tape.first_output :], 2)
            if step:
                rounding = blur(tape, values, jacobian.partials, np.spacing(np.abs(x)))[tape.first_output :]
                margins = np.where(now < 0, np.maximum(2 * margins, rounding[:count]), margins)
            wanted = np.maximum(wanted, margins)
            is_off = (now < 0) | (np.abs(wanted - now) > thresholds.UNSETTLED_SHARE * wanted)
            misses = np.where(is_off, wanted - now, 0.0) / totals(row, slopes**2 * weights[col], count)
            moves = np.nan_to_num(misses[row] * slopes * weights[col], posinf=0.0, neginf=0.0)
            if not moves.any():
                break
            x = x + totals(col, moves, len(x)) / np.maximum(totals(col, 1.0 * (moves != 0), len(x)), 1)
        return x
