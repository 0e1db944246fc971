from tests.journals.conftest import site

__all__ = ["site"]
