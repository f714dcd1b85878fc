"""`nlpresolve.pyomo.diagnose` answers in a block's own names, and names the fixed variables that matter."""

import io
import json
import os
import random
import sys

import pyomo.environ as pyo
import pyomo.kernel as pmo
import pytest
from pyomo.network import Arc, Port

import nlpresolve
from nlpresolve.pyomo import diagnose


def with_variables(free, **fixed):
    m = pyo.ConcreteModel(name="plant")
    for name in free.split():
        m.add_component(name, pyo.Var(initialize=1.5))
    for name, value in fixed.items():
        m.add_component(name, pyo.Var())
        m.component(name).fix(value)
    return m


def plot():
    """Three measures of a rectangle. The price is used only downstream, and the rate only times 0."""
    m = with_variables("u v bill", area=6, diagonal=13, skew=2.5, price=3, rate=7)
    m.covers = pyo.Constraint(expr=m.u * m.v == m.area + 0 * m.rate)
    m.spans = pyo.Constraint(expr=m.u**2 + m.v**2 == m.diagonal)
    m.leans = pyo.Constraint(expr=pyo.exp(m.u - m.v) + pyo.exp(m.v - m.u) == m.skew)
    m.costs = pyo.Constraint(expr=m.bill == m.price * m.u)
    return m


def splitter():
    """The feed and the share give the top, and so do the feed and the bottom."""
    m = with_variables("top bill", feed=10, share=0.3, bottom=5, price=3)
    m.split = pyo.Constraint(expr=m.top == m.share * m.feed)
    m.balance = pyo.Constraint(expr=m.top + m.bottom == m.feed)
    m.costs = pyo.Constraint(expr=m.bill == m.price * m.top**2)
    return m


def finding(found, kind):
    (only,) = (each for each in found.report["findings"] if each["kind"] == kind)
    return only


def surplus(m):
    part = diagnose(m).report["overdetermined"]
    return len(part["rows"]) - len(part["variables"])


def state(m):
    text = io.StringIO()
    m.pprint(text)
    return text.getvalue()


def test_the_fixed_variables_of_the_conflict_are_named_and_no_others(scratch, tmp_path):
    found = diagnose(plot())
    part = found.report["overdetermined"]
    assert isinstance(found, nlpresolve.Diagnosis) and found.has_errors
    assert (part["rows"], part["variables"]) == (["covers", "spans", "leans"], ["u", "v"])
    assert sorted(part["fixed_variables"]) == ["area", "diagonal", "skew"]
    assert "overspecified" in str(found) and "fixed variable skew = 2.5" in str(found)
    assert not any(name in str(found) + json.dumps(found.report) for name in ("price", "rate"))
    assert list(tmp_path.rglob("*")) == [scratch]


@pytest.mark.parametrize("seed", range(8))
def test_a_variable_is_named_if_and_only_if_unfixing_it_lowers_the_surplus(seed):
    draw, m = random.Random(seed), pyo.ConcreteModel()
    m.x, m.p = pyo.Var(range(6), initialize=1.0), pyo.Var(range(14))
    for p in m.p.values():
        p.fix(draw.choice([0, 0, 2, 3]))
    m.shared = pyo.Expression(expr=m.p[0] * m.p[1] + m.x[0])
    forms = [
        lambda x, p, q: p * q * x,
        lambda x, p, q: p / (1 + q * x**2),
        lambda x, p, q: (1 + q + x**2) ** p,
        lambda x, p, q: p * m.shared + pyo.exp(q),
    ]
    m.rows = pyo.ConstraintList()
    for _ in range(7):
        x, y = (m.x[k] for k in draw.sample(range(6), 2))
        p, q = (m.p[k] for k in draw.sample(range(14), 2))
        m.rows.add(pyo.sin(y) + draw.choice(forms)(x, p, q) == 0.5)
    before, helpful = surplus(m), set()
    for p in m.p.values():
        p.unfix()
        helpful |= {p.name} if surplus(m) < before else set()
        p.fix()
    assert before > 0 and set(diagnose(m).report["overdetermined"]["fixed_variables"]) == helpful


def test_equalities_that_disagree_are_overspecified_first():
    found = diagnose(splitter())
    assert [each["kind"] for each in found.report["findings"]][:2] == ["overdetermined", "infeasible"]
    assert sorted(finding(found, "infeasible")["fixed_variables"]) == ["bottom", "feed", "share"]
    assert str(found).count("fixed variable feed = 10") == 1


def test_a_proof_names_the_fixed_variables_of_its_rows():
    m = splitter()
    m.bottom.unfix()
    m.bottom.setub(4)
    found = diagnose(m)
    assert sorted(finding(found, "infeasible")["fixed_variables"]) == ["feed", "share"]
    assert "overspecified" not in str(found) and "bound bottom <= 4" in str(found)


def test_the_changed_value_leads_among_hundreds():
    m = pyo.ConcreteModel()
    m.level, m.inflow = pyo.Var(range(301), initialize=lambda _, t: t), pyo.Var(range(300), initialize=1)
    m.holds = pyo.Constraint(range(300), rule=lambda m, t: m.level[t + 1] == m.level[t] + m.inflow[t] ** 3)
    m.inflow.fix()
    m.level[0].fix()
    m.level[300].fix(250)
    lines = str(diagnose(m)).splitlines()
    assert len(lines) <= 23 and lines[2].strip() == "fixed variable level[300] = 250"
    assert "row holds[299] fails at the start" in "".join(lines)
    assert len(diagnose(m).report["overdetermined"]["fixed_variables"]) == 302


@pytest.mark.parametrize("total", [1, 1.2])
def test_a_row_of_fixed_variables_alone_is_one_too_many(total):
    m = with_variables("", water=0.75, salt=total - 0.75)
    m.adds_up = pyo.Constraint(expr=m.water + m.salt == 1)
    part = diagnose(m).report["overdetermined"]
    assert (part["rows"], sorted(part["fixed_variables"])) == (["adds_up"], ["salt", "water"])


def test_a_sub_block_is_seen_as_a_solver_would_see_it():
    m = with_variables("inlet", duty=4, elsewhere=1)
    m.other = pyo.Constraint(expr=m.inlet == m.elsewhere)
    m.unit = pyo.Block([1, 2])
    for unit in m.unit.values():
        unit.outlet = pyo.Var(initialize=1)
        unit.heats = pyo.Constraint(expr=unit.outlet == m.inlet + m.duty)
    assert sorted(diagnose(m.unit[1]).report["underdetermined"]["variables"]) == ["inlet", "unit[1].outlet"]
    m.unit[1].outlet.fix(5)
    m.unit[2].outlet.fix(6)
    before, part = state(m), diagnose(m.unit).report["overdetermined"]
    assert sorted(part["fixed_variables"]) == ["duty", "unit[1].outlet", "unit[2].outlet"]
    assert state(m) == before


def test_a_kernel_block():
    b = pmo.block()
    b.x, b.p = pmo.variable(value=1), pmo.variable(value=2, fixed=True)
    b.one, b.two = pmo.constraint(b.x**2 == b.p), pmo.constraint(b.x**3 == 5)
    assert diagnose(b).report["overdetermined"]["fixed_variables"] == ["p"]


def test_several_objectives_and_scaling_factors(caplog):
    m = with_variables("x y", p=2)
    m.steep = pyo.Constraint(expr=1e9 * m.x + 1e9 * m.y == m.p)
    m.first, m.second = pyo.Objective(expr=m.x**2), pyo.Objective(expr=m.y**2)
    assert [each["kind"] for each in diagnose(m).report["findings"]] == ["unsupported", "scaling"]
    m.scaling_factor = pyo.Suffix(direction=pyo.Suffix.EXPORT)
    m.scaling_factor[m.steep], m.scaling_factor[m.p] = 1e-9, 10
    assert [each["kind"] for each in diagnose(m).report["findings"]] == ["unsupported"]
    assert not caplog.records


def test_a_fixed_variable_without_a_value_leaves_the_structure_to_examine():
    m = plot()
    m.area.value = m.u.value = None
    before, found = state(m), diagnose(m)
    assert [each["kind"] for each in found.report["findings"]] == ["valueless", "overdetermined"]
    assert finding(found, "valueless")["fixed_variables"] == ["area"]
    assert sorted(found.report["overdetermined"]["fixed_variables"]) == ["area", "diagonal", "skew"]
    assert "fixed variable area\n" in str(found) and state(m) == before


def test_a_variable_fixed_outside_its_bounds():
    m = splitter()
    m.bottom.unfix()
    m.share.setub(0.25)
    before, found = state(m), diagnose(m)
    assert finding(found, "bounds")["fixed_variables"] == ["share"]
    assert "share = 0.3, against share <= 0.25" in str(found) and state(m) == before
    assert found.report["degrees_of_freedom"] == 0


@pytest.mark.parametrize(
    "term", [lambda m: pyo.log(m.gap), lambda m: m.x / m.gap, lambda m: (m.gap - 1) ** 0.5]
)
def test_a_fixed_value_outside_a_functions_domain(term, caplog):
    m = with_variables("x", gap=0, other=2)
    m.mean = pyo.Constraint(expr=m.x + term(m) == m.other)
    found = diagnose(m)
    assert finding(found, "undefined")["rows"] == ["mean"] and "gap = 0 (fixed)" in str(found)
    assert m.gap.fixed and not caplog.records


def test_a_branch_that_is_not_taken_is_no_fault():
    m = with_variables("x", gap=0)
    m.mean = pyo.Constraint(expr=m.x == pyo.Expr_if(m.gap >= 1, pyo.log(m.gap), 2))
    assert not diagnose(m).has_errors


def test_what_pyomo_cannot_write_is_an_input_error_and_changes_nothing():
    m = plot()
    m.area.value = None
    m.inlet, m.outlet = Port(initialize={"flow": m.u}), Port(initialize={"flow": m.v})
    m.pipe = Arc(source=m.outlet, destination=m.inlet)
    before = state(m)
    with pytest.raises(nlpresolve.InputError, match=r"(?s)cannot write plant.*pipe"):
        diagnose(m)
    assert state(m) == before


def test_other_bad_input_says_what_to_do():
    m = plot()
    with pytest.raises(TypeError, match=r"call nlpresolve\.pyomo\.diagnose"):
        nlpresolve.diagnose(m)
    with pytest.raises(TypeError, match=r"not str; .* call nlpresolve\.diagnose"):
        diagnose("model.nl")
    with pytest.raises(nlpresolve.InputError, match="create_instance"):
        diagnose(pyo.AbstractModel())
    with pytest.raises(nlpresolve.InputError, match="no active constraint"):
        diagnose(pyo.ConcreteModel())
    m.unset = pyo.Param(mutable=True)
    m.limit = pyo.Constraint(expr=m.u <= m.unset)
    with pytest.raises(nlpresolve.InputError, match="limit has a Param without a value"):
        diagnose(m)


DESALINATION = """
import json
import pyomo.environ as pyo
from idaes.core import FlowsheetBlock
from pyomo.network import Arc
from watertap.property_models.NaCl_prop_pack import NaClParameterBlock
from watertap.unit_models.pressure_changer import Pump
from watertap.unit_models.reverse_osmosis_0D import (
    ConcentrationPolarizationType, MassTransferCoefficient, ReverseOsmosis0D,
)
import nlpresolve.pyomo

m = pyo.ConcreteModel()
m.fs = fs = FlowsheetBlock(dynamic=False)
fs.brine = NaClParameterBlock()
fs.pump = Pump(property_package=fs.brine)
fs.ro = ReverseOsmosis0D(
    property_package=fs.brine,
    concentration_polarization_type=ConcentrationPolarizationType.none,
    mass_transfer_coefficient=MassTransferCoefficient.none,
)
fs.pipe = Arc(source=fs.pump.outlet, destination=fs.ro.inlet)
pyo.TransformationFactory("network.expand_arcs").apply_to(m)
fs.pump.inlet.flow_mass_phase_comp[0, "Liq", "H2O"].fix(0.965)
fs.pump.inlet.flow_mass_phase_comp[0, "Liq", "NaCl"].fix(0.035)
fs.pump.inlet.pressure.fix(101325)
fs.pump.inlet.temperature.fix(298.15)
fs.pump.outlet.pressure.fix(60e5)
fs.pump.efficiency_pump.fix(0.8)
fs.ro.A_comp.fix(4.2e-12)
fs.ro.B_comp.fix(3.5e-8)
fs.ro.area.fix(30)
fs.ro.permeate.pressure.fix(101325)
recovery = fs.ro.recovery_vol_phase[0, "Liq"]

seen = {}
recovery.fix(0.5)
seen["cold"] = str(nlpresolve.pyomo.diagnose(m))
recovery.unfix()
nlpresolve.pyomo.activate()
solver = pyo.SolverFactory("ipopt")
pyo.assert_optimal_termination(solver.solve(m))
seen["is sound"] = not nlpresolve.pyomo.diagnose(m).has_errors
recovery.fix()
seen["at its value"] = str(nlpresolve.pyomo.diagnose(m))
recovery.fix(0.5)
found = nlpresolve.pyomo.diagnose(m)
seen |= {"changed": str(found), "fixed": found.report["overdetermined"]["fixed_variables"]}
seen["message"] = solver.solve(m).solver.message
print(json.dumps(seen))
"""


@pytest.mark.usefixtures("ipopt")
def test_the_specification_too_many_in_a_watertap_flowsheet(cli, tmp_path):
    """In a process of its own, since importing IDAES changes the PATH and Pyomo's solvers."""
    pytest.importorskip("watertap")
    environment = os.environ | {"IDAES_DATA": str(tmp_path)}
    seen = json.loads(
        cli("-c", DESALINATION, program=sys.executable, env=environment).stdout.splitlines()[-1]
    )
    culprit = "fixed variable fs.ro.recovery_vol_phase[0.0,Liq] = "
    assert seen["is sound"] and culprit in seen["cold"]
    for text in (seen["changed"], seen["at its value"], seen["message"]):
        assert culprit in text.partition("overspecified")[2].splitlines()[1] and len(text.splitlines()) <= 23
    is_parameter = [name.startswith("fs.brine.") for name in seen["fixed"]]
    assert any(is_parameter) and is_parameter == sorted(is_parameter)
    assert "fs.ro.area" in seen["fixed"] and "fs.pump.efficiency_pump[0.0]" not in seen["fixed"]
