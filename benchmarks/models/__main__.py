"""Write one of the benchmark models as .nl, .col and .row files."""

import argparse
from pathlib import Path

from . import MODELS, export


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.models", description=__doc__)
    parser.add_argument("name", choices=MODELS)
    parser.add_argument("size", help="a positive integer, 'small' or 'large'")
    parser.add_argument("output", type=Path, metavar="OUT.nl")
    arguments = parser.parse_args()
    spec = MODELS[arguments.name]
    size = str({"small": spec.small, "large": spec.large}.get(arguments.size, arguments.size))
    if not size.isdecimal() or int(size) < 1:
        parser.error(f"size must be a positive integer, 'small' or 'large', not {size!r}")
    export(arguments.name, int(size), arguments.output)


if __name__ == "__main__":
    main()
