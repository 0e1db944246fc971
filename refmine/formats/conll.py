"""CoNLL-BIO: a token and its tag on each line, and a blank line after each reference."""

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import BinaryIO

from refmine.errors import Problem, Report, worded
from refmine.formats import jsonl
from refmine.formats.record import one_line
from refmine.formats.stamps import restore, stamp
from refmine.inputs.decoding import open_text
from refmine.inputs.plain import length_fault
from refmine.inputs.streams import numbered_lines
from refmine.reference import MAX_REFERENCE_LENGTH, Label, Reference, Span
from refmine.tokens import is_punctuation, tokenize

_PUNC = "PUNC"
_LABELS = {label.upper(): label for label in Label} | {"PAGES": Label.PAGE, "DATE": Label.YEAR}
_TAG = re.compile(r"O|([BIESLU])-([A-Za-z_-]+)")
_COMMENT = re.compile(r"# (?:\{|\w+ = )|-DOCSTART-")
_TEXT, _STAMP = "# text = ", "# spans = "
_MAX_LINES = 2 * MAX_REFERENCE_LENGTH
_NO_SPACE_BEFORE = frozenset(".,;:?!)]”’»-–/'")
_NO_SPACE_AFTER = frozenset("([“‘«¿¡-–/'")


def looks_like(head: str) -> bool:
    lines = [line.strip() for line in head.splitlines()[:60]]
    rows = [line.split() for line in lines if line and not _COMMENT.match(line)]
    tags = [row[-1] for row in rows if 2 <= len(row) <= 10 and _TAG.fullmatch(row[-1])]
    is_labelled = head.startswith(_TEXT) or any(tag[2:].upper() in _LABELS for tag in tags)
    return len(tags) > 0.7 * len(rows) and is_labelled


def write(
    references: Iterable[Reference], *, punctuation: bool = False, comments: bool = False
) -> Iterator[bytes]:
    """`punctuation` tags every mark B-PUNC, as the thesis does.

    `comments` adds a line with what the tokens lose: the spacing, style, language and so on.
    """
    for reference in references:
        rows = "".join(f"{word} {tag}\n" for word, tag in _tagged(reference, punctuation))
        about = {
            key: value for key, value in reference.to_dict().items() if value and key != "spans"
        }
        yield (b"# " + jsonl.dump(about) + b"\n" if comments else b"") + f"{rows}\n".encode()


def write_exactly(references: Iterable[Reference]) -> Iterator[bytes]:
    """With a `# text = ` line, as in CoNLL-U, and a stamp where the tags cannot give the spans."""
    for reference in references:
        text = one_line(reference.text)
        words = ((one_line(word), tag) for word, tag in _tagged(reference, punctuation=False))
        if rows := [f"{word} {tag}" for word, tag in words if word]:
            is_exact = text == reference.text and _fits_tokens(reference)
            stamped = [] if is_exact else [_STAMP + stamp(reference, text, rows)]
            yield "\n".join([_TEXT + text, *stamped, *rows, "\n"]).encode()


def _fits_tokens(reference: Reference) -> bool:
    tokens = tokenize(reference.text)
    starts, ends = {token.start for token in tokens}, {token.end for token in tokens}
    return not reference.unknown and all(
        span.start in starts and span.end in ends for span in reference.spans
    )


def read(stream: BinaryIO, source: str, report: Report) -> Iterator[Reference]:
    for number, lines in _blocks(stream, source):
        try:
            if any(not _COMMENT.match(line) for line in lines):
                yield _reference(lines)
        except ValueError as error:
            report(Problem(source, f"line {number}", str(error), "\n".join(lines)))


def _tagged(reference: Reference, punctuation: bool) -> Iterator[tuple[str, str]]:
    spans = iter(reference.spans)
    span, begun = next(spans, None), False
    for token in tokenize(reference.text):
        while span and span.end <= token.start:
            span, begun = next(spans, None), False
        if punctuation and is_punctuation(token.text):
            yield token.text, f"B-{_PUNC}"
        elif span and span.start < token.end:
            yield token.text, f"{'I' if begun else 'B'}-{span.label.upper()}"
            begun = True
        else:
            yield token.text, "O"


def _blocks(stream: BinaryIO, source: str) -> Iterator[tuple[int, list[str]]]:
    start, lines = 0, list[str]()
    for number, line in numbered_lines(open_text(stream, source), jsonl.MAX_ENTRY_LENGTH):
        if line := line.strip():
            start = start if lines else number
            lines += [line] if len(lines) <= _MAX_LINES else []
        elif lines:
            yield start, lines
            lines = []
    if lines:
        yield start, lines


def _reference(lines: list[str]) -> Reference:
    if len(lines) > _MAX_LINES:
        raise ValueError(
            worded("over %(limit)s lines follow without a blank one", limit=_MAX_LINES)
        )
    if len(lines) > 2 and lines[1].startswith(_STAMP):
        text = lines[0].removeprefix(_TEXT)
        if exact := restore(lines[1].removeprefix(_STAMP), text, lines[2:]):
            return exact
    rows = [_row(line) for line in lines if not _COMMENT.match(line)]
    about = next(filter(None, map(_described, lines)), None) or Reference(_joined(rows))
    if cause := length_fault(about.text):
        raise ValueError(cause)
    spans: list[Span] = []
    end, is_open = 0, False
    for word, prefix, name in rows:
        start = about.text.find(word, end)
        if start < 0:
            raise ValueError(
                worded("the token %(word)s is not in the comment's text", word=f"{word!r:.40}")
            )
        end = start + len(word)
        if label := _LABELS.get(name):
            if is_open and prefix in "IEL" and spans[-1].label == label:
                start = spans.pop().start
            spans.append(Span(label, start, end))
        # A field goes on across PUNC, but not across O.
        is_open = is_open if name == _PUNC else bool(label)
    return replace(about, spans=tuple(spans))


def _row(line: str) -> tuple[str, str, str]:
    """The token, and its tag's prefix and name."""
    word, *columns = line.split()
    if not columns or not (tag := _TAG.fullmatch(columns[-1])):
        raise ValueError(
            worded(
                "expected a token and a tag such as B-TITLE or O, not %(line)s",
                line=f"{line!r:.60}",
            )
        )
    name = (tag[2] or "").upper().replace("_", "-")
    if name not in (*_LABELS, _PUNC, ""):
        raise ValueError(worded("unknown label in %(line)s", line=f"{line!r:.60}"))
    return word, tag[1] or "", name


def _described(line: str) -> Reference | None:
    if line.startswith("# {"):
        about = jsonl.from_dict(jsonl.load_line(line[2:]))
        return replace(about, text=unicodedata.normalize("NFC", about.text))
    return Reference(line.removeprefix(_TEXT)) if line.startswith(_TEXT) else None


def _joined(rows: list[tuple[str, str, str]]) -> str:
    """The format keeps no spaces, so they are put where they usually are."""
    words, field = [], ""
    for index, (word, prefix, name) in enumerate(rows):
        previous = rows[index - 1][0] if index else "("
        in_address = field in ("URL", "DOI") and (name == _PUNC or (prefix, name) == ("I", field))
        after_number = previous[-1].isdigit() and word == "(" and field == "VOLUME"
        tight = (
            in_address or after_number or word in _NO_SPACE_BEFORE or previous in _NO_SPACE_AFTER
        )
        words.append(word if tight else f" {word}")
        field = field if name == _PUNC else name
    return "".join(words)
