from django.apps import AppConfig


class EvaluationsConfig(AppConfig):
    name = "training.apps.evaluations"
    #: Its tables and migrations were released under this label.
    label = "dashboards"

    def ready(self) -> None:
        from training.apps.evaluations import (  # noqa: F401
            comparing,
            first_comparison,
            own_references,
            services,
        )
