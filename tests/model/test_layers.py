"""Imports go one way between the parts of the package, and some things have one place in it."""

import re
from graphlib import TopologicalSorter
from itertools import pairwise
from pathlib import Path

import nlpresolve

PACKAGE = Path(nlpresolve.__file__).parent

# A part may import only from earlier layers.
LAYERS = [
    ("__version__", "_errors", "_timing"),
    ("_system", "_model", "_kkt"),
    ("_steps", "_imported"),
    ("_rewrite",),
    ("_formats", "_restore"),
    ("_analysis",),
    ("_reduce", "_engines"),  # a reduction asks the way back whether a conflict is a proof
    ("_diagnose",),
    ("_pipeline",),
    ("_request",),
    ("_api",),
    ("_insight",),
    ("_parameters",),
    ("_studies",),
    ("_cli", "_pyomo"),
    ("__init__", "__main__", "pyomo"),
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
    assert ("_pipeline/forms.py", "_reduce") in found
    upwards = {(name, target) for name, target in found if LEVEL[target] >= LEVEL[part_of(name)]}
    assert upwards == {("_errors.py", "_api")}  # for type annotations alone


def test_no_module_of_the_solve_path_leads_back_to_itself():
    for part in ("_engines", "_pipeline"):
        uses = {
            path.stem: re.findall(r"(?m)^\s*from \.(?: import )?(\w+)", path.read_text())
            for path in (PACKAGE / part).glob("*.py")
        }
        assert any(uses.values())
        TopologicalSorter(uses).prepare()


def sources(*parts):
    """The code of each file, without its comments and docstrings."""
    for path in sorted(PACKAGE.rglob("*.p*")):
        name = path.relative_to(PACKAGE).as_posix()
        if path.suffix in (".py", ".pyx", ".pxd") and (not parts or part_of(name) in parts):
            yield name, re.sub(r'(?s:""".*?""")|#.*', "", path.read_text())


def files_with(pattern, *parts):
    return {name for name, code in sources(*parts) if re.search(pattern, code)}


def test_only_the_driver_applies_steps_and_makes_stages():
    assert files_with(r"step\.apply\(|\bStage\(|stack\.push\(", "_reduce") == {"_reduce/presolver.py"}


def test_only_the_verdict_and_the_check_command_run_the_check():
    assert files_with(r"(?<!def )check_answer\(") == {"_api.py"}
    assert files_with(r"(?<!class )Examination\(") == {"_restore/verdict.py", "_restore/check.py"}


def test_thresholds_stand_in_one_module_and_each_has_its_reason():
    allowed = {"_model/thresholds.py", "_model/profile.py", "_reduce/policy.py"}
    assert (
        files_with(r"\b\d[\d.]*e-?\d+\b", "_model", "_steps", "_rewrite", "_analysis", "_reduce", "_restore")
        == allowed
    )
    lines = (PACKAGE / "_model" / "thresholds.py").read_text().splitlines()
    assert [
        line for above, line in pairwise(lines) if re.match(r"[A-Z_, ]+ =", line) and above[:1] != "#"
    ] == []


POSIX_ONLY = {
    "os": ("killpg", "getuid", "sched_getaffinity", "fork", "setsid", "getpgid"),
    "signal": ("SIGHUP", "SIGKILL", "SIGPIPE", "pthread_kill", "alarm"),
    "select": ("poll", "POLLIN"),
}


def test_calls_that_only_posix_has_stand_in_one_module():
    calls = [rf"\b{module}\.{name}\b" for module, names in POSIX_ONLY.items() for name in names]
    others = r"fcntl|import resource|select\.select|process_group|execve|/bin/sh"
    assert files_with("|".join([*calls, others])) == {"_system/posix.py"}


def test_calls_that_only_windows_has_stand_in_two():
    assert files_with(r"_winapi|msvcrt|WinDLL|creationflags") == {"_system/windows.py", "_system/kernel32.py"}


def test_only_the_system_package_loads_libraries():
    assert files_with("CDLL") == {"_system/posix.py", "_system/windows.py", "_system/kernel32.py"}


def test_both_halves_have_every_name_that_is_used():
    used = re.findall(
        r"from \.+(?:_system)? import ([\w, ]+)", "\n".join(code for _, code in sources("_system"))
    )
    used += [names for _, code in sources() for names in re.findall(r"\._system import ([\w, ]+)", code)]
    wanted = set(re.findall(r"\w+", " ".join(used))) - {"kernel32"}
    assert {"Process", "Guard", "variable"} < wanted
    for half in ("posix", "windows"):
        text = (PACKAGE / "_system" / f"{half}.py").read_text()
        assert wanted <= set(re.findall(r"(?m)^(?:def |class )?(\w+)", text)), half
