"""RTF. It is read here because striprtf, the library for it, keeps hidden and deleted text, and
loses notes, headings and the difference between a new line and a new paragraph."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace

from refmine.documents.body import Paragraph, lines_of, table_paragraphs
from refmine.documents.lines import Line, Markup
from refmine.errors import InputError, Problem, Report, worded
from refmine.inputs.decoding import decode

_TOKEN = re.compile(
    r"\\(?P<word>[a-zA-Z]{1,32})(?P<number>-?\d{1,10})? ?|\\'(?P<byte>[0-9a-fA-F]{2})"
    r"|\\(?P<sign>\r\n|.)|(?P<brace>[{}])|(?P<text>[^\\{}\r\n]+)",
    re.DOTALL,
)
_FONT = re.compile(r"\\f(\d{1,10})(?:\\[a-z]{1,20}\d{0,5} ?){0,5}?\\fcharset(\d{1,3})")
_STYLE = re.compile(r"\{\\s(\d{1,5})\\?[^{};]{0,2000}?(?:\{[^{}]*\}[^{};]*?)?([^\\{};]{1,80});")
_HEADING_STYLE = re.compile(r"heading ?\d|t[ií]tulo ?\d", re.IGNORECASE)
_BIBLIOGRAPHY_STYLE = re.compile(r"bibliogra|refer|literatur", re.IGNORECASE)
_CHARACTERS = {
    **{"line": "\n", "tab": "\t", "emdash": "—", "endash": "–", "bullet": "•", "_": "-"},
    **{"lquote": "‘", "rquote": "’", "ldblquote": "“", "rdblquote": "”"},
    **dict.fromkeys(("~", "emspace", "enspace", "qmspace", "nestcell"), " "),
    **{sign: sign for sign in "\\{}"},
}
_BREAKS = {"par", "sect", "page", "nestrow", "\n", "\r", "\r\n"}
# Any group that starts with `\*` is not text either.
_NOT_TEXT = {
    *("*", "fonttbl", "colortbl", "stylesheet", "info", "pict", "object", "fldinst", "listtable"),
    *("listoverridetable", "revtbl", "nonshppict", "nonesttables", "shprslt", "xe", "tc", "pn"),
    *(f"{part}{side}" for part in ("header", "footer") for side in ("", "l", "r", "f")),
}
_DOCUMENT_PAGES = {"mac": "mac-roman", "pc": "cp437", "pca": "cp850"}
_CHARACTER_SETS = {
    **{77: "mac-roman", 128: "cp932", 129: "cp949", 134: "gbk", 136: "cp950", 161: "cp1253"},
    **{162: "cp1254", 163: "cp1258", 177: "cp1255", 178: "cp1256", 186: "cp1257", 204: "cp1251"},
    **{222: "cp874", 238: "cp1250"},
}
_MAX_DEPTH = 1_000


def read(data: bytes, source: str, report: Report) -> list[Line]:
    # Bytes outside ASCII are in the code page, unless an editor has saved the file again.
    text, is_bytes = data.decode("latin-1"), True
    if not data.startswith(b"{"):
        text, is_bytes = decode(data, source), False
    elif not data.isascii():
        with suppress(UnicodeDecodeError):
            text, is_bytes = data.decode(), False
    reader = _Reader(text, source, is_bytes)
    body = lines_of(reader.paragraphs(), source)
    if not reader.is_whole:
        report(Problem(source, None, worded("the file is cut short, so its end is missing")))
    return body


@dataclass
class _Group:
    """The settings that a closing brace takes back."""

    is_skipped: bool = False
    is_hidden: bool = False
    is_deleted: bool = False
    is_bold: bool = False
    is_label: bool = False
    note: list[str] | None = None
    font: int | None = None
    #: How many characters stand in for each Unicode one, for older programs.
    stand_ins: int = 1
    style: int | None = None
    is_heading: bool = False
    is_item: bool = False
    is_in_table: bool = False


@dataclass
class _Draft:
    pieces: list[str] = field(default_factory=list)
    label: list[str] = field(default_factory=list)
    notes: list[list[str]] = field(default_factory=list)
    is_bold: bool = True


class _Reader:
    def __init__(self, text: str, source: str, is_bytes: bool) -> None:
        self._text, self._source, self._is_bytes = text, source, is_bytes
        self._fonts = {
            int(font): _CHARACTER_SETS.get(int(kind)) for font, kind in _FONT.findall(text)
        }
        start = max(text.find("\\stylesheet"), 0)
        self._styles = {
            int(number): name for number, name in _STYLE.findall(text, start, start + 200_000)
        }
        self._code_page = "cp1252"
        self._groups = [_Group()]
        self._draft = _Draft()
        self._bytes = bytearray()
        self._to_skip = 0
        self._rows: list[list[list[Paragraph]]] = [[[]]]
        self._done: list[Paragraph] = []
        self.is_whole = False

    def paragraphs(self) -> Iterator[Paragraph]:
        position = 0
        while not self.is_whole and (token := _TOKEN.search(self._text, position)):
            position = token.end()
            if token["word"] == "bin":
                position += max(int(token["number"] or 0), 0)
            elif token["brace"]:
                self._brace(token["brace"])
            elif not self._groups[-1].is_skipped:
                self._take(token)
                yield from self._done
                self._done.clear()
        self._flush()
        self._groups = [_Group()]
        self._end_paragraph()
        yield from self._done

    def _brace(self, brace: str) -> None:
        self._flush()
        self._to_skip = 0
        if brace == "{":
            if len(self._groups) > _MAX_DEPTH:
                raise InputError(
                    self._source, None, worded("the file is nested too deeply to be read")
                )
            self._groups.append(replace(self._groups[-1]))
        elif len(self._groups) > 1:
            self._groups.pop()
            self.is_whole = len(self._groups) == 1

    def _take(self, token: re.Match[str]) -> None:
        if text := token["text"]:
            text, self._to_skip = text[self._to_skip :], max(self._to_skip - len(text), 0)
            if self._is_bytes:
                self._bytes += text.encode("latin-1")
            else:
                self._flush()
                self._add(text)
        elif self._to_skip and token["byte"]:
            self._to_skip -= 1
        elif token["byte"]:
            self._bytes.append(int(token["byte"], 16))
        else:
            self._flush()
            self._to_skip = 0
            is_note = token["sign"] == "*" and self._text.startswith("\\footnote", token.end())
            if not is_note:
                number = token["number"]
                self._control(token["word"] or token["sign"], int(number) if number else None)

    def _control(self, word: str, number: int | None) -> None:
        group = self._groups[-1]
        if word in _CHARACTERS:
            self._add(_CHARACTERS[word])
        elif word in _NOT_TEXT:
            group.is_skipped = True
        elif word == "u" and number is not None:
            self._add(chr(number % 0x10000))
            self._to_skip = group.stand_ins
        elif word in _BREAKS or word in ("cell", "row"):
            self._break(word)
        elif word == "footnote":
            group.note = []
            self._draft.notes.append(group.note)
        elif word in _DOCUMENT_PAGES:
            self._code_page = _DOCUMENT_PAGES[word]
        elif word == "ansicpg":
            with suppress(LookupError):
                self._code_page = codecs.lookup(f"cp{number}").name
        else:
            _format(group, word, number)

    def _flush(self) -> None:
        """Bytes wait, since a character may take two."""
        if self._bytes:
            font = self._groups[-1].font
            page = (None if font is None else self._fonts.get(font)) or self._code_page
            self._add(self._bytes.decode(page, "replace"))
            self._bytes.clear()

    def _add(self, text: str) -> None:
        group = self._groups[-1]
        if group.is_hidden or group.is_deleted:
            return
        if group.note is not None:
            group.note.append(text)
        elif group.is_label:
            self._draft.label.append(text)
        else:
            self._draft.pieces.append(text)
            self._draft.is_bold &= group.is_bold or not text.strip()

    def _break(self, word: str) -> None:
        group = self._groups[-1]
        if group.note is not None:
            group.note.append(" ")
        elif word == "row":
            self._rows[-1].pop()
            self._rows.append([[]])
        elif word == "cell":
            self._end_paragraph(is_in_table=True)
            self._rows[-1].append([])
        elif not (group.is_deleted or group.is_hidden):
            self._end_paragraph(is_in_table=group.is_in_table)

    def _end_paragraph(self, *, is_in_table: bool = False) -> None:
        group, draft, self._draft = self._groups[-1], self._draft, _Draft()
        style = "" if group.style is None else self._styles.get(group.style, "")
        text, label = _joined(draft.pieces), _joined(draft.label).strip()
        is_heading = len(text) < 200 and (group.is_heading or bool(_HEADING_STYLE.search(style)))
        if any(map(str.isdecimal, label)) and not is_heading:
            text = f"{label} {text}"
        markup = Markup.ITEM if (group.is_item or label) and not is_heading else Markup.NONE
        markup |= Markup.BIBLIOGRAPHY if _BIBLIOGRAPHY_STYLE.search(style) else Markup.NONE
        paragraph = Paragraph(
            text, is_heading, draft.is_bold, markup, list(map(_joined, draft.notes))
        )
        if is_in_table:
            self._rows[-1][-1].append(paragraph)
        else:
            if self._rows != [[[]]]:
                self._done += table_paragraphs([row for row in self._rows if any(row)])
                self._rows = [[[]]]
            self._done.append(paragraph)


def _format(group: _Group, word: str, number: int | None) -> None:
    is_on = number != 0
    match word:
        case "b":
            group.is_bold = is_on
        case "v":
            group.is_hidden = is_on
        case "deleted":
            group.is_deleted = is_on
        case "plain":
            group.is_bold = group.is_hidden = group.is_deleted = False
        case "pard":
            group.style, group.is_heading, group.is_item, group.is_in_table = (
                None,
                False,
                False,
                False,
            )
        case "f" | "deff":
            group.font = number
        case "uc":
            group.stand_ins = min(max(number or 0, 0), 10)
        case "s":
            group.style = number
        case "outlinelevel":
            group.is_heading = number != 9
        case "ls":
            group.is_item = True
        case "intbl":
            group.is_in_table = True
        case "listtext" | "pntext":
            group.is_label = True


def _joined(pieces: list[str]) -> str:
    """A character past the first 65,536 comes in two halves."""
    text = "".join(pieces).replace("\0", "")
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
