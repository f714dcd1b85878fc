"""Why a variable stays in the reduced model."""

from enum import IntEnum


class Kept(IntEnum):
    """Maps store these numbers."""

    NO_REASON = 0

    # It is protected.
    INTEGER = 1
    SUFFIX = 2
    COMPLEMENTARITY = 3
    OPAQUE = 4
    ON_REQUEST = 5
    START = 6
    NEAR_CONFLICT = 7
    WHOLE_MODEL = 8
    REWRITE = 9

    # Its pivot was turned down.
    TINY_PIVOT = 10
    DOMAIN = 11
    GROWTH = 12
    TOO_LARGE = 13
    FILL = 14
    BOUND_ROW = 15
    FAR_FROM_START = 16
    HIDDEN_GRADIENT = 17
