"""The program that `compare`, `batch` and `sweep` start for each worker process."""

from .._studies.serve import serve
from . import console


def main() -> None:
    console.run(serve)
