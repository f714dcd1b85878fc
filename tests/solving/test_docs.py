"""The recipes in the manual run as they are printed."""

import re
import sys
from pathlib import Path

import pytest

import nlpresolve
from tests.parameters.models import plant

from . import models
from .judging import assert_solves

DOCS = Path(__file__).parents[2] / "docs"

pytestmark = pytest.mark.usefixtures("ipopt")


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL)


def test_pyomo_recipes(cli):
    """At y = 3 and x = 1, stationarity in x makes the dual -1."""
    recipes = "\n".join(block for block in blocks("clients.md", "python") if "watertap" not in block)
    lines = cli("-c", recipes, program=sys.executable).stdout.replace("\b", "").splitlines()  # from ASL
    assert [float(word) for word in (*lines[0].split(), lines[-1])] == pytest.approx([3, -1, -1], abs=1e-6)
    assert lines[1] == "nlpresolve saw 1 calls, sped up 0 and rescued 0"
    (diagnosis,) = blocks("clients.md", "text")
    assert diagnosis in "\n".join(lines)


@pytest.mark.parametrize("recipe", blocks("clients.md", "sh"), ids=lambda text: text.split("\n")[0])
def test_shell_recipes(cli, model, recipe):
    assert "residuals on the original" in cli("-ec", recipe, program="sh").stderr
    assert_solves(model)


@pytest.mark.parametrize("recipe", blocks("inside-ipopt.md", "python"), ids=lambda text: text.split()[1])
def test_recipes_without_a_file(cli, recipe):
    """The nearest point to (2, 2) with a product of 3 is on the diagonal."""
    log = cli("-c", recipe, program=sys.executable).stdout
    point = re.findall(r"[\d.]+", log.splitlines()[-1])
    assert "linear solver ma27" in log and list(map(float, point)) == pytest.approx([3**0.5] * 2, abs=1e-4)


def test_the_recipe_for_an_option_file(cli, model):
    (recipe,) = blocks("inside-ipopt.md", "sh")
    assert "linear solver ma27" in cli("-ec", recipe, program="sh").stdout
    assert_solves(model)


def test_api_recipes(cli, model):
    assert (
        cli("-c", "\n".join(blocks("api.md", "python")), program=sys.executable).stdout.count("solved") == 1
    )
    assert_solves(model)


def test_recipes_with_parameters(cli):
    plant().write(Path("plant.nl"))
    printed = cli("-c", "\n".join(blocks("parameters.md", "python")), program=sys.executable).stdout
    assert list(map(float, printed.split())) == pytest.approx([1, -4, 2.5, -1, -3.75, 5], abs=1e-5)
    (recipe,) = blocks("parameters.md", "sh")
    assert "solved 15 of 15 points" in cli("-ec", recipe, program="sh").stderr


def test_the_example_of_a_diagnosis(cli):
    (example,) = blocks("diagnosis.md", "console")
    command, _, output = example.partition("\n")
    models.misplaced_specification().write(Path("plant.nl"))
    assert cli(*command.split()[2:], code=1).stdout == output


def test_every_public_name_exists_and_is_documented():
    page = (DOCS / "api.md").read_text(encoding="utf-8")
    assert [name for name in nlpresolve.__all__ if f"`{getattr(nlpresolve, name).__name__}" not in page] == []
    assert [name for name in nlpresolve.pyomo.__all__ if f"`{name}" not in page] == []
    assert not hasattr(nlpresolve, "find_method")
