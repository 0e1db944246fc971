"""A one-layer BiLSTM as an ONNX graph of one time step, in int8 with fixed scales.

ONNX Runtime's own int8 LSTM takes its scales from the whole input, so it gives a reference the
same result in any company only if it runs one at a time. With fixed scales a step runs for a
thousand references at once, which takes less than half as long.
"""

from typing import Any

import numpy as np
import onnx
import torch
from numpy.typing import NDArray
from onnx import TensorProto, helper, numpy_helper
from torch import Tensor, nn

from refmine.segmenters.neural.network import BOTH_SIDES, DIRECTIONS, ZERO_BYTE
from refmine.segmenters.neural.tags import TAG_COUNT
from training.neural.context import BiLstm
from training.neural.features import CompactFeatures
from training.neural.network import Context

#: A byte holds a number between -1 and 1 in this many steps each way.
_LEVELS = 127
# Eight full bits would overflow on x86 processors without VNNI.
_WEIGHT_LEVELS = 63


def only_lstm(context: Context) -> BiLstm | None:
    """The context's layer, if it is a single BiLSTM straight on the word vectors."""
    if context.encoder or len(context.lstms) != 1 or isinstance(context.reprojection, nn.Linear):
        return None
    return layer if isinstance(layer := context.lstms[0], BiLstm) else None


class ByteFeatures(nn.Module):
    """Word vectors as bytes. A value beyond its column's `reach` is cut off there."""

    def __init__(self, features: CompactFeatures) -> None:
        super().__init__()
        self.features = features
        tables = (features.pieces, features.suffixes, features.shapes)
        self.reach = torch.stack([table.weight.detach().abs().amax(0) for table in tables]).sum(0)

    def forward(self, rows: Tensor) -> Tensor:
        levels = self.features(rows) * (_LEVELS / self.reach) + ZERO_BYTE
        return levels.round().clamp(0, 255).to(torch.uint8)


def step_graph(layer: BiLstm, context: Context, reach: Tensor) -> onnx.ModelProto:
    """Three parts that share nothing, so that a call can give any of them no rows.

    For each direction, (vectors, hidden, cell) to the next (hidden, cell); and then the hidden
    states of both directions at a word to its scores.
    """
    graph = _Graph()
    width = layer.rightwards.hidden_size
    for direction in DIRECTIONS:
        lstm = getattr(layer, direction)
        vectors = graph.input(f"{direction} vectors", TensorProto.UINT8, lstm.input_size)
        hidden = graph.input(f"{direction} hidden", TensorProto.UINT8, width)
        cell = graph.input(f"{direction} cell", TensorProto.FLOAT, width)
        hidden, cell = _lstm_step(graph, lstm, reach, vectors, hidden, cell)
        graph.output(hidden, TensorProto.UINT8, width)
        graph.output(cell, TensorProto.FLOAT, width)
    both = graph.input(BOTH_SIDES, TensorProto.UINT8, 2 * width)
    weight, bias = context.output.weight[:TAG_COUNT], context.output.bias[:TAG_COUNT]
    if context.joining:
        joined = graph.linear(both, context.joining.weight, context.joining.bias)
        scores = graph.exact_linear(graph.node("Relu", joined), weight, bias)
    else:
        scores = graph.linear(both, weight, bias)
    graph.output(scores, TensorProto.FLOAT, TAG_COUNT)
    return graph.model()


def _lstm_step(
    graph: "_Graph", lstm: Any, reach: Tensor, vectors: str, hidden: str, cell: str
) -> tuple[str, str]:
    node = graph.node
    joined = node("Concat", vectors, hidden, axis=1)
    weights = torch.cat([lstm.weight_ih_l0 * reach, lstm.weight_hh_l0], 1).chunk(4)
    biases = (lstm.bias_ih_l0 + lstm.bias_hh_l0).chunk(4)
    # A product for each gate spares copying them out of one.
    admit, keep, new, show = (
        node(activation, graph.linear(joined, weight, bias))
        for activation, weight, bias in zip(
            ("Sigmoid", "Sigmoid", "Tanh", "Sigmoid"), weights, biases, strict=True
        )
    )
    cell = node("Add", node("Mul", keep, cell), node("Mul", admit, new))
    shown = node("Mul", show, node("Tanh", cell))
    return node("QuantizeLinear", shown, graph.scale, graph.zero), cell


class _Graph:
    """Builds a graph whose values all have one row a reference. Methods return a value's name."""

    def __init__(self) -> None:
        self._graph = helper.make_graph([], "step", [], [])
        self.scale = self._constant(np.array(1 / _LEVELS, np.float32))
        self.zero = self._constant(np.array(ZERO_BYTE, np.uint8))

    def input(self, name: str, kind: int, width: int) -> str:
        self._graph.input.append(helper.make_tensor_value_info(name, kind, [None, width]))
        return name

    def output(self, name: str, kind: int, width: int) -> None:
        self._graph.output.append(helper.make_tensor_value_info(name, kind, [None, width]))

    def node(self, operator: str, *inputs: str, **attributes: Any) -> str:
        name = f"{operator} {len(self._graph.node)}"
        self._graph.node.append(helper.make_node(operator, inputs, [name], **attributes))
        return name

    def linear(self, values: str, weight: Tensor, bias: Tensor) -> str:
        """Bytes times (outputs, inputs) weights, which are rounded with a scale for each output."""
        scales = weight.abs().amax(1).clamp(min=1e-12) / _WEIGHT_LEVELS
        rounded = (weight.T / scales).round().to(torch.int8)
        weights, steps, biases = (
            self._constant(part.detach().numpy()) for part in (rounded, scales, bias)
        )
        inputs = (values, weights, self.scale, steps, self.zero, "", biases)
        return self.node("MatMulIntegerToFloat", *inputs, domain="com.microsoft")

    def exact_linear(self, values: str, weight: Tensor, bias: Tensor) -> str:
        weights, biases = (self._constant(part.detach().numpy()) for part in (weight.T, bias))
        return self.node("Gemm", values, weights, biases)

    def model(self) -> onnx.ModelProto:
        versions = [helper.make_opsetid("", 17), helper.make_opsetid("com.microsoft", 1)]
        return helper.make_model(self._graph, opset_imports=versions, ir_version=8)

    def _constant(self, value: NDArray[Any]) -> str:
        name = f"constant {len(self._graph.initializer)}"
        self._graph.initializer.append(numpy_helper.from_array(value, name))
        return name
