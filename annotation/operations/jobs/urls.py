from django.urls import path

from annotation.operations.jobs import api, views

app_name = "jobs"

urlpatterns = [
    path("jobs/<uuid:job_id>", views.job_page, name="job"),
    path("jobs/<uuid:job_id>/cancel", views.cancel, name="cancel"),
    path("jobs/<uuid:job_id>/retry", views.retry, name="retry"),
]

api_routes = [
    path("jobs", api.Jobs.as_view(), name="jobs"),
    path("jobs/<uuid:job_id>", api.JobDetail.as_view(), name="job"),
    path("jobs/<uuid:job_id>/cancel", api.Cancel.as_view(), name="job-cancel"),
    path("jobs/<uuid:job_id>/retry", api.Retry.as_view(), name="job-retry"),
]
