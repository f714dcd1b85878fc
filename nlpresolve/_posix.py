"""Every call that only POSIX systems have. None is made on import, so the package loads anywhere.

Reducing, postsolve and the check work without them. Running a solver program does not.
"""

from __future__ import annotations

import contextlib
import os
import signal
import sys
from collections.abc import Iterator, Mapping, Sequence
from time import perf_counter
from typing import IO, TYPE_CHECKING, Any, NoReturn

from ._errors import SolverError

if TYPE_CHECKING:
    from subprocess import Popen

STOPPING_SIGNALS = tuple(
    getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)
)
SIGPIPE = 13  # on every system that has it

_POLL_SECONDS = 0.2  # how soon a process that has ended is noticed, if its children keep its output open
_TRIM_THRESHOLD, _MMAP_MAX = -1, -4  # settings of glibc's mallopt


def start_process(command: Sequence[str], group: int = 0, **streams: Any) -> Popen[bytes]:
    """Starts it in a process group, by default a new one. So Ctrl-C reaches only us, and we decide."""
    import subprocess  # reducing does without it

    if not hasattr(os, "killpg"):
        raise SolverError("running another program needs a POSIX system, such as Linux or macOS")
    return subprocess.Popen(command, process_group=group, **streams)


def replace_process(command: Sequence[str], environment: Mapping[str, str]) -> NoReturn:
    os.execve(command[0], list(command), environment)


class Guard:
    """Cleans up even if this process is killed without warning, as clients do at a time limit.

    It is a shell that leads a process group of its own, and runs `script` if we die before `dismiss`.
    It waits on a pipe from us, which the system closes however we end.
    """

    def __init__(self, script: str, *arguments: str) -> None:
        from subprocess import DEVNULL, PIPE

        command = ["/bin/sh", "-c", f"read nothing; {script}", "nlpresolve-guard", *arguments]
        try:
            self._shell = start_process(command, stdin=PIPE, stdout=DEVNULL, stderr=DEVNULL)
        except OSError as error:
            raise SolverError(f"cannot run /bin/sh: {error.strerror}") from None
        self.group = self._shell.pid

    @staticmethod
    def of_group() -> Guard:
        """Every process that joins its group ends with us, and so does whatever that starts."""
        return Guard("kill -s KILL 0")

    @staticmethod
    def of_folder(folder: str) -> Guard:
        """It tries twice to remove the folder, since a dying solver may still add a file."""
        remove = 'command -p rm -rf -- "$1"'
        return Guard(f"{remove} || (command -p sleep 1; {remove})", folder)

    def kill_group(self) -> None:
        if self._shell.returncode is None:  # or the number may be another group's by now
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self.group, signal.SIGKILL)

    def dismiss(self) -> None:
        self.kill_group()
        self._shell.communicate()


def clear_up_after(process: Popen[bytes]) -> None:
    """Removes the file that LLVM's OpenMP, as in conda's IPOPT, leaves when its process is killed.

    If the file is still empty, it would end the next program that gets this process number with SIGBUS.
    """
    if process.returncode < 0:
        with contextlib.suppress(OSError):
            os.remove(f"/dev/shm/__KMP_REGISTERED_LIB_{process.pid}_{os.getuid()}")


def is_readable(pipe: IO[bytes], seconds: float) -> bool:
    """Waits that long at most for something to read, or for the pipe's end."""
    import select

    waiter = select.poll()
    waiter.register(pipe, select.POLLIN)
    return bool(waiter.poll(1000 * seconds))


def output_of(process: Popen[bytes], deadline: float = float("inf")) -> Iterator[bytes]:
    """Ends with the process, even if something that it started still holds the pipe, or at the deadline."""
    assert process.stdout is not None
    while perf_counter() < deadline:
        has_ended = process.poll() is not None
        if is_readable(process.stdout, 0 if has_ended else _POLL_SECONDS):
            if not (chunk := os.read(process.stdout.fileno(), 1 << 20)):
                return
            yield chunk
        if has_ended:  # that read has emptied the pipe
            return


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


def _c_library() -> Any:
    import ctypes

    return None if sys.platform == "win32" else ctypes.CDLL(None)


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
