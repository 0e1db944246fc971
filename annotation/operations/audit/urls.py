from django.urls import path

from annotation.operations.audit import views

app_name = "audit"

urlpatterns = [path("operations/audit", views.event_list, name="events")]
api_routes = [path("audit", views.Events.as_view(), name="audit")]
