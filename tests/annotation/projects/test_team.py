import re

import pytest
from django.urls import reverse
from django.utils import timezone

from annotation.core.documents.models import Document
from annotation.core.projects.models import Project
from annotation.core.references.models import Entry, Revision
from tests.web.people import PASSWORD
from tests.web.projects import add_references, book, make_project

ACCOUNT = {"username": "nueva", "password1": PASSWORD, "password2": PASSWORD}


def member_url(team, member):
    return f"{team.marta.base}/members/{team.project.memberships.get(user=member.user).pk}"


def test_people_list_their_own_projects_and_a_site_admin_all(team, api_for, site_admin):
    made = team.ana.api.post("/api/v1/projects", {"name": "Mío"}).json()

    def listed(api):
        return [
            (each["id"], each["role"]) for each in api.get("/api/v1/projects").json()["results"]
        ]

    assert listed(team.ana.api) == [(made["id"], "manager"), (team.project.pk, "annotator")]
    assert listed(team.beto.api) == [(team.project.pk, "annotator")]
    assert listed(api_for(site_admin)) == [(made["id"], "manager"), (team.project.pk, "manager")]


def test_changing_one_setting_keeps_the_others(team):
    team.marta.api.patch(team.marta.base, {"double_share": 15})
    changed = team.marta.api.patch(team.marta.base, {"name": "Otro"}).json()
    assert (changed["name"], changed["double_share"]) == ("Otro", 15)
    assert team.marta.api.patch(team.marta.base, {"double_share": 101}).status_code == 400


def test_an_invitation_makes_an_account_and_a_member_once(team, client):
    url = team.marta.post("invitations", 201, role="reviewer")["url"]
    assert url.rpartition("/")[2] not in str(list(team.project.invitations.values()))
    joined = client.post(url, {**ACCOUNT, "is_superuser": "on"}, follow=True)
    assert team.project.name in joined.text
    membership = team.project.memberships.get(user__username="nueva")
    assert (membership.role, membership.user.is_superuser) == ("reviewer", False)
    assert client.get(url).status_code == 404


def test_a_member_who_follows_a_link_keeps_their_role_and_spends_nothing(team, make_user, api_for):
    secret = team.marta.post("invitations", 201)["url"].rpartition("/")[2]
    assert team.rita.api.post("/api/v1/join", {"secret": secret}).json()["role"] == "reviewer"
    joined = api_for(make_user("nuevo")).post("/api/v1/join", {"secret": secret})
    assert joined.json()["role"] == "annotator"


@pytest.mark.parametrize("ending", ["expired", "revoked", "its maker stepped down"])
def test_an_invitation_stops_working(team, client, ending):
    invitation = team.marta.post("invitations", 201, uses=5)
    if ending == "expired":
        team.project.invitations.update(expires_at=timezone.now())
    elif ending == "revoked":
        team.marta.api.delete(f"{team.marta.base}/invitations/{invitation['id']}")
    else:
        team.marta.api.patch(member_url(team, team.rita), {"role": "manager"})
        team.rita.api.delete(member_url(team, team.marta))
    assert client.post(invitation["url"], ACCOUNT).status_code == 404


@pytest.mark.parametrize("change", [{"remove": ""}, {"role": "annotator"}])
def test_nobody_gets_a_lost_role_back_by_the_link_they_joined_with(
    team, client, client_for, change
):
    used, other = (team.marta.post("invitations", 201, uses=5, role="reviewer") for _ in "ab")
    client.post(used["url"], ACCOUNT)
    member = team.project.memberships.latest("pk")
    url = reverse("projects:member", args=[team.project.pk, member.pk])
    assert "no longer works" in client_for(team.marta.user).post(url, change, follow=True).text
    assert client.post(used["url"]).status_code == 404
    client.logout()
    assert client.post(used["url"], ACCOUNT | {"username": "otro"}).status_code == 404
    assert client.get(other["url"]).status_code == 200


def test_the_last_manager_stays(team):
    url = member_url(team, team.marta)
    assert team.marta.api.patch(url, {"role": "reviewer"}).status_code == 400
    assert "at least one manager" in team.marta.api.delete(url).json()["detail"]


def test_a_removed_members_work_stays_and_their_queue_passes_on(team):
    done, held = add_references(team.project, [book(1), book(2)])
    team.ana.save(done, "accept")
    team.marta.post("references/assign", ids=[held.pk], user=team.ana.user.pk)
    team.ana.next()
    team.marta.api.delete(member_url(team, team.ana))
    assert team.ana.api.get(team.ana.base).status_code == 404
    assert team.beto.next() == [held.pk]
    assert team.beto.open(done)["history"][0]["user"]["name"] == "ana"


def test_a_deleted_project_is_hidden_at_once_and_then_removed(team, run_jobs):
    [kept] = add_references(make_project(), [book()])
    team.marta.post("documents", 202, text=book().text)
    run_jobs()
    team.ana.save(team.ana.next()[0], "accept")
    file = team.project.documents.get().file
    assert team.marta.api.delete(team.marta.base).status_code == 204
    assert team.marta.api.get(team.marta.base).status_code == 404
    run_jobs()
    assert (Entry.objects.get(), Document.objects.count(), Project.objects.count()) == (kept, 1, 1)
    assert not Revision.objects.exists()
    assert not file.storage.exists(file.name)


def test_markup_stays_text_on_every_page(team, client_for, run_jobs):
    markup = "<script>alert(1)</script>"
    team.configure(name=markup, guidelines=markup)
    type(team.ana.user).objects.update(first_name=markup)
    team.marta.post("documents", 202, text=f"Vega, J. (2019). {markup}", name=markup, style=markup)
    run_jobs()
    team.ana.save(team.ana.next()[0], "accept")
    for member in (team.ana, team.marta):
        client = client_for(member.user)
        overview = client.get(f"/projects/{team.project.pk}").text
        for url in set(re.findall(r'href="(/projects[^"?]*)', overview)):
            assert markup not in client.get(url).text, url
