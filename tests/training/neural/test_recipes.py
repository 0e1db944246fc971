from pathlib import Path

import pytest

from refmine.errors import InputError
from refmine.formats import jsonl
from refmine.records.work_keys import work_of
from refmine.segmenters import SHIPPED_MODEL
from refmine.segmenters.neural.card import read_card
from tests.training.neural import made_up
from training.neural.mixing import prepare
from training.neural.plans import Schedule, make_plan, shape_from_json
from training.neural.recipes import Mix, Recipe, Source, read_recipe

SHIPPED = Path(__file__).parents[3] / "recipes" / "shipped.toml"


def test_the_shipped_model_was_made_by_the_recipe_in_the_repository():
    recipe, card = read_recipe(SHIPPED), read_card(SHIPPED_MODEL)
    assert recipe.plan.shape == shape_from_json(card["shape"])
    assert (recipe.plan.schedule, recipe.plan.seed) == (Schedule(**card["schedule"]), card["seed"])
    assert [source.credit for source in recipe.sources] == [
        each["credit"] for each in card["sources"]
    ]


def test_naming_an_architecture_replaces_the_recipes_own():
    assert read_recipe(SHIPPED, "bilstm", "paper").plan.shape == make_plan("bilstm", "paper").shape


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[schedule]\nepoch = 3", "schedule has no setting 'epoch'"),
        ("[schedule]\nepochs = 0", "epochs cannot be 0"),
        ("[schedule]\nepochs = '3'", "epochs cannot be '3'"),
        ("[mix]\nnoisy_share = 2", "out of range"),
        ("architecture = 'gpt'", "no architecture 'gpt'"),
        ("[[source]]\nkind = 'pdf'", "kind must be one of"),
        ("seed = ", "line 1"),
    ],
)
def test_a_mistake_in_a_recipe_is_named(tmp_path, text, message):
    (tmp_path / "r.toml").write_text(f"{text}\n[[source]]\npath = 'a'")
    with pytest.raises(InputError, match=rf"r\.toml: .*{message}"):
        read_recipe(tmp_path / "r.toml")


def test_epochs_differ_but_repeat_exactly_and_never_hold_a_validation_work(tmp_path):
    (tmp_path / "gold.jsonl").write_bytes(b"".join(jsonl.write(made_up.references(200))))
    recipe = Recipe(
        make_plan("compact"), (Source(path="gold.jsonl", share=1.5),), Mix(noisy_share=0.5)
    )
    data, again = (prepare(recipe, tmp_path, print) for _ in range(2))
    assert data.epoch(2) == again.epoch(2) != data.epoch(1)
    held_out = {work_of(reference) for reference in data.validation}
    assert held_out and held_out.isdisjoint(map(work_of, data.epoch(1)))
