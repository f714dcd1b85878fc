from .._model.arrays import Floats, Ints

def find_combinations(
    indptr: Ints, col: Ints, value: Floats, n_cols: int, noise: float, work: float
) -> tuple[tuple[Ints, Ints, Floats], bool]: ...
