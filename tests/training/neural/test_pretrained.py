import io
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
import torch

from refmine.errors import ModelError, RefmineError
from refmine.reference import Label, Reference, check_spans
from refmine.segmenters import load_segmenter
from refmine.segmenters.archives import open_archive
from refmine.segmenters.archives.zips import pack
from refmine.segmenters.neural.card import read_card
from refmine.segmenters.neural.pieces import POSITIONS, windows
from refmine.tokens import split_words
from tests.training.neural import made_up
from training.neural import runs
from training.neural.batches import Encoding
from training.neural.pretrained import load_pretrained

LONG = "Río Grande, 12-3. " * 270


@pytest.fixture(scope="module")
def encoder(tmp_path_factory):
    return made_up.tiny_encoder(tmp_path_factory.mktemp("encoders") / "tiny-bert")


def train(encoder, folder):
    plan = made_up.quick_plan("pretrained", 6)
    plan = replace(plan, pretrained=encoder, schedule=replace(plan.schedule, learning_rate=0.003))
    runs.train(plan, made_up.data(), folder / "model", workspace=folder / "run")
    return folder / "model"


@pytest.fixture(scope="module")
def model(encoder, tmp_path_factory):
    return train(encoder, tmp_path_factory.mktemp("pretrained"))


def test_it_learns_and_its_archive_passes_the_checks_of_an_upload(model):
    pack(model, archive := io.BytesIO())
    unseen = made_up.references(20, seed=2)
    found = open_archive(archive, "upload.zip").segment([each.text for each in unseen])
    years = [a.value(Label.YEAR) == b.value(Label.YEAR) for a, b in zip(found, unseen, strict=True)]
    assert sum(years) >= 18
    assert read_card(model)["pretrained"] == "tiny-bert"


def test_it_is_served_without_torch_or_transformers(model):
    code = (
        "import sys; sys.modules |= dict.fromkeys(['torch', 'transformers']); import refmine;"
        "print(refmine.parse('Vera, A. (1999). El río y agua.', model=sys.argv[1])[0].value('year'))"
    )
    assert subprocess.check_output([sys.executable, "-c", code, model], text=True) == "1999\n"


def test_a_reference_longer_than_the_encoder_reads_is_labelled_in_windows(encoder, model):
    vocabulary = load_pretrained(encoder)[1]
    parts = list(windows(vocabulary.encode(split_words(LONG)), vocabulary.ends))
    assert len(parts) > 1 and all(len(part.pieces) <= POSITIONS for part in parts)
    assert sum(len(part.firsts) for part in parts) == len(split_words(LONG))
    for found in load_segmenter(model).segment([LONG, "\u200b\ufffd"]):
        check_spans(found.text, found.spans)


def test_padding_changes_no_score(encoder):
    network, vocabulary = load_pretrained(encoder)
    torch.nn.init.normal_(network.context.output.weight)
    encoding = Encoding(vocabulary)
    examples = encoding.encode([Reference(LONG[:900]), Reference("Soto, 1999")])
    together, alone = (
        network.eval()(*encoding.batch(some, torch.device("cpu")).inputs()).detach()
        for some in (examples, examples[1:])
    )
    np.testing.assert_allclose(together[:3, 1], alone[:, 0], atol=1e-3)


def test_a_folder_without_an_encoder_is_refused_by_name(tmp_path):
    with pytest.raises(ModelError, match=f"the encoder {tmp_path} cannot be loaded"):
        train(str(tmp_path), tmp_path)
    with pytest.raises(RefmineError, match="needs its name or its folder"):
        train(None, tmp_path)
