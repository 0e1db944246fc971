"""Whether time and memory keep in step with a document's notes, and with a scan's pages.

Run from the checkout: python -m benchmarks.notes_and_scans
"""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

from tests.documents.noted import REMARK, noted_docx, noted_pdf
from tests.documents.samples import prose, references
from tests.documents.scanning import as_pdf, joined, pictures_of
from tests.documents.typesetting import Entry, Heading, typeset

# The time is counted once the libraries are loaded, and includes Tesseract's.
_READ = """
import os, sys
import refmine.documents.finding, refmine.documents.ocr, refmine.documents.word
from refmine.reading import read_references
before = sum(os.times()[:4])
found = sum(1 for _ in read_references(open(sys.argv[1], "rb"), "f", report=sys.exit))
memory = int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) // 1024
print([found, round(sum(os.times()[:4]) - before, 2), memory])
"""


def notes(page: int) -> list[str]:
    """Four citations. No two pages end alike, or their notes would pass for a running foot."""
    first, second, third = references(3, "abnt", seed=page)
    return [f"{REMARK} Véase {first}", f"{second[:-1]}; {third}", f"Ibíd., p. {page + 1}."]


def footnotes(scale: int) -> bytes:
    return noted_pdf(*map(notes, range(20 * scale)))


def word_notes(scale: int) -> bytes:
    return noted_docx(*((text, *notes(page)) for page, text in enumerate(prose(20 * scale))))


def scan(scale: int) -> bytes:
    body = as_pdf(pictures_of(typeset(prose(2))))
    listed = as_pdf(pictures_of(typeset([Heading("Referencias"), *map(Entry, references(12))])))
    return joined(*[body] * (20 * scale - 1), listed)


def cost(data: bytes) -> list[float]:
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "document")).write_bytes(data)
        return json.loads(subprocess.check_output([sys.executable, "-c", _READ, path]))


if __name__ == "__main__":
    is_in_step = True
    for make in (footnotes, word_notes, scan):
        small, large = cost(make(1)), cost(make(10))
        for found, seconds, memory in (small, large):
            print(f"{make.__name__}: {found} references, {seconds} s of CPU, {memory} MB")
        is_in_step &= large[1] <= 12 * small[1] and large[2] <= 10 * small[2]
    sys.exit(not is_in_step)
