"""An answer that its solver left inaccurate: min (x - 1)^2 + y^2 with y = x, whose optimum is x = 0.5."""

import numpy as np
import pytest

from nlpresolve._model.problem import Answer
from nlpresolve._presolve import presolve
from nlpresolve._restore.check import Tolerances
from nlpresolve._restore.verdict import judge
from nlpresolve._solvers.source import Source
from tests.reference import Builder


def status(tmp_path, method, x):
    m = Builder()
    first, second = m.var("x"), m.var("y")
    m.equal("copy", second, first)
    m.minimize((first - 1) ** 2 + second**2)
    m.write(tmp_path / "m.nl")
    problem = Source.read(tmp_path / "m.nl").problem
    presolved = presolve(problem, method)
    answer = Answer(
        "Optimal", 0, np.full(presolved.problem.n_vars, x), np.full(presolved.problem.n_rows, 2 * x)
    )
    return judge(presolved.map, answer, Tolerances(), (presolved.problem, presolved.layout)).answer.status


@pytest.mark.parametrize(
    ("method", "x", "expected"), [("d2", 0.5, "solved"), ("d2", 0.501, "doubtful"), ("none", 0.501, "solved")]
)
def test_only_the_unreduced_model_excuses_it(tmp_path, method, x, expected):
    assert status(tmp_path, method, x) == expected
