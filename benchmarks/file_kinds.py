"""Whether the time and memory of reading each kind of file keep in step with its size.

Run from the checkout: python -m benchmarks.file_kinds
"""

import io
import sys
import tracemalloc
from collections.abc import Callable
from time import process_time

from refmine.reading import read_references
from tests.documents.exports import EXPORTS
from tests.documents.samples import references
from tests.documents.test_file_kinds import PROSE, converted, zipped
from tests.documents.test_tables import delimited, workbook

WORKS, ENTRIES = 200, 100
MOST = 13


def document(kind: str) -> Callable[[int], bytes]:
    def made(scale: int) -> bytes:
        entries = references(ENTRIES * scale)
        return converted("\n\n".join([*[PROSE] * len(entries), "# References", *entries]), kind)

    return made


def export(name: str, header_lines: int = 0) -> Callable[[int], bytes]:
    lines = str(EXPORTS[name][0]).removesuffix("EF").splitlines(keepends=True)
    header, records = "".join(lines[:header_lines]), "".join(lines[header_lines:])
    return lambda scale: (header + records * (WORKS // 2 * scale)).encode()


def rows(scale: int) -> list[list[str]]:
    return [["id", "reference"], *(["1", entry] for entry in references(10 * ENTRIES * scale))]


def html_table(scale: int) -> bytes:
    return (
        f"<table>{''.join('<tr><td>' + '<td>'.join(row) + '</tr>' for row in rows(scale))}".encode()
    )


def bbl(scale: int) -> bytes:
    return "".join(
        f"\\bibitem{{a}} {{\\em {e}}}\n" for e in references(10 * ENTRIES * scale)
    ).encode()


def one_cell(scale: int) -> bytes:
    return delimited([["id", "references"], ["1", "\n".join(references(ENTRIES * scale))]]).encode()


KINDS = {
    **{kind: document(kind) for kind in ("odt", "rtf", "epub", "latex")},
    "bbl": bbl,
    "html table": html_table,
    "xlsx": lambda scale: workbook(A=rows(scale)),
    "csv, one cell": one_cell,
    "zip": lambda scale: zipped({f"{n}.csv": delimited(rows(1)[:30]) for n in range(10 * scale)}),
    "scopus csv": export("scopus.csv", 1),
    "scopus text": export("scopus.txt", 3),
    "scopus ris": export("scopus.ris"),
    "scopus bibtex": export("scopus.bib", 3),
    "web of science": export("savedrecs.txt", 2),
    "dimensions": export("dimensions.csv", 2),
}


def cost(data: bytes) -> tuple[int, float, int]:
    """The references, the seconds of CPU, and Python's peak of memory, which leaves out lxml's."""

    def read() -> int:
        return sum(1 for _ in read_references(io.BytesIO(data), "f", report=sys.exit))

    tracemalloc.start()
    read()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    started = process_time()
    return read(), process_time() - started, peak


def keeps_in_step(name: str) -> bool:
    small, large = KINDS[name](1), KINDS[name](10)
    cost(small)  # loads the reader
    (few, short, less), (many, long, more) = cost(small), cost(large)
    print(
        f"{name:15} {few:5} references in {short:.3f} s; {many:6} in {long / short:4.1f} times"
        f" the CPU and {more / less:4.1f} times the memory ({more / 2**20:.1f} MB)"
    )
    return many == 10 * few and long / short < MOST and more / less < MOST


if __name__ == "__main__":
    sys.exit(not all(list(map(keeps_in_step, sys.argv[1:] or KINDS))))
