import io

import pytest
from django.core.files.base import ContentFile
from django.core.files.uploadedfile import SimpleUploadedFile

from annotation.base.segmenting import get_segmenter
from annotation.core.references.models import Entry
from refmine.segmenters import archives, load_segmenter
from refmine.segmenters.neural.card import REHEARSAL, WEIGHTS
from tests.segmenters.variants import blind_to, parts, register_blind, zipped
from tests.training.gold import article, articles, make_dataset
from tests.web.projects import add_references
from training.apps.registry import shipped
from training.apps.registry.loading import folder_of
from training.apps.registry.models import Version

TEXT = article(1).text


@pytest.fixture
def admin(site_admin, api_for):
    return api_for(site_admin)


def statuses(api):
    return {
        each["name"].partition("@")[0]: each["status"]
        for each in api.get("/api/v1/models").json()["results"]
        if not each["is_bundled"]
    }


def parsed(api, **body):
    reply = api.post("/api/v1/parse", {"references": [TEXT], **body})
    labels = {span["label"] for span in reply.json()["results"][0]["spans"]}
    return reply["Refmine-Model"], "year" in labels


def upload(api, content):
    return api.post(
        "/api/v1/models", {"file": SimpleUploadedFile("m.zip", content)}, format="multipart"
    )


def test_the_shipped_model_is_the_first_version_and_is_not_copied(ana, api_for):
    *_seven, version = api_for(ana).get("/api/v1/models").json()["results"]
    assert (version["name"], version["status"]) == (load_segmenter().name, "production")
    assert version["speed"] > 0 and version["size"] > 10**6 and version["settings"]["shape"]
    assert not Version.objects.get(is_shipped=True).file


def test_a_later_release_brings_a_new_version_and_old_predictions_keep_their_name(
    admin, team, tmp_path, monkeypatch
):
    old = shipped.shipped_version()
    (entry,) = add_references(team.project, [TEXT])
    admin.put(f"{team.marta.base}/model", {"version_id": old.pk})
    archives.unpack(io.BytesIO(zipped(blind_to())), "next.zip", tmp_path)
    monkeypatch.setattr(shipped, "SHIPPED_MODEL", tmp_path)
    assert statuses(admin) == {"no-year": "production", "refmine": "archived"}
    assert team.marta.get("model")["name"].startswith("no-year@")
    assert Entry.objects.get(pk=entry.pk).model_name == old.name
    refusal = admin.post("/api/v1/parse", {"references": [TEXT], "model": old.name})
    assert refusal.status_code == 400 and "no longer installed" in refusal.json()["detail"]


def test_a_promotion_takes_effect_at_once_and_rolls_back(admin, ana, api_for):
    client, first, second = api_for(ana), shipped.shipped_version(), register_blind()
    assert statuses(admin) == {"refmine": "production", "no-year": "candidate"}
    (promotion,) = admin.put("/api/v1/site/model", {"version_id": second.pk}).json()["history"]
    assert parsed(client) == (second.name, False)
    assert (
        parsed(client, model=first.name)
        == parsed(client, model=str(first.pk))
        == (first.name, True)
    )
    assert statuses(admin) == {"refmine": "archived", "no-year": "production"}

    twice = [
        admin.post("/api/v1/site/model/roll-back", {"promotion_id": promotion["id"]}) for _ in "12"
    ]
    assert [reply.status_code for reply in twice] == [200, 400]
    assert parsed(client) == (first.name, True)
    assert parsed(client, model=second.name) == (second.name, False)
    assert statuses(admin) == {"refmine": "production", "no-year": "archived"}


def test_a_projects_model_is_its_own_and_outsiders_cannot_pin_it(team, make_user, api_for):
    version, outsider = register_blind(team.project), api_for(make_user("otto"))
    team.marta.api.put(f"{team.marta.base}/model", {"version_id": version.pk})
    assert (
        get_segmenter(team.project.pk).name
        == parsed(team.ana.api, model=version.name)[0]
        == version.name
    )
    assert parsed(outsider) == (load_segmenter().name, True)
    assert (
        outsider.post("/api/v1/parse", {"references": [TEXT], "model": version.name}).status_code
        == 400
    )
    assert list(statuses(outsider)) == ["refmine"]
    assert team.marta.api.put(f"{team.marta.base}/model", {"version_id": None}).json()["is_default"]
    assert get_segmenter(team.project.pk).name == load_segmenter().name


def test_a_projects_model_that_serves_the_site_outlives_the_project(admin, team, run_jobs):
    version = register_blind(team.project)
    admin.put("/api/v1/site/model", {"version_id": version.pk})
    admin.delete(team.marta.base)
    run_jobs()
    assert get_segmenter().name == version.name


def test_a_promotion_offers_to_segment_only_untouched_references_again(admin, team, run_jobs):
    untouched, touched = add_references(team.project, [TEXT, article(2).text])
    team.ana.save(touched, "accept")
    assert not admin.get("/api/v1/site/model").json()["can_segment_again"]
    version = register_blind()
    assert admin.put("/api/v1/site/model", {"version_id": version.pk}).json()["can_segment_again"]
    assert len(admin.post("/api/v1/site/model/segment-again").json()) == 1
    run_jobs()
    assert [team.ana.open(each)["model"] for each in (untouched, touched)] == [
        version.name,
        load_segmenter().name,
    ]
    assert not team.marta.get("model")["can_segment_again"]


def test_a_model_whose_file_is_lost_is_not_promoted(admin):
    version = register_blind()
    version.file.storage.delete(version.file.name)
    reply = admin.put("/api/v1/site/model", {"version_id": version.pk})
    assert reply.status_code == 503 and "cannot be read" in reply.json()["detail"]
    assert get_segmenter().name == load_segmenter().name


def test_an_uploaded_model_downloads_as_the_same_model(admin):
    version = upload(admin, zipped(blind_to())).json()
    archive = admin.get(f"/api/v1/models/{version['id']}/archive").getvalue()
    assert archives.open_archive(io.BytesIO(archive), "m.zip").name == version["name"]
    assert f"already has {version['label']}" in upload(admin, archive).json()["detail"]
    assert statuses(admin) == {"refmine": "production", "no-year": "candidate"}


def test_a_bad_archive_is_the_senders_fault_and_leaves_nothing(admin):
    reply = upload(admin, zipped(parts({"subwords.model": b"junk"})))
    assert reply.status_code == 400 and "refused. m.zip: a trial run" in reply.json()["detail"]
    assert list(statuses(admin)) == ["refmine"]


def test_only_an_idle_version_is_archived_and_only_an_archived_one_deleted(admin):
    first, second = (
        f"/api/v1/models/{each.pk}" for each in (shipped.shipped_version(), register_blind())
    )
    assert (
        admin.patch(first, {"status": "archived"}).status_code
        == admin.delete(second).status_code
        == 400
    )
    assert admin.patch(second, {"status": "archived"}).json()["status"] == "archived"
    assert admin.delete(second).status_code == 204
    assert list(statuses(admin)) == ["refmine"]


def test_a_version_leaves_production_with_the_last_project_that_used_it(
    admin, team, run_jobs, django_capture_on_commit_callbacks
):
    admin.put(f"{team.marta.base}/model", {"version_id": register_blind().pk})
    assert statuses(admin)["no-year"] == "production"
    admin.delete(team.marta.base)
    with django_capture_on_commit_callbacks(execute=True):
        run_jobs()
    assert statuses(admin)["no-year"] == "archived"


def test_a_version_has_one_name_on_every_page_and_people_can_change_it(admin, team, client_for):
    first, twin = register_blind(team.project), register_blind(team.project)
    assert first.name == twin.name and first.label == f"Compact BiLSTM · no-year #{first.pk}"
    client, dataset = client_for(team.marta.user), make_dataset(articles(30), team.project)
    client.post(f"/models/{first.pk}/change", {"action": "rename", "title": " Sin  años "})
    pages = ("/models", f"/projects/{team.project.pk}/model", f"/dashboards/{dataset.pk}")
    for page in (client.get(url).text for url in pages):
        assert f"Sin años #{first.pk}" in page and twin.label in page
    assert parsed(admin, model=first.name) == (first.name, False)
    reset = admin.patch(f"/api/v1/models/{first.pk}", {"title": ""}).json()
    assert (reset["label"], reset["status"]) == (first.label, "candidate")


@pytest.mark.parametrize("kept", [0, 5, 200, -1])
def test_cut_weights_are_refused(admin, kept):
    files = blind_to()
    reply = upload(admin, zipped(files | {WEIGHTS: files[WEIGHTS][:kept]}))
    assert reply.status_code == 400 and f"{WEIGHTS} is cut short" in reply.json()["detail"]
    assert list(statuses(admin)) == ["refmine"]


def test_a_cut_rehearsal_is_refused(admin):
    files = blind_to()
    reply = upload(admin, zipped(files | {REHEARSAL: files[REHEARSAL][:999]}))
    assert f"m.zip: {REHEARSAL}: damaged" in reply.json()["detail"]


def test_a_good_copy_mends_a_damaged_one_that_was_accepted_before(admin):
    version, files = register_blind(), blind_to()
    version.file.save("cut.zip", ContentFile(zipped(files | {WEIGHTS: files[WEIGHTS][:999]})))
    assert upload(admin, zipped(files)).json()["id"] == version.pk
    with folder_of(Version.objects.get(pk=version.pk)) as folder:
        assert (folder / WEIGHTS).read_bytes() == files[WEIGHTS]


@pytest.mark.parametrize("other", ["a@1", "z@1"])
def test_another_models_labels_are_found_between_the_current_ones(team, other):
    _, middle, _ = add_references(team.project, [article(n).text for n in range(3)])
    assert not team.marta.get("model")["can_segment_again"]
    Entry.objects.filter(pk=middle.pk).update(model_name=other)
    assert team.marta.get("model")["can_segment_again"]


def test_deleting_keeps_the_history_and_the_way_back_and_a_refusal_names_its_cause(admin):
    old, previous, current, idle = (register_blind() for _ in range(4))
    for version in (old, previous, current):
        admin.put("/api/v1/site/model", {"version_id": version.pk})
    causes = {shipped.shipped_version(): "is shipped", current: "in use", idle: "Archive this"}
    for version, cause in (causes | {previous: "“Roll back” would"}).items():
        assert cause in admin.delete(f"/api/v1/models/{version.pk}").json()["detail"]
    assert admin.delete(f"/api/v1/models/{old.pk}").status_code == 204
    history = admin.get("/api/v1/site/model").json()["history"]
    assert [each["deleted_version"] for each in history] == ["", "", old.label]
    assert admin.post("/api/v1/site/model/roll-back").json()["version_id"] == previous.pk
    assert not admin.post("/api/v1/site/model/roll-back").json()["can_roll_back"]
