"""`nlpresolve stats`."""

import json

import numpy as np
import pytest

from .reference import Builder, exp, read_model


@pytest.fixture(params=[True, False], ids=["named", "unnamed"])
def model(request, tmp_path):
    """Seven Jacobian entries, four of them linear. The Hessian has xy, yy and zz."""
    b = Builder()
    x, y, z, n = b.var("x"), b.var("y"), b.var("z"), b.var("n", 0, 3, integer=True)
    b.equal("product", x * y + z, 1)
    b.row("growth", exp(y) + 2 * n, upper=5)
    b.equal("link", x - z, 0)
    b.minimize(z**2)
    b.write(tmp_path / "m.nl", names=request.param, linear_in_tree=True)
    return tmp_path / "m.nl"


def test_counts_come_from_the_expressions(cli, model):
    assert (
        json.loads(cli("stats", model, "--json").stdout).items()
        >= {
            "variables": 4,
            "integer_variables": 1,
            "constraints": 3,
            "equalities": 2,
            "nonlinear_constraints": 2,
            "jacobian_nonzeros": 7,
            "linear_nonzeros": 4,
            "nonzeros_per_row": 7 / 3,
            "linear_nonzeros_per_row": 4 / 3,
            "hessian_nonzeros": np.count_nonzero(np.tril(read_model(model).hessian(np.ones(4), [1, 2, 3]))),
        }.items()
    )


def test_the_table_of_a_piped_model(cli, model):
    lines = [line.split() for line in cli("stats", "-", input=model.read_text()).stdout.splitlines()]
    assert ["Jacobian", "nonzeros", "7"] in lines
    assert ["nonzeros", "per", "row", "2.33"] in lines
    assert lines[-1] == ["Hessian", "nonzeros", "(lower", "triangle)", "3"]


def test_a_missing_file_is_named(cli):
    done = cli("stats", "absent.nl", code=2)
    assert "absent.nl" in done.stderr
    assert not done.stdout
