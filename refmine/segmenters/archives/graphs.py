"""Refuse an ONNX network that could read other files, call other code or run for ever.

The `onnx` package is only in the train extra, and would build a hostile file's every message
before any limit applied. So this walks the protobuf encoding, by the field numbers of onnx.proto.
"""

from collections.abc import Iterator

from refmine.errors import ModelError

#: Plain arithmetic on tensors: what refmine's architectures export, and their near relatives.
OPERATORS = frozenset(
    b"""Abs Add And Cast Clip Concat Constant ConstantOfShape Cos DequantizeLinear Div
    DynamicQuantizeLinear DynamicQuantizeLSTM Equal Erf Exp Expand Flatten Gather GatherElements
    Gelu Gemm Greater GreaterOrEqual Identity IsNaN LayerNormalization Less LessOrEqual Log LSTM
    MatMul MatMulInteger MatMulIntegerToFloat Max Min Mod Mul Neg Not Or Pow QuantizeLinear Range
    ReduceMax ReduceMean ReduceSum Relu Reshape Round Shape Sigmoid Sin Slice Softmax Split Sqrt
    Squeeze Sub Tanh Transpose Unsqueeze Where""".split()
)
_DOMAINS = (b"", b"ai.onnx", b"com.microsoft")
_MOST_FIELDS = 200_000

#: For each kind of message: the fields that hold other messages, and the fields that are refused.
_INNER = {
    "model": {7: "graph"},
    "graph": {1: "node", 5: "tensor"},
    "node": {5: "attribute"},
    "attribute": {5: "tensor", 10: "tensor"},
    "tensor": {},
}
_REFUSED = {
    ("model", 20): "holds a training program",
    ("model", 25): "defines its own functions",
    ("graph", 15): "holds sparse tensors",
    ("attribute", 6): "holds a loop or a branch",
    ("attribute", 11): "holds a loop or a branch",
    ("attribute", 22): "holds sparse tensors",
    ("attribute", 23): "holds sparse tensors",
    ("tensor", 13): "names external data",
}
_OPERATOR, _DOMAIN, _DATA_LOCATION = ("node", 4), ("node", 7), ("tensor", 14)
_FIXED_WIDTHS = {1: 8, 5: 4}

Value = int | memoryview


def check_graph(content: bytes, name: str) -> None:
    # ONNX Runtime would read a file with this mark as a flatbuffer, which is not checked here.
    if content[4:8] == b"ORTM":
        raise ModelError(f"{name} is not an ONNX network")
    try:
        for count, (field, value) in enumerate(_walk(memoryview(content), "model")):
            if fault := "has too many parts" if count > _MOST_FIELDS else _fault(field, value):
                raise ModelError(f"{name} is unsafe: it {fault}")
    except (IndexError, KeyError):
        raise ModelError(f"{name} is not an ONNX network, or is damaged") from None


def _fault(field: tuple[str, int], value: Value) -> str | None:
    if field == _DATA_LOCATION and value != 0:
        return "names external data"
    if field in (_OPERATOR, _DOMAIN) and isinstance(value, memoryview):
        word = bytes(value[:60])
        if word not in (OPERATORS if field == _OPERATOR else _DOMAINS):
            return f"uses the operator {word.decode(errors='replace')!r}, which is not allowed"
    return _REFUSED.get(field)


def _walk(message: memoryview, kind: str) -> Iterator[tuple[tuple[str, int], Value]]:
    for number, value in _fields(message):
        yield (kind, number), value
        if isinstance(value, memoryview) and (inner := _INNER[kind].get(number)):
            yield from _walk(value, inner)


def _fields(message: memoryview) -> Iterator[tuple[int, Value]]:
    at = 0
    while at < len(message):
        key, at = _varint(message, at, 5)
        number, wire_type = (key & 0xFFFFFFFF) >> 3, key & 7
        if wire_type == 0:
            value, at = _varint(message, at, 10)
            yield number, value
            continue
        size, at = _varint(message, at, 5) if wire_type == 2 else (_FIXED_WIDTHS[wire_type], at)
        if at + size > len(message):
            raise IndexError
        yield number, message[at : at + size]
        at += size


def _varint(message: memoryview, at: int, longest: int) -> tuple[int, int]:
    value = 0
    for place in range(longest):
        value |= (message[at + place] & 0x7F) << 7 * place
        if message[at + place] < 0x80:
            return value, at + place + 1
    raise IndexError
