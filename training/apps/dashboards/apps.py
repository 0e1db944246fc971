from django.apps import AppConfig


class DashboardsConfig(AppConfig):
    name = "training.apps.dashboards"
    label = "dashboard_pages"

    def ready(self) -> None:
        from training.apps.dashboards import receivers  # noqa: F401
