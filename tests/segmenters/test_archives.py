import io
import json
import stat
import zipfile
from random import Random

import pytest
from onnx import TensorProto, helper, load_from_string
from typer.testing import CliRunner

from refmine.cli import parse
from refmine.errors import ModelError
from refmine.segmenters import SHIPPED_MODEL, archives, load_segmenter
from refmine.segmenters.archives.graphs import check_graph
from refmine.segmenters.archives.trial import try_model
from tests.segmenters.variants import blind_to, parts, zipped

TEXT = "Vega, J. (2019). Lectura y escuela rural. Lima: Siglo del Sur."
CONTEXT = (SHIPPED_MODEL / "context.onnx").read_bytes()
SHAPE = json.loads((SHIPPED_MODEL / "model.json").read_text())["shape"]


def opened(content):
    return archives.open_archive(io.BytesIO(content), "given.zip")


def with_network(change):
    model = load_from_string(CONTEXT)
    change(model.graph)
    return parts({"context.onnx": model.SerializeToString()})


def external_tensor():
    tensor = TensorProto(name="outside", data_type=TensorProto.UINT8, dims=[4])
    tensor.data_location = TensorProto.EXTERNAL
    tensor.external_data.add(key="location", value="other.bin")
    return tensor


def node(operator, **attributes):
    return lambda graph: graph.node.append(helper.make_node(operator, [], ["x"], **attributes))


def link():
    member = zipfile.ZipInfo("README.md")
    member.external_attr = (stat.S_IFLNK | 0o777) << 16
    return member


def flipped(content):
    return content[:1_000_000] + bytes([content[1_000_000] ^ 1]) + content[1_000_001:]


def test_a_packed_model_predicts_as_its_folder_does():
    stream = io.BytesIO()
    archives.pack(SHIPPED_MODEL, stream)
    model = opened(stream.getvalue())
    assert model.name == load_segmenter().name
    assert model.segment([TEXT]) == load_segmenter().segment([TEXT])


def test_a_folder_zipped_on_a_desktop_is_accepted():
    files = {f"my model/{name}": content for name, content in parts().items()}
    litter = {"my model/": b"", "__MACOSX/my model/._model.json": b"x", "my model/.DS_Store": b"x"}
    assert opened(zipped(files | litter)).name == load_segmenter().name


def test_the_command_line_parses_with_an_archive_whatever_its_name(tmp_path):
    (tmp_path / "model").write_bytes(zipped(blind_to()))
    options = ["-", "--format=jsonl", f"--model={tmp_path / 'model'}"]
    result = CliRunner().invoke(parse.app, options, input=TEXT)
    labels = {span["label"] for span in json.loads(result.stdout)["spans"]}
    assert "title" in labels and "year" not in labels


REFUSED = {
    "not a zip archive": lambda: b"",
    "or a damaged one": lambda: zipped(parts())[:-5000],
    "Bad CRC": lambda: flipped(zipped(parts())),
    "has no model.json": lambda: zipped({"README.md": b"hello"}),
    "points outside": lambda: zipped({"../model.json": b"{}"}),
    "'/model.json' points outside": lambda: zipped({"/model.json": b"{}"}),
    "is a link": lambda: zipped({link(): b"elsewhere"}),
    "'model.pkl' is no part": lambda: zipped({"model.json": b"{}", "model.pkl": b"."}),
    "model.json twice": lambda: zipped({"model.json": b"{}", "a/model.json": b"{}"}),
    "far more files": lambda: zipped({f"{'d' * 200}{n}/": b"" for n in range(5000)}),
    "limit of 1 MB": lambda: zipped({"model.json": b" " * 2**21}),
    "expands to over": lambda: zipped({"model.json": b"{}", "words.onnx": bytes(2**23)}, zipfile.ZIP_DEFLATED),
    "other than deflate": lambda: zipped({"model.json": b"{}"}, zipfile.ZIP_BZIP2),
    "model.json: damaged JSON": lambda: zipped({"model.json": b"{"}),
    "format 2 is unknown": lambda: zipped(parts(format=2)),
    "lacks words.onnx": lambda: zipped({k: v for k, v in parts().items() if k != "words.onnx"}),
    "do not match the checksum": lambda: zipped(parts() | {"vocabulary.json": b"{}"}),
    "name is 'a": lambda: zipped(parts(name="a\nb")),
    "number or a character": lambda: zipped(parts(schedule={"epochs": float("nan")})),
    "shape.lstm is": lambda: zipped(parts(shape=SHAPE | {"lstm": [10**6]})),
    "shape.encoder.width is": lambda: zipped(parts(shape=SHAPE | {"encoder": {"width": 10**6}})),
    "context.onnx is not an ONNX": lambda: zipped(parts({"context.onnx": CONTEXT[:-900]})),
    "unsafe: it names external data": lambda: zipped(with_network(lambda graph: graph.initializer.append(external_tensor()))),
    "names external data": lambda: zipped(with_network(node("Constant", value=external_tensor()))),
    "operator 'Loop'": lambda: zipped(with_network(node("Loop"))),
    "operator 'ai.onnx.contrib'": lambda: zipped(with_network(node("Add", domain="ai.onnx.contrib"))),
    "a loop or a branch": lambda: zipped(with_network(node("Add", body=helper.make_graph([], "g", [], [])))),
    "the model is damaged": lambda: zipped(parts({"transitions.json": b"[]"})),
}  # fmt: skip


@pytest.mark.parametrize("reason", REFUSED)
def test_a_damaged_or_unsafe_archive_is_refused_with_the_reason(reason):
    with pytest.raises(ModelError, match=f"^given.zip: .*{reason}") as refusal:
        opened(REFUSED[reason]())
    assert "refmine-model-" not in str(refusal.value)


def test_a_network_that_reads_only_one_reference_at_a_time_is_refused_when_opened():
    def fix_batch_size(graph):
        graph.input[0].type.tensor_type.shape.dim[0].dim_value = 1

    with pytest.raises(ModelError, match=r"^given.zip: the model is damaged"):
        opened(zipped(with_network(fix_batch_size)))


def test_no_damage_to_an_archive_or_a_network_gives_anything_but_a_refusal():
    rng, small = Random(1), zipped({"model.json": b"{}" * 40}, zipfile.ZIP_DEFLATED)
    network = helper.make_model(helper.make_graph([], "g", [], [], [external_tensor()]))
    refused = 0
    for sound, check in (
        (small, opened),
        (network.SerializeToString(), lambda c: check_graph(c, "n")),
    ):
        for _ in range(400):
            content = bytearray(sound)
            for _ in range(3):
                content[rng.randrange(len(content))] = rng.randrange(256)
            try:
                check(bytes(content))
            except ModelError:
                refused += 1
    assert refused > 700


def test_a_network_that_would_exhaust_memory_fails_its_trial(tmp_path):
    def swell(graph):
        scores = graph.output[-1].name
        (last,) = (each for each in graph.node if scores in each.output)
        last.output[0] = "honest"
        graph.initializer.append(helper.make_tensor("vast", TensorProto.INT64, [1], [6 * 10**8]))
        graph.node.append(helper.make_node("ConstantOfShape", ["vast"], ["zeros"]))
        graph.node.append(helper.make_node("ReduceSum", ["zeros"], ["nothing"]))
        graph.node.append(helper.make_node("Add", ["honest", "nothing"], [scores]))

    archives.unpack(io.BytesIO(zipped(with_network(swell))), "given.zip", tmp_path)
    with pytest.raises(ModelError, match=r"given.zip: a trial run with 2 GB .*ConstantOfShape"):
        try_model(tmp_path, "given.zip")
