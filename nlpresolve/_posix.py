"""Every call that only POSIX systems have. None is made on import, so the package loads anywhere.

Reducing, postsolve and the check work without them. Running a solver program does not.
"""

from __future__ import annotations

import os
import sys
from time import perf_counter

from ._errors import SolverError

TYPE_CHECKING = False  # see `_pipeline/direct.py`
if TYPE_CHECKING:
    import signal as signal
    from collections.abc import Iterator, Mapping, Sequence
    from subprocess import Popen
    from typing import IO, Any, NoReturn
else:
    import _signal as signal  # the same without its enumerations, which take a third of Python's start

STOPPING_SIGNALS = tuple(
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
)
SIGPIPE = 13  # on every system that has it

_POLL_SECONDS = 0.2  # how soon a process that has ended is noticed, if its children keep its output open
_TRIM_THRESHOLD, _MMAP_MAX = -1, -4  # settings of glibc's mallopt


def _require_posix() -> None:
    if not hasattr(os, "killpg"):
        raise SolverError("running another program needs a POSIX system, such as Linux or macOS")


def start_process(command: Sequence[str], **streams: Any) -> Popen[bytes]:
    """Starts it in a new process group. So Ctrl-C reaches only us, and we decide."""
    import subprocess  # reducing does without it

    _require_posix()
    return subprocess.Popen(command, process_group=0, **streams)


def bare_python(module: str) -> list[str]:
    """The command for a module's `main`. Python reads neither the user's settings nor packages' hooks."""
    home = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    start = f"import sys; sys.path.append({home!r}); from {module} import main; main()"
    return [sys.executable, "-I", "-S", "-c", start]


def replace_process(command: Sequence[str], environment: Mapping[str, str]) -> NoReturn:
    os.execve(command[0], list(command), environment)


def _spawn(command: Sequence[str], environment: Mapping[str, str], group: int, *streams: int | None) -> int:
    """`streams` become its standard input, output and error, with the null device for None."""
    _require_posix()
    actions: list[tuple[Any, ...]] = [
        (os.POSIX_SPAWN_OPEN, place, os.devnull, os.O_RDWR, 0)
        if stream is None
        else (os.POSIX_SPAWN_DUP2, stream, place)
        for place, stream in enumerate(streams)
    ]
    ignored_by_python = (SIGPIPE, signal.SIGXFSZ)
    return os.posix_spawn(
        command[0],
        list(command),
        environment,
        file_actions=actions,
        setpgroup=group,
        setsigdef=ignored_by_python,
    )


def _exit_code(pid: int, flags: int = 0) -> int | None:
    """Negative for a signal, and None if the process has not ended."""
    try:
        ended, status = os.waitpid(pid, flags)
    except ChildProcessError:  # our caller ignores SIGCHLD, so the system keeps no code
        return 0
    return os.waitstatus_to_exitcode(status) if ended else None


class Guard:
    """Cleans up even if this process is killed without warning, as clients do at a time limit.

    It is a shell that leads a process group of its own, and runs `script` if we die before `dismiss`.
    It waits on a pipe from us, which the system closes however we end.
    """

    def __init__(self, script: str, *arguments: str) -> None:
        command = ["/bin/sh", "-c", f"read nothing; {script}", "nlpresolve-guard", *arguments]
        its_end, self._pipe = os.pipe()
        try:
            self.group = _spawn(command, {}, 0, its_end, None, None)
        except OSError as error:
            os.close(self._pipe)
            raise SolverError(f"cannot run /bin/sh: {error.strerror}") from None
        finally:
            os.close(its_end)
        self.is_on_duty = True

    @staticmethod
    def of_folder(folder: str) -> Guard:
        """It tries twice to remove the folder, since a dying solver may still add a file."""
        remove = 'command -p rm -rf -- "$1"'
        return Guard(f"{remove} || (command -p sleep 1; {remove})", folder)

    def kill_group(self) -> None:
        try:
            if self.is_on_duty:  # or the number may be another group's by now
                os.killpg(self.group, signal.SIGKILL)
        except (ProcessLookupError, PermissionError):
            pass

    def dismiss(self) -> None:
        self.kill_group()
        self.is_on_duty = False
        os.close(self._pipe)
        _exit_code(self.group)


class Child:
    """A program whose output we read. It ends with us, and so does whatever it starts.

    It has a process group of its own, so Ctrl-C reaches only us, and we decide. If it `listens`, its standard
    input is what we `tell` it.
    """

    def __init__(self, command: Sequence[str], environment: Mapping[str, str], listens: bool = False) -> None:
        self.exit_code: int | None = None  # negative for a signal
        self._guard = Guard("kill -s KILL 0")
        self._pid = 0
        self._pipes: list[int] = []  # from its standard output and error
        self._input: int | None = None
        its_ends = []
        try:
            if listens:
                its, self._input = os.pipe()
                its_ends.append(its)
            for _ in range(2):
                ours, its = os.pipe()
                self._pipes.append(ours)
                its_ends.append(its)
            self._pid = _spawn(command, environment, self._guard.group, *[None, *its_ends][-3:])
        except BaseException:
            self.close()
            raise
        finally:
            for end in its_ends:
                os.close(end)
        self._open = list(self._pipes)

    def output(self, deadline: float = float("inf")) -> Iterator[list[bytes]]:
        """What has come on standard output and on standard error, which is nothing in a quiet spell.

        It ends with the program, even if something that it started still holds the pipes, or at the deadline.
        """
        while self.exit_code is None and perf_counter() < deadline:
            code = _exit_code(self._pid, os.WNOHANG if self._open else 0)
            ready = readable(self._open, _POLL_SECONDS if code is None else 0)
            chunks = {pipe: os.read(pipe, 1 << 20) for pipe in ready}
            self._open = [pipe for pipe in self._open if chunks.get(pipe) != b""]
            self.exit_code = code  # if it had ended, those reads have emptied the pipes
            yield [chunks.get(pipe, b"") for pipe in self._pipes]

    def tell(self, data: bytes) -> None:
        """If it has ended, `output` will show that."""
        rest = memoryview(data)
        try:
            while rest and self._input is not None:
                rest = rest[os.write(self._input, rest) :]
        except BrokenPipeError:
            pass

    def say_no_more(self) -> None:
        if self._input is not None:
            os.close(self._input)
            self._input = None

    def kill(self) -> None:
        """Another thread may call this."""
        self._guard.kill_group()

    def close(self) -> None:
        """Ends whatever of it still runs."""
        if not self._guard.is_on_duty:
            return
        self._guard.dismiss()
        self.say_no_more()
        for pipe in self._pipes:
            os.close(pipe)
        if self._pid and self.exit_code is None:
            self.exit_code = _exit_code(self._pid)
        clear_up_after(self._pid, self.exit_code or 0)


def clear_up_after(pid: int, exit_code: int) -> None:
    """Removes the file that LLVM's OpenMP, as in conda's IPOPT, leaves when its process is killed.

    If the file is still empty, it would end the next program that gets this process number with SIGBUS.
    """
    try:
        if exit_code < 0:
            os.remove(f"/dev/shm/__KMP_REGISTERED_LIB_{pid}_{os.getuid()}")
    except OSError:
        pass


def readable(pipes: Sequence[int], seconds: float) -> list[int]:
    """Those with something to read, or at their end. Waits that long at most for one."""
    import select

    waiter = select.poll()
    for pipe in pipes:
        waiter.register(pipe, select.POLLIN)
    return [pipe for pipe, _ in waiter.poll(1000 * seconds)]


def terminate_main_thread() -> None:
    """Sends it SIGTERM, which also ends any call that it is waiting in."""
    import threading

    signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGTERM)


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


def _c_library() -> Any:
    return None if sys.platform == "win32" else load_library(None)


def flush_c_streams() -> None:
    if library := _c_library():
        library.fflush(None)


def keep_freed_pages() -> None:
    """Spares a process that ends soon the page faults of a large model, which take a tenth of its time.

    Each round of presolve frees its arrays and makes new ones. glibc hands those back to the system and gets
    them again page by page. Only a command may change that: a library must leave its host's allocator alone.
    """
    library = _c_library()
    if hasattr(library, "gnu_get_libc_version"):
        library.mallopt(_MMAP_MAX, 0)
        library.mallopt(_TRIM_THRESHOLD, -1)
