"""`nlpresolve.pyomo`: Pyomo's IPOPT calls go through nlpresolve, in the script's own process."""

import subprocess
import sys
from pathlib import Path

import pyomo
import pyomo.environ as pyo
import pytest
from pyomo.common import Executable
from pyomo.contrib.solver.solvers.ipopt import Ipopt
from pyomo.gdp import Disjunction

import nlpresolve
from tests.reference import asl

from .fakes import FAILS, REAL, calls, first_then
from .test_clients import CALLS, appsi, assert_alike, classic, legacy, newer, parmest, seen_by
from .test_docs import blocks
from .test_pyomo import plant

pytestmark = pytest.mark.usefixtures("ipopt")


@pytest.fixture
def counts():
    """Gives what the statistics have gained in this test."""
    before = nlpresolve.pyomo.statistics()
    yield lambda: tuple(now - then for now, then in zip(nlpresolve.pyomo.statistics(), before, strict=True))
    nlpresolve.pyomo.deactivate()
    Executable("ipopt").set_path(None)


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("client", [classic, appsi, newer, parmest])
@pytest.mark.usefixtures("either_method")
def test_the_script_sees_what_ipopt_gives_it(counts, client, call):
    expected = seen_by(client, "ipopt", call, True)
    nlpresolve.pyomo.activate()
    assert_alike(seen_by(client, "ipopt", call, True), expected)
    assert counts()[0] == 1


@pytest.mark.parametrize("name", ["ipopt", "ipopt_v2", "appsi_ipopt", "asl:ipopt"])
def test_it_covers_solvers_made_before_it_until_it_is_switched_off(counts, name):
    solver = pyo.SolverFactory(name)
    nlpresolve.pyomo.activate()
    nlpresolve.pyomo.activate()
    assert pyo.check_optimal_termination(solver.solve(plant()))
    nlpresolve.pyomo.deactivate()
    assert pyo.check_optimal_termination(solver.solve(plant()))
    assert counts() == (1, 0, 0)


def test_a_warning_goes_to_the_log_and_empty_name_files_give_none(counts, capsys):
    nlpresolve.pyomo.activate()
    solver = pyo.SolverFactory("ipopt_v2")
    solver.solve(plant(), options={"presolve_method": "d2"}, tee=True)
    assert "nlpresolve: warning" not in capsys.readouterr().out
    solver.solve(
        plant(),
        options={"presolve_keep": "nothing", "presolve_method": "d2"},
        tee=True,
        symbolic_solver_labels=True,
    )
    assert "nlpresolve: warning: no variable to keep" in capsys.readouterr().out


def test_other_solvers_are_left_alone(counts):
    nlpresolve.pyomo.activate()
    assert pyo.check_optimal_termination(pyo.SolverFactory("asl:bonmin").solve(plant()))
    assert counts() == (0, 0, 0)


@pytest.mark.parametrize("client", [classic, appsi, newer])
def test_it_runs_the_scripts_own_ipopt_and_counts_what_it_did(counts, fake, client):
    expected = client("ipopt", plant(), {}, True)
    program = str(fake(first_then(FAILS), name="house-ipopt"))
    nlpresolve.pyomo.activate()
    for options in ({}, {}, {"presolve_method": "d2"}):
        assert_alike(client(program, plant(), options, True), expected)
    assert counts() == (3, 1, 1) and len(calls()) == 4


def test_a_call_with_our_factorisation_counts_as_sped_up(counts):
    nlpresolve.pyomo.activate()
    pyo.SolverFactory("ipopt").solve(plant(), options={"presolve_schur": "yes"})
    assert counts() == (1, 1, 0)


def test_cyipopts_log_reaches_pyomo_and_not_the_screen(counts, capfd):
    nlpresolve.pyomo.activate()
    expected, found = (
        Ipopt().solve(plant(), solver_options=options) for options in ({}, {"presolve_solver": "cyipopt"})
    )
    assert found.extra_info.iteration_count == expected.extra_info.iteration_count > 0
    assert capfd.readouterr().out == ""


def test_the_solver_of_our_own_name_needs_no_activation(counts, fake, capsys):
    Executable("ipopt").set_path(str(fake(REAL, name="ipopt")))
    found = legacy(pyo.SolverFactory("nlpresolve"), plant(), {"presolve_method": "d2"}, True)
    assert_alike(found, legacy(pyo.SolverFactory("ipopt"), plant(), {}, True))
    assert counts() == (1, 1, 0) and len(calls()) == 2
    pyo.SolverFactory("nlpresolve").solve(plant(), tee=True)
    shown = capsys.readouterr().out
    assert "nlpresolve: the solver gets the original model" in shown and "EXIT: Optimal" in shown


def test_pyomos_own_time_limit_still_ends_the_call(counts, fake):
    nlpresolve.pyomo.activate()
    with pytest.raises(subprocess.TimeoutExpired):
        pyo.SolverFactory("ipopt", executable=str(fake("exec sleep 600"))).solve(plant(), timelimit=0.01)


def choice():
    """The second unit is the cheaper, at x = 3."""
    m = pyo.ConcreteModel()
    m.x, m.cost = pyo.Var(bounds=(0, 5), initialize=1), pyo.Var(bounds=(0, 30))
    m.unit = Disjunction(expr=[[m.x <= 1, m.cost >= m.x**2 + 4], [m.x >= 3, m.cost >= m.x**2 - 8]])
    m.total = pyo.Objective(expr=m.cost)
    return m


@pytest.mark.parametrize(
    ("name", "strategy"),
    [("gdpopt", {"algorithm": "enumerate", "force_subproblem_nlp": True}), ("mindtpy", {"strategy": "OA"})],
)
def test_subproblems_of_other_algorithms_are_covered(counts, name, strategy):
    m = choice()
    if name == "mindtpy":
        pyo.TransformationFactory("gdp.bigm").apply_to(m, bigM=50)
    nlpresolve.pyomo.activate()
    pyo.SolverFactory(name).solve(m, mip_solver="appsi_highs", nlp_solver="ipopt", **strategy)
    assert (m.x.value, m.cost.value) == pytest.approx((3, 1), abs=1e-4)
    assert counts()[0] >= 1


def test_the_recipe_for_idaes_and_watertap(cli, fake, tmp_path, monkeypatch):
    """IDAES puts its own IPOPT first on the PATH. WaterTAP needs a library whose source comes with Pyomo."""
    pytest.importorskip("watertap")
    if not asl.asl_available():
        pytest.skip("ASL's headers are not installed")
    source = Path(pyomo.__file__).parent / "contrib" / "pynumero" / "src" / "AmplInterface.cpp"
    (tmp_path / "lib").mkdir()
    flags = [f"-I{asl.HEADERS}", f"-L{asl.LIBRARIES}", f"-Wl,-rpath,{asl.LIBRARIES}", "-lasl"]
    cli("-shared", "-fPIC", source, *flags, "-o", "lib/libpynumero_ASL.so", program="c++")
    fake(REAL, name="ipopt")  # in bin/
    for name in ("PYOMO_CONFIG_DIR", "IDAES_DATA"):
        monkeypatch.setenv(name, str(tmp_path))
    (recipe,) = (block for block in blocks("clients.md", "python") if "watertap" in block)
    shown = cli("-c", recipe, program=sys.executable).stdout
    assert len(calls()) >= 3
    assert shown.splitlines()[-1] == f"nlpresolve saw {len(calls())} calls, sped up 0 and rescued 0"
