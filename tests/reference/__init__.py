"""A slow, plain second implementation of .nl and .sol files, by which the tests judge nlpresolve.

Nothing in this package may import nlpresolve: a mistake shared by both sides would go unseen.
"""

from .algebra import (
    Expr,
    acos,
    acosh,
    asin,
    asinh,
    atan,
    atan2,
    atanh,
    cos,
    cosh,
    exp,
    log,
    log10,
    op,
    sin,
    sinh,
    sqrt,
    tan,
    tanh,
    total,
)
from .answer import Answer, read_answer
from .asl import AslValues, asl_available, asl_evaluate
from .builder import Builder
from .kkt import Residuals, residuals
from .model import Model
from .random_dags import random_expressions
from .random_nlps import random_model
from .reader import read_model
from .writer import Layout

__all__ = [
    "Answer",
    "AslValues",
    "Builder",
    "Expr",
    "Layout",
    "Model",
    "Residuals",
    "acos",
    "acosh",
    "asin",
    "asinh",
    "asl_available",
    "asl_evaluate",
    "atan",
    "atan2",
    "atanh",
    "cos",
    "cosh",
    "exp",
    "log",
    "log10",
    "op",
    "random_expressions",
    "random_model",
    "read_answer",
    "read_model",
    "residuals",
    "sin",
    "sinh",
    "sqrt",
    "tan",
    "tanh",
    "total",
]
