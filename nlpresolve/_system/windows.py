"""Processes, programs and libraries on Windows. `posix.py` says what each name is for."""

import _thread
import _winapi
import ctypes
import msvcrt
import os
import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, suppress
from time import perf_counter, sleep
from typing import IO, Any, NoReturn

from .._errors import SolverError
from . import kernel32
from .process import POLL_SECONDS, Child

assert sys.platform == "win32"

STOPPING_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGBREAK)

_SUSPENDED = 0x4  # a flag of CreateProcess
_NO_ERROR_DIALOGUES = 0x1 | 0x2 | 0x8000  # for a missing disk, a crash and a missing file
_PIPE_BYTES = 1 << 20  # so that a large answer takes few looks
# A pipe cannot be waited for, so we look at it: soon at first, since most replies come soon.
_FIRST_PAUSE, _LONGEST_PAUSE = 0.0001, 0.002
_HANDLES = "NLPRESOLVE_HANDLES"  # tells a listening child its two pipes, and the event that interrupts it
# By exit code: an access violation, a full stack, an illegal instruction, abort, and Ctrl-C.
_SIGNALS = {
    0xC0000005: signal.SIGSEGV,
    0xC00000FD: signal.SIGSEGV,
    0xC000001D: signal.SIGILL,
    0xC0000409: signal.SIGABRT,
    0xC000013A: signal.SIGINT,
}
_EXTENSIONS = (".exe", ".bat", ".cmd")  # those that run without a shell's help
_SCRIPT_BYTES = 4096
_C_LIBRARIES = ("ucrtbase", "msvcrt")  # Python's and MinGW's, each with streams of its own
# A dying solver may hold its files for a moment.
_GUARD = """
import sys
if not sys.stdin.read():
    import os, shutil, time
    for pause in (0, 0.1, 1, 5):
        if os.path.exists(sys.argv[1]):
            time.sleep(pause)
            shutil.rmtree(sys.argv[1], ignore_errors=True)
"""


def _console_for(program: str) -> int:
    """Each child of a notebook or a GUI would open a window. Python itself needs no console at all."""
    if program == bare_python():
        return subprocess.DETACHED_PROCESS
    return 0 if kernel32.has_console() else subprocess.CREATE_NO_WINDOW


class Guard:
    """Removes a `folder` if we are killed before `close`. It waits on a pipe from us."""

    def __init__(self, folder: str) -> None:
        try:
            self._process = subprocess.Popen(
                [bare_python(), "-I", "-S", "-c", _GUARD, folder],
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                cwd=sys.base_prefix,  # nobody can remove a folder in which a process runs
                creationflags=_console_for(bare_python()),
            )
        except OSError as error:
            raise SolverError(f"cannot run {bare_python()}: {error.strerror}") from None

    def close(self, is_needed: bool = False) -> None:
        if not is_needed:
            self._process.kill()
        self._process.communicate()


class Process(Child):
    """It runs in a job object. Only a console can send Ctrl-C, and only to all of its processes at once.

    So a program gets that together with us, and a process that `listens` gets an event from us instead.
    """

    def __init__(self, command: list[str], environment: Mapping[str, str], listens: bool = False) -> None:
        super().__init__()
        self._handles, self._event = ExitStack(), 0
        self._process: subprocess.Popen[bytes] | None = None
        environment = {variable(key): value for key, value in environment.items()}
        flags, inherited = _SUSPENDED | _console_for(command[0]), []
        try:
            with ExitStack() as its_ends:
                self._job = self._held(kernel32.new_job())
                out, errors = self._pipe_into(self.out, its_ends), self._pipe_into(self.errors, its_ends)
                if listens:
                    its_input, self._input = _pipe()
                    its_ends.callback(os.close, its_input)
                    self._event = self._held(kernel32.new_event())
                    inherited = [*map(msvcrt.get_osfhandle, (its_input, out)), self._event]
                    for handle in inherited:
                        os.set_handle_inheritable(handle, True)
                    environment[_HANDLES] = " ".join(map(str, inherited))
                    out, flags = errors, flags | subprocess.CREATE_NEW_PROCESS_GROUP
                self._process = subprocess.Popen(
                    command,
                    stdin=subprocess.DEVNULL,
                    stdout=out,
                    stderr=errors,
                    env=environment,
                    creationflags=flags,
                    startupinfo=subprocess.STARTUPINFO(lpAttributeList={"handle_list": inherited}),
                )
            kernel32.run_in_job(self._job, self._process._handle)  # type: ignore[attr-defined]
        except BaseException:
            self.close()
            raise

    def _held(self, handle: int) -> int:
        self._handles.callback(_winapi.CloseHandle, handle)
        return handle

    def _pipe_into(self, text: bytearray, its_ends: ExitStack) -> int:
        ours, its = _pipe()
        self._open[ours] = text
        its_ends.callback(os.close, its)
        return its

    def wait(self) -> None:
        wait_for([self])

    def interrupt(self) -> None:
        if self._event:
            kernel32.set_event(self._event)

    def close(self) -> None:
        process, self._process, self._event = self._process, None, 0
        if process:
            kernel32.end_job(self._job, 1)
            process.kill()  # in case it has not got into the job
            self._ended(process.wait())
        self._close_pipes()
        self._handles.close()

    def _ended(self, code: int | None) -> None:
        if self.exit_code is None and code is not None:
            self.exit_code = -_SIGNALS[code] if code in _SIGNALS else code

    def _has_news(self) -> bool:
        """Takes them in."""
        self._ended(self._process.poll() if self._process else None)  # first, so that we get its last words
        has_news = self.exit_code is not None
        for pipe, text in list(self._open.items()):
            try:
                size = _winapi.PeekNamedPipe(msvcrt.get_osfhandle(pipe))[0]
            except BrokenPipeError:
                del self._open[pipe]
                os.close(pipe)
                continue
            if size:
                text += os.read(pipe, int(size))
                has_news = True
        return has_news


def _pipe() -> tuple[int, int]:
    reading, writing = _winapi.CreatePipe(None, _PIPE_BYTES)
    return _descriptor(reading), _descriptor(writing)


def _descriptor(handle: int) -> int:
    os.set_handle_inheritable(handle, False)
    return msvcrt.open_osfhandle(handle, os.O_NOINHERIT)


def wait_for(processes: Sequence[Process], seconds: float = POLL_SECONDS) -> None:
    deadline, pause = perf_counter() + seconds, _FIRST_PAUSE
    while not sum(process._has_news() for process in processes) and perf_counter() < deadline:
        sleep(pause)
        pause = min(2 * pause, _LONGEST_PAUSE)


def bare_python() -> str:
    """That of a venv only starts this one, and would stay in its first folder meanwhile."""
    return getattr(sys, "_base_executable", sys.executable)


def pipes_to_parent() -> tuple[int, int]:
    """They are not its standard streams: each C library in a process has its own idea of those."""
    incoming, outgoing, event = map(int, os.environ.pop(_HANDLES).split())

    def pass_on_interrupts() -> None:
        while _winapi.WaitForSingleObject(event, _winapi.INFINITE) == _winapi.WAIT_OBJECT_0:
            _thread.interrupt_main()

    _thread.start_new_thread(pass_on_interrupts, ())
    kernel32.set_error_mode(_NO_ERROR_DIALOGUES)  # one would wait for a click
    return _descriptor(incoming), _descriptor(outgoing)


def replace_process(command: Sequence[str], environment: Mapping[str, str]) -> NoReturn:
    """Windows's exec would let our caller go on at once."""
    sys.exit(subprocess.call(command, env=environment))


def signal_self(number: int) -> None:
    _thread.interrupt_main(signal.Signals(number))


def variable(name: str) -> str:
    return name.upper()


def program_files(stem: str) -> list[str]:
    has_extension = stem.lower().endswith(_EXTENSIONS)
    return list(filter(os.path.isfile, [stem] if has_extension else [stem + end for end in _EXTENSIONS]))


def program_name(path: str) -> str:
    name = os.path.basename(path).lower()
    return os.path.splitext(name)[0] if name.endswith(_EXTENSIONS) else name


def script_in(path: str) -> bytes:
    """That of an .exe from pip is at its end, as a ZIP file after a #! line."""
    with suppress(OSError), open(path, "rb") as file:
        if not path.lower().endswith(".exe"):
            return file.read(_SCRIPT_BYTES)
        file.seek(max(os.path.getsize(path) - _SCRIPT_BYTES, 0))
        script = file.read().partition(b"#!")[2]
        return script if b"__main__.py" in script else b""
    return b""


def linked_libraries(program: str, seconds: float) -> list[str]:
    """Those that it names and that lie beside it, where Windows looks first."""
    folder = os.path.dirname(program)
    with suppress(OSError), open(program, "rb") as file:
        content, names = file.read(), [name for name in os.listdir(folder) if name.lower().endswith(".dll")]
        return [os.path.join(folder, name) for name in names if b"\0%b\0" % for_c(name) in content]
    return []


def is_locked_by_another(file: IO[bytes]) -> bool:
    return kernel32.is_locked(msvcrt.get_osfhandle(file.fileno()))


def usable_cores() -> int:
    return os.cpu_count() or 1


def for_c(text: str) -> bytes:
    return text.encode("mbcs", "replace")


def path_for_c(path: str) -> str:
    return path if path.isascii() else kernel32.short_path(path)


def load_library(path: str, with_function: str = "") -> Any:
    """What it needs is sought beside it and on the PATH, as a solver would."""
    library = ctypes.CDLL(os.path.abspath(path), winmode=0x8)  # LOAD_WITH_ALTERED_SEARCH_PATH
    if not with_function or hasattr(library, with_function):
        return library
    return next((each for each in kernel32.loaded_libraries() if hasattr(each, with_function)), library)


def flush_c_streams() -> None:
    for name in _C_LIBRARIES:
        ctypes.CDLL(name).fflush(None)


def keep_freed_pages() -> None:
    """Windows's heap has no such setting."""


def release_kept_pages() -> None:
    """None are kept."""
