"""A worker that knows the tests' kinds of job."""

import sys
from importlib import import_module

from refmine.cli import main
from refmine.site.startup import start_django

if __name__ == "__main__":
    start_django()
    import_module("tests.annotation.jobs.sample_kinds")
    sys.argv[1:1] = ["manage", "worker"]
    main()
