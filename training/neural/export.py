"""Write a network as the files that `refmine.segmenters.neural` serves."""

import copy
import json
import logging
import tempfile
import warnings
from hashlib import sha256
from pathlib import Path

import torch
from onnxruntime.quantization import QuantType, quantize_dynamic
from safetensors.torch import save_file
from torch import Tensor, nn

from refmine.errors import ModelError
from refmine.segmenters.neural import card
from refmine.segmenters.neural.pieces import windows
from refmine.segmenters.neural.vocabulary import Vocabulary
from training.neural.context import BiLstm, UnpaddedBiLstm
from training.neural.features import CompactFeatures
from training.neural.network import Context, Network
from training.neural.pretrained import PretrainedNetwork
from training.neural.stepping import ByteFeatures, only_lstm, step_graph


def export(network: Network | PretrainedNetwork, vocabulary: Vocabulary, folder: Path) -> str:
    """Write everything but the card; returns a checksum of what decides the predictions."""
    network = copy.deepcopy(network).cpu().eval()
    # Rounding to bytes would hide it, and leave a model that is sure of nonsense.
    if any(weights.isnan().any() for weights in network.parameters()):
        raise ModelError("training diverged: some weights are not numbers. Lower the learning rate")
    vocabulary.save(folder)
    crf = network.crf.decoder()
    scores = {part: getattr(crf, part).round(5).tolist() for part in ("start", "moves", "end")}
    (folder / card.TRANSITIONS).write_text(json.dumps(scores) + "\n")

    rows = vocabulary.encode(["Title", ".", " of", " 2000"])
    if isinstance(network, PretrainedNetwork):
        _write_pretrained(
            network, torch.from_numpy(next(windows(rows, network.ends)).pieces), folder
        )
    else:
        _write_own(network, torch.from_numpy(rows), folder)
    return sha256(b"".join((folder / name).read_bytes() for name in card.DECIDING)).hexdigest()


def _write_own(network: Network, rows: Tensor, folder: Path) -> None:
    weights = {name: tensor.half().contiguous() for name, tensor in network.state_dict().items()}
    save_file(weights, folder / card.WEIGHTS)
    (folder / card.WEIGHTS).chmod((folder / card.VOCABULARY).stat().st_mode)
    if isinstance(network.features, CompactFeatures) and (layer := only_lstm(network.context)):
        features = ByteFeatures(network.features)
        _write_words(features, rows, folder)
        graph = step_graph(layer, network.context, features.reach)
        (folder / card.CONTEXT_NETWORK).write_bytes(graph.SerializeToString())
    else:
        _write_words(network.features, rows, folder)
        _write_context(network.context, network.features(rows).detach(), folder)


def _write_pretrained(network: PretrainedNetwork, pieces: Tensor, folder: Path) -> None:
    """For serving only: its weights would triple its size."""
    _write_words(network.features.float(), pieces, folder)
    inputs = {"vectors": network.features(pieces).detach()[:, None]}
    _write_onnx(network.context, inputs, "scores", ["MatMul"], folder / card.CONTEXT_NETWORK)


def _write_words(features: nn.Module, rows: Tensor, folder: Path) -> None:
    # Only the tables: quantised products would make a word's vector depend on its company.
    _write_onnx(features, {"rows": rows}, "vectors", ["Gather"], folder / card.WORD_NETWORK)


def _write_context(context: Context, vectors: Tensor, folder: Path) -> None:
    """As a graph of one whole reference, which any architecture can be."""
    context.lstms = nn.ModuleList(
        UnpaddedBiLstm(layer) for layer in context.lstms if isinstance(layer, BiLstm)
    )
    inputs = {
        "vectors": vectors[:, None],
        "punctuation": torch.tensor([[False], [True], [False], [False]]),
    }
    _write_onnx(context, inputs, "scores", ["LSTM", "MatMul"], folder / card.CONTEXT_NETWORK)


def _write_onnx(
    module: nn.Module, inputs: dict[str, Tensor], output: str, to_int8: list[str], path: Path
) -> None:
    with tempfile.TemporaryDirectory() as scratch, warnings.catch_warnings():
        # The tracing exporter is deprecated, but only it writes LSTMs that the quantiser knows.
        warnings.simplefilter("ignore")
        exact = Path(scratch, "exact.onnx")
        torch.onnx.export(
            module,
            tuple(inputs.values()),
            exact,
            dynamo=False,
            input_names=list(inputs),
            output_names=[output],
            dynamic_axes={name: {0: "words"} for name in (*inputs, output)},
        )
        root = logging.getLogger()
        root.addFilter(_is_error)
        try:
            quantize_dynamic(
                exact,
                path,
                op_types_to_quantize=to_int8,
                weight_type=QuantType.QInt8,
                per_channel=True,
                # Eight full bits overflow on x86 processors without VNNI.
                reduce_range="MatMul" in to_int8,
            )
        finally:
            root.removeFilter(_is_error)


def _is_error(record: logging.LogRecord) -> bool:
    return record.levelno >= logging.ERROR
