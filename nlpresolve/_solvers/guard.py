"""Clean-up that happens even if this process is killed without warning, as clients do at a time limit."""

import contextlib
import os
import signal
import subprocess
from collections.abc import Iterator

from .._errors import SolverError
from .._formats.files import scratch_folder


class Guard:
    """A shell that leads a process group of its own, and runs `script` if we die before `dismiss`.

    It waits on a pipe from us, which the system closes however we end.
    """

    def __init__(self, script: str, *arguments: str) -> None:
        try:
            self._shell = subprocess.Popen(
                ["/bin/sh", "-c", f"read nothing; {script}", "nlpresolve-guard", *arguments],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                process_group=0,
            )
        except OSError as error:
            raise SolverError(f"cannot run /bin/sh: {error.strerror}") from None
        self.group = self._shell.pid

    def kill_group(self) -> None:
        if self._shell.returncode is None:  # or the number may be another group's by now
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self.group, signal.SIGKILL)

    def dismiss(self) -> None:
        self.kill_group()
        self._shell.communicate()


def group_guard() -> Guard:
    """Every process that joins its group ends with us, and so does whatever that starts."""
    return Guard("kill -s KILL 0")


def clear_up_after(process: subprocess.Popen[bytes]) -> None:
    """Removes the file that LLVM's OpenMP, as in conda's IPOPT, leaves when its process is killed.

    If the file is still empty, it would end the next program that gets this process number with SIGBUS.
    """
    if process.returncode < 0:
        with contextlib.suppress(OSError):
            os.remove(f"/dev/shm/__KMP_REGISTERED_LIB_{process.pid}_{os.getuid()}")


@contextlib.contextmanager
def guarded_folder(keep: bool) -> Iterator[str]:
    """A temporary folder. The guard tries twice, since a dying solver may still add a file."""
    with contextlib.ExitStack() as after_removal, scratch_folder(keep) as folder:
        if not keep:
            remove = 'command -p rm -rf -- "$1"'
            after_removal.callback(Guard(f"{remove} || (command -p sleep 1; {remove})", folder).dismiss)
        yield folder
