from refmine.errors import RefmineError


class WebError(RefmineError):
    """A service or a page gave no usable answer. That is no evidence either way."""
