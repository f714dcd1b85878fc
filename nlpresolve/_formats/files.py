"""Bytes in and out: pipes, gzip, text encodings, and output that is written whole or not at all."""

import codecs
import contextlib
import io
import json
import os
import stat
import sys
import warnings
import zlib
from collections.abc import Iterable, Iterator, Mapping
from typing import BinaryIO

from .._errors import InputError, NlpresolveWarning, OutputError

PathLike = str | os.PathLike[str]
Content = bytes | bytearray | Iterable[bytes | memoryview]

PIPE = "-"
ABSENT: Content = ()  # as the content of a file: remove it
MOST_BYTES = 4 << 30
MOST_GZIP_RATIO = 250  # real models pack about tenfold
_ALWAYS_UNPACKED = 32 << 20
_CHUNK = 1 << 20


def label(path: PathLike) -> str:
    return "<stdin>" if path == PIPE else os.fspath(path)


def stem(path: PathLike, extension: str = ".nl") -> str:
    return os.fspath(path).removesuffix(".gz").removesuffix(extension)


def read_bytes(path: PathLike) -> bytes:
    """A file's content, or standard input's for "-", unpacked if it is gzip."""
    try:
        if path == PIPE:
            data = _read_limited(sys.stdin.buffer, path, 0)
        else:
            with open(path, "rb") as file:
                data = _read_limited(file, path, os.path.getsize(path))
    except OSError as error:
        raise InputError(f"{label(path)}: cannot read it: {error.strerror}") from None
    return _unpack(data, label(path)) if data.startswith(b"\x1f\x8b") else data


def _read_limited(file: BinaryIO, path: PathLike, expected: int) -> bytes:
    """Windows pays for all the room that a read asks for."""
    chunks, size = [], 0
    while chunk := file.read(min(max(expected - size, _CHUNK), 64 * _CHUNK)):
        chunks.append(chunk)
        size += len(chunk)
        if size > MOST_BYTES:
            raise InputError(f"{label(path)}: larger than the limit of {MOST_BYTES >> 30} GiB")
    return b"".join(chunks)


def _unpack(data: bytes, name: str) -> bytes:
    import gzip

    source = io.BytesIO(data)
    chunks, size = [], 0
    try:
        with gzip.GzipFile(fileobj=source) as packed:
            while chunk := packed.read(16 * _CHUNK):
                chunks.append(chunk)
                size += len(chunk)
                if size > min(MOST_BYTES, max(_ALWAYS_UNPACKED, MOST_GZIP_RATIO * source.tell())):
                    raise InputError(
                        f"{name}: byte {source.tell()}: the gzip data has unpacked to {size >> 20} MiB, "
                        "which is beyond the limit; if it is genuine, unpack it first"
                    )
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{name}: byte {source.tell()}: damaged gzip data: {error}") from None
    return b"".join(chunks)


def as_plain_text(data: bytes) -> bytes:
    """Undoes what editors do to text: a byte-order mark, UTF-16 or UTF-32, and lone carriage returns."""
    encoding = json.detect_encoding(data)  # from the first four bytes
    if not encoding.startswith("utf-8"):  # all else keeps its bytes, since it may be binary
        data = data.decode(encoding, "replace").encode()
    data = data.removeprefix(codecs.BOM_UTF8)
    return data if b"\n" in data else data.replace(b"\r", b"\n")


def warn_if_unterminated(text: bytes, name: str) -> None:
    """An editor that drops the last newline leaves the same as a cut inside the last number."""
    last_line = text[text.rfind(b"\n") + 1 :]
    if (last_line[-1:].isdigit() or last_line.endswith(b".")) and b"#" not in last_line:
        message = f"{name}: its last line has no newline; if the file was cut short, its last number is wrong"
        warnings.warn(message, NlpresolveWarning, stacklevel=2)


def write_files(contents: Mapping[str, Content]) -> None:
    """Writes all the files or none. "-" is standard output, and a name ending in .gz is packed."""
    staged: dict[str, str] = {}
    path = ""
    try:
        streams = [path for path in contents if is_stream(path) and contents[path] is not ABSENT]
        for path, content in contents.items():
            if path not in streams and content is not ABSENT:
                target = os.path.realpath(path)
                temporary = os.path.join(os.path.dirname(target), f".nlpresolve-{os.urandom(8).hex()}")
                with open(temporary, "xb") as file:
                    staged[temporary] = target
                    file.writelines(as_chunks(path, content))
                with contextlib.suppress(OSError):
                    os.chmod(temporary, stat.S_IMODE(os.stat(target).st_mode))
        for path in streams:
            with contextlib.nullcontext(sys.stdout.buffer) if path == PIPE else open(path, "wb") as stream:
                stream.writelines(as_chunks(path, contents[path]))
                stream.flush()
        for temporary, path in staged.items():
            os.replace(temporary, path)
        for path in contents:
            if contents[path] is ABSENT and os.path.isfile(path):
                os.remove(path)  # of a link, only the link
    except OSError as error:
        raise OutputError(
            f"{'<stdout>' if path == PIPE else path}: cannot write it: {error.strerror}"
        ) from None
    finally:
        for temporary in staged:
            with contextlib.suppress(FileNotFoundError):
                os.remove(temporary)


def is_stream(path: str) -> bool:
    """Devices and named pipes are written in place. So is a folder, which fails before any renaming."""
    return path == PIPE or (os.path.exists(path) and not os.path.isfile(path))


def as_chunks(path: str, content: Content) -> Iterator[bytes | bytearray | memoryview]:
    chunks: Iterable[bytes | bytearray | memoryview] = (
        [content] if isinstance(content, bytes | bytearray) else content
    )
    if path.endswith(".gz"):
        packer = zlib.compressobj(3, wbits=31)
        yield from map(packer.compress, chunks)
        yield packer.flush()
    else:
        yield from chunks


def remove_stale(path: str) -> None:
    """Removes an earlier result, so that nobody takes it for a new one."""
    try:
        if path != PIPE and os.path.isfile(path):
            os.remove(os.path.realpath(path))
    except OSError as error:
        raise OutputError(f"{path}: cannot replace it: {error.strerror}") from None


def same_file(first: PathLike, second: PathLike) -> bool:
    places = {os.path.normcase(os.path.realpath(path)) for path in (first, second)}
    return PIPE not in (first, second) and len(places) == 1


def require_distinct(inputs: list[str], outputs: list[str]) -> None:
    for position, path in enumerate(outputs):
        if path == PIPE and PIPE in outputs[:position]:
            raise InputError("only one result can go to standard output")
        if not is_stream(path) and any(same_file(path, other) for other in inputs + outputs[:position]):
            raise InputError(
                f"{path}: writing this would overwrite an input or another result; choose another name"
            )


def require_writable(path: str) -> None:
    """Fails before a long solve rather than after it."""
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path):
        raise OutputError(f"{path}: cannot write it: it is a folder")
    if not is_stream(path) and not os.access(folder, os.W_OK):
        problem = "is read-only" if os.path.isdir(folder) else "does not exist"
        raise OutputError(f"{path}: cannot write it: its folder {problem}")
