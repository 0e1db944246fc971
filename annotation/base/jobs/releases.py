"""A worker of another release than the web server's would misread its jobs, so it takes none."""

from functools import cache
from importlib.metadata import version

from annotation.base.jobs.models import Release


@cache
def this_release() -> str:
    return version("refmine")


def site_release() -> str:
    """This process's own, until a web server has started."""
    return Release.objects.values_list("version", flat=True).first() or this_release()


def is_sites_release() -> bool:
    return site_release() == this_release()


def make_it_the_sites_release() -> None:
    if not Release.objects.filter(version=this_release()).exists():
        Release.objects.update_or_create(pk=1, defaults={"version": this_release()})
