"""Every call that differs between operating systems. The rest of the package uses only these names.

The module for another system must have the same ones. None makes a call on import, so the package loads
anywhere, and reducing, postsolve and the check work without them.
"""

from .posix import *  # noqa: F403
