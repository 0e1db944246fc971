"""Reading the models that are one text file."""

from pathlib import Path

from refmine.errors import InputError, ModelError
from refmine.inputs.decoding import decode

MAX_MODEL_BYTES = 128 * 2**20


def read_model_text(path: Path) -> str:
    try:
        with path.open("rb") as stream:
            return model_text(stream.read(MAX_MODEL_BYTES + 1), str(path))
    except FileNotFoundError:
        raise ModelError(f"{path}: there is no such model") from None
    except OSError as error:
        raise ModelError(f"{path}: cannot be read: {error.strerror}") from None


def model_text(data: bytes, source: str) -> str:
    if len(data) > MAX_MODEL_BYTES:
        raise ModelError(f"{source}: a model file may be at most {MAX_MODEL_BYTES >> 20} MB")
    try:
        return decode(data, source)
    except InputError as error:
        raise ModelError(str(error)) from None
