from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _


class Switch(models.Model):
    """The site's one row of GROBID settings. Until an admin saves it, the defaults hold."""

    is_open = models.BooleanField(
        _("Answer without a token"),
        default=False,
        help_text=_("Anyone who can reach this site can then have references parsed."),
    )
    requests_per_minute = models.PositiveIntegerField(
        _("Requests a minute from each address"),
        default=300,
        validators=[MinValueValidator(1), MaxValueValidator(10_000)],
        help_text=_("Further requests are told to wait and try again."),
    )

    def __str__(self) -> str:
        return "open" if self.is_open else "closed"

    @classmethod
    def current(cls) -> "Switch":
        return cls.objects.filter(pk=1).first() or cls(pk=1)
