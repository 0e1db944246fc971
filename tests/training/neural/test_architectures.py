from dataclasses import replace
from itertools import pairwise, product

import numpy as np
import pytest
import torch
from flair.data import Sentence

from refmine.errors import ModelError
from refmine.reference import Label, Reference, Span
from refmine.segmenters import SHIPPED_MODEL, load_segmenter
from refmine.segmenters.archives.checks import check_model
from refmine.segmenters.neural import network as served
from refmine.segmenters.neural.crf import Packing
from refmine.segmenters.neural.tags import TAG_OF
from refmine.tokens import split_words, tokenize
from tests.shared_data import shared
from tests.training.neural import made_up
from tests.training.neural.stock import copy_weights, stock_tagger
from training.neural import runs
from training.neural.batches import Encoding
from training.neural.context import Encoder
from training.neural.crf import CrfLayer
from training.neural.embeddings import build_vocabulary
from training.neural.export import export
from training.neural.network import Network
from training.neural.plans import THESIS_ARCHITECTURES, EncoderShape, make_plan

CPU = torch.device("cpu")
UNEVEN = [Reference("Vera, A. (1999). El río."), *made_up.references(2), Reference("Soto")]


def scores(network, vocabulary, references):
    """Each reference's emissions, computed in one padded batch."""
    encoding = Encoding(vocabulary)
    batch = encoding.batch(encoding.encode(references), CPU)
    with torch.no_grad():
        emissions = network.eval()(*batch.inputs())
    return [emissions[:length, column].numpy() for column, length in enumerate(batch.lengths)]


def new_network(plan, folder):
    texts = [reference.text for reference in made_up.references(60)]
    vocabulary, vectors = build_vocabulary(plan, texts, folder)
    torch.manual_seed(0)
    network = Network(plan.shape, plan.schedule, vocabulary.size)
    network.features.vectors.weight.copy_(torch.from_numpy(vectors))
    return network, vocabulary


@pytest.mark.parametrize(("architecture", "count"), [("crf", 460_145), ("bilstm", 2_315_727)])
def test_the_paper_preset_has_the_published_number_of_parameters(architecture, count):
    plan = make_plan(architecture, "paper")
    network = Network(plan.shape, plan.schedule, table_rows=100, tags_with_ends=29)
    assert network.trainable_parameters == count


def test_a_network_that_diverged_is_not_exported(tmp_path):
    network, vocabulary = new_network(make_plan("bilstm"), tmp_path)
    next(network.context.lstms.parameters()).data[0] = torch.nan
    with pytest.raises(ModelError, match="diverged"):
        export(network, vocabulary, tmp_path)


def test_the_batched_bilstm_scores_as_a_stock_sequence_tagger(tmp_path):
    plan = make_plan("bilstm")
    network, vocabulary = new_network(plan, tmp_path)
    torch.nn.init.normal_(network.crf.transitions)
    stock = stock_tagger(plan.shape, vocabulary, tmp_path / "corpus.model")
    copy_weights(network, stock)
    decoder = network.crf.decoder()
    # No spelling repeats: Flair 0.15 gives all but the last copy another token's character vector.
    texts = ["Vera, A (1999) El río y la ciudad; Aula 3 10-45.", "Soto", "Hart B. Ñandú 2001"]
    references = list(map(Reference, texts))
    for reference, emissions in zip(
        references, scores(network, vocabulary, references), strict=True
    ):
        sentence = Sentence([token.text for token in tokenize(reference.text)])
        with torch.no_grad():
            crf_scores = stock.eval()(*stock._prepare_tensors([sentence]))[0][0]
        # Flair gives [time, to, from] scores, each an emission plus a transition.
        ours = emissions[:, :, None] + decoder.moves.T
        np.testing.assert_allclose(ours, crf_scores[:, :-2, :-2], atol=1e-4)


@pytest.mark.parametrize("architecture", ["transformer", "sliding-window-bilstm"])
def test_the_encoder_gets_gradient_changes_the_output_and_ignores_padding(architecture, tmp_path):
    network, vocabulary = new_network(make_plan(architecture), tmp_path)
    before = scores(network, vocabulary, UNEVEN)
    np.testing.assert_allclose(before[0], scores(network, vocabulary, UNEVEN[:1])[0], atol=1e-5)

    encoding = Encoding(vocabulary)
    batch = encoding.batch(encoding.encode(UNEVEN), CPU)
    network.crf.loss(network(*batch.inputs()), batch.allowed, batch.lengths).backward()
    assert all(weights.grad.abs().sum() > 0 for weights in network.context.encoder.parameters())

    torch.nn.init.normal_(network.context.encoder.queries_keys_values.weight)
    assert np.abs(scores(network, vocabulary, UNEVEN)[0] - before[0]).max() > 1e-3


def test_the_window_is_a_true_mask_that_punctuation_passes():
    torch.manual_seed(0)
    encoder = Encoder(4, EncoderShape(width=8, feed_forward=8, heads=2, window=1)).eval()
    vectors, punctuation = torch.randn(7, 1, 4), torch.arange(7)[:, None] == 5
    jacobian = torch.autograd.functional.jacobian(lambda x: encoder(x, punctuation, None), vectors)
    sees = jacobian.abs().sum((1, 2, 4, 5)) > 0
    assert sees.tolist() == [[abs(i - j) <= 1 or 5 in (i, j) for j in range(7)] for i in range(7)]


def test_the_loss_equals_brute_force_with_unknown_tokens_and_padding():
    torch.manual_seed(0)
    layer = CrfLayer(3 + 2)
    torch.nn.init.normal_(layer.transitions)
    emissions, lengths = 3 * torch.randn(4, 2, 3), torch.tensor([4, 2])
    allowed = torch.eye(3, dtype=torch.bool)[torch.randint(3, (4, 2))]
    allowed[1, 0] = torch.tensor([True, False, True])

    def log_total(column, constrained):
        totals = []
        for path in product(range(3), repeat=lengths[column]):
            if not constrained or all(allowed[time, column, tag] for time, tag in enumerate(path)):
                moves = sum(layer.transitions[to, since] for since, to in pairwise((3, *path, 4)))
                totals.append(moves + sum(emissions[t, column, tag] for t, tag in enumerate(path)))
        return torch.stack(totals).logsumexp(0)

    expected = sum(log_total(column, False) - log_total(column, True) for column in range(2))
    found = layer.loss(emissions, allowed, lengths)
    torch.testing.assert_close(found, expected)
    gradients = (torch.autograd.grad(loss, layer.transitions)[0] for loss in (found, expected))
    torch.testing.assert_close(*gradients)


def test_an_unknown_word_may_have_any_label_that_is_not_placed_yet():
    reference = Reference("Vera. Lima", (Span(Label.AUTHOR, 0, 4),), unknown=((6, 10),))
    encoding = Encoding(runs.load_network(SHIPPED_MODEL, make_plan("compact").schedule)[1])
    allowed = encoding.batch(encoding.encode([reference]), CPU).allowed[:, 0]
    assert allowed.sum(1).tolist() == [1, 1, len(Label)]
    assert not allowed[2, TAG_OF[Label.AUTHOR]]


def assert_onnx_agrees_with_torch(folder, references):
    network, vocabulary = runs.load_network(folder, make_plan("compact").schedule)
    exact = np.concatenate(scores(network, vocabulary, references))
    words = [split_words(reference.text) for reference in references]
    lengths = np.array([len(each) for each in words])
    flat, onnx = [word for each in words for word in each], served.Network(folder)
    rounded = onnx.emissions(flat, onnx.look_up(flat), Packing(lengths))
    assert np.abs(rounded - exact).mean() < 0.03 * exact.std()
    paths = [network.crf.decoder().viterbi(each, Packing(lengths)) for each in (exact, rounded)]
    assert (paths[0] == paths[1]).mean() > 0.99


def test_the_shipped_onnx_model_agrees_with_its_torch_weights():
    assert_onnx_agrees_with_torch(SHIPPED_MODEL, runs.read_rehearsal(SHIPPED_MODEL)[:200])


@pytest.mark.parametrize("architecture", [*THESIS_ARCHITECTURES, "compact"])
def test_each_architecture_learns_and_is_served_as_it_was_trained(architecture, tmp_path):
    out = tmp_path / "model"
    runs.train(made_up.quick_plan(architecture, 8), made_up.data(), out, workspace=tmp_path / "run")
    check_model(out)
    unseen = made_up.references(20, seed=2)
    found = load_segmenter(out).segment([reference.text for reference in unseen])
    years = [a.value(Label.YEAR) == b.value(Label.YEAR) for a, b in zip(found, unseen, strict=True)]
    assert sum(years) >= 18
    assert_onnx_agrees_with_torch(out, [*unseen, UNEVEN[0]])


def test_published_bpemb_files_load_through_bpemb(tmp_path):
    model = shared("samples/bpemb/en.wiki.bpe.vs1000.model")
    plan = replace(made_up.quick_plan("bilstm", 1), bpemb=str(model))
    card = runs.train(plan, made_up.data(), tmp_path / "model", workspace=tmp_path / "run")
    assert (card["shape"]["vector_width"], card["bpemb"]) == (25, model.name)


def test_word2vec_files_load_through_gensim(tmp_path):
    (tmp_path / "vectors.txt").write_text("2 3\nagua 1 2 3\n#### 4 5 6\n")
    plan = replace(make_plan("word2vec-bilstm"), word2vec=str(tmp_path / "vectors.txt"))
    vocabulary, vectors = build_vocabulary(plan, ["Agua"], tmp_path)
    found = vectors[vocabulary.encode(["Agua", " 1999", " río"])[:, 0]]
    assert found.tolist() == [[1, 2, 3], [4, 5, 6], [0, 0, 0]]
