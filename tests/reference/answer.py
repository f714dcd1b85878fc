"""Read a .sol file, text or binary."""

import struct
from dataclasses import dataclass, field

import numpy as np

from .model import SUFFIX_KINDS
from .tokens import read_bytes


@dataclass(eq=False)
class Answer:
    """Whatever the file leaves out is None."""

    message: str = ""
    code: int | None = None
    objno: int | None = None
    x: np.ndarray | None = None
    y: np.ndarray | None = None
    z_lower: np.ndarray | None = None
    z_upper: np.ndarray | None = None
    suffixes: dict[tuple[str, str], dict[int, float]] = field(default_factory=dict)  # by (kind, name)
    options: list[int] = field(default_factory=list)


def read_answer(path, model=None):
    """`model` is needed only for a file without an Options block, which does not state its sizes."""
    data = read_bytes(path)
    if data[4:10] == b"binary":
        answer, n_var = _read_binary(data, model)
    else:
        answer, n_var = _read_text(data.decode("latin-1").replace("\r\n", "\n"), model)
    answer.message = answer.message.lstrip("\b")
    answer.z_lower = _dense(answer.suffixes.get(("variable", "ipopt_zL_out")), n_var)
    answer.z_upper = _dense(answer.suffixes.get(("variable", "ipopt_zU_out")), n_var)
    return answer


def _dense(entries, size):
    if entries is None:
        return None
    values = np.zeros(size)
    for index, value in entries.items():
        values[index] = value
    return values


def _vector(values):
    return np.array(values, dtype=float) if len(values) else None


def _split_options(k, integers):
    """The options, the four counts, and whether a vbtol follows (which makes k two too large)."""
    has_vbtol = k > 4 and int(integers[1]) == 3
    k -= 2 * has_vbtol
    numbers = [int(word) for word in integers[: k + 4]]
    return numbers[:k], numbers[k:], has_vbtol


def _sizes_from(model, n_values):
    if model is None:
        raise ValueError("the answer has no Options block: pass the model")
    n_primals = min(model.n_var, n_values)
    return model.n_con, n_values - n_primals, model.n_var, n_primals


def _read_text(text, model):
    lines = text.rstrip("\n").split("\n")
    at = lines.index("") if "" in lines else len(lines)
    answer = Answer(message="\n".join(lines[:at]))
    while at < len(lines) and not lines[at]:
        at += 1
    if lines[at : at + 1] == ["Options"]:
        answer.options, counts, has_vbtol = _split_options(int(lines[at + 1]), lines[at + 2 : at + 18])
        at += 2 + len(answer.options) + 4 + has_vbtol
    else:
        end = next((i for i in range(at, len(lines)) if lines[i].startswith("objno")), len(lines))
        counts = _sizes_from(model, end - at)
    _, n_duals, n_var, n_primals = counts
    values = [float(lines[at + i]) for i in range(n_duals + n_primals)]
    answer.y, answer.x = _vector(values[:n_duals]), _vector(values[n_duals:])

    rest = iter(lines[at + len(values) :])
    for line in rest:
        match line.split():
            case ["objno", objno]:
                answer.objno = int(objno)
            case ["objno", objno, code]:
                answer.objno, answer.code = int(objno), int(code)
            case ["suffix", kind, count, _, _, table_lines]:
                name = next(rest).strip()
                for _ in range(int(table_lines)):
                    next(rest)
                pairs = [next(rest).split() for _ in range(int(count))]
                number = float if int(kind) & 4 else int
                answer.suffixes[SUFFIX_KINDS[int(kind) & 3], name] = {int(i): number(v) for i, v in pairs}
            case _:
                raise ValueError(f"unexpected line {line!r}")
    return answer, n_var


def _records(data, order):
    records, at = [], 0
    while at < len(data):
        (length,) = struct.unpack_from(order + "i", data, at)
        payload = data[at + 4 : at + 4 + length]
        end = at + 4 + length
        if payload.startswith(b"Options") and data[end : end + 4] != data[at : at + 4]:
            end += 8  # a vbtol, which the length does not cover
        if data[end : end + 4] != data[at : at + 4]:
            raise ValueError("a record's two lengths differ")
        records.append(payload)
        at = end + 4
    return records


def _read_binary(data, model):
    order = "<" if data[0] else ">"
    records = _records(data, order)[1:]
    blank = records.index(b"")
    answer = Answer(message=b"\n".join(records[:blank]).decode("latin-1"))
    records = records[blank + 1 :]
    if records[0].startswith(b"Options"):
        k, *integers = np.frombuffer(records.pop(0)[7:], order + "i4").tolist()
        answer.options, (_, _, n_var, _), _ = _split_options(k, integers)
    else:
        n_var = _sizes_from(model, 0)[2]
    answer.y, answer.x = (_vector(np.frombuffer(record, order + "f8")) for record in records[:2])
    for record in records[2:]:
        if record.startswith(b"\nSuffix\n"):
            kind, _, name_length, table_length = struct.unpack_from(order + "4i", record, 8)
            name = record[24 : 24 + name_length - 1].decode("latin-1")
            pairs = struct.iter_unpack(
                order + ("id" if kind & 4 else "ii"), record[24 + name_length + table_length :]
            )
            answer.suffixes[SUFFIX_KINDS[kind & 3], name] = dict(pairs)
        else:
            answer.objno, *code = np.frombuffer(record, order + "i4").tolist()
            answer.code = code[0] if code else None
    return answer, n_var
