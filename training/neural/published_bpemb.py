"""Download the multilingual BPEmb. Its own package checks no certificate, and unpacks blindly."""

import shutil
import tarfile
import tempfile
from pathlib import Path
from typing import IO

import requests

from refmine.errors import InputError

ADDRESS = "https://bpemb.h-its.org/multi/multi"
MODEL = "multi.wiki.bpe.vs100000.model"
VECTORS = "multi.wiki.bpe.vs100000.d300.w2v.bin"
_MOST_BYTES = 2**30


def fetch_multilingual(address: str = ADDRESS) -> tuple[Path, Path]:
    """The subword model and the vectors, kept where the package would keep them."""
    folder = Path.home() / ".cache" / "bpemb" / "multi"
    for name, packing in ((MODEL, ""), (VECTORS, ".tar.gz")):
        url = f"{address}/{name}{packing}"
        try:
            if not (folder / name).is_file():
                _fetch(url, folder / name, is_packed=bool(packing))
        except (OSError, EOFError, tarfile.TarError) as error:
            advice = "You can download it yourself, and give --bpemb its .model file"
            raise InputError(url, None, f"cannot be downloaded: {error}. {advice}") from None
    return folder / MODEL, folder / VECTORS


def _fetch(url: str, path: Path, *, is_packed: bool) -> None:
    """The file appears whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent) as scratch:
        made = Path(scratch, "download")
        with made.open("wb") as file, requests.get(url, stream=True, timeout=60) as response:
            response.raise_for_status()
            for chunk in response.iter_content(2**20):
                _require_room(file.tell() + len(chunk))
                file.write(chunk)
        if is_packed:
            archive, made = made, Path(scratch, "unpacked")
            with made.open("wb") as file:
                _unpack(archive, path.name, file)
        made.replace(path)


def _unpack(archive: Path, name: str, out: IO[bytes]) -> None:
    """Only the content of one plain file is read, so no path in the archive is ever used."""
    with tarfile.open(archive) as members:
        for member in members:
            if member.isfile() and Path(member.name).name == name:
                _require_room(member.size)
                if content := members.extractfile(member):
                    return shutil.copyfileobj(content, out)
    raise OSError(f"the archive has no file {name}")


def _require_room(size: int) -> None:
    if size > _MOST_BYTES:
        raise OSError("it is larger than 1 GB")
