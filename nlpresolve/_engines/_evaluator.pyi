from .._model._calls import Calls

class Evaluator:
    function_seconds: float
    jacobian_seconds: float
    hessian_seconds: float
    def __init__(self, model: object, calls: Calls | None) -> None: ...
    def addresses(self) -> tuple[int, ...]: ...

def largest(values: memoryview[float]) -> float: ...
