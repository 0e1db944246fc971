"""The one shape of network that reads both lines and tokens, and its export to ONNX."""

import io
import warnings
from itertools import accumulate

import numpy as np
import onnx
import torch
from onnx import helper, numpy_helper
from torch import Tensor, nn

from refmine.documents.lists.finder.features import BUCKETS


class Network(nn.Module):
    """Sums each group of hashed embeddings, adds the measures, and runs a BiLSTM over the rows."""

    def __init__(
        self, groups: tuple[int, ...], measures: int, answers: int, *, units: int, layers: int
    ) -> None:
        super().__init__()
        width = 24
        self.groups = groups
        self.table = nn.Parameter(torch.randn(BUCKETS, width) * 0.02)
        self.register_buffer("starts", torch.tensor([0, *accumulate(groups[:-1])]))
        self.mix = nn.Linear(width * len(groups) + measures, 2 * units)
        self.lstm = nn.LSTM(2 * units, units, layers, batch_first=True, bidirectional=True)
        self.answer = nn.Linear(4 * units, answers)

    def forward(self, hashes: Tensor, measures: Tensor) -> Tensor:
        """(sequences, rows, hashes) and (sequences, rows, measures) to a logit for each answer."""
        sequences, rows, count = hashes.shape
        starts = (
            torch.arange(sequences * rows)[:, None] * count + self.get_buffer("starts")
        ).ravel()
        sums = nn.functional.embedding_bag(hashes.ravel(), self.table, starts, mode="sum")
        return self.read(sums.view(sequences, rows, -1), measures)

    def read(self, sums: Tensor, measures: Tensor) -> Tensor:
        rows = torch.relu(self.mix(torch.cat([sums, measures], dim=2)))
        return self.answer(torch.cat([rows, self.lstm(rows)[0]], dim=2))


class _Served(nn.Module):
    """One sequence to chances, in operations that ONNX has."""

    def __init__(self, network: Network) -> None:
        super().__init__()
        self.network = network

    def forward(self, hashes: Tensor, measures: Tensor) -> Tensor:
        groups = hashes.split(list(self.network.groups), dim=1)
        sums = [nn.functional.embedding(group, self.network.table).sum(dim=1) for group in groups]
        return self.network.read(torch.cat(sums, dim=1)[None], measures[None])[0].softmax(dim=1)


def to_onnx(network: Network) -> bytes:
    measures = network.mix.in_features - network.table.shape[1] * len(network.groups)
    sample = torch.zeros(3, sum(network.groups), dtype=torch.int32), torch.zeros(3, measures)
    names = ["hashes", "measures"]
    with warnings.catch_warnings():
        # They concern batches of more than one sequence, and the exporter's successor.
        warnings.simplefilter("ignore")
        torch.onnx.export(
            _Served(network).eval(),
            sample,
            output := io.BytesIO(),  # type: ignore[arg-type]
            input_names=names,
            output_names=["chances"],
            dynamic_axes={name: {0: "rows"} for name in [*names, "chances"]},
            dynamo=False,
        )
    model = onnx.load_from_string(output.getvalue())
    _store_in_bytes(model.graph, "network.table")
    return model.SerializeToString()


def _store_in_bytes(graph: onnx.GraphProto, name: str) -> None:
    """A quarter of the size. ONNX Runtime turns the table back into floats as it loads."""
    [table] = (each for each in graph.initializer if each.name == name)
    values = numpy_helper.to_array(table)
    scales = np.maximum(abs(values).max(axis=1, keepdims=True), 1e-8) / np.float32(127)
    table.CopyFrom(numpy_helper.from_array(np.round(values / scales).astype(np.int8), "bytes"))
    graph.initializer.append(numpy_helper.from_array(scales.astype(np.float32), "scales"))
    graph.node.insert(0, helper.make_node("Mul", ["floats", "scales"], [name]))
    graph.node.insert(0, helper.make_node("Cast", ["bytes"], ["floats"], to=onnx.TensorProto.FLOAT))
