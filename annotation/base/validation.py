"""What an API route was sent, once a serializer has passed it."""

from collections.abc import Callable
from functools import cache
from typing import Any

from rest_framework.serializers import BaseSerializer, ValidationError

#: The largest number that the databases take.
MAX_ID = 2**63 - 1


def validated(serializer: BaseSerializer) -> dict[str, Any]:
    """Raises what the API answers with a 400."""
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)


def validated_quickly(kind: Callable[..., BaseSerializer], data: Any) -> dict[str, Any]:
    """For a serializer that needs no context. Building one costs more than checking a save."""
    try:
        return dict(_shared(kind).run_validation(data))
    except ValidationError:
        # A field words some of its errors once, so in the language of whoever met them first.
        return validated(kind(data=data))


@cache
def _shared(kind: Callable[..., BaseSerializer]) -> BaseSerializer:
    return kind()
