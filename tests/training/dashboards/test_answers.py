"""The first dashboard's words, and the comparison on a project's own references."""

from dataclasses import replace

import pytest
from lxml import html

from tests.segmenters.variants import register_blind
from tests.training.gold import approve, articles, make_dataset
from training.apps.datasets.contents import read_references
from training.apps.datasets.models import Dataset
from training.apps.evaluations import services as evaluations
from training.apps.registry.shipped import installed_versions, shipped_version
from training.corpus.splits import Split


@pytest.fixture
def browser(team, client_for):
    return client_for(team.marta.user)


def answers(page):
    card = html.fromstring(page.text).get_element_by_id("answers")
    return [each.text_content() for each in card.iter("p")]


def compare(browser, team):
    return browser.post(f"/projects/{team.project.pk}/model/compare-all").url


def test_it_says_who_is_best_where_that_is_unclear_and_what_each_costs(scored, browser):
    careful, careless = scored.careful.version.label, scored.careless.version.label
    page = browser.get(f"/dashboards/{scored.dataset.pk}")
    overall, spanish, portuguese, apa, abnt, first, second, _ = answers(page)
    assert overall == f"{careful} is best, with F1 1.000 (1.000–1.000), clearly ahead."
    assert spanish.startswith("Spanish. No clear winner") and f"from {careless} is within" in apa
    assert portuguese.startswith("Portuguese. Too few references to tell (5)")
    assert abnt.startswith("ABNT. Too few")
    assert first.startswith(f"{careful} takes 1.0\xa0MB and reads")
    assert second.startswith(careless) and "times the speed" in second
    alone = browser.get(f"/dashboards/{scored.dataset.pk}?model={scored.careless.version_id}")
    assert "the only model shown" in answers(alone)[0]


def test_every_model_is_scored_on_the_approved_references_that_none_learnt(team, browser, run_jobs):
    learnt, fresh = articles(35, Split.TRAIN)[:3], articles(35, Split.TRAIN)[3:]
    held_out = articles(1, Split.TEST)
    approve(team, learnt + fresh + held_out)
    blind = register_blind(team.project)
    # A model that the manager cannot see is not scored, but its child has learnt what it did.
    blind.parent = register_blind(label="page")
    blind.parent.datasets.set([make_dataset(learnt + held_out)])
    blind.save()
    url = compare(browser, team)
    assert compare(browser, team) == url and "the work goes on" in browser.get(url).text
    run_jobs()
    run_jobs()
    dataset, page = Dataset.objects.get(project=team.project), browser.get(url)
    tested = {each.text for each in read_references(dataset, Split.TEST)}
    assert tested == {each.text for each in fresh + held_out}
    assert {each.version for each in dataset.evaluations.all()} == {*installed_versions(), blind}
    assert "learnt from them on this site: 3." in page.text
    assert f"{shipped_version().label} " in answers(page)[0]

    later = register_blind(team.project, label="volume")
    later.datasets.set([make_dataset(fresh[:1], team.project)])
    job = evaluations.request(later, dataset)
    run_jobs()
    job.refresh_from_db()
    assert "learnt from some of these" in job.error and not later.evaluations.exists()


def test_with_nothing_left_to_score_the_page_says_why(team, browser, run_jobs):
    assert compare(browser, team).endswith("/model")
    approve(team, learnt := articles(2, Split.TRAIN))
    respelt = [replace(each, text=f"{each.text} ") for each in learnt]
    register_blind(team.project).datasets.set([make_dataset(respelt, team.project)])
    url = compare(browser, team)
    run_jobs()
    assert "learnt from every approved reference" in browser.get(url).text
