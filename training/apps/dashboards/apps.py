from django.apps import AppConfig


class DashboardsConfig(AppConfig):
    name = "training.apps.dashboards"
    label = "dashboard_pages"
