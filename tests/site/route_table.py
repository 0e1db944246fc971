"""Who may use each route, by method. A route that no table has fails test_roles_are_stated.py."""

from typing import NamedTuple

#: In rising order: each may do all that those before it may.
ACTORS = ["anyone", "user", "annotator", "reviewer", "manager", "admin"]
ANYONE, USER, ANNOTATOR, REVIEWER, MANAGER, ADMIN = ACTORS


class Rule(NamedTuple):
    least: str
    body: dict | None = None
    #: What those who may use it get; None for any success or redirect.
    status: int | None = None


def get(least, **options):
    return {"GET": Rule(least, **options)}


def post(least, status=None, /, **body):
    return {"POST": Rule(least, body, status)}


def post_or_put(least, status, /, **body):
    return dict.fromkeys(("POST", "PUT"), Rule(least, body, status))


def patch(least, /, **body):
    return {"PATCH": Rule(least, body)}


def delete(least):
    return {"DELETE": Rule(least)}


TICKET = {"save_id": "one", "version": "1"}
#: Stands for the id of the reference that the routes are given.
IDS = ["reference_id"]

PAGES = {
    "home": get(USER),
    "operations:health": get(ANYONE),
    "operations:readiness": get(ANYONE),
    "operations:metrics": get(ANYONE, status=404),
    "operations:overview": get(ADMIN),
    "audit:events": get(ADMIN),
    "translations": get(ANYONE),
    "parsing:paste": get(USER) | post(USER, text="Vega, J. (2019). Lectura rural."),
    "parsing:export": post(USER, 400),
    "parsing:reshape": post(USER, 400),
    "parsing:preview": post(USER, 400),
    "exports:project": get(ANNOTATOR),
    "exports:options": get(ANNOTATOR),
    "exports:styles": get(USER),
    "grobid:switch": get(ADMIN) | post(ADMIN, requests_per_minute=5),
    # While the switch is off, as it is here, they need a token.
    "grobid:isalive": get(USER),
    "grobid:version": get(USER),
    "grobid:citation": post_or_put(USER, 415, citations="as JSON"),
    "grobid:citation-list": post_or_put(USER, 415, citations="as JSON"),
    "grobid:references": post_or_put(USER, 415, input="as JSON"),
    "accounts:setup": get(ANYONE, status=404),
    "accounts:sign-in": get(ANYONE) | post(ANYONE),
    "accounts:sign-out": post(ANYONE),
    # No provider is set here.
    "accounts:oidc-start": get(ANYONE, status=404),
    "accounts:oidc-callback": get(ANYONE, status=404),
    "accounts:oidc-connect": post(USER, 404),
    "accounts:language": post(ANYONE, language="es"),
    "accounts:forgot-password": get(ANYONE),
    "accounts:choose-password": get(ANYONE),
    "accounts:profile": get(USER) | post(USER),
    "accounts:password": get(USER) | post(USER),
    "accounts:tokens": get(USER) | post(USER, name="mine"),
    "accounts:revoke-token": post(USER, 404),
    "accounts:users": get(ADMIN),
    "accounts:new-user": get(ADMIN) | post(ADMIN, username="new"),
    "accounts:user": get(ADMIN) | post(ADMIN),
    "accounts:password-link": post(ADMIN),
    "projects:list": get(USER),
    "projects:new": get(USER) | post(USER),
    "projects:join": get(ANYONE) | post(ANYONE),
    "projects:overview": get(ANNOTATOR),
    "projects:guidelines": get(ANNOTATOR) | post(MANAGER, guidelines="Sin puntos"),
    "projects:settings": get(MANAGER) | post(MANAGER),
    "projects:delete": post(MANAGER),
    "projects:team": get(ANNOTATOR),
    "projects:add-member": post(MANAGER, username="user", role="reviewer"),
    "projects:member": post(MANAGER, role="reviewer"),
    "projects:invite": post(MANAGER, role="reviewer", uses=1),
    "projects:revoke": post(MANAGER),
    "documents:list": get(ANNOTATOR),
    "documents:add": get(MANAGER) | post(MANAGER, text="Vega, J. (2019). Lectura rural."),
    "documents:document": get(ANNOTATOR),
    "documents:describe": get(REVIEWER) | post(REVIEWER, title="Riego andino"),
    "documents:check": post(REVIEWER, checked="on"),
    "documents:replace": post(MANAGER),
    "documents:column": post(MANAGER, column="a"),
    "documents:style": post(MANAGER, style="apa"),
    "documents:delete": post(MANAGER),
    "references:list": get(ANNOTATOR),
    "references:selection": post(ANNOTATOR, action="accept", ids=IDS),
    "references:accept-confident": get(MANAGER) | post(MANAGER, percent=90),
    "references:undo-acceptance": post(MANAGER),
    "references:segment-again": post(MANAGER),
    "webhooks:hosts": get(ADMIN) | post(ADMIN, hosts="ojs.intranet"),
    "webhooks:list": get(MANAGER) | post(MANAGER),
    "webhooks:webhook": get(MANAGER) | post(MANAGER),
    "webhooks:act": post(MANAGER, action="test"),
    "webhooks:replay": post(MANAGER),
    "progress:page": get(ANNOTATOR),
    "editor:annotate": get(ANNOTATOR),
    "editor:review": get(REVIEWER),
    "editor:reference": get(ANNOTATOR),
    "jobs:job": get(MANAGER),
    "jobs:cancel": post(MANAGER),
    "jobs:retry": post(MANAGER),
}

API = {
    "export": get(ANNOTATOR),
    "citation-styles": get(USER),
    "grobid": get(ADMIN) | patch(ADMIN, is_open=True),
    "batch-list": get(USER) | post(USER, 415, file="as JSON"),
    # The batch is another user's, so nobody here may have it.
    "batch-detail": get(USER, status=404) | {"DELETE": Rule(USER, status=404)},
    "batch-result": get(USER, status=404),
    "batch-report": get(USER, status=404),
    "batch-cancel": post(USER, 404),
    "batch-resume": post(USER, 404),
    "schema": get(ANYONE),
    "docs": get(ANYONE),
    "parse-text": post(USER, text="Vega, J. (2019). Lectura rural."),
    "parse": post(USER, references=["Vega, J. (2019). Lectura rural."]),
    "me": get(USER) | patch(USER, first_name="Ana"),
    "password": post(USER, 400),
    "password-reset": post(ANYONE, 404),
    "token-list": get(USER) | post(USER, name="mine"),
    "token-detail": {"DELETE": Rule(USER, status=404)},
    "user-list": get(ADMIN) | post(ADMIN, username="new"),
    "user-detail": get(ADMIN) | patch(ADMIN, first_name="Ana"),
    "user-password-link": post(ADMIN),
    "projects": get(USER) | post(USER, name="Otra"),
    "join": post(USER, 404, secret="unknown"),
    "project": get(ANNOTATOR) | patch(MANAGER, double_share=10) | delete(MANAGER),
    "members": get(ANNOTATOR) | post(MANAGER, username="user"),
    "member": patch(MANAGER, role="reviewer") | delete(MANAGER),
    "invitations": get(MANAGER) | post(MANAGER),
    "invitation": delete(MANAGER),
    "documents": get(ANNOTATOR) | post(MANAGER, text="Vega, J. (2019). Lectura rural."),
    "document": get(ANNOTATOR) | patch(REVIEWER, title="Riego") | delete(MANAGER),
    # The document here has no file. tests/annotation/proofing has one that does.
    "document-source": get(ANNOTATOR, status=404),
    "document-part": get(ANNOTATOR, status=404),
    "document-picture": get(ANNOTATOR, status=404),
    "document-read-page": post(ANNOTATOR, 404),
    "document-locate": post(ANNOTATOR),
    "document-references": get(ANNOTATOR) | post(ANNOTATOR, text="Vega, J. (2019). Lectura."),
    "document-move": post(ANNOTATOR, 400),
    "document-findings": get(ANNOTATOR),
    "document-replace": post(MANAGER, 415, file="as JSON"),
    "reference-source": get(ANNOTATOR),
    "counts": get(ANNOTATOR),
    "queue-next": post(ANNOTATOR),
    "queue-release": post(ANNOTATOR, ids=IDS),
    "queue-unskip": post(ANNOTATOR),
    "references": get(ANNOTATOR),
    "references-accept": post(ANNOTATOR, ids=IDS),
    "references-assign": post(REVIEWER, ids=IDS, user=None),
    "references-delete": post(MANAGER, ids=IDS),
    "references-requeue": post(MANAGER, ids=IDS),
    "references-matches": get(ANNOTATOR) | post(ANNOTATOR, action="accept", filters={}),
    "accept-confident": get(MANAGER) | post(MANAGER, confidence=0.9),
    "segment-again": post(MANAGER),
    "reference": get(ANNOTATOR) | delete(MANAGER),
    "reference-save": post(ANNOTATOR, **TICKET, action="accept", comment="Bien"),
    "reference-text": post(ANNOTATOR, **TICKET, text="Vega, J. (2020)"),
    "reference-split": post(ANNOTATOR, **TICKET, at=8),
    "reference-merge": post(ANNOTATOR, **TICKET),
    "reference-restore": post(ANNOTATOR, 409, save_id="one", version="stale", revision=1),
    "reference-rebase": post(ANNOTATOR, base={"text": "Vega"}, mine={"text": "Vega"}),
    "reference-preview": post(ANNOTATOR, spans=[]),
    "reference-skip": post(ANNOTATOR),
    "reference-comments": get(ANNOTATOR) | post(ANNOTATOR, text="Bien"),
    "reference-history": get(ANNOTATOR),
    "changes": get(ANNOTATOR),
    "webhook-hosts": get(ADMIN) | {"PUT": Rule(ADMIN, {"hosts": ["ojs.intranet"]})},
    "webhooks": get(MANAGER) | post(MANAGER, 400, url="ftp://ojs.invalid"),
    "webhook": get(MANAGER) | patch(MANAGER, is_active=False) | delete(MANAGER),
    "webhook-secret": post(MANAGER),
    "webhook-test": post(MANAGER),
    "webhook-replay": post(MANAGER),
    "deliveries": get(MANAGER),
    "delivery-replay": post(MANAGER),
    "progress": get(ANNOTATOR),
    "agreement": get(REVIEWER),
    "operations": get(ADMIN),
    "failed-jobs": get(ADMIN),
    "audit": get(ADMIN),
    "jobs": get(USER),
    "job": get(MANAGER),
    "job-cancel": post(MANAGER),
    "job-retry": post(MANAGER),
}

RULES = PAGES | {f"api:{name}": rules for name, rules in API.items()}
