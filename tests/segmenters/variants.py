"""Other models without training: the shipped one, with a change."""

import io
import json
import shutil
import tempfile
import zipfile
from functools import cache
from hashlib import sha256
from pathlib import Path

from refmine.reference import Label
from refmine.segmenters import SHIPPED_MODEL, archives
from refmine.segmenters.neural.tags import TAG_OF

DECIDING = ("words.onnx", "context.onnx", "transitions.json", "vocabulary.json")


def parts(changes=(), **card):
    """The shipped model's files by name, with a checksum that fits the changes."""
    files = {path.name: path.read_bytes() for path in SHIPPED_MODEL.iterdir()} | dict(changes)
    checksum = sha256(b"".join(files[name] for name in DECIDING)).hexdigest()
    stated = json.loads(files["model.json"]) | {"checksum": checksum} | card
    return files | {"model.json": json.dumps(stated).encode()}


def zipped(files, compression=zipfile.ZIP_STORED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", compression) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return stream.getvalue()


@cache
def blind_to(label=Label.YEAR):
    """The files of a model that never finds this field."""
    scores = json.loads((SHIPPED_MODEL / "transitions.json").read_text())
    for row in (scores["start"], *scores["moves"]):
        row[TAG_OF[label]] = -60.0
    return parts({"transitions.json": json.dumps(scores).encode()}, name=f"no-{label}")


def register_blind(project=None, label=Label.YEAR):
    from training.apps.registry.versions import register, stored_model

    folder = Path(tempfile.mkdtemp())
    try:
        archives.unpack(io.BytesIO(zipped(blind_to(label))), "variant.zip", folder)
        with stored_model(folder) as fields:
            return register(fields, project=project, user=None)
    finally:
        shutil.rmtree(folder)
