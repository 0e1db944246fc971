"""Documents as real PDF, DOCX and HTML files, so that the readers' own habits are learnt."""

import io
import re
from collections import defaultdict
from collections.abc import Iterable
from html import escape
from itertools import groupby
from zipfile import ZipFile

from reportlab.pdfgen.canvas import Canvas

from refmine.documents import pdf, webpage, word
from refmine.documents.lines import Line
from refmine.errors import InputError
from training.finder.blocks import IN_LIST, SEAM, Block, Kind, Labelled, Truth
from training.finder.pages import MARGIN
from training.finder.wrapping import FONT, printed_width
from training.finder.writer import Writer

_PAGE = (620, 1000)
_NOT_LETTERS = re.compile(r"[^A-Za-z]+")
_CONTROLS = re.compile("[\0-\x1f\ufffe\uffff]")
_UNDER = (Kind.PART, Kind.COMMENT, Kind.LINKS)
_WORD_PARTS = {
    "styles": '<w:style w:styleId="H"><w:pPr><w:outlineLvl w:val="0"/></w:pPr></w:style>',
    "numbering": '<w:num w:numId="1"/>',
}


def through_pdf(lines: Labelled, writer: Writer) -> Labelled:
    """Pages that were set, printed with running heads."""
    canvas = Canvas(output := io.BytesIO(), _PAGE)
    heads = [writer.say("running_head") for _ in range(2)]
    for page, group in groupby((line for line, _ in lines), lambda line: line.place):
        canvas.setFont(FONT, 8)
        canvas.drawString(MARGIN, _PAGE[1] - 45, heads[page % 2][:100])
        canvas.drawString(_PAGE[0] / 2, 20, str(page))
        for line in group:
            canvas.setFont("Times-Bold" if line.is_bold else FONT, line.size)
            spare = line.right - line.left - printed_width(line.text) * line.size
            stretch = spare / max(line.text.count(" "), 1)
            baseline = _PAGE[1] - (line.box.bottom if line.box else 0)
            canvas.drawString(line.left, baseline, line.text, wordSpace=stretch)
        canvas.showPage()
    canvas.save()
    try:
        read = pdf.read_lines(output.getvalue(), "made.pdf", lambda problem: None)[0]
    except InputError:
        return []
    known = [(line.text, truth) for line, truth in lines]
    return _recognised(read, known + [(head, Truth.UNLISTED) for head in heads])


def through_word(blocks: list[Block], writer: Writer) -> Labelled:
    blocks = _unprinted(blocks)
    heading = writer.rng.choice(("style", "style", "bold", "bold", ""))
    listed = writer.rng.choices(("", "style", "item", "cell"), (65, 15, 14, 6))[0]
    soft_breaks, spaced = writer.chance(0.5), writer.chance(0.25)
    remarks = [writer.say("row")[:20] for _ in range(3)] * writer.chance(0.5)
    body: list[str] = []
    for block in blocks:
        is_heading = block.kind in (Kind.HEADING, Kind.SUBHEADING)
        form = heading if is_heading else listed if block.kind in IN_LIST else ""
        form = {Kind.ROW: "cell", Kind.ITEM: writer.rng.choice(("item", ""))}.get(block.kind, form)
        weight = "<w:rPr><w:b/></w:rPr>" * (form == "bold")
        run = f"<w:r>{weight}<w:t>{_escaped(block.text)}</w:t></w:r>"
        if block.kind in _UNDER and soft_breaks and body and body[-1].endswith("</w:p>"):
            body[-1] = f"{body[-1].removesuffix('</w:p>')}<w:r><w:br/></w:r>{run}</w:p>"
            continue
        settings = {
            "style": f'<w:pStyle w:val="{"H" if is_heading else "Bibliography"}"/>',
            "item": '<w:numPr><w:numId w:val="1"/></w:numPr>' * (block.kind not in _UNDER),
        }.get(form, "")
        paragraph = f"{'<w:p/>' * spaced}<w:p><w:pPr>{settings}</w:pPr>{run}</w:p>"
        body.append(f"<w:tc>{paragraph}</w:tc>" if form == "cell" else paragraph)
        if form == "cell" and remarks and block.kind is Kind.ENTRY:
            remark = _escaped(writer.rng.choice(remarks).lower())
            body.append(f"<w:tc><w:p><w:r><w:t>{remark}</w:t></w:r></w:p></w:tc>")
    with ZipFile(io.BytesIO(), "w") as archive:
        for name, xml in (_WORD_PARTS | {"document": "".join(body)}).items():
            archive.writestr(f"word/{name}.xml", f'<w:part xmlns:w="w">{xml}</w:part>')
        read = word.read_lines(archive, "made.docx")
    return _recognised(read, _known(blocks) + [(text.lower(), Truth.CLUTTER) for text in remarks])


def through_html(blocks: list[Block], writer: Writer) -> Labelled:
    blocks = _unprinted(blocks)
    heading = writer.rng.choice(("<h2>{}</h2>",) * 4 + ("<p><b>{}</b></p>", "<div>{}</div>"))
    forms = dict.fromkeys((Kind.HEADING, Kind.SUBHEADING), heading) | {
        Kind.ITEM: writer.rng.choice(("<ul><li>{}</li></ul>", "<p>{}</p>")),
        Kind.OTHER_WORK: writer.rng.choice(("<ul><li>{}</li></ul>", "<p>{}</p>")),
        Kind.ROW: "<table><tr><td>{}</td></tr></table>",
        Kind.LINKS: writer.rng.choice(("<p><a href='x'>{}</a></p>", "<p>{}</p>")),
    }
    item = writer.rng.choice(("<ul><li>{}</li></ul>",) * 3 + ("<div>{}</div>",) * 3)
    if writer.chance(0.55):
        item = f"<div class='references'>{item}</div>"
    groups: list[list[Block]] = []
    for block in blocks:
        groups += [] if block.kind in _UNDER and groups else [[]]
        groups[-1].append(block)
    page = []
    for group in groups:
        html = "".join(forms.get(kind, "<p>{}</p>").format(_escaped(text)) for kind, text in group)
        page.append(item.format(html) if group[0].kind is Kind.ENTRY else html)
    menus = writer.blocks(Kind.ROW, "menu", writer.rng.choice((0, 4, 12)))
    # Publishers suggest other articles, as links to them.
    others = writer.blocks(Kind.ROW, "reference", writer.rng.choice((0, 0, 0, 4)))
    frame = writer.rng.choice(("aside", "footer", "div"))
    links = "".join(f"<li><a href='x'>{_escaped(block.text)}</a></li>" for block in menus + others)
    page.insert(
        writer.rng.choice((0, len(page), len(page))), f"<{frame}><ul>{links}</ul></{frame}>"
    )
    read = webpage.read_html(f"<html><body>{''.join(page)}</body></html>", "made.html")
    return _recognised(read, _known(blocks + menus + others))


def _escaped(text: str) -> str:
    return escape(text.replace(SEAM, ""))


def _unprinted(blocks: list[Block]) -> list[Block]:
    """Without what only pages have."""
    return [
        Block(kind, _CONTROLS.sub("", text))
        for kind, text in blocks
        if kind not in (Kind.FURNITURE, Kind.FOOTNOTE)
    ]


def _known(blocks: list[Block]) -> list[tuple[str, Truth]]:
    return [(block.text, block.truth(block.text, is_first=True)) for block in blocks]


def _recognised(lines: list[Line], known: Iterable[tuple[str, Truth]]) -> Labelled:
    """A reader may add a number or drop a link, so a line is known by its first letters."""
    truths: dict[str, Truth] = defaultdict(lambda: Truth(0))
    label = None
    for text, truth in known:
        # A reader joins a number that stands alone to the paragraph after it.
        is_joined = label is Truth.STARTS and not (lines and lines[0].size)
        truths[_key(text)] |= Truth.STARTS if is_joined else truth
        label = truth if len(text) < 7 and text.strip("[(.)]").isdecimal() else None
    return [(line, truths[_key(line.text)] or Truth.UNKNOWN) for line in lines]


def _key(text: str) -> str:
    return _NOT_LETTERS.sub("", text[:200])[:40] or text
