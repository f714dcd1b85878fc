"""Processes, programs and libraries on Linux and macOS."""

import os
import select
import signal
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from time import sleep
from typing import IO, Any, NoReturn

from .._errors import SolverError
from .process import POLL_SECONDS, Child

assert sys.platform != "win32"

STOPPING_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)

_CLOSING_SECONDS = 0.0001  # how soon the end of a process is noticed, once its output is closed
_SCRIPT_BYTES = 4096
_TRIM_THRESHOLD, _MMAP_MAX, _ARENA_MAX = -1, -4, -8  # settings of glibc's mallopt
_keeping: list[Any] = []  # the C library, once it has those


def _spawn(command: list[str], environment: Mapping[str, str], *streams: int | None) -> int:
    """In a group of its own. `streams` become its input, output and error, or the null device for None."""
    null, copy = (os.devnull, os.O_RDWR, 0), os.POSIX_SPAWN_DUP2
    moves = [(os.POSIX_SPAWN_OPEN, k, *null) if s is None else (copy, s, k) for k, s in enumerate(streams)]
    heard = (signal.SIGPIPE, signal.SIGXFSZ, signal.SIGINT)  # although we may ignore them
    return os.posix_spawn(command[0], command, environment, file_actions=moves, setpgroup=0, setsigdef=heard)


def _exit_code(pid: int, flags: int = 0) -> int | None:
    """Negative for a signal, and None if the process has not ended."""
    try:
        ended, status = os.waitpid(pid, flags)
    except ChildProcessError:  # our caller ignores SIGCHLD, so the system keeps no code
        return 0
    return os.waitstatus_to_exitcode(status) if ended else None


class Guard:
    """Removes a `folder`, or else ends a process `group`, if we are killed before `close`.

    It is a shell that waits on a pipe from us, which the system closes however we end.
    """

    def __init__(self, folder: str = "", group: int = 0) -> None:
        remove = 'command -p rm -rf -- "$1"'  # twice, since a dying solver may still add a file
        duty = f"{remove} || (command -p sleep 1; {remove})" if folder else f"kill -s KILL -- -{group}"
        command = ["/bin/sh", "-c", f"read nothing; {duty}", "nlpresolve-guard", folder]
        its_end, self._pipe = os.pipe()
        try:
            self._pid = _spawn(command, {}, its_end, None, None)
        except OSError as error:
            os.close(self._pipe)
            raise SolverError(f"cannot run /bin/sh: {error.strerror}") from None
        finally:
            os.close(its_end)

    def close(self, is_needed: bool = False) -> None:
        with suppress(OSError):
            os.write(self._pipe, b"\n") if is_needed else os.kill(self._pid, signal.SIGKILL)
        os.close(self._pipe)
        _exit_code(self._pid)


class Process(Child):
    """It runs in a process group of its own, which Ctrl-C does not reach."""

    def __init__(self, command: list[str], environment: Mapping[str, str], listens: bool = False) -> None:
        super().__init__()
        self._guard: Guard | None = None
        (ours, out), (others, errors) = os.pipe(), os.pipe()
        its_input, self._input = os.pipe() if listens else (None, None)
        self._pid, self._open = 0, {ours: self.out, others: self.errors}
        try:
            self._pid = _spawn(command, environment, its_input, out, errors)
            self._guard = Guard(group=self._pid)  # second, so that the program loads meanwhile
        except BaseException:
            self.close()
            raise
        finally:
            for end in filter(None, (its_input, out, errors)):
                os.close(end)

    def wait(self) -> None:
        wait_for([self])

    def interrupt(self) -> None:
        self._signal(signal.SIGINT)

    def _signal(self, number: int) -> None:
        if self._pid:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._pid, number)

    def close(self) -> None:
        self._signal(signal.SIGKILL)
        pid, self._pid = self._pid, 0
        self._close_pipes()
        if pid and self._guard:
            self._guard.close()
        if pid and self.exit_code is None:
            self.exit_code = _exit_code(pid)
        # A killed process leaves a file of LLVM's OpenMP. If empty, it ends the next with its number.
        with suppress(OSError):
            os.remove(f"/dev/shm/__KMP_REGISTERED_LIB_{pid}_{os.getuid()}")


def wait_for(processes: Sequence[Process], seconds: float = POLL_SECONDS) -> None:
    """Collects their output and exit codes. If there is nothing new, it waits for that a short while."""
    waiter = select.poll()
    for process in processes:
        if process.exit_code is None:  # before the reads, so that those get its last words
            process.exit_code = _exit_code(process._pid, os.WNOHANG)
            is_open = POLL_SECONDS if process._open else _CLOSING_SECONDS
            seconds = min(seconds, is_open if process.exit_code is None else 0)
            for pipe in process._open:
                waiter.register(pipe, select.POLLIN)
    if seconds == _CLOSING_SECONDS:  # poll counts only milliseconds
        sleep(seconds)
    for pipe, _ in waiter.poll(int(1000 * seconds)):
        owner = next(process for process in processes if pipe in process._open)
        owner._open[pipe] += (chunk := os.read(pipe, 1 << 20))
        if not chunk:
            del owner._open[pipe]
            os.close(pipe)


def bare_python() -> str:
    """For a process that needs no packages."""
    return sys.executable


def pipes_to_parent() -> tuple[int, int]:
    """In a process that listens: in and out. Whatever else reads or prints there stays clear of them."""
    pipes = os.dup(0), os.dup(1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return pipes


def replace_process(command: Sequence[str], environment: Mapping[str, str]) -> NoReturn:
    os.execve(command[0], list(command), environment)


def signal_self(number: int) -> None:
    os.kill(os.getpid(), number)


def variable(name: str) -> str:
    """The key under which a copy of the environment has it."""
    return name


def program_files(stem: str) -> list[str]:
    """Those that a shell would run for this path."""
    return [stem] if os.path.isfile(stem) and os.access(stem, os.X_OK) else []


def program_name(path: str) -> str:
    """What one types to run it."""
    return os.path.basename(path)


def script_in(path: str) -> bytes:
    """Its beginning, or nothing if it is no script. Only a compiled program can run unread."""
    with suppress(OSError), open(path, "rb") as file:
        return start if (start := file.read(_SCRIPT_BYTES)).startswith(b"#!") else b""
    return b""


def linked_libraries(program: str, seconds: float) -> list[str]:
    """glibc's loader lists them on request. Elsewhere the program just runs, without arguments."""
    listing = os.fsdecode(Process([program], {**os.environ, "LD_TRACE_LOADED_OBJECTS": "1"}).finish(seconds))
    return [os.path.realpath(line.partition(" => ")[2].rpartition(" (0x")[0]) for line in listing.split("\n")]


def is_locked_by_another(file: IO[bytes]) -> bool:
    """If not, it is ours until it is closed. Some network disks have no locks."""
    import fcntl

    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:
        return isinstance(error, BlockingIOError)
    return False


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def for_c(text: str) -> bytes:
    """As a C program takes the name of a file."""
    return os.fsencode(text)


def path_for_c(path: str) -> str:
    """Another name for the file, if a C program might not take this one."""
    return path


def load_library(path: str | None, with_function: str = "") -> Any:
    """That may be in a library which this one needs."""
    import ctypes

    return ctypes.CDLL(path)


def flush_c_streams() -> None:
    load_library(None).fflush(None)


def keep_freed_pages() -> None:
    """Spares a large model's page faults, which take a tenth of its time.

    glibc hands freed arrays back to the system and gets them again page by page. Only a process of our own
    may change that: a library must leave its host's allocator alone.
    """
    library = load_library(None) if sys.platform == "linux" and not _keeping else None
    if library and hasattr(library, "gnu_get_libc_version"):
        library.mallopt(_MMAP_MAX, 0)
        library.mallopt(_TRIM_THRESHOLD, -1)
        library.mallopt(_ARENA_MAX, 1)  # or each thread would keep pages of its own
        _keeping.append(library)


def release_kept_pages() -> None:
    """Before a long wait."""
    for library in _keeping:
        library.malloc_trim(0)
