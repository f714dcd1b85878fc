"""The shapes that broke other presolvers."""

import json

import pytest

from tests.conftest import program

from .bench import assert_values


def test_every_case_gets_its_answer(bench, shared, method, subtests):
    cases = json.loads((shared / "cases" / "answers.json").read_text())
    assert cases
    for name, case in cases.items():
        with subtests.test(name):
            path, discrete = shared / "cases" / f"{name}.nl", name == "integers-stay"
            solution = bench.attempt(path, method, program("bonmin") if discrete else "ipopt")
            assert solution.status in case["status"].split(" or "), solution.message
            if solution.status == "solved":
                solved = bench.judge(path, solution, primal_only=discrete)
                assert solved.objective == pytest.approx(case.get("objective", solved.objective), abs=1e-5)
                assert_values(solved.x, case.get("x", {}), 1e-4)
                assert_values(solved.y, case.get("y", {}))
                assert_values(solved.z_upper, case.get("zU", {}))
