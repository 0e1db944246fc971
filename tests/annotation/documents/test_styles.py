import json

import pytest

from annotation.base.jobs.models import Job
from annotation.features.imports import services, styles

ABNT = [
    f"MOURA, Lia; PRADO, Ênio. Feiras do agreste. Revista do Sertão, Recife, v. {volume}, n. 2, p. 10-28, 2013."
    for volume in range(1, 6)
]


@pytest.fixture
def add(team, run_jobs):
    def imported(lines=ABNT, **options):
        document = services.import_file(team.project, None, text="\n".join(lines), **options)
        run_jobs()
        document.refresh_from_db()
        return document

    return imported


def styles_of(document):
    return list(document.entries.order_by("place").values_list("style", flat=True))


def correct(team, document, style):
    return team.marta.api.patch(f"{team.marta.base}/documents/{document.pk}", {"style": style})


def test_a_list_gets_a_guess_unless_a_style_was_given(add):
    guessed, given = add(), add(style="casa")
    assert (styles_of(guessed), styles_of(given)) == (["abnt"] * 5, ["casa"] * 5)
    assert guessed.style_confidence > 0.5 and given.style_confidence is None


def test_a_reference_that_states_its_style_keeps_it(add):
    rows = [{"text": ABNT[0], "style": "mla"}, {"text": ABNT[1]}]
    assert styles_of(add(map(json.dumps, rows), name="lista.jsonl")) == ["mla", "abnt"]


def test_a_correction_reaches_the_list_but_not_a_reference_corrected_alone(add, team, client_for):
    document, other = add(), add()
    team.ana.save(document.entries.order_by("place")[1], "accept", style="ieee")
    client, url = client_for(team.marta.user), f"/projects/{team.project.pk}/documents"
    assert client.get(url).text.count("Guessed") == 2
    page = client.post(f"{url}/{document.pk}/style", {"style": "iso690"}, follow=True).text
    assert "is now ISO 690" in page and page.count("Guessed") == 1
    assert styles_of(document) == ["iso690", "ieee", "iso690", "iso690", "iso690"]
    assert styles_of(other) == ["abnt"] * 5


def test_jobs_finish_a_long_list_and_the_last_correction_wins(add, team, run_jobs, monkeypatch):
    monkeypatch.setattr(styles, "RESTYLED_AT_ONCE", 2)
    document = add()
    for style in ("apa", "mla"):
        shown = correct(team, document, style).json()
        assert (shown["style"], shown["style_confidence"]) == (style, None)
    assert "abnt" in styles_of(document)
    run_jobs()
    assert styles_of(document) == ["mla"] * 5
    assert not Job.objects.exclude(status="succeeded").exists()


def test_a_correction_is_refused_during_the_import_and_from_others_than_managers(team):
    document = services.import_file(team.project, None, text=ABNT[0])
    assert "Wait until" in correct(team, document, "apa").json()["detail"]
    assert correct(team, document, "x" * 51).status_code == 400
    url = f"{team.rita.base}/documents/{document.pk}"
    assert team.rita.api.patch(url, {"style": "apa"}).status_code == 403
