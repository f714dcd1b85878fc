"""The reference material (the paper's models, the corpus, the cases), read in place through one setting."""

import os
from pathlib import Path

SETTING = "NLPRESOLVE_SHARED"
SHARED = Path(os.environ.get(SETTING) or Path(__file__).resolve().parents[2] / "shared")
MISSING = f"the reference material is not at {SHARED}; set {SETTING} to its folder"


def has_shared() -> bool:
    return (SHARED / "paper" / "published.json").is_file()
