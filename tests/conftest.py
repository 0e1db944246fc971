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
