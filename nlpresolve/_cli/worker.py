"""The program that `compare` and `batch` start for each worker process."""

import signal

from .._studies.serve import serve
from . import console

if __name__ == "__main__":
    signal.signal(signal.SIGTERM, signal.SIG_DFL)  # even if the study ignores it
    console.run(serve)
