from uuid import UUID

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST, require_safe

from annotation.base.forms import refusals
from annotation.base.jobs import services
from annotation.core.projects.job_access import get_job, project_id_of


@require_safe
def job_page(request: HttpRequest, job_id: UUID) -> HttpResponse:
    job = get_job(request.user, job_id)
    if "HX-Request" not in request.headers:
        documents = job.documents.filter(is_deleted=False).order_by("pk")[:3]
        context = {"job": job, "project_id": project_id_of(job), "documents": list(documents)}
        return render(request, "jobs/job.html", context)
    # Reload the page that polls for the job, so that it shows the result.
    response = render(request, "jobs/progress.html", {"job": job})
    if not job.is_active:
        response["HX-Refresh"] = "true"
    return response


@require_POST
def cancel(request: HttpRequest, job_id: UUID) -> HttpResponse:
    with refusals(request):
        services.cancel_on_request(get_job(request.user, job_id))
    return redirect("jobs:job", job_id)


@require_POST
def retry(request: HttpRequest, job_id: UUID) -> HttpResponse:
    services.retry(get_job(request.user, job_id))
    return redirect("jobs:job", job_id)
