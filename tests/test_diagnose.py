"""`nlpresolve diagnose`: the likeliest cause comes first, in the model's own names."""

import json
import subprocess

import pytest

import nlpresolve
from benchmarks.pairs import flowsheets

from .reference import Builder, exp, log, sqrt, tanh, total
from .solving import models

SCREEN = 24


@pytest.fixture
def diagnosed(tmp_path):
    """With `after_ipopt`, it is also given the answer of plain IPOPT."""

    def run(builder, after_ipopt=False, **options):
        path = tmp_path / "m.nl"
        builder.write(path, **options)
        if after_ipopt:
            subprocess.run(["ipopt", path, "-AMPL"], capture_output=True, check=True)
        return nlpresolve.diagnose(path, path.with_suffix(".sol") if after_ipopt else None)

    return run


def first(diagnosis):
    finding = diagnosis.report["findings"][0]
    return finding["severity"], finding["kind"], set(finding["rows"]), set(finding["variables"])


def of_kind(diagnosis, kind):
    (finding,) = (each for each in diagnosis.report["findings"] if each["kind"] == kind)
    return finding


def test_a_sound_model_has_decisions_and_no_error(cli, tmp_path):
    models.plant().write(tmp_path / "m.nl")
    assert cli("diagnose", "m.nl").stdout.splitlines() == [
        "6 variables not fixed, 4 equalities: 2 degrees of freedom",
        "no error found",
    ]
    report = json.loads(cli("diagnose", "m.nl", "--json").stdout)
    assert (report["degrees_of_freedom"], report["overdetermined"]) == (2, {"rows": [], "variables": []})


def test_a_square_model_can_have_one_specification_too_many_and_one_too_few(cli, tmp_path):
    models.misplaced_specification().write(tmp_path / "m.nl")
    report = json.loads(cli("diagnose", "m.nl", "--json", code=1).stdout)
    over, under = (
        {kind: set(names) for kind, names in report[part].items()}
        for part in ("overdetermined", "underdetermined")
    )
    assert report["degrees_of_freedom"] == 0
    assert over == {"rows": {"inlet", "pump", "outlet"}, "variables": {"p_in", "p_out"}}
    assert under == {"rows": {"heater"}, "variables": {"duty", "t_out"}}
    text = cli("diagnose", "m.nl", code=1).stdout
    assert (
        text.index("overspecified")
        < text.index("row pump")
        < text.index("underspecified")
        < text.index("duty")
    )
    assert "try: remove 1 of these rows" in text


def test_surplus_rows_do_not_make_a_fault_of_the_decisions_beside_them(diagnosed):
    m = Builder()
    a, b = m.var("a", start=1), m.var("b", start=1)
    for power in (2, 3):
        m.equal(f"power{power}", a**power, 2**power)
    m.row("cap", a * b, upper=8)
    m.minimize((b - 5) ** 2)
    report = diagnosed(m).report
    assert (report["degrees_of_freedom"], report["underdetermined"]["variables"]) == (0, ["b"])
    assert [each["kind"] for each in report["findings"]] == ["overdetermined"]


def test_without_name_files_rows_and_variables_are_numbered(diagnosed):
    over = diagnosed(models.misplaced_specification(), names=False).report["overdetermined"]
    assert [name[0] for name in over["rows"] + over["variables"]] == list("rrrxx")


def test_a_dependent_row_is_shown_as_a_combination(diagnosed):
    m = Builder()
    a, b, c = (m.var(name, start=1) for name in "abc")
    m.equal("one", a * b + c, 2)
    m.equal("two", exp(a) - c, 3)
    m.equal("both", 2 * a * b + exp(a) + c, 7)
    found = diagnosed(m)
    assert first(found)[:3] == ("error", "dependent", {"one", "two", "both"})
    assert found.report["findings"][0]["details"][0] in (
        "both = 2*one + two",
        "one = 0.5*both - 0.5*two",
        "two = -2*one + both",
    )


def test_rows_that_are_dependent_only_where_they_hold(diagnosed):
    """The fractions add up to 1 wherever the total is the sum of the flows."""
    m = Builder()
    a, b, flow = m.var("a", start=1), m.var("b", start=3), m.var("flow", start=4)
    xa, xb = m.var("xa", start=0.25), m.var("xb", start=0.75)
    m.equal("share_a", xa * flow, a)
    m.equal("share_b", xb * flow, b)
    m.equal("total", a + b, flow)
    m.equal("closure", xa + xb, 1)
    m.equal("feed", a**2, 1)
    assert first(diagnosed(m))[:3] == ("warning", "singular", {"share_a", "share_b", "total", "closure"})


def test_what_cannot_be_evaluated_is_shown_with_its_values(diagnosed):
    m = Builder()
    hot, cold, mean = m.var("hot", start=300), m.var("cold", start=320), m.var("mean", start=1)
    m.row("lmtd", mean * log(hot - cold) + sqrt(mean), lower=1)
    m.minimize(hot**2 + cold**2 + mean**2)
    found = diagnosed(m)
    assert first(found) == ("error", "undefined", {"lmtd"}, {"hot", "cold"})
    assert "in row lmtd, log(hot - cold) has no value" in str(found)
    assert "hot - cold = -20, hot = 300, cold = 320" in str(found)


def test_a_missing_slope_is_told_from_a_missing_value(diagnosed):
    m = Builder()
    m.minimize(sqrt(m.var("gap")))
    assert "in the objective, sqrt(gap) has no derivative\n      gap = 0 (no start given)" in str(
        diagnosed(m)
    )


@pytest.mark.parametrize("start", [None, 0, 2])
def test_a_start_outside_the_bounds_is_an_error_just_where_ipopt_stops(diagnosed, tmp_path, ipopt, start):
    """IPOPT takes its scales at the start as given, but puts a missing one inside the bounds."""
    m = Builder()
    m.minimize(sqrt(m.var("ratio", 1, 5, start)))
    has_errors = diagnosed(m).has_errors
    assert has_errors == bool(subprocess.run(["ipopt", tmp_path / "m.nl"], capture_output=True).returncode)
    assert has_errors == (start == 0)


def test_a_proof_is_called_one(diagnosed):
    found = diagnosed(models.contradiction())
    assert first(found) == ("error", "infeasible", {"same"}, {"a", "b"})
    assert "by proof" in str(found) and "miss by 4" in str(found)


def test_crossed_bounds(diagnosed):
    m = Builder()
    m.minimize(m.var("x", 2, 1.5) ** 2)
    assert "2.0 <= x <= 1.5" in str(diagnosed(m))


def test_bad_scales_are_no_error_and_the_users_factors_count(diagnosed):
    m = Builder()
    x, y = m.var("x", start=1), m.var("y", start=1)
    m.equal("energy", 1e10 * x * y, 1e10)
    m.equal("mass", x + y**2, 2)
    found = diagnosed(m)
    assert first(found)[:3] == ("warning", "scaling", {"energy"}) and not found.has_errors
    m.suffix("scaling_factor", {"energy": 1e-10}, "row")
    assert not diagnosed(m).report["findings"]


def test_it_says_which_rows_it_could_not_evaluate(diagnosed):
    m = Builder()
    m.equal("state", m.function("density")(m.var("pressure", start=1)), 900)
    with pytest.warns(nlpresolve.NlpresolveWarning, match="imported function density"):
        assert first(diagnosed(m))[:3] == ("note", "unevaluated", {"state"})


def test_a_steep_switch_is_a_warning(diagnosed):
    m = Builder()
    m.minimize(tanh(500 * m.var("x")))
    assert first(diagnosed(m))[:2] == ("warning", "overflow")


def test_a_failed_answer_gives_a_small_local_conflict_and_the_bounds_that_block(diagnosed, ipopt):
    m = models.out_of_reach()
    a = m.var("spare", start=1)
    for k in range(30):
        m.equal(f"other[{k}]", m.var(f"z[{k}]", start=1) ** 3, a + k)
    assert not diagnosed(m).has_errors
    found = diagnosed(m, after_ipopt=True)
    assert first(found)[:3] == ("error", "conflict", {"disc", "far", "copy", "product"})
    assert "not a proof" in str(found)


def test_the_bound_that_blocks_a_row_is_named(diagnosed, ipopt):
    m = Builder()
    x = m.var("x", -0.8, 5, start=-0.5)
    m.equal("cubic", x**3 - 3 * x, 9)
    found = diagnosed(m, after_ipopt=True)
    assert of_kind(found, "violated")["details"][1] == "  blocked by bound x >= -0.8"
    assert "infeasible" not in [finding["kind"] for finding in found.report["findings"]]


def test_variables_that_run_away(diagnosed, ipopt):
    m = Builder()
    profit, level = m.var("profit", 0), m.var("level", start=2)
    m.minimize((level - 1) ** 2 - profit)
    assert first(diagnosed(m, after_ipopt=True)) == ("error", "diverged", set(), {"profit"})


def test_families_keep_a_large_fault_to_one_screen(cli, tmp_path):
    m = Builder()
    for k in range(300):
        x = m.var(f"tank[{k}].level", start=-1)
        m.equal(f"tank[{k}].balance", 1e9 * log(x), 1)
        m.equal(f"tank[{k}].set_point", x**2, 4)
        m.equal(f"{'pipe' * (1 + k % 30)}[{k}].flow", total(m.var(f"{c}{k}", start=1) ** 2 for c in "uv"), 1)
    m.write(tmp_path / "m.nl")
    screen, everything = (cli("diagnose", "m.nl", *flags, code=1).stdout for flags in ((), ("--all",)))
    assert len(screen.splitlines()) < SCREEN < len(everything.splitlines())
    assert "rows tank[*].set_point (300)" in screen and "(and 299 like it)" in screen
    assert len(json.loads(cli("diagnose", "m.nl", "--json", code=1).stdout)["overdetermined"]["rows"]) == 600


def test_a_solution_of_the_api_may_be_given(tmp_path, ipopt):
    models.out_of_reach().write(tmp_path / "m.nl")
    model = nlpresolve.read(tmp_path / "m.nl")
    assert "far" in first(nlpresolve.diagnose(model, nlpresolve.solve(model, retry=False)))[2]


def test_an_answer_to_another_model_is_refused(cli, tmp_path, ipopt):
    models.plant().write(tmp_path / "m.nl")
    models.nothing_left().write(tmp_path / "other.nl")
    cli("other.nl", "-AMPL", program="ipopt")
    assert "other.sol" in cli("diagnose", "m.nl", "other.sol", code=2).stderr


# What the first screen must show of each broken flowsheet.
FAULTS = {
    "broken_ro_over": ["overspecified"],
    "broken_ro_singular": ["overspecified", "underspecified"],
    "broken_ro_log_negative": ["fs.lmtd_eq", "fs.dT_eq"],
    "broken_ro_lowP": ["fs.P1."],
    "mb_dyn_singular": ["overspecified", "underspecified", "sum_component_eqn", "flow_mass"],
}


def test_flowsheets(shared, subtests):
    for case in flowsheets():
        with subtests.test(case.name):
            found = nlpresolve.diagnose(case.model)
            assert len(str(found).splitlines()) < SCREEN
            assert [word for word in FAULTS.get(case.name, ()) if word not in str(found)] == []
            assert case.name in FAULTS or case.name.endswith("_cold") or not found.has_errors
