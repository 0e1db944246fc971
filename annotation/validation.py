"""What an API route was sent, once a serializer has passed it."""

from typing import Any

from rest_framework.serializers import BaseSerializer


def validated(serializer: BaseSerializer) -> dict[str, Any]:
    """Raises what the API answers with a 400."""
    serializer.is_valid(raise_exception=True)
    return dict(serializer.validated_data)
