"""Turn PDFs into scans, to score OCR against the true lists that lie beside them.

Run from the checkout: python -m benchmarks.scans FOLDER OUT
Every fifth PDF of FOLDER, from the sixth on, is written to OUT as pictures at 200 dpi.
"""

import shutil
import sys
from pathlib import Path

from tests.documents.scanning import as_pdf, pictures_of

if __name__ == "__main__":
    folder, out = map(Path, sys.argv[1:])
    out.mkdir(parents=True, exist_ok=True)
    for path in sorted(folder.glob("*.pdf"))[5::5]:
        (out / path.name).write_bytes(as_pdf(pictures_of(path.read_bytes())))
        shutil.copyfile(path.with_suffix(".txt"), out / f"{path.stem}.txt")
