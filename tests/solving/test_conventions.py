"""What ASL, IPOPT's options, other solvers and impatient clients expect of an AMPL solver."""

import json
import math
import os
import re
import struct
import subprocess
import sys
from pathlib import Path

import pytest

import nlpresolve
from tests.conftest import program
from tests.reference import Builder, exp, read_answer

from . import models
from .judging import assert_same, assert_solves, plain

pytestmark = pytest.mark.usefixtures("ipopt")


def named(answer):
    return dict(zip(Path("model.col").read_text().split(), answer.x, strict=True))


def attempts():
    return [line.split()[0] for line in Path("calls").read_text().splitlines()]


@pytest.mark.parametrize("name", ["nlpresolve", "nlpresolve-ipopt"])
@pytest.mark.parametrize("flags", [("-o", "there.sol"), ("-othere.sol",), ("-e", "-o", "there.sol", "--")])
def test_the_answer_goes_where_the_flag_says(cli, model, name, flags):
    cli(*flags, "model", "-AMPL", program=name)
    assert_solves(model, "there.sol")
    assert not model.with_suffix(".sol").exists()


@pytest.mark.parametrize("flags", [("-i", "my.so"), ("-imy.so",)])
def test_a_library_of_functions_reaches_the_solver(cli, model, fake, flags):
    solver = fake('shift; exec "$ipopt" "$@"')
    cli(*flags, "model", "-AMPLln", f"presolve_solver={solver}", program="nlpresolve-ipopt")
    assert Path("calls").read_text().split()[1] == "-imy.so"
    assert_solves(model)


@pytest.mark.parametrize("arith", [0, 1, 2])
def test_a_bounds_file_replaces_the_bounds_and_the_start(cli, model, ipopt, arith):
    triples = {"a": (0.1, 1, 1.25), "out": (-math.inf, 0, math.inf)}
    numbers = [v for name in Path("model.col").read_text().split() for v in triples.get(name, (-9, 1, 9))]
    if arith:
        content = b"\0" + struct.pack(f"{'<>'[arith - 1]}i18d", 6, *numbers)
    else:
        content = " ".join(map(str, [6, *numbers, "\n"])).encode()
    Path("bounds").write_bytes(b"Bounds, x; arith %d\n" % arith + content)
    subprocess.run(
        [ipopt, "-b", "bounds", "-o", "plain.sol", "model", "-AMPL"], check=True, capture_output=True
    )
    done = cli("-b", "bounds", "model", "-AMPL", "presolve_method=auto", program="nlpresolve-ipopt")
    assert "eliminated 3 of" in done.stderr
    assert named(read_answer("model.sol"))["a"] == pytest.approx(1.25)
    assert_same(read_answer("model.sol"), read_answer("plain.sol"))


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("1 2 3", "begins with"),
        ("Bounds, x; arith 0\n2 0 1 2 0 1 2", "6 variables, but it states 2"),
        ("Bounds, x; arith 0\n6 0 1 2", "holds 1"),
        ("Bounds, x; arith 0\n6 zero", "expected a count and then numbers"),
        ("Bounds, x; arith 1\n", "expected a count and then numbers"),
        ("Bounds, x; arith 0\n6" + " 0 3 2" * 6, "is not within its bounds"),
    ],
)
def test_a_damaged_bounds_file_is_named(cli, model, content, complaint):
    Path("bounds").write_text(content)
    errors = cli("-bbounds", "model", "-AMPL", code=2).stderr
    assert "bounds" in errors and complaint in errors


@pytest.mark.parametrize("wantsol", [0, 1, 2, 4, 7, 8, 15])
@pytest.mark.usefixtures("either_method")
def test_each_bit_of_wantsol_does_what_it_does_for_ipopt(cli, model, wantsol):
    def outcome(name):
        model.with_suffix(".sol").unlink(missing_ok=True)
        text = cli("model", f"WantSol={wantsol}", "print_level=0", "sb=yes", program=name).stdout
        rows = [line.split() for line in text.splitlines()]
        tables = {row[0]: round(float(row[1]), 4) for row in rows if len(row) == 2 and row[1][-1].isdigit()}
        headings = [row for row in rows if row[-1:] == ["value"]]
        return tables, headings, "Optimal Solution Found" in text, model.with_suffix(".sol").exists()

    assert outcome("nlpresolve-ipopt") == outcome("ipopt")


def test_keywords_ignore_case(cli, saved):
    m = Builder()
    idle, a, b = m.var("idle", -2, 5), m.var("a", 0, 9), m.var("b", upper=7)
    m.equal("link", b, 3 * a + 1)
    m.minimize(2 * idle - (a - 4) ** 2)
    saved(m)
    assert "d2 eliminated 2" in cli("model", "-AMPL", "OBJ_Scaling_Factor=-1", "Presolve_Method=D2").stderr
    assert named(read_answer("model.sol")) == pytest.approx({"idle": 5, "a": 2, "b": 7})


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
@pytest.mark.parametrize(
    ("options", "idle", "eliminated"),
    [
        ({"nlp_scaling_method": "user-scaling"}, 5, 2),
        ({"nlp_scaling_method": "user-scaling", "obj_scaling_factor": -1}, -2, 0),
        ({}, -2, 0),
    ],
)
def test_a_negative_scaling_factor_on_the_objective_counts_as_ipopt_counts_it(
    saved, solver, options, idle, eliminated
):
    pytest.importorskip("cyipopt")
    m = Builder()
    spare, a, b = m.var("idle", -2, 5), m.var("a", 0, 9), m.var("b", upper=7)
    m.equal("link", b, 3 * a + 1)
    m.minimize(2 * spare + a, "cost")
    m.suffix("scaling_factor", {"cost": -3.0}, "objective")
    solution = nlpresolve.solve(saved(m), "auto", solver=solver, options=options, retry=False)
    expected, _ = plain(Path("model.nl"), *(f"{key}={value}" for key, value in options.items()))
    assert named(solution)["idle"] == pytest.approx(idle) and solution.report["eliminated"] >= eliminated
    assert solution.check.passed and solution.x == pytest.approx(expected.x, abs=1e-6)


def curved():
    """Its objective and its inequality are linear only as long as `area` stays."""
    m = Builder()
    side, area = m.var("side", start=2), m.var("area")
    m.equal("square", area, side**2 + exp(-side))
    m.row("room", area + side, upper=20)
    m.minimize(area - 3 * side)
    return m


@pytest.mark.parametrize(
    "option",
    [
        *("grad_f_constant=yes", "jac_d_constant=yes", "least_square_init_primal=yes", "replace_bounds=yes"),
        *("mu_target=1e-3", "derivative_test=first-order", "num_linear_variables=1"),
    ],
)
@pytest.mark.usefixtures("either_method")
def test_an_option_that_is_about_the_form_of_the_model_leaves_it_as_it_is(cli, saved, option):
    model = saved(curved())
    extra = ["compl_inf_tol=1"] * option.startswith("mu_target")
    done = cli("model", "-AMPL", option, *extra, "presolve_retry=no")
    assert f"stays as it is, since {option}" in done.stderr
    assert list(read_answer("model.sol").x) == list(plain(model, option, *extra)[0].x)


def test_a_promise_of_constant_derivatives_is_safe_with_linear_rows(saved):
    solution = nlpresolve.solve(
        saved(models.steep_logarithm()), "auto", options={"jac_c_constant": True}, retry=False
    )
    assert (solution.status, solution.report["eliminated"]) == ("solved", 1)


def test_an_acceptable_answer_is_judged_by_the_users_acceptable_limits(saved):
    """IPOPT stops at its second iterate, which misses the row by 0.03."""
    m = Builder()
    a, twin = m.var("a", start=1), m.var("twin", start=1)
    m.equal("copy", twin, a)
    m.equal("root", 0.1 * twin**2 + m.var("b", start=0) ** 2, 0.22)
    m.minimize(0 * a)
    loose = {"acceptable_tol": 1, "acceptable_iter": 1, "acceptable_constr_viol_tol": 0.04}
    solution = nlpresolve.solve(saved(m), "none", options=loose, retry=False)
    assert (solution.code, solution.check.passed) == (1, True) and solution.check.primal > 0.01


def test_the_check_can_fail_at_a_loose_tolerance(model, fake):
    liar = fake('"$ipopt" "$@" max_iter=0; sed -i "s/objno 0 400/objno 0 0/" "$sol"')
    for options in ({"tol": 1e-2}, {"tol": 1e9, "constr_viol_tol": 1e9, "compl_inf_tol": 1e9}):
        assert nlpresolve.solve(model, "auto", solver=liar, options=options, retry=False).code == 520


def sensitive():
    """With the price moved from 2 to 3, the optimum moves to a = 3 and b = 60."""
    m = Builder()
    price, a, b = m.var("price", start=2), m.var("a", start=1), m.var("b", start=7)
    m.equal("setting", price, 2)
    m.equal("link", b, 20 * a)
    m.minimize((a - price) ** 2)
    for name in ("sens_state_0", "sens_state_1"):
        m.suffix(name, {price: 1})
    m.suffix("sens_state_value_1", {price: 3.0})
    m.suffix("sens_init_constr", {"setting": 1}, "row")
    return m


@pytest.mark.parametrize("in_steps", [False, True])
@pytest.mark.usefixtures("either_method")
def test_sensitivities_come_back_for_every_variable(cli, saved, in_steps):
    saved(sensitive())
    if in_steps:
        assert "asks for sensitivities" in cli("model.nl", "small.nl").stderr
        assert "whole model" in cli("explain", "small.nlmap").stdout
        cli("small.nl", "-AMPL", "run_sens=yes", program=program("ipopt_sens"))
        cli("postsolve", "small.nlmap", "small.sol", "model.sol")
    else:
        cli("model", "-AMPL", f"presolve_solver={program('ipopt_sens')}", "run_sens=yes")
    cols, moved = Path("model.col").read_text().split(), read_answer("model.sol").suffixes
    found = {cols[k]: value for k, value in moved["variable", "sens_sol_state_1"].items()}
    assert found == pytest.approx({"price": 3, "a": 3, "b": 60})


# Appends a real suffix that holds each variable's place in the file, plus a half.
ADDS_A_SUFFIX = """"$ipopt" "$@"; n=$(sed -n 2p "$stub.nl" | awk '{print $1}')
printf 'suffix 4 %s 6 0 0\\nrange\\n' $n >> "$sol"
for k in $(seq 0 $((n - 1))); do echo $k $k.5; done >> "$sol"
"""


def test_a_suffix_that_we_cannot_restore_sends_the_original_to_the_solver(cli, model, fake):
    cli(
        "model",
        "-AMPL",
        f"presolve_solver={fake(ADDS_A_SUFFIX)}",
        "presolve_method=auto",
        "presolve_retry=no",
    )
    assert attempts() == ["auto", "original"]
    assert assert_solves(model).suffixes["variable", "range"] == {k: k + 0.5 for k in range(6)}


def test_postsolve_warns_of_such_a_suffix(cli, model, fake):
    cli("model.nl", "small.nl")
    cli("small.nl", "-AMPL", program=fake(ADDS_A_SUFFIX))
    assert (
        "suffix range has no values"
        in cli("postsolve", "small.nlmap", "small.sol", "a.sol", warns=True).stderr
    )


AS_UNO = """"$ipopt" "$@"
sed -i 's/ 13 0 0$/ 18 0 0/; s/ipopt_zL_out/lower_bound_duals/; s/ipopt_zU_out/upper_bound_duals/' "$sol"
"""


@pytest.mark.parametrize("build", [models.plant, models.nothing_left])
@pytest.mark.parametrize("name", ["nlpresolve", "nlpresolve-ipopt"])
@pytest.mark.usefixtures("either_method")
def test_unos_multipliers_keep_their_names(cli, saved, fake, name, build):
    model = saved(build())
    cli("model", "-AMPL", f"presolve_solver={fake(AS_UNO, 'uno_ampl')}", program=name)
    suffixes = read_answer("model.sol").suffixes
    upper = [suffixes["variable", "upper_bound_duals"].get(k, 0) for k in range(len(build().variables))]
    assert upper == pytest.approx(plain(model)[0].z_upper, abs=1e-6)
    assert (("variable", "ipopt_zU_out") in suffixes) == (name == "nlpresolve-ipopt")


@pytest.mark.parametrize(("limits", "status"), [({}, "solved"), ({"max_iterations": 5}, "limit")])
def test_unos_code_400_is_a_failure_unless_a_limit_was_set(model, fake, limits, status):
    uno = fake(
        '"$ipopt" "$1" -AMPL; [ "$name" != auto ] || sed -i "s/objno 0 0/objno 0 400/" "$sol"', "uno_ampl"
    )
    assert nlpresolve.solve(model, "auto", solver=uno, options=limits).status == status


def test_pounce_is_reduced_for_the_options_that_pounce_reads(saved, monkeypatch):
    m = Builder()
    a, b = m.var("a"), m.var("b", upper=3e3)
    m.equal("link", b, 3 * a)
    m.minimize((a - 2e3) ** 2)
    Path("pounce.opt").write_text("nlp_upper_bound_inf 1e19\n")
    monkeypatch.setenv("pounce_options", "nlp_upper_bound_inf=2500")
    solution = nlpresolve.solve(saved(m), "auto", solver=program("pounce"), retry=False)
    assert named(solution)["a"] == pytest.approx(2e3) and solution.report["eliminated"] == 1


@pytest.mark.parametrize(("others", "original", "code"), [(400, 300, 300), (502, 400, 400), (200, 400, 200)])
def test_of_attempts_that_all_fail_the_most_telling_stands(saved, fake, others, original, code):
    model = saved(models.out_of_reach())
    choice = f'[ "$name" = original ] && c={original} || c={others}'
    solver = fake(f'"$ipopt" "$@" max_iter=0; {choice}; sed -i "s/objno 0 400/objno 0 $c/" "$sol"')
    assert nlpresolve.solve(model, "auto", solver=solver).code == code


@pytest.mark.parametrize(("later", "code"), [("exec", 0), ("", 501)])
def test_the_output_file_is_that_of_the_attempt_that_stands(model, fake, later, code):
    fails = '"$ipopt" "$@" max_iter=0; sed -i "s/objno 0 400/objno 0 501/" "$sol"'
    solver = fake(f'[ "$name" = original ] && {later} "$ipopt" "$@"; {fails}')
    solution = nlpresolve.solve(model, "auto", solver=solver, options={"output_file": "log.txt"})
    sizes = re.findall(r"Total number of variables\.*: +(\d+)", Path("log.txt").read_text())
    assert len(attempts()) > 1 and (solution.code, sizes) == (code, ["3" if code else "6"])


@pytest.mark.parametrize("solver", ["ipopt", "cyipopt"])
@pytest.mark.parametrize(
    ("build", "ending"), [(models.nothing_left, "Optimal"), (models.contradiction, "infeas")]
)
def test_presolves_own_answer_comes_with_an_output_file(saved, solver, build, ending):
    pytest.importorskip("cyipopt")
    solution = nlpresolve.solve(saved(build()), "auto", solver=solver, options={"output_file": "log.txt"})
    log = Path("log.txt").read_text()
    assert "Number of Iterations" in log and ending in log.rpartition("EXIT")[2]
    assert "nlpresolve" in solution.message and (ending != "Optimal" or "1.9000000e+01" in log)


@pytest.mark.usefixtures("either_method")
def test_only_the_stand_in_leaves_out_the_sol_as_ipopt_does(cli, model):
    assert "tolerance" in cli("model", "-AMPL", "tolerance=1", program="nlpresolve-ipopt", code=1).stderr
    assert not Path("model.sol").exists()
    cli("model", "-AMPL", "tolerance=1")
    assert read_answer("model.sol").code == 521


def test_a_temporary_folder_with_an_equals_sign_is_no_obstacle(cli, model, tmp_path):
    (tmp_path / "job=7").mkdir()
    cli("solve", "model.nl", env=os.environ | {"TMPDIR": str(tmp_path / "job=7")})
    assert_solves(model)


@pytest.mark.parametrize("build", [models.plant, models.out_of_reach])
def test_a_temporary_folder_without_room_costs_nothing(cli, saved, build):
    expected, _ = plain(saved(build()))
    done = cli("model", "-AMPL", env=os.environ | {"TMPDIR": "/proc"})
    assert "cannot write the solver's files there" in done.stderr
    assert_same(read_answer("model.sol"), expected)


@pytest.mark.parametrize("command", [("explain", "small.nlmap", "--all"), ("check", "model.nl", "model.sol")])
@pytest.mark.parametrize("encoding", ["cp1252", "latin-1"])
def test_a_name_that_the_terminal_cannot_show_is_escaped(cli, saved, command, encoding):
    m = Builder()
    m.equal("Δp", m.var("θ"), m.var("温度", start=1) ** 3)
    m.minimize(exp(m.var("φ", 0, start=1)))
    saved(m)
    cli("model.nl", "small.nl")
    cli("solve", "model.nl", "--method", "none")
    assert "\\u03" in cli(*command, env=os.environ | {"PYTHONIOENCODING": encoding}).stdout


# Sends SIGINT when a module is first looked for. NumPy turns what its own imports raise into an ImportError.
INTERRUPTS_AN_IMPORT = """
import os, signal, sys

class Finaliser:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)

class Finder:
    def find_spec(self, name, *_):
        if name == {module!r}:
            sys.meta_path.remove(self)
            try:
                Finaliser() if {how!r} == "dropped" else signal.raise_signal(signal.SIGINT)
            except KeyboardInterrupt:
                if {how!r} == "wrapped":
                    raise ImportError("the extension failed to load") from None
                raise

sys.meta_path.insert(0, Finder())
from nlpresolve._cli.entry import nlpresolve
nlpresolve()
"""


@pytest.mark.parametrize(
    ("module", "how"),
    [
        *(
            (name, "plain")
            for name in (
                "nlpresolve._errors",
                "nlpresolve._cli.console",
                "nlpresolve._cli.commands",
                "click",
                "numpy",
            )
        ),
        ("numpy", "wrapped"),
        ("numpy", "dropped"),
    ],
)
def test_ctrl_c_during_the_imports_gives_no_traceback(cli, model, module, how):
    script = INTERRUPTS_AN_IMPORT.format(module=module, how=how)
    done = cli("-c", script, "solve", "model.nl", program=sys.executable, code=130)
    assert done.stderr.strip() == "nlpresolve: interrupted"


def two_products():
    """Only one may be made. The optimum is 1 at (0, 5), and without the set it is 0 at (1, 5)."""
    m = Builder()
    first, second, twice = m.var("first", 0, 9), m.var("second", 0, 9), m.var("twice")
    m.equal("double", twice, 2 * second)
    m.minimize((first - 1) ** 2 + (twice - 10) ** 2)
    m.suffix("sosno", {first: 1, second: 1})
    m.suffix("ref", {first: 1.0, second: 2.0})
    return m


@pytest.mark.usefixtures("either_method")
def test_a_solver_that_ignores_ordered_sets_is_said_to(cli, saved):
    saved(two_products())
    assert "ignores ordered sets" in cli("model", "-AMPL", warns=True, program="nlpresolve-ipopt").stderr
    assert "ignores special ordered sets" in read_answer("model.sol").message
    found = json.loads(cli("check", "model.nl", "model.sol", "--json", code=1).stdout)
    assert (found["passed"], found["broken_sets"]) == (False, 1)


def test_any_other_solver_must_honour_them(cli, saved, fake):
    model = saved(two_products())
    solution = nlpresolve.solve(model, "auto", solver=program("bonmin"), retry=False)
    assert (solution.check.passed, solution.objective) == (True, pytest.approx(1))
    assert (
        nlpresolve.solve(model, "auto", solver=fake('exec "$ipopt" "$@"', "minlp"), retry=False).code == 100
    )
    cli("model.nl", "small.nl")
    cli("small.nl", "-AMPL", program="ipopt")
    assert "ordered set of" in cli("postsolve", "small.nlmap", "small.sol", "a.sol", code=1).stderr
