from typing import Any

from django.urls import include, path

from annotation.features.webhooks import api, views

app_name = "webhooks"

_pages = [
    path("webhooks", views.webhook_list, name="list"),
    path("webhooks/<int:webhook_id>", views.webhook_page, name="webhook"),
    path("webhooks/<int:webhook_id>/act", views.act, name="act"),
    path("webhooks/<int:webhook_id>/replay/<int:delivery_id>", views.replay, name="replay"),
]
urlpatterns = [
    path("projects/<int:project_id>/settings/", include(_pages)),
    path("webhooks", views.allowed_hosts, name="hosts"),
]

_one = [
    path("secret", api.Secret.as_view(), name="webhook-secret"),
    path("test", api.SendTest.as_view(), name="webhook-test"),
    path("replay", api.ReplayUndelivered.as_view(), name="webhook-replay"),
    path("deliveries", api.Deliveries.as_view(), name="deliveries"),
    path("deliveries/<int:delivery_id>/replay", api.Replay.as_view(), name="delivery-replay"),
]
_api: list[Any] = [
    path("webhooks", api.Webhooks.as_view(), name="webhooks"),
    path("webhooks/<int:webhook_id>", api.WebhookDetail.as_view(), name="webhook"),
    path("webhooks/<int:webhook_id>/", include(_one)),
]
api_routes = [
    path("projects/<int:project_id>/", include(_api)),
    path("webhook-hosts", api.Hosts.as_view(), name="webhook-hosts"),
]
