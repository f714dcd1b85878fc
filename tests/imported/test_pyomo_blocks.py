"""The diagnosis of a Pyomo block finds the libraries of its external functions by itself."""

import json
import sys

SCRIPT = """
import json, sys, pyomo.environ as pyo, nlpresolve.pyomo
m = pyo.ConcreteModel()
m.apply = pyo.ExternalFunction(library=sys.argv[1], function="apply")
m.t, m.shift, m.pressure, m.base = (pyo.Var(initialize=start) for start in (1, 3, 2, 0))
m.saturation = pyo.Constraint(expr=m.pressure == m.apply("log", m.t - m.shift))
m.given = pyo.Constraint(expr=m.t**2 == m.apply("exp", m.base))
for variable in (m.shift, m.pressure, m.base):
    variable.fix()
print(json.dumps(nlpresolve.pyomo.diagnose(m).report))
"""


def test_external_functions_are_evaluated_and_their_fixed_arguments_named(cli, library, monkeypatch):
    """In a process of its own, since Pyomo loads the library and never unloads it."""
    monkeypatch.delenv("AMPLFUNC")
    done = cli("-W", "error::UserWarning", "-c", SCRIPT, library, program=sys.executable)
    report = json.loads(done.stdout)
    assert sorted(report["overdetermined"]["fixed_variables"]) == ["base", "pressure", "shift"]
    assert [each["rows"] for each in report["findings"] if each["kind"] == "undefined"] == [["saturation"]]
