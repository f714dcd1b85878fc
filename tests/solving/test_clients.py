"""Each Pyomo client makes the same call through `ipopt` and `nlpresolve-ipopt`, and must see the same."""

import shutil
from pathlib import Path

import pyomo.environ as pyo
import pytest
from pyomo.common import Executable
from pyomo.contrib.appsi.solvers import Ipopt as AppsiIpopt
from pyomo.contrib.parmest.utils.ipopt_solver_wrapper import ipopt_solve_with_stats
from pyomo.contrib.solver.solvers.ipopt import Ipopt

from tests.reference import read_answer

from .test_pyomo import plant

pytestmark = pytest.mark.usefixtures("ipopt")


def small(*rows, cost=lambda m: (m.a - 3) ** 2 + m.b**2):
    def build():
        m = pyo.ConcreteModel()
        m.a, m.b = pyo.Var(initialize=1, bounds=(-10, None)), pyo.Var(initialize=2)
        m.rows = pyo.Constraint(range(len(rows)), rule=lambda m, k: rows[k](m))
        m.cost = pyo.Objective(expr=cost(m))
        return m

    return build


NOTHING_LEFT = small(lambda m: m.a + m.b == 7, lambda m: m.a - m.b == 1)
PROVEN_INFEASIBLE = small(lambda m: m.a == 2 * m.b, lambda m: m.b <= -20)
CALLS = {
    "reduced": (plant, {}),
    "not reduced": (small(lambda m: m.a**2 + m.b**2 <= 4), {}),
    "nothing left": (NOTHING_LEFT, {}),
    "only the start left": (small(lambda m: m.a == 3, lambda m: m.b**3 == 8, cost=lambda m: m.a), {}),
    "proven infeasible": (PROVEN_INFEASIBLE, {}),
    "locally infeasible": (small(lambda m: m.a**2 + m.b**2 <= 1, lambda m: m.a * m.b >= 0.7), {}),
    "unbounded": (small(lambda m: m.a == 2 * m.b, cost=lambda m: -(m.a**2) - m.b), {}),
    "iteration limit": (plant, {"max_iter": 1}),
    "undefined": (small(lambda m: m.a == 2 * m.b, cost=lambda m: pyo.log(-1 - m.a**2) + m.b), {}),
    "too few freedoms": (small(*(lambda m, k=k: pyo.sin(k * m.a * m.b) == 0.3 * k for k in (1, 2, 3))), {}),
    "misspelt option": (plant, {"tolerance": 1e-6}),
    "misspelt option, nothing left": (NOTHING_LEFT, {"tolerance": 1e-6}),
    "misspelt option, proven infeasible": (PROVEN_INFEASIBLE, {"tolerance": 1e-6}),
    "option out of range": (plant, {"tol": -1}),
    "missing library": (plant, {"linear_solver": "ma27"}),
}


def values(m):
    return {v.name: v.value for v in m.component_data_objects(pyo.Var)}


def by_name(found):
    return {item.name: value for item, value in found.items()}


def legacy(solver, m, options, load):
    m.dual = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    results = solver.solve(m, options=options, load_solutions=load)
    seen = {"status": results.solver.status, "ending": results.solver.termination_condition}
    if "degrees of freedom" in str(results.solver.message):
        seen["message"] = results.solver.message.splitlines()[0]  # a diagnosis may follow
    if load and pyo.check_optimal_termination(results):
        seen |= values(m) | by_name(m.dual)
    return seen


def classic_solver(program):
    return pyo.SolverFactory("ipopt", executable=shutil.which(program))


def appsi_solver(program):
    solver = pyo.SolverFactory("appsi_ipopt")
    solver.config.executable = Executable(program)
    return solver


def classic(program, m, options, load):
    return legacy(classic_solver(program), m, options, load)


def appsi(program, m, options, load):
    m.rc = pyo.Suffix(direction=pyo.Suffix.IMPORT)
    seen = legacy(appsi_solver(program), m, options, load)
    return seen | {f"rc {name}": value for name, value in by_name(m.rc).items()}


def newer(program, m, options, load):
    results = Ipopt(executable=shutil.which(program)).solve(
        m,
        solver_options=options,
        load_solutions=load,
        raise_exception_on_nonoptimal_result=False,
        writer_config={"linear_presolve": False},
    )
    seen = {"status": results.solution_status, "ending": results.termination_condition}
    seen["has iterations"] = results.extra_info.iteration_count is not None
    if results.solution_status.name == "optimal":
        loader = results.solution_loader
        seen |= by_name(loader.get_vars()) | by_name(loader.get_duals())
        seen["objective"] = results.incumbent_objective
    return seen


def parmest(program, m, options, load):
    """IDAES's homotopy calls the same function, and divides by the count of iterations."""
    solver = classic_solver(program)
    solver.options.update(options)
    _, is_solved, iterations, _, regularisation = ipopt_solve_with_stats(
        m, solver, options.get("max_iter", 500)
    )
    return {"solved": is_solved, "iterated": iterations > 0} | (
        values(m) | {"regularisation": regularisation} if is_solved else {}
    )


def assert_alike(found, expected):
    close = {
        key: pytest.approx(value, 1e-5, 1e-5) for key, value in expected.items() if isinstance(value, float)
    }
    assert found == expected | close


def seen_by(client, program, call, load):
    build, options = CALLS[call]
    try:
        return client(program, build(), dict(options), load)
    except Exception as error:
        return {"raised": type(error).__name__}


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize(
    ("client", "load"),
    [*((client, load) for client in (classic, appsi, newer) for load in (True, False)), (parmest, True)],
)
@pytest.mark.usefixtures("either_method")
def test_the_caller_sees_what_ipopt_gives_it(client, load, call):
    expected = seen_by(client, "ipopt", call, load)
    assert "raised" not in expected or call not in ("reduced", "not reduced", "nothing left")
    assert_alike(seen_by(client, "nlpresolve-ipopt", call, load), expected)


@pytest.fixture
def in_ipopts_place():
    """APPSI's probe makes a solver of its own, so the stand-in has to be the `ipopt` that Pyomo finds."""
    Executable("ipopt").set_path(shutil.which("nlpresolve-ipopt"))
    yield
    Executable("ipopt").set_path(None)


@pytest.mark.usefixtures("in_ipopts_place")
@pytest.mark.parametrize(("name", "is_there"), [("mumps", True), ("ma27", False), ("nonsense", False)])
@pytest.mark.parametrize(
    "solver",
    [classic_solver, lambda _: AppsiIpopt(), lambda program: Ipopt(executable=shutil.which(program))],
    ids=["classic", "appsi", "newer"],
)
def test_each_client_learns_which_linear_solvers_there_are(solver, name, is_there):
    assert solver("nlpresolve-ipopt").has_linear_solver(name) == is_there


@pytest.mark.parametrize("client", [classic, appsi, newer, parmest])
def test_an_answer_from_a_retry_reads_like_any_other(fake, client):
    solver = fake('"$ipopt" "$@"; [ "$name" != original ] || sed -i "s/objno 0 0/objno 0 501/" "$sol"')
    found = client("nlpresolve-ipopt", plant(), {"presolve_solver": str(solver)}, True)
    assert len(Path("calls").read_text().splitlines()) > 1
    assert_alike(found, client("ipopt", plant(), {}, True))


def test_appsi_does_not_take_a_wrong_answer_for_optimal(fake):
    lie = 'sed -i "s/Maximum.*/Optimal Solution Found/; s/objno 0 400/objno 0 0/" "$sol"'
    solver = fake(f'"$ipopt" "$@" max_iter=0; {lie}')
    seen = appsi("nlpresolve-ipopt", plant(), {"presolve_solver": str(solver), "presolve_retry": "no"}, False)
    assert seen["ending"] == pyo.TerminationCondition.unknown


def test_a_solver_that_overruns_is_ended_with_an_answer_that_the_client_can_read(fake, cli, model):
    """If it were not ended, this would hang. The limit itself is not timed here."""
    solver = fake("exec sleep 600")
    cli("model", "-AMPL", f"presolve_solver={solver}", "max_cpu_time=0.2", program="nlpresolve-ipopt")
    answer = read_answer("model.sol")
    assert (answer.code, len(answer.x), len(answer.y)) == (401, 6, 5)
    assert "Maximum CPU Time Exceeded" in Path("model.sol").read_text().splitlines()[1]
