"""A site with one of everything, and markup wherever people can put text."""

import json
from dataclasses import replace
from datetime import timedelta
from itertools import count, islice

from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone

from annotation.base.jobs.models import Job
from annotation.core.accounts.models import digest_of
from tests.journals.invented import LATINDEX
from tests.segmenters.variants import register_blind
from tests.training.rules.journal import AUTOMATON, add_automaton
from tests.web.projects import add_references, labelled
from training.apps.datasets.services import create_dataset
from training.apps.evaluations import services as evaluations
from training.apps.evaluations.comparing import start_comparison
from training.apps.registry.deployments import promote
from training.apps.registry.models import Version
from training.apps.runs import services as runs
from training.corpus.splits import Split, split_of

#: Unescaped, it makes an element or an attribute named `x-planted`. File names hold no slash.
IN_A_NAME = "' x-planted \" x-planted ><x-planted>"
MARKUP = f"</title></textarea></script>{IN_A_NAME}"
SCRIPT_URL = "javascript:planted()"
GUIDELINES = f"{MARKUP}\n\n[a]({SCRIPT_URL}) ![b]({SCRIPT_URL}) <{SCRIPT_URL}> [c](/ '{MARKUP}')"


def reference(number, journal="Huellas del Sur"):
    author, title = f"Vega {IN_A_NAME}, J", f"Riego {number} {MARKUP}"
    text = f"{author}. (2016). {title}. {journal}, 77. {SCRIPT_URL}"
    fields = {"year": "2016", "container_title": journal, "volume": "77", "url": SCRIPT_URL}
    return replace(labelled(text, author=author, title=title, **fields), style=IN_A_NAME)


def furnish(team, admin, api, run_jobs):
    """The values for every parameter of a route. Only the jobs that are made here are run."""
    User.objects.update(first_name=MARKUP, last_name=MARKUP)
    User.objects.filter(pk=team.beto.user.pk).update(username="josé", email="")
    team.project.memberships.create(user=admin, role="manager")

    def post(path, encoding="json", **body):
        response = api.post(f"/api/v1/{path}", body, format=encoding)
        assert response.status_code < 300, response.content
        return response.json()

    values = _project(team, admin, post) | _files(team, post, run_jobs)
    values |= _models(team.project, admin, run_jobs)
    values["automaton_id"] = add_automaton(team, AUTOMATON.replace('"),"', '"<x-planted>"'), MARKUP)
    problem = dict.fromkeys(("source", "place", "cause", "text"), MARKUP)
    Job.objects.filter(pk=values["job_id"]).update(
        status="failed", error=MARKUP, problems=[problem], problem_count=1
    )
    values |= add_webhook(team.project)
    accept = f"projects/{team.project.pk}/references/accept-confident"
    values["acceptance_id"] = post(accept, confidence=1)["id"]
    return values | {"token_id": post("tokens", name=MARKUP)["id"], "pk": team.beto.user.pk}


def add_webhook(project):
    """With one failed delivery, and wanting no events, so that nothing is ever due to be sent."""
    webhook = project.webhooks.create(url=f"https://ojs.invalid/{IN_A_NAME}", events=[])
    tried = {"at": timezone.now().isoformat(), "seconds": 1, "status": None, "error": MARKUP}
    delivery = webhook.deliveries.create(
        type="document.failed", data={"name": MARKUP}, state="failed", failures=1, tries=[tried]
    )
    return {"webhook_id": webhook.pk, "delivery_id": delivery.pk}


def _project(team, admin, post):
    project = team.project
    post("projects", name=MARKUP)
    team.configure(name=MARKUP, guidelines=GUIDELINES, double_share=100)
    listed = [reference(0), reference(1), reference(2, "Cuadernos de Hidrología Andina")]
    double, *entries = add_references(project, [*listed, reference(3, MARKUP)], name=MARKUP)
    project.entries.exclude(pk=double.pk).update(is_double=False)
    team.ana.save(double, "accept", comment=MARKUP)
    team.beto.save(double, "accept", comment=MARKUP, spans=[])
    team.beto.save(entries[0], "accept", comment=MARKUP)
    tomorrow = timezone.now() + timedelta(1)
    invitation = project.invitations.create(
        digest=digest_of("open"), created_by=admin, expires_at=tomorrow
    )
    return {
        "project_id": project.pk,
        "reference_id": entries[0].pk,
        "version": team.marta.open(entries[0])["version"],
        "document_id": double.document_id,
        "part_number": 1,
        "member_id": project.memberships.get(user=team.beto.user).pk,
        "invitation_id": invitation.pk,
        "secret": "open",
    }


def _files(team, post, run_jobs):
    def upload(path, text, suffix, **body):
        file = SimpleUploadedFile(f"{IN_A_NAME}.{suffix}", text.encode())
        return post(path, "multipart", file=file, **body)

    project = f"projects/{team.project.pk}"
    journals = LATINDEX.replace("Huellas del Sur", "Huellas del Sur <x-planted>")
    catalogue = upload("catalogues", journals, "csv", name=MARKUP)
    document = upload(f"{project}/documents", reference(4).text, "txt")
    batch = upload("batches", reference(5).text, "txt")
    run_jobs()
    post(f"{project}/journals/links", catalogue_id=catalogue["id"])
    post(f"{project}/works")
    run_jobs()
    double, first = team.project.entries.order_by("place")[:2]
    post(f"{project}/works/{first.membership.work_id}/join", work_id=double.membership.work_id)
    twins = [first.record | {"DOI": f"10.1000/{n}{IN_A_NAME}", "volume": n} for n in "12"]
    records = upload(f"{project}/works/catalogues", json.dumps(twins), "json")
    run_jobs()
    post(f"{project}/works/matches")
    run_jobs()
    return {
        "records_id": records["id"],
        "work_id": first.membership.work_id,
        "catalogue_id": catalogue["id"],
        "job_id": document["job_id"],
        "batch_id": batch["id"],
    }


def _models(project, admin, run_jobs):
    def some(split):
        return islice((each for each in map(reference, count()) if split_of(each) == split), 2)

    dataset = create_dataset(MARKUP, [*some(Split.TRAIN), *some(Split.TEST)], project=project)
    version, other = register_blind(project), register_blind(project, "page")
    Version.objects.filter(project=project).update(name=MARKUP, created_by=admin)
    promote(project, other, admin)
    evaluations.request(version, dataset)
    comparison = start_comparison(project, version, dataset, admin)
    run_jobs()
    run, _ = runs.start_comparison(["crf", "bilstm"], [dataset], project=project, name=MARKUP)
    return {
        "dataset_id": dataset.pk,
        "version_id": version.pk,
        "evaluation_id": evaluations.find(version, dataset).pk,
        "comparison_id": comparison.pk,
        "run_id": run.pk,
        "group": run.group,
    }
