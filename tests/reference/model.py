"""A model as its file states it, with values and exact derivatives."""

from dataclasses import dataclass, field

import numpy as np
import scipy.sparse

from .evaluate import Jet, Node, combine, evaluate

SUFFIX_KINDS = ("variable", "row", "objective", "problem")


@dataclass
class Body:
    """A tree plus linear terms: a row, an objective or a defined variable."""

    tree: list[Node] = field(default_factory=lambda: [Node("n", 0.0)])
    linear: list[tuple[int, float]] = field(default_factory=list)

    def jet(self, leaves, order):
        terms = [(1.0, evaluate(self.tree, leaves, order))]
        if isinstance(terms[0][1].value, str):
            return terms[0][1]
        terms += [(coefficient, leaves[col]) for col, coefficient in self.linear if coefficient != 0]
        return combine(sum(weight * jet.value for weight, jet in terms), terms)


@dataclass(repr=False, eq=False)
class Model:
    """Objectives are as written: nothing here changes sign for maximisation."""

    header: list[list[int]]  # lines 2 to 10
    options: list[int]
    n_var: int
    n_con: int
    n_obj: int
    lower: np.ndarray
    upper: np.ndarray
    row_lower: np.ndarray
    row_upper: np.ndarray
    start: np.ndarray  # 0 where the file gives none
    has_start: np.ndarray
    start_duals: np.ndarray
    maximize: list[bool]
    integer: np.ndarray
    row_bodies: list[Body]
    objective_bodies: list[Body]
    logical_bodies: list[Body]
    defined: dict[int, Body] = field(default_factory=dict)  # in file order
    functions: dict[int, str] = field(default_factory=dict)
    suffixes: dict[tuple[str, str], dict[int, float]] = field(default_factory=dict)  # by (kind, name)
    complements: dict[int, int] = field(default_factory=dict)  # column of each complementarity row

    def rows(self, x):
        return np.array([jet.value for jet in self._jets(self.row_bodies, x, 0)], dtype=float)

    def logicals(self, x):
        """1 for each logical row that holds, 0 if it does not, NaN if it cannot be evaluated."""
        values = np.array([jet.value for jet in self._jets(self.logical_bodies, x, 0)], dtype=float)
        return np.abs(np.sign(values))

    def objective(self, x, k=0):
        """0 in a model without objectives."""
        return self._jets([self._objective_body(k)], x, 0)[0].value

    def gradient(self, x, k=0):
        gradient = np.zeros(self.n_var)
        for col, entry in self._jets([self._objective_body(k)], x, 1)[0].gradient.items():
            gradient[col] = entry
        return gradient

    def jacobian(self, x):
        rows, cols, entries = [], [], []
        for row, jet in enumerate(self._jets(self.row_bodies, x, 1)):
            rows += [row] * len(jet.gradient)
            cols += jet.gradient.keys()
            entries += jet.gradient.values()
        return scipy.sparse.csr_array((entries, (rows, cols)), shape=(self.n_con, self.n_var), dtype=float)

    def hessian(self, x, row_weights, objective_weight=1.0):
        """Of objective_weight * (first objective) + row_weights @ rows."""
        jets = self._jets([self._objective_body(0), *self.row_bodies], x, 2)
        hessian = np.zeros((self.n_var, self.n_var))
        for weight, jet in zip([objective_weight, *row_weights], jets, strict=True):
            if weight != 0:
                for pair, entry in jet.hessian.items():
                    hessian[pair] += weight * entry
        return hessian

    def calls_imported(self, bodies):
        """Flag the bodies that call an imported function, directly or through a defined variable."""
        callers = set()

        def calls(body):
            return any(
                kind == "f" or (kind == "v" and data in callers) for kind, data, _ in body.tree
            ) or any(col in callers for col, _ in body.linear)

        if not self.functions:
            return np.zeros(len(bodies), dtype=bool)
        for index, body in self.defined.items():
            if calls(body):
                callers.add(index)
        return np.array([calls(body) for body in bodies], dtype=bool)

    def _objective_body(self, k):
        return self.objective_bodies[k] if self.n_obj else Body()

    def _jets(self, bodies, x, order):
        if len(x) != self.n_var:
            raise ValueError(f"{len(x)} values for {self.n_var} variables")
        leaves = {col: Jet(float(value), {col: 1.0} if order else {}, {}) for col, value in enumerate(x)}
        for index, body in self.defined.items():
            leaves[index] = body.jet(leaves, order)
        return [body.jet(leaves, order) for body in bodies]
