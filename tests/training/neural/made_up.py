"""A small corpus of invented references that any architecture can learn."""

from dataclasses import replace
from random import Random

from training.corpus.compose.notation import Draft, compile_rule
from training.neural.data import TrainingData
from training.neural.plans import make_plan

RULES = {
    "name": "{Vera|Soto|Lima|Hart|Osei|Dias}, {A|B|C}.",
    "word": "agua|ciudad|puerto|escuela|río|trabajo",
    "entry": "{author:{name}} ({year:{1950-2020}}). {title:El {word} y {word}}. "
    "{container-title:{Aula|Anales|Perfiles}}, {volume:{1-9}}, pp. {page:{10-40}-{41-90}}.",
}


def references(count, seed=0):
    rules, rng = {name: compile_rule(name, text) for name, text in RULES.items()}, Random(seed)
    return [Draft(rules, rng).write("entry") for _ in range(count)]


def data(count=96):
    train = references(count)
    return TrainingData(epoch=lambda _: train, validation=references(16, seed=1))


def quick_plan(architecture, epochs=3):
    plan = make_plan(architecture)
    schedule = replace(
        plan.schedule, epochs=epochs, batch_size=8, learning_rate=0.006, precision="full"
    )
    return replace(plan, schedule=schedule)


def tiny_encoder(folder):
    """A BERT with random weights, whose pieces are letters and digits."""
    import torch
    from transformers import BertConfig, BertModel, BertTokenizerFast

    folder.mkdir()
    letters = "abcdefghijklmnopqrstuvwxyz0123456789"
    pieces = ["[PAD]", "[UNK]", "[CLS]", "[SEP]", "[MASK]", *letters, *".,()-"]
    pieces += [f"##{letter}" for letter in letters]
    (folder / "vocab.txt").write_text("\n".join(pieces))
    BertTokenizerFast(folder / "vocab.txt").save_pretrained(folder)
    torch.manual_seed(0)
    sizes = {"hidden_size": 32, "intermediate_size": 64, "num_attention_heads": 2}
    BertModel(BertConfig(len(pieces), num_hidden_layers=1, **sizes)).save_pretrained(folder)
    return str(folder)
