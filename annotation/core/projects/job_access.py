"""Who may see and control a job.

A project's jobs are for its managers and for the member who started them. Any other job is for
whoever started it. Site admins have them all.
"""

from typing import Any
from uuid import UUID

from django.contrib.auth.models import User
from django.db.models import Q, QuerySet

from annotation.base.jobs.models import Job
from annotation.core.accounts.limits import is_site_admin, only_project
from annotation.core.projects.access import Access, not_found, visible_projects
from annotation.core.projects.models import PROJECT_SCOPE, Role


def visible_jobs(user: User) -> QuerySet[Job]:
    if is_site_admin(user):
        return Job.objects.all()
    projects = list(visible_projects(user).only("pk"))
    managed = [project.scope for project in projects if project.role == Role.MANAGER]
    is_open = Q(scope__in=[project.scope for project in projects])
    if only_project(user) is None:
        is_open |= ~Q(scope__startswith=PROJECT_SCOPE)
    return Job.objects.filter(Q(scope__in=managed) | Q(is_open, created_by=user))


def project_jobs(access: Access) -> QuerySet[Job]:
    jobs = Job.objects.filter(scope=access.project.scope)
    return jobs if access.can_manage else jobs.filter(created_by=access.user)


def get_job(user: Any, job_id: UUID) -> Job:
    if job := visible_jobs(user).filter(pk=job_id).first():
        return job
    raise not_found()


def project_id_of(job: Job) -> int | None:
    number = job.scope.removeprefix(PROJECT_SCOPE)
    return int(number) if number != job.scope else None
