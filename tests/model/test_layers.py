"""Imports go one way between the parts of the package."""

import re
from pathlib import Path

import nlpresolve

PACKAGE = Path(nlpresolve.__file__).parent

# A part may import only from earlier layers.
LAYERS = [
    ("__version__", "_errors", "_timing"),
    ("_model",),
    ("_formats", "_reduce"),
    ("_restore",),  # its verdict needs the order of a written file
    ("_presolve",),
    ("_solvers",),
    ("_api",),
    ("_insight",),
    ("_studies",),
    ("_cli",),
    ("__init__", "__main__"),
]
LEVEL = {part: level for level, parts in enumerate(LAYERS) for part in parts}


def imports():
    """Pairs of a source file and another part that it imports from."""
    for path in PACKAGE.rglob("*.p*"):
        if path.suffix not in (".py", ".pyi", ".pyx", ".pxd"):
            continue
        name = path.relative_to(PACKAGE)
        top = rf"(?:\.{{{len(name.parts)}}}(?!\.)|nlpresolve\b\.?)"
        for part, listed in re.findall(
            rf"^\s*from {top}(\w*)\S* c?import (.*)", path.read_text(), re.MULTILINE
        ):
            for target in [part] if part else re.findall(r"\b_\w+", listed):
                yield name.as_posix(), target


def part_of(name):
    return re.split(r"[/.]", name)[0]


def test_imports_point_at_earlier_layers():
    found = set(imports())
    assert ("_presolve.py", "_reduce") in found
    assert {(name, target) for name, target in found if LEVEL[target] >= LEVEL[part_of(name)]} == set()


def test_the_way_back_knows_nothing_of_the_reductions():
    assert not [name for name, target in imports() if (part_of(name), target) == ("_restore", "_reduce")]
