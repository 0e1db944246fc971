from django.core.files.uploadedfile import SimpleUploadedFile

from tests.web.projects import Member, book, make_project


def upload(member, text, external_id="ojs-7"):
    given = {"file": SimpleUploadedFile("a.txt", text.encode()), "external_id": external_id}
    return member.api.post(f"{member.base}/documents", given, format="multipart")


def test_a_repeated_upload_doubles_nothing(team, run_jobs):
    first, again = (upload(team.marta, book().text) for _ in range(2))
    assert (first.status_code, again.status_code, again.json()) == (202, 200, first.json())
    run_jobs()
    assert upload(team.marta, book().text).json()["references"] == team.project.entries.count() == 1
    team.marta.post("documents", 202, text=book().text)
    found = team.ana.get("documents", external_id="ojs-7")["results"]
    assert [(each["id"], each["external_id"]) for each in found] == [(first.json()["id"], "ojs-7")]


def test_other_content_is_refused_until_the_first_is_deleted(team):
    first = upload(team.marta, book(1).text).json()["id"]
    refused = upload(team.marta, book(2).text)
    assert (refused.status_code, f"Document {first} " in refused.json()["detail"]) == (409, True)
    elsewhere = Member(team.marta.user, team.marta.api, make_project(team.marta.user))
    assert upload(elsewhere, book(2).text).status_code == 202
    team.marta.api.delete(f"{team.marta.base}/documents/{first}")
    assert upload(team.marta, book(2).text).status_code == 202
