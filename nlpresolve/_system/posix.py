"""Processes and libraries on Linux and macOS. Importing it makes no call, so reducing works anywhere."""

import os
import select
import signal
import sys
from collections.abc import Mapping, Sequence
from contextlib import closing, suppress
from time import perf_counter, sleep
from typing import IO, Any, NoReturn

from .._errors import SolverError

STOPPING_SIGNALS = tuple(getattr(signal, n) for n in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, n))
BROKEN_PIPE = 13  # the signal's number on every system that has it

# How soon the end of a process is noticed, if its children keep its output open, and once that is closed.
_POLL_SECONDS, _CLOSING_SECONDS = 0.1, 0.0001
_TRIM_THRESHOLD, _MMAP_MAX, _ARENA_MAX = -1, -4, -8  # settings of glibc's mallopt
_keeping: list[Any] = []  # the C library, once it has those


def _spawn(command: list[str], environment: Mapping[str, str], *streams: int | None) -> int:
    """In a group of its own. `streams` become its input, output and error, or the null device for None."""
    if not hasattr(os, "killpg"):
        raise SolverError("running another program needs a POSIX system, such as Linux or macOS")
    null, copy = (os.devnull, os.O_RDWR, 0), os.POSIX_SPAWN_DUP2
    moves = [(os.POSIX_SPAWN_OPEN, k, *null) if s is None else (copy, s, k) for k, s in enumerate(streams)]
    heard = (BROKEN_PIPE, signal.SIGXFSZ, signal.SIGINT)  # although we may ignore them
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


class Process:
    """A program that ends with us, as does whatever it starts. Ctrl-C reaches only us, and we decide.

    `wait_for` adds what it prints to `out` and `errors`. If it `listens`, it reads what we `tell` it.
    """

    def __init__(self, command: list[str], environment: Mapping[str, str], listens: bool = False) -> None:
        self.out, self.errors = bytearray(), bytearray()
        self.exit_code: int | None = None  # negative for a signal
        self._guard: Guard | None = None
        (ours, out), (others, errors) = os.pipe(), os.pipe()
        self._input: int | None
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

    def tell(self, data: bytes | memoryview) -> None:
        rest = memoryview(data)
        with suppress(BrokenPipeError):  # it has ended, as `wait_for` will show
            while rest and self._input is not None:
                rest = rest[os.write(self._input, rest) :]

    def say_no_more(self) -> None:
        if self._input is not None:
            os.close(self._input)
            self._input = None

    def interrupt(self) -> None:
        """As Ctrl-C would."""
        self._signal(signal.SIGINT)

    def _signal(self, number: int) -> None:
        if self._pid:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._pid, number)

    def finish(self, seconds: float, most_bytes: float = float("inf")) -> bytes:
        """Waits that long at most for its end, closes it, and returns all that it printed."""
        deadline = perf_counter() + seconds
        with closing(self):
            while self.exit_code is None and perf_counter() < deadline and len(self.out) < most_bytes:
                wait_for([self])
        return bytes(self.out + self.errors)

    def close(self) -> None:
        """Ends whatever of it still runs."""
        self._signal(signal.SIGKILL)
        pid, self._pid = self._pid, 0
        self.say_no_more()
        while self._open:
            os.close(self._open.popitem()[0])
        if pid and self._guard:
            self._guard.close()
        if pid and self.exit_code is None:
            self.exit_code = _exit_code(pid)
        # A killed process leaves a file of LLVM's OpenMP. If empty, it ends the next with its number.
        with suppress(OSError):
            os.remove(f"/dev/shm/__KMP_REGISTERED_LIB_{pid}_{os.getuid()}")


def wait_for(processes: Sequence[Process], seconds: float = _POLL_SECONDS) -> None:
    """Collects their output and exit codes. If there is nothing new, it waits for that a short while."""
    waiter = select.poll()
    for process in processes:
        if process.exit_code is None:  # before the reads, so that those get its last words
            process.exit_code = _exit_code(process._pid, os.WNOHANG)
            is_open = _POLL_SECONDS if process._open else _CLOSING_SECONDS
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


def replace_process(command: Sequence[str], environment: Mapping[str, str]) -> NoReturn:
    os.execve(command[0], list(command), environment)


def linked_libraries(program: str, seconds: float) -> list[str]:
    """glibc's loader lists them on request. Elsewhere the program just runs, without arguments."""
    listing = os.fsdecode(Process([program], {**os.environ, "LD_TRACE_LOADED_OBJECTS": "1"}).finish(seconds))
    return [os.path.realpath(line.partition(" => ")[2].rpartition(" (0x")[0]) for line in listing.split("\n")]


def is_locked_by_another(file: IO[bytes]) -> bool:
    """If not, it is ours until it is closed. Some systems and network disks have no locks."""
    try:
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (ImportError, OSError) as error:
        return isinstance(error, BlockingIOError)
    return False


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def load_library(path: str | None) -> Any:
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
