"""Feeds damaged files to the three parsers, and what they accept to presolve, the writer and postsolve.

    python -m benchmarks.fuzz [nl] [sol] [map] [--first SEED] [--count N]

Run it on a bounds-checked build (NLPRESOLVE_CHECKED=1). The exit code is 1 if anything but NlpresolveError
came out. Each kind of fault is shown once, and its files are kept.
"""

import argparse
import faulthandler
import resource
import shutil
import sys
import tempfile
import traceback
from collections import Counter
from pathlib import Path

from tests.formats.fuzzing import TARGETS, trial

MOST_MEMORY = 3 << 30
MOST_SECONDS = 60  # for one trial


def fuzz(target: str, seeds: range, folder: Path) -> int:
    """Returns the number of trials with a fault."""
    accepted, faults = 0, Counter[tuple[type, str, int | None]]()
    work = folder / "trial"
    work.mkdir(exist_ok=True)
    for seed in seeds:
        faulthandler.dump_traceback_later(MOST_SECONDS, exit=True)
        try:
            accepted += trial(target, seed, work)
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            kind = (type(error), frame.filename, frame.lineno)
            faults[kind] += 1
            if faults[kind] == 1:
                traceback.print_exception(error, limit=-4, chain=False)
                shutil.copytree(work, folder / f"{target}-{seed}")
    faulthandler.cancel_dump_traceback_later()
    print(f"{target}: {len(seeds)} trials, {accepted} accepted, {faults.total()} faults")
    return faults.total()


def main() -> int:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("targets", nargs="*", metavar="nl|sol|map", help="default: all three")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--count", type=int, default=20_000, help="trials for each target")
    arguments = parser.parse_args()
    if set(arguments.targets) - set(TARGETS):
        parser.error(f"the targets are {', '.join(TARGETS)}")
    faulthandler.enable()
    if sys.platform == "linux" and resource.getrlimit(resource.RLIMIT_AS)[0] == resource.RLIM_INFINITY:
        resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    folder = Path(tempfile.mkdtemp(prefix="nlpresolve-fuzz-"))
    print(f"files are in {folder}; after a crash, its cause is in 'trial' there", flush=True)
    seeds = range(arguments.first, arguments.first + arguments.count)
    if sum(fuzz(target, seeds, folder) for target in arguments.targets or TARGETS):
        return 1
    shutil.rmtree(folder)
    return 0


if __name__ == "__main__":
    sys.exit(main())
