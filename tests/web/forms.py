"""A page's forms, as a browser would send them."""

from urllib.parse import urljoin

from django.test import Client
from lxml import html


def browser_for(user=None):
    """A client that is held to the CSRF check."""
    client = Client(enforce_csrf_checks=True)
    if user:
        client.force_login(user)
    return client


def forms_in(response):
    """The address and the fields of each form that posts, once for each of its buttons."""
    here = response.request["PATH_INFO"]
    page = html.fromstring(response.text)
    for form in page.xpath("//form[@method='post']"):
        fields = {}
        for name, value in form.form_values():
            fields.setdefault(name, []).append(value)
        buttons = form.xpath(".//button[not(@type='button' or @hidden or @formmethod)]")
        for button in buttons or [{}]:
            pressed = {button.get("name"): [button.get("value", "")]} if button.get("name") else {}
            action = button.get("formaction") or form.get("action") or ""
            yield urljoin(here, action), fields | pressed


def form_at(client, url, action=None):
    """The fields of the page's form that posts to `action`, or else to the page itself."""
    return next(fields for to, fields in forms_in(client.get(url)) if to == (action or url))
