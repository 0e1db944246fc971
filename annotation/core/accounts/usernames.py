"""No two people get names that differ only in case."""

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.db import connection

# Any number will do, so long as every process has the same.
_LOCK = 0x6E616D65


def is_taken(name: str, other_than: User | None = None) -> bool:
    others = User.objects.exclude(pk=other_than.pk) if other_than else User.objects.all()
    # Not `iexact`, which on SQLite tells É from é.
    return name.casefold() in map(str.casefold, others.values_list("username", flat=True))


def require_free(name: str, owner: User | None = None) -> None:
    """Call it in the transaction that takes the name, which stays free until that ends."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(%s)", [_LOCK])
    # Anyone may keep their name, for a site may already have both Ana and ana.
    is_kept = owner and User.objects.filter(pk=owner.pk, username=name).exists()
    if not is_kept and is_taken(name, other_than=owner):
        taken = User._meta.get_field("username").error_messages["unique"]
        raise ValidationError({"username": taken})
