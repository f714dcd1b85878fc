"""Ways to an answer for the model in m.nl, in the current folder."""

import subprocess
from pathlib import Path

import nlpresolve
from tests.reference import read_answer
from tests.verdict.units import InUnits

MODEL = Path("m.nl")


def written(model):
    """One of the gallery. Returns its optimum."""
    optimum = model(m := InUnits())
    m.builder.write(MODEL)
    return optimum


def by_name(values, extension=".col"):
    return dict(zip(MODEL.with_suffix(extension).read_text().split(), values, strict=False))


def plain_ipopt(path, *options):
    """None unless IPOPT calls it solved."""
    subprocess.run(["ipopt", path, "-AMPL", *options], capture_output=True)
    sol = Path(path).with_suffix(".sol")
    return answer if sol.exists() and (answer := read_answer(sol)).code < 100 else None


def through_files(method="auto"):
    """The solution, with no retry behind it, and IPOPT's own answer to small.nl."""
    nlpresolve.write(nlpresolve.presolve(MODEL, method), "small.nl")
    answer = plain_ipopt("small.nl", "max_iter=200")
    return answer and nlpresolve.postsolve("small.nlmap", "small.sol"), answer
