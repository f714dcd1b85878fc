"""Small models and answers that the format tests share."""

import struct

from tests.reference import Builder, Expr, exp, op, random_expressions, sin
from tests.reference.writer import _File

ENCODINGS = ["g", "b<", "b>", "z<", "z>", "h<", "h>"]


def every_segment():
    m = Builder()
    x, y, z = m.var("x", 0, start=2), m.var("y", -4, 4.5, start=0), m.var("z", upper=7.25)
    n, b, free = m.var("n", -3, 3, integer=True), m.var("b", 0, 1, integer=True), m.var("free")
    shared = m.define(sin(x * n + y) * y + 3 * x)
    m.row("range", shared**2 + b + x, -1, 4, dual=0.5)
    m.equal("call", m.function("steam")(x, "a # b\nc", shared) + y, 1)
    m.equal("defines", free + 2 * z, 1.5)
    m.row("pieces", op(64, -1, 0.5, 2, y) + op(12, x, y, 1), upper=30)
    m.complement("either", n + 1, x)
    m.logical("order", op(20, op(22, n, x), op(24, b, 1)))
    m.maximize(x + 7 - shared * shared + 0.125 * z)
    m.suffix("priority", {n: 4})
    m.suffix("scaling_factor", {"range": 0.25}, kind="row")
    return m


def smooth():
    """Each variable of a nonlinear term is a linear term as well, so no J or G entry is implied by a tree."""
    m = Builder()
    x, y = m.var("x", 0.25, 4, start=1), m.var("y", -2, 3, start=1)
    m.row("curve", m.define(x * y + x) ** 2 + 2 * x + 3 * y, upper=9.5)
    m.row("floor", exp(x) * y - x - y, lower=-8)
    m.minimize((x - 3) ** 2 + (y - 2) ** 2 + 0.5 * x + 0.125 * y)
    return m


def plant():
    """`out` = 2 `feed` + 1 passes its active bound to `feed`, and the bound of `heat` becomes a row."""
    m = Builder()
    feed, out = m.var("feed", start=1), m.var("out", upper=5, start=3)
    size, heat = m.var("size", start=1), m.var("heat", upper=1.5, start=1)
    m.equal("balance", out - 2 * feed, 1)
    m.equal("duty", heat - size**2, 0.5)
    m.row("room", feed + size, upper=10)
    m.minimize((out - 7) ** 2 + (size - 3) ** 2 + feed + heat, "cost")
    return m


def defined_by_rows(seed):
    """Random expressions in which each definition is a variable with an equality, and a feasible point."""
    source, point = random_expressions(seed, simple=seed % 2 == 0)
    m, stand_in = Builder(), {}
    m.variables = source.variables

    def rewritten(expr):
        return stand_in.get(expr) or Expr(expr.kind, expr.data, tuple(map(rewritten, expr.operands)))

    for k, definition in enumerate(source.definitions):
        point[f"d{k}"] = definition.at(point)
        variable = m.var(f"d{k}", start=point[f"d{k}"])
        m.equal(f"defines{k}", variable, rewritten(definition.operands[0]))
        stand_in[definition] = variable
    for name, row in source.rows.items():
        m.row(name, rewritten(row.expr), upper=row.upper)
    m.minimize(rewritten(source.objectives["objective0"].expr))
    return m, point


def write_encoded(builder, path, encoding):
    """`encoding` is the header's letter, and for a binary file its byte order."""
    builder.write(path)
    if encoding == "g":
        return
    letter, order = encoding
    integer, opcode = {"b": "ii", "z": "ih", "h": "qh"}[letter]
    file = _File(builder, None, False, False)
    data = (letter + file.header(True, order)[1:]).encode()
    for key, *fields in file.items():
        data += key.encode()
        for field in fields:
            if isinstance(field, str):
                data += struct.pack(order + (integer if key == "h" else "i"), len(field)) + field.encode()
            else:
                code = "d" if isinstance(field, float) else opcode if key == "o" else integer
                data += struct.pack(order + code, field)
    path.write_bytes(data)


def edit(path, old, new):
    data = path.read_bytes()
    assert old in data
    path.write_bytes(data.replace(old, new, 1))
