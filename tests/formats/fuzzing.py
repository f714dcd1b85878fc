"""Seeded damage to .nl, .sol and map files. `benchmarks/fuzz.py` runs the same for longer.

Each trial returns whether the file was accepted. Any exception that leaves it is a fault.
"""

import functools
import random
import re
import tempfile
import warnings
from pathlib import Path

import numpy as np

import nlpresolve
from tests.reference import random_expressions, random_model, read_model

from .answers import TABLE, binary_answer, text_answer
from .maps import pack, unpack
from .models import ENCODINGS, every_segment, plant, write_encoded

METHODS = ["none", "ld1", "ecd2", "d2", "gr", "lm", "max", "auto"]
NUMBERS = [-1, 0, 1, 2, 3, 4, 5, 7, 54, 64, 90, 255, 2**31 - 1, 2**31, -(2**31), 10**17, 10**30]
REALS = [0.0, -1.0, 0.5, 1e-320, 1e-200, 1e19, 1e200, 1e308, -1e308, np.inf, -np.inf, np.nan]
JSON_VALUES = [None, True, "", "x", [], [3, 3], [[]], {}, *NUMBERS, *REALS]
NUMBER = re.compile(rb"-?\d[\d.]*(?:e-?\d+)?")


def mutate_bytes(data, rng):
    at, size = rng.randrange(len(data) + 1), rng.choice([1, 1, 2, 4, 8, 30])
    number = (rng.choice(NUMBERS) % 2**32).to_bytes(4, "little")
    new = rng.choice(
        [rng.randbytes(size), bytes([rng.randrange(8)]), number, np.float64(rng.choice(REALS)).tobytes()]
    )
    return rng.choice(
        [data[:at] + new + data[at + len(new) :]] * 4 + [data[:at] + data[at + size :], data[:at]]
    )


def mutate_text(data, rng):
    lines = data.split(b"\n")
    at, other, kind = rng.randrange(len(lines)), rng.randrange(len(lines)), rng.randrange(10)
    numbers = list(NUMBER.finditer(lines[at]))
    if kind < 6 and numbers:
        first, end = rng.choice(numbers).span()
        new = rng.randrange(82) if lines[at].startswith(b"o") else rng.choice([*NUMBERS, *REALS, *range(8)])
        lines[at] = lines[at][:first] + str(new).encode() + lines[at][end:]
    elif kind == 6:
        lines[at] = rng.choice([lines[other], b"n0", b"v0", b"h1:a", b"f0 0", b"o16\n" + lines[at]])
    elif kind == 7:
        lines[at], lines[other] = lines[other], lines[at]
    elif kind == 8:
        lines[at : at + 1] = lines[other : other + rng.randrange(4)] or [b""]
    else:
        return mutate_bytes(data, rng)
    return b"\n".join(lines)


def mutate(data, rng):
    mutator = mutate_bytes if b"\0" in data else mutate_text
    for _ in range(rng.choice([1, 1, 2, 3])):
        data = mutator(data, rng)
    return data


def mutate_map(data, rng):
    """Changes the contents, and gives them a valid checksum."""
    header, arrays = unpack(data)
    for _ in range(rng.choice([1, 1, 2, 3])):
        name, kind = rng.choice(list(arrays)), rng.randrange(12)
        array = arrays[name]
        if kind < 8 and len(array):
            choices = (
                REALS if array.dtype.kind == "f" else [*NUMBERS[:13], *array.tolist(), rng.randrange(94)]
            )
            array[rng.randrange(len(array))] = np.array(rng.choice(choices)).astype(array.dtype)
        elif kind == 8:
            arrays[name] = rng.choice(
                [array[1:], array[:0], array[::-1], np.tile(array, 2), array.view("u1")]
            )
        elif kind == 9:
            del arrays[name]
        else:
            holder = header["dialect"] if kind == 10 and header["dialect"] else header
            holder = holder if isinstance(holder, dict) else header
            holder[rng.choice([*holder, "arrays"])] = rng.choice(JSON_VALUES)
    return pack(header, arrays)


@functools.cache
def _model(kind, encoding):
    builders = [every_segment(), plant(), random_expressions(kind)[0], random_model(kind)]
    with tempfile.TemporaryDirectory() as folder:
        write_encoded(builders[kind % 4], Path(folder, "m.nl"), encoding)
        return Path(folder, "m.nl").read_bytes()


@functools.cache
def _map_and_size(kind, encoding, method):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "m.nl")
        path.write_bytes(_model(kind, encoding))
        nlpresolve.write(nlpresolve.presolve(path, method), path)
        reduced = read_model(path)
        return path.with_suffix(".nlmap").read_bytes(), reduced.n_var, reduced.n_con


def _answer(n_vars, n_rows, rng):
    suffixes = [(4, "ipopt_zL_out", "", {0: 0.5}), (0, "sstatus", TABLE, {0: 1}), (1, "iis", "", {0: 2})]
    y, x = ([rng.uniform(0.1, 2) for _ in range(count)] for count in (n_rows, n_vars))
    options = rng.choice([(3, 1, 1, 0), (5, 1, 3, 0), ()])
    return rng.choice([text_answer, binary_answer])(y, x, options, 0, suffixes[rng.randrange(2) :])


def _restore(folder):
    solution = nlpresolve.postsolve(folder / "out.nlmap", folder / "out.sol")
    nlpresolve.write(solution, folder / "in.sol")


def _try_model(folder, rng):
    encoding = rng.choice(["g"] * 12 + ENCODINGS)
    (folder / "in.nl").write_bytes(mutate(_model(rng.randrange(12), encoding), rng))
    reduction = nlpresolve.presolve(folder / "in.nl", rng.choice(METHODS))
    nlpresolve.write(reduction, folder / "out.nl", inline=rng.random() < 0.2)
    try:
        reduced = nlpresolve.read(folder / "out.nl")
        (folder / "out.sol").write_bytes(_answer(reduced.n_variables, reduced.n_constraints, rng))
        _restore(folder)
    except nlpresolve.InputError as error:
        raise AssertionError(f"nlpresolve cannot read what it wrote: {error}") from error


def _try_restoring(folder, rng, damage_map):
    map_, n_vars, n_rows = _map_and_size(rng.randrange(8), rng.choice(["g", "b<"]), rng.choice(["d2", "lm"]))
    answer = _answer(n_vars, n_rows, rng)
    if damage_map:
        map_ = mutate_map(map_, rng) if rng.random() < 0.9 else mutate_bytes(map_, rng)
    (folder / "out.nlmap").write_bytes(map_)
    (folder / "out.sol").write_bytes(answer if damage_map else mutate(answer, rng))
    _restore(folder)


TARGETS = {
    "nl": _try_model,
    "sol": functools.partial(_try_restoring, damage_map=False),
    "map": functools.partial(_try_restoring, damage_map=True),
}


def trial(target, seed, folder):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        warnings.simplefilter("ignore", nlpresolve.NlpresolveWarning)
        try:
            TARGETS[target](folder, random.Random(seed))
        except nlpresolve.NlpresolveError:
            return False
        except Exception as error:
            error.add_note(f"repeat it with: python -m benchmarks.fuzz {target} --first {seed} --count 1")
            raise
    return True
