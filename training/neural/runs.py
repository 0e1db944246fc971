"""A whole run: from references to a model folder."""

import json
import shutil
from dataclasses import asdict, replace
from hashlib import sha256
from pathlib import Path

import torch
from safetensors.torch import load_file

from refmine.errors import ModelError, RefmineError, worded
from refmine.segmenters.neural import card
from refmine.segmenters.neural.confidence import UNCALIBRATED
from refmine.segmenters.neural.segmenter import NeuralSegmenter
from refmine.segmenters.neural.vocabulary import Vocabulary
from training.neural.batches import Encoding
from training.neural.calibration import calibrate
from training.neural.data import TrainingData
from training.neural.embeddings import build_vocabulary
from training.neural.export import export
from training.neural.fitting import CHECKPOINT, fit
from training.neural.model_card import describe
from training.neural.network import Network
from training.neural.plans import FINE_TUNING, Plan, Schedule, shape_from_json
from training.neural.pretrained import PretrainedNetwork, load_pretrained
from training.neural.progress import Watcher
from training.neural.rehearsal import read_rehearsal, write_rehearsal
from training.neural.tagger import Tagger


def train(
    plan: Plan,
    data: TrainingData,
    out: Path,
    *,
    workspace: Path,
    parent: Path | None = None,
    watcher: Watcher | None = None,
    serving_only: bool = False,
) -> card.Card:
    """Train, or fine-tune `parent`, into the new folder `out`, which appears whole or not at all.

    The same call with the same `workspace` resumes from the last finished epoch. Its file
    `checkpoint.safetensors` is all that needs keeping for that.
    """
    watcher = watcher or Watcher()
    if not data.validation or not data.epoch(1):
        raise RefmineError("training needs labelled references both to learn from and to validate")
    watcher.stage("preparing")
    _claim(workspace, plan, data)
    torch.manual_seed(plan.seed)
    network: Network | PretrainedNetwork
    if parent:
        network, vocabulary = load_network(parent, plan.schedule)
    elif plan.architecture == "pretrained":
        plan, network, vocabulary = _pretrained_network(plan)
    else:
        plan, network, vocabulary = _new_network(plan, data, workspace)
    watcher.stage("training")
    tagger = Tagger(network, Encoding(vocabulary))
    history = fit(tagger, plan, data.epoch, data.validation, workspace, watcher)

    watcher.stage("exporting")
    folder = workspace / "model"
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    inherited = card.read_card(parent) if parent else {}
    written = asdict(plan) | {
        "bpemb": plan.bpemb and Path(plan.bpemb).name,
        "word2vec": plan.word2vec and Path(plan.word2vec).name,
        "pretrained": plan.pretrained and _public_name(plan.pretrained),
        "checksum": export(network, vocabulary, folder),
        "parameters": network.trainable_parameters,
        "parent": inherited.get("checksum"),
        "sources": [*inherited.get("sources", ()), *map(dict, data.sources)],
        "references_an_epoch": len(data.epoch(1)),
        "validation_references": len(data.validation),
        "history": [{k: round(v, 4) for k, v in asdict(epoch).items()} for epoch in history],
        "calibration": inherited.get("calibration", UNCALIBRATED),
    }
    _finish(folder, written, data)
    if serving_only:
        (folder / card.WEIGHTS).unlink(missing_ok=True)
    else:
        write_rehearsal(folder, data.rehearsal or (read_rehearsal(parent) if parent else ()))
    out.parent.mkdir(parents=True, exist_ok=True)
    shutil.move(folder, out)
    return card.read_card(out)


def fine_tuning_plan(
    parent: Path, *, name: str, epochs: int = FINE_TUNING.epochs, seed: int = 1
) -> Plan:
    stored = card.read_card(parent)
    shape, schedule = shape_from_json(stored["shape"]), replace(FINE_TUNING, epochs=epochs)
    return Plan(
        name=name, architecture=stored["architecture"], shape=shape, schedule=schedule, seed=seed
    )


def load_network(folder: Path, schedule: Schedule) -> tuple[Network, Vocabulary]:
    """A model's trainable form."""
    shape = shape_from_json(card.read_card(folder)["shape"])
    vocabulary = Vocabulary.load(folder)
    network = Network(shape, schedule, vocabulary.size)
    try:
        network.load_state_dict(load_file(folder / card.WEIGHTS))
    except Exception as error:  # safetensors and torch share no narrower base.
        raise ModelError(f"{folder / card.WEIGHTS}: unusable weights: {error}") from None
    return network, vocabulary


def _claim(workspace: Path, plan: Plan, data: TrainingData) -> None:
    """Refuse to resume from the checkpoint of a different run."""
    workspace.mkdir(parents=True, exist_ok=True)
    settings = asdict(plan)
    # Runs begun before these two settings existed must still resume.
    for table, name in ((settings, "pretrained"), (settings["shape"], "joining")):
        if not table[name]:
            del table[name]
    digest = sha256(json.dumps(settings).encode())
    for reference in data.epoch(1):
        digest.update(ascii((reference.text, reference.spans)).encode())
    mark = workspace / "run.sha256"
    if (
        (workspace / CHECKPOINT).exists()
        and mark.exists()
        and mark.read_text() != digest.hexdigest()
    ):
        raise RefmineError(
            f"{workspace} holds the checkpoint of a run with other data or settings; "
            "delete it to start afresh"
        )
    mark.write_text(digest.hexdigest())


def _new_network(plan: Plan, data: TrainingData, folder: Path) -> tuple[Plan, Network, Vocabulary]:
    texts = [reference.text for reference in data.epoch(1)]
    vocabulary, vectors = build_vocabulary(plan, [*texts, *data.unlabelled], folder)
    if vectors is not None:
        plan = replace(plan, shape=replace(plan.shape, vector_width=vectors.shape[1]))
    network = Network(plan.shape, plan.schedule, vocabulary.size)
    if vectors is not None:
        network.get_parameter("features.vectors.weight").copy_(torch.from_numpy(vectors))
    return plan, network, vocabulary


def _pretrained_network(plan: Plan) -> tuple[Plan, PretrainedNetwork, Vocabulary]:
    if not plan.pretrained:
        raise RefmineError(worded("a pretrained encoder needs its name or its folder"))
    network, vocabulary = load_pretrained(plan.pretrained)
    width = network.features.width
    shape = replace(plan.shape, vocabulary_size=vocabulary.size, vector_width=width)
    return replace(plan, shape=shape), network, vocabulary


def _public_name(encoder: str) -> str:
    """A model is passed around, so its card names no folder but the last."""
    return Path(encoder).name if Path(encoder).expanduser().is_dir() else encoder


def _finish(folder: Path, written: card.Card, data: TrainingData) -> None:
    card.write_card(folder, written)
    written["calibration"] = calibrate(NeuralSegmenter(folder), data.validation)
    card.write_card(folder, written)
    (folder / "README.md").write_text(describe(written), encoding="utf-8")
