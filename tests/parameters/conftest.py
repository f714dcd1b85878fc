from tests.solving.conftest import saved, scratch

__all__ = ["saved", "scratch"]
