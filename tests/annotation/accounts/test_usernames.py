import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command

from tests.web.people import PASSWORD


@pytest.mark.parametrize("name", ["José", "JOSÉ", "JOSE\u0301"])
def test_no_way_in_gives_a_name_that_differs_only_in_case(
    name, team, site_admin, make_user, client, client_for, api_for
):
    make_user("josé")
    pages, api, ana = client_for(site_admin), api_for(site_admin), team.ana.user.pk
    link = team.marta.post("invitations", 201)["url"]
    before = set(User.objects.values_list("username", flat=True))
    replies = [
        pages.post("/users/new", {"username": name}),
        pages.post(f"/users/{ana}", {"username": name}),
        api.post("/api/v1/users", {"username": name}),
        api.patch(f"/api/v1/users/{ana}", {"username": name}),
        client.post(link, {"username": name, "password1": PASSWORD, "password2": PASSWORD}),
    ]
    assert ["already exists" in reply.text for reply in replies] == [True] * 5
    with pytest.raises(CommandError, match=r"already taken|valid username"):
        call_command("createsuperuser", username=name, email="", interactive=False, verbosity=0)
    assert set(User.objects.values_list("username", flat=True)) == before


def test_an_owner_may_change_the_case_and_namesakes_from_before_stay_editable(
    site_admin, make_user, api_for
):
    api, beto, _ana, namesake = api_for(site_admin), *map(make_user, ("beto", "ana", "Ana"))
    assert api.patch(f"/api/v1/users/{beto.pk}", {"username": "Beto"}).status_code == 200
    change = {"username": "Ana", "is_active": False}
    assert api.patch(f"/api/v1/users/{namesake.pk}", change).status_code == 200
