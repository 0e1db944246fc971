"""The thesis's seven architectures come with refmine."""

from pathlib import Path

import pytest

from refmine.segmenters import BUNDLED_MODELS, SHIPPED_MODEL, load_segmenter
from refmine.segmenters.neural.card import read_card
from tests.training.gold import articles
from tests.web.processes import ROOT
from tests.web.projects import add_references
from training.apps.registry import deployments, loading
from training.apps.registry.models import Version
from training.apps.registry.shipped import bundled_versions
from training.neural.plans import THESIS_ARCHITECTURES
from training.neural.recipes import read_recipe

TEXT = "Vega, J. (2019). Lectura y escuela rural. Perfiles de Aula, 14(3), 153-160."


@pytest.mark.parametrize("name", THESIS_ARCHITECTURES)
def test_each_is_what_its_recipe_makes_from_the_shipped_models_data(name):
    recipe = read_recipe(ROOT / f"recipes/architectures/{name}.toml")
    shipped, card = read_recipe(ROOT / "recipes/shipped.toml"), read_card(BUNDLED_MODELS / name)
    assert (recipe.sources, recipe.mix) == (shipped.sources, shipped.mix)
    assert (card["architecture"], card["sources"]) == (name, read_card(SHIPPED_MODEL)["sources"])
    assert len(card["history"]) == recipe.plan.schedule.epochs == 13
    assert "minutes of CPU time" in (BUNDLED_MODELS / name / "README.md").read_text()
    assert load_segmenter(name).segment([TEXT])[0].value("year") == "2019"


def test_together_they_take_under_25_mb():
    assert 0 < sum(path.stat().st_size for path in BUNDLED_MODELS.glob("*/*")) < 25e6


def test_a_file_of_the_same_name_comes_first(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("crf").symlink_to(SHIPPED_MODEL)
    assert load_segmenter("crf").name == load_segmenter().name


def test_they_are_listed_for_everyone_and_loaded_only_when_pinned(ana, api_for):
    loading._load_bundled.cache_clear()
    api = api_for(ana)
    listed = {each["architecture"]: each for each in api.get("/api/v1/models").json()["results"]}
    assert set(listed) == {"compact", *THESIS_ARCHITECTURES}
    assert listed["bilstm"]["label"].startswith("BiLSTM #")
    assert loading._load_bundled.cache_info().currsize == 0
    for pin in ("bilstm", listed["bilstm"]["name"]):
        reply = api.post("/api/v1/parse", {"references": [TEXT], "model": pin})
        assert reply["Refmine-Model"] == listed["bilstm"]["name"]
    assert api.get(f"/api/v1/models/{listed['crf']['id']}/archive").getvalue().startswith(b"PK")


def test_whoever_chose_one_gets_the_next_releases(team):
    chosen = bundled_versions()[1]
    deployments.promote(team.project, chosen, None)
    Version.objects.filter(pk=chosen.pk).update(checksum="of an earlier release")
    now = deployments.current_version(team.project.pk)
    assert (now.architecture, now.pk != chosen.pk) == (chosen.architecture, True)
    assert loading.provide(team.project.pk).name == now.name
    assert not Version.objects.get(pk=chosen.pk).is_available


def test_the_editor_calls_a_model_as_the_other_pages_do(team):
    (entry,) = add_references(team.project, articles(1))
    version = deployments.current_version(team.project.pk)
    Version.objects.filter(pk=version.pk).update(title="De la casa")
    assert team.ana.open(entry)["readings"][0]["source"] == f"De la casa #{version.pk}"
