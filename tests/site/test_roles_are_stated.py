"""No route, in any app, goes without a statement of who may use it.

Most are in route_table.py. Those that need models or catalogues are stated and walked beside the
fixtures that make them.
"""

import re
import uuid

from django.urls import resolve
from rest_framework.views import APIView

from tests.annotation.journals import test_access as journals
from tests.annotation.works import test_access as works
from tests.site.route_table import RULES
from tests.site.urlconf import routes
from tests.training.dashboards import test_access as dashboards
from tests.training.registry import test_roles as registry
from tests.training.rules import test_roles as rules

BY_ADDRESS = [
    ("/", registry.PAGES),
    ("/api/v1/", registry.API),
    ("/projects/1/rules", rules.PAGES),
    ("/api/v1/projects/1/rules", rules.API),
]
PLACEHOLDERS = {"<group>": str(uuid.UUID(int=1)), "<source>": "corpus"}


def stated():
    """Each route's name and method that some table has."""
    for table in (RULES, journals.NEEDS, works.NEEDS):
        yield from ((name, method.upper()) for name in table for method in table[name])
    yield from ((name, method.upper()) for name, method, *_ in dashboards.ROUTES)
    for prefix, table in BY_ADDRESS:
        for request in table:
            method, path = request.partition("?")[0].split(" ")
            path = re.sub(r"<\w+>", lambda name: PLACEHOLDERS.get(name[0], "1"), path)
            yield resolve(prefix + path).view_name, method


def api_methods(view):
    if not issubclass(getattr(view, "cls", object), APIView):
        return set()
    handled = getattr(view, "actions", None) or dir(view.cls)
    return set(handled) & set(view.cls.http_method_names) - {"head", "options"}


def test_every_route_has_its_roles_stated():
    assert {name for name, _, _ in routes()} == {name for name, _ in stated()}


def test_every_method_of_the_api_has_its_roles_stated():
    offered = {
        (name, method.upper())
        for name, _, pattern in routes()
        for method in api_methods(pattern.callback)
    }
    assert ("api:project", "PATCH") in offered
    assert offered - set(stated()) == set()
