"""A damaged model is refused with its file and place, cheaply, and leaves no output."""

import gzip
import resource
import sys

import pytest

import nlpresolve

from .answers import text_answer
from .meaning import rewrite
from .models import edit, every_segment, smooth, write_encoded


@pytest.mark.parametrize(
    ("model", "encoding"), [(smooth, "g"), (smooth, "b<"), (every_segment, "g"), (every_segment, "z>")]
)
def test_a_model_cut_at_any_byte(source, model, encoding):
    """Only a cut inside the last number of a text file can go unrefused, and that gets a warning."""
    write_encoded(model(), source, encoding)
    data = source.read_bytes()
    last_number = data.rindex(b" ") + 1 if encoding == "g" else len(data)
    for size in range(len(data)):
        source.write_bytes(data[:size])
        if size > last_number:
            with pytest.warns(nlpresolve.NlpresolveWarning, match="cut short"):
                nlpresolve.read(source)
        else:
            with pytest.raises(nlpresolve.InputError, match=r"in\.nl:(\d+| byte \d+): "):
                nlpresolve.read(source)


# What to replace in `every_segment`, and the message for the line in which the replacement ends.
DAMAGE = [
    (b"g3 1 1 0", b"<html>", "this is not a .nl file"),
    (b"g3 1 1 0", b"g12 1 1 0", "its first line should look like"),
    (b"\n 6 5 1", b"\n 6 -5 1", "expected 3 counts"),
    (b"\n 6 5 1", b"\n 2000000000 5 1", "more items than"),
    (b"\n 1 0 0 0 0", b"\n 99999999 0 0 0 0", "more items than"),
    (b"F0", b"F1", "function 1 is out of range"),
    (b"F0 1 -1", b"F0 1 -99999999999", "number of arguments is out of range"),
    (b"f0 3", b"f1 3", "function 1 is out of range"),
    (b"S0 1", b"S0 7", "entry count 7 is out of range"),
    (b"priority\n2", b"priority\n6", "suffix index 6 is out of range"),
    (b"V6", b"V5", "v5 is a variable"),
    (b"V6", b"V7", "defined variable 7 is out of range"),
    (b"\nv6", b"\nv7", "variable 7 is out of range: the last is 6"),
    (b"\nv6", b"\nv-1", "variable -1 is out of range"),
    (b"\nv6", b"\nv1.5", "expected a whole number"),
    (b"C1", b"C0", "a second expression"),
    (b"C1", b"C5", "row 5 is out of range"),
    (b"L0", b"L1", "logical row 1 is out of range"),
    (b"O0", b"O1", "objective 1 is out of range"),
    (b"o41", b"o99", "o99 is not an operator"),
    (b"o41", b"o90", "o90 is not an operator"),
    (b"o12\n3", b"o12\n0", "o12 has no operands"),
    (b"o12\n3", b"o12\n4000000000", "operand count 4000000000 is out of range"),
    (b"h7:", b"h6:", "expected a string of 6 bytes"),
    (b"h7:", b"h99999999999:", "ends too early"),
    (b"n0.5", b"n0,5", "expected a number in 'n0,5'"),
    (b"n0.5", b"nnan", "a number is NaN"),
    (b"n0.5", b"n0.\0", "a zero byte"),
    (b"\nx2", b"\nx99999999999", "too short"),
    (b"\n5 1 1", b"\n5 1 7", "complementary variable 7"),
    (b"\nb\n2", b"\nb\n5", "expected bounds entry 1 of 6"),
    (b"\nb", b"\nr", "a second r segment"),
    (b"k5", b"k4", "must have 5 entries"),
    (b"J1", b"J0", "a second linear part"),
    (b"G0 4\n0 1.0", b"G0 4\n6 1.0", "variable 6 is out of range"),
    (b"G0 4\n0 1.0", b"G0 4\n0 inf", "infinite"),
    (b"G0", b"Q0", "'Q' does not begin a segment"),
]


@pytest.mark.parametrize(("old", "new", "message"), DAMAGE)
def test_damage_is_named_with_its_line(source, old, new, message):
    every_segment().write(source)
    line = (source.read_bytes().partition(old)[0] + new).count(b"\n") + 1
    edit(source, old, new)
    with pytest.raises(nlpresolve.InputError, match=rf"in\.nl:{line}: .*{message}"):
        nlpresolve.read(source)


def test_a_binary_string_that_text_cannot_hold(source):
    write_encoded(every_segment(), source, "b<")
    edit(source, b"a # b", b"a \0 b")
    with pytest.raises(nlpresolve.InputError, match=r"in\.nl: byte \d+: a zero byte in a string"):
        nlpresolve.read(source)


def test_k_must_agree_with_j(source):
    smooth().write(source)
    edit(source, b"k1\n2", b"k1\n1")
    with pytest.raises(nlpresolve.InputError, match="that the k segment states"):
        nlpresolve.read(source)


@pytest.mark.parametrize("used", [b"v0", b"v1"])
@pytest.mark.parametrize("definitions", [b"V1 0 0|o41|v2|V2 0 0|v1", b"V1 1 0|1 2|n0|V2 0 0|n0"])
def test_a_cycle_among_definitions_used_or_not(source, definitions, used):
    header = b"g3 1 1 0|1 0 1|0 1|0 0|0 1 0|0 0 0 1|0 0 0 0 0|0 0|0 0|2 0 0 0 0|"
    source.write_bytes((header + definitions + b"|O0 0|" + used + b"|b|3|").replace(b"|", b"\n"))
    with pytest.raises(
        nlpresolve.InputError, match=r"in\.nl:1[14]: the definition of v[12] depends on itself"
    ):
        nlpresolve.read(source)


def header_with(counts):
    return b"g3 1 1 0\n%s\n0 0\n0 0\n0 0 0\n0 0 0 1\n0 0 0 0 0\n0 0\n0 0\n0 0 0 0 0\n" % counts


def cap_memory():
    if sys.platform == "linux":
        resource.setrlimit(resource.RLIMIT_AS, (1 << 30, 1 << 30))


def bomb():
    """8 GiB of blank lines."""
    return gzip.compress(b"\n" * 2**24) * 512


HOSTILE = {
    "bomb": bomb,
    "counts": lambda: header_with(b"190000000 1000000 1"),
    "counts with padding": lambda: gzip.compress(header_with(b"1 20000000 1") + b"\n" * 21_000_000),
    "one long line": lambda: b"g3 " + b"10 " * 20_000_000,
    "cut gzip": lambda: gzip.compress(header_with(b"1 0 0") + b"b\n3\n")[:-6],
    "empty": lambda: b"",
}


def assert_refused(cli, tmp_path, name, *arguments):
    before = set(tmp_path.iterdir())
    done = cli(*arguments, code=2, preexec_fn=cap_memory)
    assert done.stderr.startswith(f"nlpresolve: error: {name}:")
    assert (done.stdout, done.stderr.count("\n"), set(tmp_path.iterdir())) == ("", 1, before)


@pytest.mark.parametrize("content", HOSTILE)
def test_the_command_refuses_a_model_under_a_memory_cap(cli, source, tmp_path, content):
    source.write_bytes(HOSTILE[content]())
    assert_refused(cli, tmp_path, "in.nl", "in.nl", "out.nl", "--report", "report.json")


@pytest.mark.parametrize("name", ["out.nlmap", "out.sol"])
@pytest.mark.parametrize(
    "damage", [lambda data: data[: len(data) // 2], lambda _: bomb()], ids=["cut", "bomb"]
)
def test_the_command_refuses_a_map_or_an_answer_under_a_memory_cap(
    cli, source, target, tmp_path, name, damage
):
    smooth().write(source)
    rewrite(source, target)
    target.with_suffix(".sol").write_bytes(text_answer([0.5, 0.5], [1.5, 1.5]))
    (tmp_path / name).write_bytes(damage((tmp_path / name).read_bytes()))
    assert_refused(cli, tmp_path, name, "postsolve", "out.nlmap", "out.sol", "in.sol")
