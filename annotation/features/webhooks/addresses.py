"""Where a webhook may point. Nothing here connects."""

from collections.abc import Collection
from functools import partial
from urllib.parse import urlsplit

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from annotation.features.webhooks.models import AllowedHosts
from refmine.net.errors import WebError
from refmine.net.fetching import target_of
from refmine.net.guard import Guard, any_addresses, public_addresses


def guard_for(url: str, allowed: Collection[str], resolve: Guard = any_addresses) -> Guard:
    """Public addresses alone, unless the host is allowed on every port or on this one."""
    target = target_of(url)
    is_allowed = _written(target.host) in allowed or _written(target.host, target.port) in allowed
    return resolve if is_allowed else partial(public_addresses, resolve=resolve)


def validate_url(url: str) -> None:
    """To say at once what each delivery would. They are guarded anew, for a name can be moved."""
    try:
        host = target_of(url).host
    except WebError:
        raise ValidationError(_("Enter an http or https address, with no password.")) from None
    try:
        addresses = any_addresses(host)
    except WebError:
        return  # The receiver may not have been set up yet.
    try:
        guard_for(url, AllowedHosts.current().hosts, lambda _host: addresses)(host)
    except WebError:
        raise ValidationError(
            _("%(host)s is not a public address. A site admin can allow it."), params={"host": host}
        ) from None


def cleaned_host(text: str) -> str:
    """A host with or without a port, as `guard_for` compares it."""
    try:
        target = target_of(f"http://{text}")
    except WebError:
        target = None
    if target is None or target.path != "/" or "*" in text:
        raise ValidationError(
            _("“%(text)s” is not a host, such as ojs.intranet or 10.0.0.5:8080."),
            params={"text": text},
        )
    return _written(target.host, urlsplit(f"//{text}").port)


def _written(host: str, port: int | None = None) -> str:
    return (f"[{host}]" if ":" in host else host) + (f":{port}" if port else "")
