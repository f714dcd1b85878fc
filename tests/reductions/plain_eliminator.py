"""The eliminator's formulas in plain Python, as its kernels' docstrings state them.

Rows are dictionaries, and every count is made afresh from them each time that it is needed.
"""

from dataclasses import dataclass, field
from math import inf, isfinite, isnan

from nlpresolve._model import thresholds as limit
from nlpresolve._model.kept import Kept


@dataclass
class Term:
    coefficient: float
    slope: float
    depth: int  # 0 if the variable is linear in the row


@dataclass
class PlainRow:
    """variables + atoms + constant = 0. Only a row that may define a variable lists its atoms."""

    constant: float
    intercept: float
    scale: float
    usable: bool
    restricts_domain: bool
    repeats: bool
    variables: dict = field(default_factory=dict)
    atoms: dict = field(default_factory=dict)

    size = property(lambda self: len(self.variables) + len(self.atoms))
    depths = property(lambda self: sum(term.depth for term in self.variables.values()))
    linear = property(lambda self: [col for col, term in self.variables.items() if not term.depth])
    n_nonlinear = property(lambda self: len(self.variables) - len(self.linear))
    largest = property(
        lambda self: max((abs(self.variables[col].coefficient) for col in self.linear), default=0)
    )
    is_linear = property(lambda self: not self.n_nonlinear and not self.atoms)


def added(a, b):
    return 0.0 if abs(a + b) <= limit.CANCELLATION * (abs(a) + abs(b)) else a + b


class PlainEliminator:
    """It copies what it needs, so the kernel may then change `rows` and `cols`."""

    def __init__(self, stage, policy, rows, cols):
        self.limits, self.costs, self.cols = policy.limits, policy.costs, cols
        self.infinity, n_vars = stage.profile.infinity, stage.problem.n_vars
        described = (
            rows.constant,
            rows.intercept,
            rows.scale,
            rows.usable,
            rows.restricts_domain,
            rows.repeats,
        )
        self.rows = [PlainRow(*row) for row in zip(*(array.tolist() for array in described), strict=True)]
        incidence, outputs = stage.incidence, stage.problem.tape.outputs
        for k, (row, col) in enumerate(zip(incidence.row.tolist(), incidence.col.tolist(), strict=True)):
            depth = int(rows.height[row]) * bool(incidence.nonlinear[k])
            slope = float(stage.slopes[k]) if isfinite(stage.slopes[k]) else 0.0
            self.rows[row].variables[col] = Term(float(incidence.coefficient[k]), slope, depth)
        for k, row in enumerate(self.rows):
            for edge in range(outputs.indptr[k], outputs.indptr[k + 1]):
                if row.usable and outputs.node[edge] >= n_vars:
                    row.atoms[int(outputs.node[edge])] = float(outputs.weight[edge])
        self.x0, self.given, self.stiffness = cols.x0.tolist(), cols.given.tolist(), cols.stiffness.tolist()
        self.width = cols.width.tolist()
        self.gain, self.slope_gain = [1.0] * n_vars, [1.0] * n_vars
        self.operands, self.received_bound = [float(width > 0) for width in self.width], [False] * n_vars
        self.share, self.widened = [1.0] * n_vars, 0.0
        self.objective = self.rows[rows.objective] if rows.objective >= 0 else None
        self.steepest = policy.limits.max_steepening * rows.objective_slope
        self.max_load = max(stage.context.max_load, self.load())

    def load(self):
        return self.widened + sum(row.size + row.depths for row in self.rows)

    def rows_with(self, x):
        return [row for row in self.rows if x in row.variables]

    def depths_of(self, x):
        return [row.variables[x].depth for row in self.rows_with(x) if row.variables[x].depth]

    def pivots(self):
        """The pairs of a row's number and a variable that pass the tests of the row."""
        limits = self.limits
        for k, row in enumerate(self.rows):
            sizes = [abs(row.variables[col].coefficient) for col in row.linear]
            if (
                row.usable
                and len(row.variables) <= limits.max_variables
                and not (limits.linear_only and row.n_nonlinear)
                and not (limits.equal_coefficients and min(sizes, default=0) < row.largest * (1 - 1e-12))
            ):
                yield from ((k, col) for col in row.linear if self.cols.eligible[col])

    # What must live on.

    def binds(self, row, x, side):
        bound = self.cols.limits.exact[side, x]
        if not isfinite(bound) or row.restricts_domain or not self.cols.ranges.exact.size:
            return isfinite(bound)
        weights, constant = self.definition(row, x)
        for ranges, limits in zip(self.cols.ranges, self.cols.limits, strict=True):
            ends = (
                sorted(weight * float(end) for end in ranges[:, node]) for node, weight in weights.items()
            )
            extreme = constant + sum(pair[side] for pair in ends)
            if not (extreme <= limits[side, x] if side else extreme >= limits[side, x]):
                return True
        return False

    def carried(self, row, x):
        """The lower bound, the upper bound and the domain."""
        domain = row.restricts_domain and len(self.rows_with(x)) == 1
        return [self.binds(row, x, 0), self.binds(row, x, 1), domain]

    def has_bound(self, row, x):
        return any(self.carried(row, x)[:2]) or self.received_bound[x]

    def needs_row(self, row, x):
        is_linear_pair = len(row.variables) <= 2 and not row.n_nonlinear
        return self.carried(row, x)[2] or (self.has_bound(row, x) and not is_linear_pair)

    # Admissibility.

    def failed_tests(self, row, x):
        limits, p, d = self.limits, row.variables[x].coefficient, len(row.variables)
        users, own, depths = len(self.rows_with(x)) - 1, row.size + row.depths, self.depths_of(x)
        growth = users * (own - 2) + (d - 2) * sum(depths) + self.widening(row, x)
        growth -= own * (not self.needs_row(row, x))
        is_tangled = (row.n_nonlinear - 1) * row.depths > limit.MAX_TANGLE or (
            row.repeats and row.depths > limit.MAX_SHARED_DEPTH * max(row.n_nonlinear, 1)
        )
        others = {j: term for j, term in row.variables.items() if j != x}
        failed = {
            Kept.TINY_PIVOT: abs(p) < max(limits.min_pivot * row.largest, limit.NOISE * row.scale),
            Kept.FILL: self.width[x] > 0 and d > 2 and self.width[x] + d - 2 > limits.max_width,
            Kept.TOO_LARGE: (growth > 0 and self.load() + growth > self.max_load) or (users and is_tangled),
            Kept.GROWTH: abs(row.constant / p) >= self.infinity
            or any(
                self.gains(row, x, j)[0] > limits.max_gain
                or self.gains(row, x, j)[1] > limits.max_slope
                or term.depth + sum(depths) / max(len(depths), 1) > limits.max_depth
                for j, term in others.items()
            ),
            Kept.FAR_FROM_START: self.lost_start(row, x) > limits.max_lost_start
            or (
                row.is_linear
                and d > 2
                and all(self.given[j] for j in row.variables)
                and abs(self.residual(row) / p) > limits.max_shift * self.cols.magnitude[x]
            ),
            Kept.HIDDEN_GRADIENT: self.hides_gradient(row, x),
        }
        return {reason for reason, has_failed in failed.items() if has_failed}

    def lost_start(self, row, x):
        stated = self.cols.stated_x0
        if row.is_linear or not self.given[x] or not self.depths_of(x):
            return 0.0
        if all(stated[j] == self.cols.blanket_x0 for j in row.variables):
            return 0.0
        miss = row.intercept + sum(term.slope * self.x0[j] for j, term in row.variables.items())
        return abs(
            miss / row.variables[x].coefficient / ((self.x0[x] if isnan(stated[x]) else stated[x]) or 1)
        )

    def heir(self, row, x):
        """With its share, or None."""
        slopes = {j: abs(term.slope) for j, term in sorted(row.variables.items()) if j != x and term.slope}
        if not (self.objective and slopes and len(self.rows_with(x)) > 1):
            return None
        j = max(slopes, key=slopes.get)
        return j, self.share[x] * slopes[j] / abs(row.variables[x].coefficient)

    def hides_gradient(self, row, x):
        priced, heir = self.objective and self.objective.variables.get(x), self.heir(row, x)
        if heir and heir[1] < self.limits.min_share and (priced or len(self.rows_with(heir[0])) == 1):
            return True
        gains = (term.slope / row.variables[x].coefficient for j, term in row.variables.items() if j != x)
        return bool(priced) and any(abs(priced.slope * gain) > self.steepest for gain in gains)

    def widening(self, row, x):
        return self.operands[x] * max(row.size - 2, 0) * (self.width[x] + len(row.variables) - 1) / 2

    def gains(self, row, x, j):
        p, term, magnitude = row.variables[x].coefficient, row.variables[j], self.cols.magnitude
        return (
            self.gain[x] * abs(term.coefficient / p),
            self.slope_gain[x] * abs(term.slope / p) * magnitude[j] / magnitude[x],
        )

    # Cost.

    def structural_cost(self, row, x):
        costs, users = self.costs, [user for user in self.rows_with(x) if user is not row]
        if not costs.weighs_fill:
            return 0.0
        u, k, v = len(users), len(row.variables) - 1, len(self.depths_of(x))
        cost = self.needs_row(row, x) * (costs.bound_row + costs.entry * k) - costs.entry * (u + k + 1)
        cost += costs.hessian_entry * (k - 1) * (v + (v > 0) * k / 2)
        if (
            u > limit.MAX_COUNTED_ROWS
            or (k <= 1 and not row.n_nonlinear and not costs.spoiled_pivot)
            or cost + u * limit.MIN_FILL_SHARE * costs.entry * max(k - 2, 0) > costs.budget
        ):
            return cost + u * (
                costs.entry * k + bool(row.n_nonlinear) * (costs.nonlinear_row + costs.spoiled_pivot)
            )
        for user in users:
            cost += costs.entry * len(row.variables.keys() - user.variables.keys())
            cost += costs.nonlinear_row * (row.n_nonlinear > 0 and user.n_nonlinear == 0)
            cost += costs.spoiled_pivot * self.spoiled(row, x, user)
        return cost

    def spoiled(self, row, x, user):
        if not user.usable or not user.linear:
            return 0.0
        is_nested = user.variables[x].depth > 0
        turning = [
            j for j in user.linear if j != x and j in row.variables and (is_nested or row.variables[j].depth)
        ]
        return len(turning) / len(user.linear) + (user.linear == row.linear == [x])

    def cost(self, row, x):
        costs = self.costs
        work = len(self.rows_with(x)) * (row.size + row.depths) + sum(self.depths_of(x))
        cost = self.structural_cost(row, x) + costs.effort * work / (work + limit.HALF_EFFORT)
        if len(row.variables) == 2:
            cost += costs.steep_pair * (limit.STEEP_PAIR * abs(row.variables[x].coefficient) < row.largest)
            cost += costs.moved_bound * self.has_bound(row, x)
        return cost

    def prices(self):
        """The cost of each pivot that may be taken."""
        return {
            (k, x): self.cost(self.rows[k], x)
            for k, x in self.pivots()
            if not self.failed_tests(self.rows[k], x)
            and self.structural_cost(self.rows[k], x) <= self.costs.budget
        }

    # Taking a pivot.

    def definition(self, row, x):
        """The weights of x's definition by node, and its constant."""
        p = row.variables[x].coefficient
        terms = {j: term.coefficient for j, term in row.variables.items() if j != x} | row.atoms
        return {node: -weight / p for node, weight in terms.items() if weight}, -row.constant / p

    def residual(self, row):
        return row.constant + sum(term.coefficient * self.x0[j] for j, term in row.variables.items())

    def move_start(self, row, x):
        if not (self.given[x] and row.is_linear):
            return
        a = {j: term.coefficient for j, term in row.variables.items()}
        elsewhere = {j: self.stiffness[j] - a[j] ** 2 for j in a}
        mobility = {
            j: self.cols.eligible[j] * a[j] ** 2 / max(elsewhere[j], limit.MIN_STIFFNESS * a[j] ** 2)
            if self.given[j]
            else limit.NO_START_WEIGHT
            for j in a
        }
        residual = self.residual(row)
        for j in a.keys() - {x}:
            moved = self.x0[j] - residual / a[j] * mobility[j] / sum(mobility.values())
            self.x0[j] = min(max(moved, self.cols.bounds[0, j]), self.cols.bounds[1, j])
            self.stiffness[j] = max(elsewhere[x], 0) * (a[j] / a[x]) ** 2 + self.given[j] * max(
                elsewhere[j], 0
            )
            self.given[j] = True

    def take(self, k, x):
        row = self.rows[k]
        needs_row, has_bound = self.needs_row(row, x), self.has_bound(row, x)
        self.move_start(row, x)
        self.widened += self.widening(row, x)
        if heir := self.heir(row, x):
            self.share[heir[0]] = min(self.share[heir[0]], heir[1])
        for j in row.variables.keys() - {x}:
            gain, slope_gain = self.gains(row, x, j)
            self.gain[j], self.slope_gain[j] = max(self.gain[j], gain), max(self.slope_gain[j], slope_gain)
            self.operands[j] += self.operands[x] * (row.variables[j].coefficient != 0)
            self.width[j] = max(
                self.width[j], self.width[x] + len(row.variables) - 2 if self.width[x] else -inf
            )
            self.received_bound[j] |= has_bound and not needs_row
        pivot = row.variables.pop(x)
        for user in self.rows_with(x):
            self.subtract(user, x, row, pivot.coefficient)
        row.usable, row.atoms, row.variables = False, {}, row.variables if needs_row else {}

    def subtract(self, user, x, row, p):
        old = user.variables.pop(x)
        factor = -old.coefficient / p
        user.constant = added(user.constant, factor * row.constant)
        user.intercept -= old.slope / p * row.intercept
        user.restricts_domain |= row.restricts_domain
        user.repeats |= row.repeats

        def add(before, change):
            if abs(before + change) < limit.DIGIT_LOST * abs(change):
                user.scale = max(user.scale, abs(change))
            return added(before, change)

        for j, term in row.variables.items():
            own = user.variables.setdefault(j, Term(0.0, 0.0, 0))
            own.coefficient = add(own.coefficient, factor * term.coefficient)
            own.slope -= old.slope / p * term.slope
            own.depth = max(own.depth, old.depth + term.depth)
        for node, weight in row.atoms.items() if user.usable else ():
            user.atoms[node] = add(user.atoms.get(node, 0.0), factor * weight)
        user.variables = {j: term for j, term in user.variables.items() if term.coefficient or term.depth}
        user.atoms = {node: weight for node, weight in user.atoms.items() if weight}
