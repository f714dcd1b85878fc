"""Random convex models with a known optimum, in wild units, and random options for IPOPT."""

import random
from typing import NamedTuple

from tests.reference import Builder, exp, total


class Convex(NamedTuple):
    model: Builder
    unit: dict[str, float]
    optimum: dict[str, float]  # in those units
    options: dict[str, object]

    def error(self, x):
        """Of values by name, in their units."""
        return max(abs(x[name] / unit - self.optimum[name]) for name, unit in self.unit.items())


def in_wild_units(seed, copies=1):
    """The optimum and its multipliers are drawn first, and the objective is then made to fit them.

    A nonlinear row defines a variable that only raises the objective, so the problem stays convex.
    """
    rng, case = random.Random(seed), Convex(Builder(), {}, {}, {})
    options = _options(rng)
    costs = [_add_part(case, random.Random(seed), f"p{copy}_") for copy in range(copies)]
    is_reversed = options.get("obj_scaling_factor", 1) < 0
    if rng.random() < 0.3:
        (case.model.minimize if is_reversed else case.model.maximize)(-total(costs))
    else:
        (case.model.maximize if is_reversed else case.model.minimize)(total(costs))
    return case._replace(options=options)


def _add_part(case, rng, prefix):
    model, natural, slope, costs = case.model, {}, {}, []

    def new(value, lower=None, upper=None):
        name = f"{prefix}x{len(natural)}"
        unit = case.unit[name] = 10.0 ** rng.choice((0, 0, rng.randint(-3, 3), rng.randint(-9, 9)))
        start = rng.choice((None, 1.0, unit * value, unit * (value + rng.uniform(-1, 1)), 100 * unit))
        bounds = (None if bound is None else unit * bound for bound in (lower, upper))
        natural[name], case.optimum[name], slope[name] = model.var(name, *bounds, start) / unit, value, 0.0
        return name

    def linear(weights, multiplier):
        for name, weight in weights.items():
            slope[name] += multiplier * weight
        size = rng.choice((1.0, *(case.unit[name] for name in weights)))
        body = total(size * weight * natural[name] for name, weight in weights.items())
        return body, size * sum(weight * case.optimum[name] for name, weight in weights.items())

    def weights_of(names):
        return {name: rng.choice((-2, -1, 0.5, 1, 1, 3)) for name in names}

    free = []
    for _ in range(rng.randint(1, 4)):
        value, kind = rng.choice((0.0, 1.0, rng.uniform(-3, 3))), rng.random()
        if kind < 0.25:  # at a bound, which holds it with a multiplier of 1
            slope[name := new(value, lower=value)] += 1.0
        else:
            name = new(value, *((value - 2, value + 200) if kind < 0.5 else ()))
        free.append(name)
    for k in range(rng.randint(1, 6)):
        others = rng.sample(list(natural), min(len(natural), rng.choice((1, 1, 1, 2, 3))))
        value = rng.uniform(-3, 3)
        weights = weights_of([*others, new(value, *rng.choice(((), (), (value - 2,))))])
        model.equal(f"{prefix}link{k}", *linear(weights, rng.uniform(-1, 1)))
    if rng.random() < 0.4:
        body, value = linear(weights_of(rng.sample(free, min(2, len(free)))), 0.0)
        model.row(f"{prefix}slack", body, upper=value + abs(value) + 1)
    for name, variable in list(natural.items()):
        miss = variable - case.optimum[name]
        if rng.random() < 0.25:  # its curvature comes through a definition
            defined = new(1.0)
            model.equal(f"define_{defined}", natural[defined], exp(0.1 * miss) + miss**2)
            costs += [natural[defined], (slope[name] - 0.1) * miss]
        elif name in free or rng.random() < 0.5:
            costs += [miss**2, slope[name] * miss]
        else:
            costs.append(slope[name] * miss)
    return total(costs)


def _options(rng):
    choices = [
        {"bound_relax_factor": rng.choice((0, 1e-10))},
        {"obj_scaling_factor": rng.choice((-1, -10, 0.1))},
        {"nlp_lower_bound_inf": -1e13, "nlp_upper_bound_inf": 1e13},
        {"bound_push": 1e-8, "bound_frac": rng.choice((1e-8, 0.3))},
        {"acceptable_iter": rng.choice((0, 2)), "acceptable_tol": 1e-5, "acceptable_constr_viol_tol": 1e-3},
        {"honor_original_bounds": "yes"},
        {"tol": rng.choice((1e-6, 1e-10))},
        {"nlp_scaling_method": "none"},
        {"mu_strategy": "adaptive"},
    ]
    return {key: value for choice in choices if rng.random() < 0.2 for key, value in choice.items()}
