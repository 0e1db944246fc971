"""Every form of the furnished site, filled in as a person would."""

from urllib.parse import urlsplit

from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.test import RequestFactory
from django.urls import resolve, reverse

from annotation.base.jobs.models import Job
from annotation.core.accounts.services import create_token, password_link
from annotation.core.projects.access import get_access
from annotation.core.references import bulk, bulk_jobs
from annotation.features.imports.services import import_file
from annotation.features.webhooks.services import allow_hosts
from tests.journals.invented import LATINDEX
from tests.segmenters.variants import blind_to, zipped
from tests.site.test_markup import OTHER_VALUES
from tests.site.urlconf import routes
from tests.training.gold import articles, make_dataset
from tests.training.rules.journal import AUTOMATON
from tests.web.forms import browser_for, forms_in
from tests.web.people import PASSWORD
from tests.web.projects import add_references, make_project

#: Routes that take a POST and write nothing here.
WITHOUT_EFFECT = {
    # They only compute an answer.
    *("parsing:paste", "parsing:export", "parsing:preview", "parsing:reshape"),
    *("rules:trial", "rules:score"),
    *("grobid:citation", "grobid:citation-list", "grobid:references"),
    # This site has no provider.
    "accounts:oidc-connect",
}
NEW_PASSWORD = dict.fromkeys(("new_password1", "new_password2"), "otro-buen-secreto-8")
BIBTEX = "@book{a, author={Vega, J.}, title={Lectura rural}, year=2019}"


def file(name, content):
    return SimpleUploadedFile(name, content if isinstance(content, bytes) else content.encode())


def typed(values):
    """By route, what is entered into a form that cannot be sent as it comes."""
    return {
        "accounts:sign-in": {"username": "ana", "password": PASSWORD},
        "accounts:password": {"old_password": PASSWORD, **NEW_PASSWORD},
        "accounts:choose-password": NEW_PASSWORD,
        "accounts:new-user": {"username": "nuevo"},
        "accounts:tokens": {"name": "mine"},
        "projects:new": {"name": "Otra"},
        "projects:join": {"username": "nuevo", "password1": PASSWORD, "password2": PASSWORD},
        "projects:add-member": {"username": "olga"},
        "documents:add": {"files": file("a.txt", "Vega, J. (2019). Lectura rural.")},
        "documents:column": {"column": "a"},
        "documents:replace": {"file": file("a.txt", "Vega, J. (2020). Lectura rural.")},
        "documents:style": {"style": "apa"},
        "references:selection": {"ids": values["reference_id"]},
        "references:accept-confident": {"percent": "90"},
        "webhooks:list": {"url": "http://127.0.0.1/never-sent-to"},
        "webhooks:webhook": {"events": "document.checked"},
        "journals:catalogues": {"name": "Otro", "file": file("a.csv", LATINDEX)},
        "journals:catalogue": {"file": file("a.csv", LATINDEX)},
        "works:part": {"ids": values["reference_id"]},
        "works:catalogues": {"file": file("a.bib", BIBTEX)},
        "works:site-catalogues": {"file": file("a.bib", BIBTEX)},
        "datasets:new": {"projects": values["project_id"]},
        "registry:upload": {"file": file("m.zip", zipped(blind_to("doi")))},
        "runs:new": {"datasets": values["dataset_id"], "architectures": "crf"},
        "rules:helpers": {"automaton": values["automaton_id"]},
        "rules:upload": {"file": file("a.amd", AUTOMATON)},
        "rules:build": {"catalogues": file("a.bib", BIBTEX)},
        "rules:new-automaton": {"name": "Otro", "text": AUTOMATON},
        "rules:automaton": {"name": "Otro", "text": f"{AUTOMATON}\n"},
        "dashboards:review": {"position": 0},
    }


def further_pages(values, team, admin):
    """With forms that the furnished site alone does not show, or would refuse."""
    create_token(admin, "mine")
    allow_hosts(["127.0.0.1"])
    spare = make_dataset(articles(3), team.project)
    acceptance = Job.objects.filter(pk=values["acceptance_id"])
    acceptance.update(status="succeeded", checkpoint={"changed": 1})
    trainable = make_project(admin)
    entries = add_references(trainable, articles(30))
    bulk.accept(get_access(admin, trainable.pk), [entry.pk for entry in entries])
    table = import_file(team.project, admin, text="a,b\n1,2", name="a.csv")
    previews = [{"header": ["a", "b"], "rows": []}]
    Job.objects.filter(pk=table.job_id).update(status="failed", checkpoint={"columns": previews})
    return [
        reverse("jobs:job", args=[table.job_id]),
        reverse("rules:automaton", args=[values["project_id"], values["automaton_id"]]),
        reverse("jobs:job", args=[values["acceptance_id"]]),
        reverse("jobs:job", args=[bulk_jobs.segment_again(get_access(admin, trainable.pk)).pk]),
        reverse("datasets:dataset", args=[spare.pk]),
        reverse("runs:project", args=[trainable.pk]),
    ]


def every_form(furnished, team, admin):
    """Each as a browser that has been shown it, its address and its fields."""
    User.objects.create_user("olga")
    values = furnished | OTHER_VALUES
    pages = [
        reverse(name, kwargs={key: values[key] for key in keys})
        for name, keys, _ in routes()
        if not name.startswith(("api:", "grobid:")) or name == "grobid:switch"
    ]
    pages += further_pages(values, team, admin)
    link = password_link(RequestFactory().get("/"), team.ana.user)
    visits = {browser_for(admin): pages, browser_for(): ["/login", "/join/open", link]}
    entered, seen = typed(values), set()
    for client, urls in visits.items():
        for page in (client.get(url, follow=True) for url in urls):
            is_page = not page.streaming and b"<form" in page.content
            for url, fields in forms_in(page) if is_page else ():
                kind = (client, url, str(fields | {"csrfmiddlewaretoken": ""}))
                if kind not in seen:
                    seen.add(kind)
                    yield (
                        client,
                        url,
                        fields | entered.get(resolve(urlsplit(url).path).view_name, {}),
                    )
