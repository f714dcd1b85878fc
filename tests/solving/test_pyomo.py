"""Pyomo's three interfaces give what they give with plain IPOPT."""

import logging
import shutil

import pyomo.environ as pyo
import pytest
from pyomo.contrib.solver.common.results import TerminationCondition
from pyomo.contrib.solver.solvers.ipopt import Ipopt

from benchmarks.models import distillation

from .fakes import STALLS
from .judging import iterations

pytestmark = pytest.mark.usefixtures("ipopt")


def plant():
    m = pyo.ConcreteModel()
    m.a, m.b = pyo.Var(bounds=(0.1, 10), initialize=1), pyo.Var(bounds=(0.1, 10), initialize=1)
    m.c, m.feed, m.heat = pyo.Var(initialize=0.5), pyo.Var(initialize=1), pyo.Var(initialize=1)
    m.out, m.waste = pyo.Var(bounds=(0, 4), initialize=2), pyo.Var(bounds=(1, None), initialize=2)
    m.spare = pyo.Var(initialize=0)
    m.supply = pyo.Constraint(expr=m.feed == 3)
    m.conversion = pyo.Constraint(expr=m.out - 2 * m.a == 1)
    m.warming = pyo.Constraint(expr=m.heat == 3 * m.c)
    m.loss = pyo.Constraint(expr=m.waste + m.spare == 0)
    m.balance = pyo.Constraint(expr=m.a * m.b + pyo.exp(m.c) + m.b**2 == m.feed**2)
    m.limit = pyo.Constraint(expr=m.b**2 + m.heat**2 <= 9)
    m.cost = pyo.Objective(expr=(m.out - 9) ** 2 + (m.b - 3) ** 2 + (m.heat - 4) ** 2 + m.spare**2)
    return m


def column():
    return distillation.build(3)


def stand_in():
    return pyo.SolverFactory("ipopt", executable=shutil.which("nlpresolve-ipopt"))


def by_name(values):
    return {item.name: value for item, value in values.items()}


def solve_classic(solver, m, **options):
    """Primals, duals and both bound multipliers, and the log."""
    for name in ("dual", "ipopt_zL_out", "ipopt_zU_out"):
        if m.component(name) is None:
            m.add_component(name, pyo.Suffix(direction=pyo.Suffix.IMPORT_EXPORT if name == "dual" else 2))
    results = solver.solve(m, options={"tol": 1e-10} | options, logfile="log")
    pyo.assert_optimal_termination(results)
    variables = list(m.component_data_objects(pyo.Var))
    z = [{v.name: side.get(v, 0) for v in variables} for side in (m.ipopt_zL_out, m.ipopt_zU_out)]
    with open("log") as log:
        return [{v.name: v.value for v in variables}, by_name(m.dual), *z], log.read()


def solve_new(program, m, **options):
    results = Ipopt(executable=shutil.which(program)).solve(
        m, solver_options={"tol": 1e-10} | options, writer_config={"linear_presolve": False}
    )
    assert results.termination_condition == TerminationCondition.convergenceCriteriaSatisfied
    loader = results.solution_loader
    return [by_name(v) for v in (loader.get_vars(), loader.get_duals(), loader.get_reduced_costs())], results


def assert_alike(found, expected):
    for ours, theirs in zip(found, expected, strict=True):
        assert ours == pytest.approx(theirs, rel=1e-5, abs=1e-5)


@pytest.mark.parametrize("build", [plant, column])
@pytest.mark.parametrize(
    "solver", [lambda: pyo.SolverFactory("asl:nlpresolve"), stand_in], ids=["asl", "ipopt"]
)
@pytest.mark.usefixtures("either_method")
def test_classic_interfaces_give_ipopts_primals_duals_and_bound_multipliers(solver, build):
    found, log = solve_classic(solver(), build(), presolve_method="d2")
    assert_alike(found, solve_classic(pyo.SolverFactory("ipopt"), build())[0])
    assert "d2 eliminated" in log and "eliminated 0 " not in log and "retry" not in log


@pytest.mark.parametrize("build", [plant, column])
@pytest.mark.usefixtures("either_method")
def test_new_interface_gives_ipopts_primals_duals_and_bound_multipliers(build):
    found, results = solve_new("nlpresolve-ipopt", build())
    expected, plain = solve_new("ipopt", build())
    assert_alike(found, expected)
    assert results.solver_version == plain.solver_version
    assert results.extra_info.iteration_count == iterations(results.solver_log)
    assert len(results.extra_info.iteration_log) == results.extra_info.iteration_count + 1


def test_both_interfaces_read_the_log_of_our_factorisation():
    expected, plain = solve_new("ipopt", column())
    found, results = solve_new("nlpresolve-ipopt", column(), presolve_method="none", presolve_schur="yes")
    assert_alike(found, expected)
    assert "nlpresolve's own" in results.solver_log
    assert len(results.extra_info.iteration_log) == len(plain.extra_info.iteration_log)
    found, log = solve_classic(stand_in(), column(), presolve_schur="yes")
    assert_alike(found, solve_classic(pyo.SolverFactory("ipopt"), column())[0])
    assert "nlpresolve's own" in log


def test_new_interface_passes_our_options_in_its_option_file(fake):
    solver = fake('exec "$ipopt" "$@"', name="my ipopt")
    options = {"presolve_method": "ld1", "presolve_solver": str(solver), "print_user_options": "yes"}
    _, results = solve_new("nlpresolve-ipopt", plant(), mu_linear_decrease_factor=0.125, **options)
    assert "ld1 eliminated 1 of" in results.solver_log
    assert "mu_linear_decrease_factor = 0.125" in results.solver_log


def test_classic_interface_passes_options_with_spaces_and_in_files():
    options = {"presolve_keep": "x0 x1", "OF_mu_init": 0.25, "OF_print_user_options": "yes"}
    _, log = solve_classic(stand_in(), plant(), presolve_method="ld2", **options)
    assert "ld2 eliminated" in log and "mu_init = 0.25" in log


def test_stand_in_answers_pyomos_probes():
    assert stand_in().version() == pyo.SolverFactory("ipopt").version()
    assert stand_in().has_linear_solver("mumps")


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
@pytest.mark.usefixtures("either_method")
def test_warm_start_takes_fewer_iterations(solver):
    pytest.importorskip("cyipopt")
    m = column()
    cold, cold_log = solve_classic(stand_in(), m, presolve_solver=solver)
    warm = {"warm_start_init_point": "yes", "mu_init": 1e-10}
    warm |= {f"warm_start_{what}_push": 1e-12 for what in ("bound", "mult_bound", "slack_bound")}
    primal_only = m.clone()
    primal_only.dual.clear()
    for side in "LU":
        m.add_component(f"ipopt_z{side}_in", pyo.Suffix(direction=pyo.Suffix.EXPORT))
        m.component(f"ipopt_z{side}_in").update(m.component(f"ipopt_z{side}_out"))
    again, warm_log = solve_classic(stand_in(), m, presolve_solver=solver, **warm)
    _, primal_log = solve_classic(stand_in(), primal_only, presolve_solver=solver, **warm)
    assert_alike(again, cold)
    assert iterations(warm_log) <= 2
    assert iterations(warm_log) < min(iterations(cold_log), iterations(primal_log))


@pytest.mark.usefixtures("either_method")
def test_proven_infeasibility_reaches_both_readers():
    m = plant()
    m.impossible = pyo.Constraint(expr=m.a + m.feed <= 2)
    classic = stand_in().solve(m, symbolic_solver_labels=True, load_solutions=False)
    assert classic.solver.termination_condition == pyo.TerminationCondition.infeasible
    assert "impossible" in classic.solver.message
    new = Ipopt(executable=shutil.which("nlpresolve-ipopt")).solve(
        m,
        writer_config={"linear_presolve": False},
        load_solutions=False,
        raise_exception_on_nonoptimal_result=False,
    )
    assert new.termination_condition == TerminationCondition.locallyInfeasible


@pytest.mark.usefixtures("either_method")
def test_model_with_nothing_left_reaches_the_new_reader():
    m = pyo.ConcreteModel()
    m.p = pyo.Var()
    m.fixing = pyo.Constraint(expr=2 * m.p == 8)
    m.cost = pyo.Objective(expr=m.p**2)
    (primals, duals, _), _ = solve_new("nlpresolve-ipopt", m)
    assert (primals, duals) == ({"p": 4}, {"fixing": 4})


@pytest.mark.parametrize("trouble", [STALLS, 'exec "$ipopt" "$@" max_iter=2'], ids=["stalls", "fails"])
def test_log_of_a_retry_parses(fake, trouble, caplog):
    solver = fake(f'if [ "$name" = original ]; then {trouble}; fi; exec "$ipopt" "$@"')
    with caplog.at_level(logging.WARNING):
        found, results = solve_new("nlpresolve-ipopt", plant(), presolve_solver=str(solver))
    assert "solved on retry" in results.solver_log
    assert [record.getMessage()[:200] for record in caplog.records] == []
    assert_alike(found, solve_new("ipopt", plant())[0])
