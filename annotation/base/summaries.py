"""An operation's summary on the API page is the first sentence of its handler's docstring."""

from typing import Any

from drf_spectacular.utils import extend_schema, extend_schema_view


def summaries(**by_handler: str) -> Any:
    """For a view whose handlers share its docstring."""
    return extend_schema_view(
        **{handler: extend_schema(summary=summary) for handler, summary in by_handler.items()}
    )
