from django.apps import AppConfig
from django.utils.module_loading import autodiscover_modules


class JobsConfig(AppConfig):
    name = "annotation.base.jobs"

    def ready(self) -> None:
        # Apps define their kinds of job in tasks.py.
        autodiscover_modules("tasks")
