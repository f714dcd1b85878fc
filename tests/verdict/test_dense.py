"""The second-order test on models whose Hessian is too dense to form."""

import resource

import pytest

import nlpresolve
from tests.reference import Builder, read_answer, total

pytestmark = pytest.mark.usefixtures("ipopt")
LIMITED = {"hessian_approximation": "limited-memory"}


def dense(size, curvature):
    """At 0, the last two variables have that curvature along their row, and the rest is convex."""
    m = Builder()
    xs = [m.var(f"x{k}") for k in range(size)]
    a, b = m.var("a"), m.var("b")
    m.equal("tie", a + b, 0)
    bowl = total((1 + k % 7) * x**2 for k, x in enumerate(xs))
    m.minimize(1 + (total(xs) / size) ** 2 + bowl + curvature * a**2 + b**4 - 3 * (a + b) ** 2)
    m.write("model.nl")
    return "model.nl"


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_saddle_is_mended():
    solution = nlpresolve.solve(dense(3000, -2), options=LIMITED)
    assert solution.status == "solved" and solution.objective == pytest.approx(0, abs=1e-6)


def test_curvature_across_a_row_is_no_alarm():
    solution = nlpresolve.solve(dense(3000, 2), options=LIMITED, retry=False)
    assert (solution.code, solution.objective, solution.check.descent) == (0, 1, 0)


def test_the_hessian_is_not_formed(cli):
    """Its 200 million entries would not fit."""

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2 << 30, 2 << 30))

    cli("solve", dense(20_000, -2), "hessian_approximation=limited-memory", preexec_fn=cap)
    answer = read_answer("model.sol")
    assert answer.code == 0 and max(abs(answer.x)) == pytest.approx(1, rel=1e-4)
