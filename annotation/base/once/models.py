from django.db import models


class Receipt(models.Model):
    """A form that is being acted on, or was."""

    #: A digest of all that was sent.
    digest = models.CharField(max_length=64, primary_key=True)
    #: A digest of the one showing of a page that the form was on.
    page = models.CharField(max_length=64, db_index=True)
    #: Blank until there is one. It may hold a secret, so only the same form can decrypt it.
    reply = models.TextField(blank=True)
    updated_at = models.DateTimeField(auto_now=True, db_index=True)

    def __str__(self) -> str:
        return self.digest
