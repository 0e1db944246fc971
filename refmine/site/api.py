"""What every API route shares: how JSON is read, lists are paged and errors are worded."""

from collections.abc import Iterator
from typing import Any

from django.core.exceptions import ValidationError as DjangoValidationError
from django.utils.translation import gettext as _
from rest_framework import exceptions, metadata, pagination, parsers, renderers, serializers, views
from rest_framework.response import Response

from annotation.base.pacing import TooManyDownloadsError
from frontend.causes import translated
from refmine.errors import ModelError, RefmineError


class JsonParser(parsers.JSONParser):
    def parse(self, *args: Any, **kwargs: Any) -> Any:
        try:
            return super().parse(*args, **kwargs)
        except RecursionError as error:
            raise exceptions.ParseError(_("The JSON is nested too deeply.")) from error


class _AsciiRenderer(renderers.JSONRenderer):
    ensure_ascii = True


class JsonRenderer(renderers.JSONRenderer):
    def render(self, *args: Any, **kwargs: Any) -> bytes:
        try:
            return super().render(*args, **kwargs)
        except UnicodeEncodeError:
            # An error may quote a lone surrogate, which JSON can hold only as an escape.
            return _AsciiRenderer().render(*args, **kwargs)


class Pagination(pagination.PageNumberPagination):
    page_size = 50
    page_size_query_param = "page_size"
    max_page_size = 500


class Metadata(metadata.SimpleMetadata):
    """OPTIONS leaves bodies to the schema: DRF's own account fails on a route that takes none."""

    def determine_actions(self, request: Any, view: Any) -> dict[str, Any]:
        return {}


def handle_exception(error: Exception, context: dict[str, Any]) -> Response | None:
    """Every error has a `detail` for people; invalid fields are also listed under `errors`."""
    if isinstance(error, TooManyDownloadsError):
        return Response({"detail": str(error)}, 429, headers={"Retry-After": "30"})
    if isinstance(error, RefmineError):
        views.set_rollback()
        return Response(
            {"detail": translated(str(error))}, 503 if isinstance(error, ModelError) else 400
        )
    if isinstance(error, DjangoValidationError):
        error = exceptions.ValidationError(serializers.as_serializer_error(error))
    response = views.exception_handler(error, context)
    if response is not None and isinstance(error, exceptions.ValidationError):
        errors = serializers.as_serializer_error(error)
        response.data = {"detail": next(_sentences(errors), ""), "errors": errors}
    return response


def describe_limits(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """Add to the OpenAPI schema that any route may be over the rate limit."""
    for operations in result["paths"].values():
        for operation in operations.values():
            refusal = operation["responses"]["401"] | {"description": "Too many requests."}
            refusal["headers"] = {"Retry-After": {"schema": {"type": "integer"}}}
            operation["responses"].setdefault("429", refusal)
    return result


def _sentences(errors: Any, path: tuple[str, ...] = ()) -> Iterator[str]:
    if isinstance(errors, dict):
        for name, inner in errors.items():
            yield from _sentences(inner, path if name == "non_field_errors" else (*path, str(name)))
    elif isinstance(errors, list):
        for inner in errors:
            yield from _sentences(inner, path)
    else:
        yield f"{'.'.join(path)}: {errors}" if path else str(errors)
