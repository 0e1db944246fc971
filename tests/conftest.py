from hypothesis import settings

from refmine.site.translations import compile_all

pytest_plugins = [
    "tests.web.people",
    "tests.web.processes",
    "tests.web.browser",
    "tests.web.receiver",
]

settings.register_profile("seeded", derandomize=True, max_examples=60, deadline=None, database=None)
settings.load_profile("seeded")

compile_all()

# They go first, so that no worker is left alone with a slow file at the end.
_SLOWEST = ("deployment", "test_installation.py", "releases", "training", "site", "editor", "cli")


def pytest_collection_modifyitems(config, items):
    items.sort(key=lambda item: item.path.relative_to(config.rootpath).parts[1] not in _SLOWEST)
