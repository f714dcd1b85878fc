"""`nlpresolve.pyomo.prepare`, against Pyomo's own call of plain IPOPT on a clone."""

import random

import pyomo.environ as pyo
import pytest
from pytest import approx

import nlpresolve
from nlpresolve.pyomo import prepare

pytestmark = pytest.mark.usefixtures("ipopt")
OPTIONS = {"tol": 1e-11}


def build():
    """Strictly convex, with parameters in each place where Pyomo allows one."""
    m = pyo.ConcreteModel()
    m.a, m.other = pyo.Param(initialize=1.0, mutable=True), pyo.Param(initialize=2.0, mutable=True)
    m.price = pyo.Param([1, 2], initialize={1: 0.5, 2: -1}, mutable=True)
    m.feed, m.held = pyo.Var([1, 2], initialize=0.7), pyo.Var(initialize=0.3)
    m.feed.fix(), m.held.fix()
    m.x = pyo.Var(range(7), initialize=0)
    m.x[0].setub(m.a)
    m.x[1].setlb(2 * m.price[1] + m.other)
    m.x[6].domain, m.x[6].lower = pyo.NonNegativeReals, m.price[2]
    m.unit = pyo.Block()
    m.unit.flow = pyo.Expression(expr=m.a * m.x[2] + m.feed[1])
    m.unit.balance = pyo.Constraint(expr=m.x[3] == m.unit.flow + m.held)
    m.ranged = pyo.Constraint(
        expr=(m.price[2] - 1, m.x[4] + 3 + 0.1 * m.a * m.x[3], m.price[2] + m.a**2 + 0.5)
    )
    m.limit = pyo.Constraint(expr=m.x[5] + m.x[2] <= m.feed[2])
    m.spare = pyo.Constraint(expr=m.x[5] >= 1)
    m.spare.deactivate()
    distance = sum((x - t) ** 2 for x, t in zip(m.x.values(), (1.1, 1.2, 1.3, 1.4, -2, 0.9, -1), strict=True))
    m.cost = pyo.Objective(expr=distance + 0.1 * m.unit.flow**2 + m.price[1] * m.x[5] + m.a**3)
    for name in ("dual", "ipopt_zL_out", "ipopt_zU_out"):
        m.add_component(name, pyo.Suffix(direction=pyo.Suffix.IMPORT))
    return m


def parameters(m):
    return [m.a, *m.price.values(), *m.feed.values()]


def assert_as_ipopt(m):
    twin = m.clone()
    pyo.assert_optimal_termination(pyo.SolverFactory("ipopt").solve(twin, options=OPTIONS))
    for kind, suffixes in ((pyo.Var, ("ipopt_zL_out", "ipopt_zU_out")), (pyo.Constraint, ("dual",))):
        for ours in m.component_data_objects(kind, active=True):
            theirs = twin.find_component(ours)
            assert ours() == approx(theirs(), abs=1e-5), ours.name
            for name in suffixes:
                expected = approx(twin.component(name).get(theirs, 0), abs=1e-4)
                assert m.component(name).get(ours, 0) == expected, (ours.name, name)


def maximise(m):
    m.cost.set_value(-m.cost.expr)
    m.cost.sense = pyo.maximize


@pytest.mark.parametrize("method", ["default", "auto"])
@pytest.mark.parametrize("is_maximum", [False, True])
def test_it_loads_the_answer_and_duals_of_ipopt_for_any_values(method, is_maximum):
    m, rng = build(), random.Random(f"{method} {is_maximum}")
    maximise(m) if is_maximum else None
    stated = [str(each.expr) for each in (m.unit.flow, m.unit.balance, m.ranged, m.limit, m.cost)]
    with prepare(m, method, parameters=[m.a, m.price, m.feed[:]], options=OPTIONS, retry=False) as plant:
        for _ in range(8):
            pyo.assert_optimal_termination(plant.solve())
            assert_as_ipopt(m)
            for each in parameters(m):
                each.set_value(rng.uniform(-3, 3) * (rng.random() < 0.7 or each is m.price[2]))
    assert stated == [str(each.expr) for each in (m.unit.flow, m.unit.balance, m.ranged, m.limit, m.cost)]


@pytest.mark.parametrize("is_maximum", [False, True])
@pytest.mark.parametrize("price", [-1.5, 2.5])
def test_sensitivities_are_the_slopes_of_the_optimum(is_maximum, price):
    def optimum_at(each, value):
        each.set_value(value)
        plant.solve()
        return m.cost()

    m = build()
    m.price[2], m.a = price, 0.6
    maximise(m) if is_maximum else None
    with prepare(m, parameters=parameters(m), options=OPTIONS) as plant:
        assert plant.sensitivities is None
        plant.solve()
        for each, slope in plant.sensitivities.items():
            above, below, _ = (
                optimum_at(each, value) for value in [each.value + h for h in (1e-4, -1e-4, 0)]
            )
            assert slope == approx((above - below) / 2e-4, abs=1e-4), each.name


def add_block(m):
    m.more = pyo.Block()
    m.more.cap = pyo.Constraint(expr=m.x[4] <= -4.5 + m.a)


CHANGES = {
    "another Param": lambda m: m.other.set_value(3),
    "another fixed Var": lambda m: m.held.fix(2),
    "a Var is fixed": lambda m: m.x[5].fix(-3),
    "a Var is freed": lambda m: m.held.unfix(),
    "a bound": lambda m: m.x[5].setub(-2),
    "a domain": lambda m: setattr(m.x[4], "domain", pyo.RangeSet(-9, -3, 0)),
    "a constraint is activated": lambda m: m.spare.activate(),
    "a constraint is deactivated": lambda m: m.limit.deactivate(),
    "a constraint is deleted": lambda m: m.del_component(m.limit),
    "a constraint is restated": lambda m: m.limit.set_value(m.x[5] <= -m.a),
    "a block is added": add_block,
    "a block is deactivated": lambda m: m.unit.deactivate(),
    "a named expression": lambda m: m.unit.flow.set_value(m.x[2] - 4),
    "the objective": lambda m: m.cost.set_value(m.cost.expr + 3 * m.x[2]),
}


@pytest.mark.parametrize("change", CHANGES)
def test_it_never_answers_from_a_stale_model(change):
    m = build()
    with prepare(m, parameters=parameters(m), options=OPTIONS) as plant:
        plant.solve()
        before = [x.value for x in m.x.values()]
        CHANGES[change](m)
        pyo.assert_optimal_termination(plant.solve())
    assert [x.value for x in m.x.values()] != approx(before, abs=1e-3)
    assert_as_ipopt(m)


def test_the_model_is_written_once(monkeypatch):
    m = build()
    with prepare(m, parameters=parameters(m), options=OPTIONS) as plant:
        with monkeypatch.context() as patch:
            patch.setattr("pyomo.repn.plugins.nl_writer.NLWriter.write", None)
            for m.a.value in (2, -2):
                m.feed[1].fix(m.a.value)
                m.x[2].value, m.other = 5, 2.0
                plant.solve()
        assert_as_ipopt(m)


def test_loading_can_wait():
    m = build()
    with prepare(m, parameters=m.a, options=OPTIONS) as plant:
        results = plant.solve(load_solutions=False)
    assert (m.x[3].value, len(m.dual)) == (0, 0)
    m.solutions.load_from(results)
    assert_as_ipopt(m)


def test_bounds_may_cross_meet_and_go_to_infinity():
    m = pyo.ConcreteModel()
    m.top = pyo.Param(initialize=2, mutable=True)
    m.x, m.y = pyo.Var(bounds=(1, m.top)), pyo.Var()
    m.c = pyo.Constraint(expr=(1, m.y, m.top))
    m.cost = pyo.Objective(expr=(m.x - 5) ** 2 + (m.y - 6) ** 2)
    with prepare(m, parameters=m.top) as plant:
        for m.top.value, expected in (
            (2, (2, 2)),
            (0, None),
            (1, (1, 1)),
            (float("inf"), (5, 6)),
            (3, (3, 3)),
        ):
            ending = plant.solve(load_solutions=expected is not None).solver.termination_condition
            assert ending == ("optimal" if expected else "infeasible")
            assert expected is None or (m.x.value, m.y.value) == approx(expected, abs=1e-5)


@pytest.mark.parametrize("method", ["default", "auto"])
@pytest.mark.parametrize("term", [pyo.log, pyo.sqrt, lambda x: x**0.7, lambda x: pyo.acosh(x + 1)])
def test_a_term_that_is_switched_off_restricts_nothing(method, term):
    m = pyo.ConcreteModel()
    m.p, m.x = pyo.Param(initialize=0, mutable=True), pyo.Var(initialize=0.5)
    m.cost = pyo.Objective(expr=(m.x + 2) ** 2 - (1 - m.p) * 9 * term(m.x))
    with prepare(m, method, parameters=m.p) as plant:
        plant.solve()
        m.p = 1
        pyo.assert_optimal_termination(plant.solve())
    assert m.x.value == approx(-2)


def test_what_cannot_be_a_parameter_is_refused():
    m = build()
    m.constant = pyo.Param(initialize=1)
    for item, complaint in ((m.constant, "mutable=True"), (m.x, "not fixed"), ("a", "itself")):
        with pytest.raises(nlpresolve.InputError, match=complaint):
            prepare(m, parameters=[item])
    with prepare(m, parameters=m.feed) as plant:
        m.feed[2].unfix()
        with pytest.raises(nlpresolve.InputError, match=r"feed\[2\] .* not fixed"):
            plant.solve()
        m.feed[2].fix(-1)
        plant.solve()
    assert m.x[5].value + m.x[2].value == approx(-1)
