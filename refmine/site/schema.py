"""Adds to the OpenAPI schema what no view should have to list: errors, summaries and order."""

import re
from typing import Any

_ERROR = {
    "type": "object",
    "properties": {
        "detail": {"type": "string"},
        "errors": {"type": "object", "description": "What is wrong with each invalid field."},
    },
    "required": ["detail"],
}
_ANY_ROUTE = {
    "400": "The request is malformed, or a value is invalid.",
    "401": "The token is missing, wrong or revoked.",
    "403": "The user may not do this.",
    "404": "There is no such thing, or it is someone else's.",
    "503": "The model cannot be loaded.",
}
_WITH_BODY = {"413": "The request is over a limit.", "415": "The body's type is not accepted."}


def add_errors(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    result["components"]["schemas"]["Error"] = _ERROR
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
    for operations in result["paths"].values():
        for operation in operations.values():
            errors = _ANY_ROUTE | (_WITH_BODY if "requestBody" in operation else {})
            for status, description in errors.items():
                response = operation["responses"].setdefault(status, {"description": description})
                response.setdefault("content", content)
    return result


def add_summaries(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    for operations in result["paths"].values():
        for operation in operations.values():
            sentence = re.split(r"\.(?:\s|$)", operation.get("description", ""), maxsplit=1)[0]
            operation.setdefault("summary", " ".join(sentence.replace("`", "").split()))
    return result


def put_in_order(result: dict[str, Any], **_: Any) -> dict[str, Any]:
    """By the tags of the settings, which follow the work. Any other tag comes after them."""
    ranks = {tag["name"]: rank for rank, tag in enumerate(result["tags"])}

    def rank(path: str) -> int:
        tags = (each["tags"][0] for each in result["paths"][path].values())
        return min(ranks.get(tag, len(ranks)) for tag in tags)

    result["paths"] = {path: result["paths"][path] for path in sorted(result["paths"], key=rank)}
    return result
