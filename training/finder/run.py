"""From a recipe to a finder's folder."""

import json
from dataclasses import asdict
from pathlib import Path
from random import Random

import torch

from refmine.documents.lists.finder import Role, features, learned
from refmine.errors import Report
from training.finder import examples
from training.finder.fitting import fit
from training.finder.material import gather
from training.finder.network import Network, to_onnx
from training.finder.recipe import Recipe, Settings
from training.finder.writer import Library
from training.neural.progress import Watcher


def train(recipe: Recipe, data: Path, out: Path, report: Report, watcher: Watcher) -> None:
    watcher.stage("reading")
    library = Library(gather(recipe, data, report))
    lines, line_f1 = train_lines(library, recipe.settings, watcher)
    tokens, cut_f1 = train_tokens(library, recipe.settings, watcher)
    card = {
        "features": features.VERSION,
        "settings": asdict(recipe.settings),
        "validation": {"line_f1": round(line_f1, 4), "cut_f1": round(cut_f1, 4)},
        "sources": [
            {"name": source.name or source.path, "credit": source.credit, "licence": source.licence}
            for source in recipe.sources
        ],
    }
    out.mkdir(parents=True)
    (out / learned.LINE_NETWORK).write_bytes(lines)
    (out / learned.TOKEN_NETWORK).write_bytes(tokens)
    (out / learned.CARD).write_text(json.dumps(card, ensure_ascii=False, indent=2) + "\n", "utf-8")


def train_lines(library: Library, settings: Settings, watcher: Watcher) -> tuple[bytes, float]:
    """The network, and its F1 over the lines of the real articles that were held out."""
    watcher.stage("laying out documents")
    made = list(examples.line_examples(library, settings))
    torch.manual_seed(settings.seed)
    measures = made[0].measures.shape[1]
    network = Network(features.LINE_GROUPS, measures, len(Role), units=64, layers=2)
    watcher.stage("learning lines")
    validation = list(examples.held_out_lines(library))
    rng = Random(settings.seed)
    result = fit(network, made, validation, epochs=settings.epochs, rng=rng, watcher=watcher)
    return to_onnx(network), result.f1


def train_tokens(library: Library, settings: Settings, watcher: Watcher) -> tuple[bytes, float]:
    """The network, and its F1 over the cuts in new paragraphs of the same references."""
    watcher.stage("learning cuts")
    made = examples.token_examples(library, settings.paragraphs, settings.seed)
    validation = examples.token_examples(library, settings.paragraphs // 50 + 1, -1)
    torch.manual_seed(settings.seed)
    network = Network(features.TOKEN_GROUPS, made[0].measures.shape[1], 2, units=48, layers=1)
    result = fit(network, made, validation, epochs=2, rng=Random(settings.seed), watcher=watcher)
    return to_onnx(network), result.f1
