"""Lists of references as people write them, with their labels, habits and clutter."""

import re
from collections.abc import Callable, Iterator
from itertools import count, groupby

from refmine.documents.lists import wording
from training.finder.blocks import SEAM, Block, Kind
from training.finder.material import Work
from training.finder.writer import Writer

LABELS = {
    "{}. ": 30,
    "[{}] ": 20,
    "{} ": 6,
    "({}) ": 3,
    "{}) ": 3,
    "{}.": 2,
    "{}.- ": 2,
    "{}- ": 1,
    "{}": 1,
}
_BULLETS = ("• ", "• ", "- ", "* ", "– ", "· ", "▪ ", "o ", "> ")
_DITTOS = ("______", "———", "—", "_____", "----", "Ders.", "Dies.", "–", "Id.", "")
_FURTHER_NUMBERS = re.compile(r"\d[\d\s(),:;.–-]{5,}")
_ADDRESS = re.compile(r" (?=https?://|doi:|DOI|Dispon[ií]|Available|Recuperado|Retrieved)")

Habit = Callable[[Writer, Work], list[Block]]


def reference_list(writer: Writer, size: int, *, is_pasted: bool = False) -> list[Block]:
    """Pasted lists have the odd habits more often."""
    oddness = 2.0 if is_pasted else 1.0
    works = writer.works(size)
    labels = _labels(writer, writer.rng.choice((1,) * 14 + (2, 17, 120)) if is_pasted else 1)
    is_numbered = labels is not None
    if not is_numbered and writer.chance(0.8):
        works = _with_dittos(writer, sorted(works, key=lambda work: work.text.casefold()))
    if writer.chance(0.15 * oddness):
        works = [Work(writer.say("odd_entry")) if writer.chance(0.18) else w for w in works]
    habit = _habit(writer, oddness, is_numbered=is_numbered)
    subheadings = _subheadings(writer) if writer.chance(0.1 * oddness) else None
    restarts, own_line = writer.chance(0.4), writer.chance(0.04 * oddness)
    every = writer.rng.choice((1, 2, 3, 3, 5, 8, 12))
    blocks: list[Block] = []
    for index, work in enumerate(works):
        if subheadings and (index == 0 or writer.chance(1 / every)):
            blocks.append(Block(Kind.SUBHEADING, next(subheadings)))
            labels = labels and (labels.restarted() if restarts else labels)
        first, *rest = habit(writer, work)
        label = labels.next() if labels else ""
        if label and own_line:
            blocks += [Block(Kind.ENTRY, label.strip()), Block(Kind.PART, first.text), *rest]
        else:
            blocks += [Block(Kind.ENTRY, label + first.text), *rest]
    if not is_numbered and habit is _plain and writer.chance(0.07 * oddness):
        return list(_under_authors(writer, works))
    return _run_together(writer, blocks) if writer.chance(0.04 * oddness) else blocks


class _Labels:
    def __init__(self, writer: Writer, pattern: str, first: int) -> None:
        self._writer, self._pattern, self._number = writer, pattern, first - 1

    def next(self) -> str:
        self._number += 2 if self._writer.chance(0.01) else 1
        if self._writer.chance(0.01):
            # It was forgotten, or OCR missed it.
            return ""
        return self._pattern.format(self._number) or f"{self._writer.say('KEY')} "

    def restarted(self) -> "_Labels":
        return _Labels(self._writer, self._pattern, 1)


def _labels(writer: Writer, first: int) -> _Labels | None:
    if writer.chance(0.62):
        return None
    if writer.chance(0.2):
        return _Labels(writer, writer.rng.choice(_BULLETS) if writer.chance(0.7) else "", first)
    return _Labels(writer, writer.rng.choices(list(LABELS), list(LABELS.values()))[0], first)


def _with_dittos(writer: Writer, works: list[Work]) -> list[Work]:
    share, ditto = writer.rng.choice((0, 0, 0, 0.25)), writer.rng.choice(_DITTOS)
    for index, (text, names_end) in enumerate(works):
        if index and 0 < names_end < len(text) - 9 and writer.chance(share):
            works[index] = Work((ditto + text[names_end:]).lstrip(".,: "))
    return works


def _subheadings(writer: Writer) -> Iterator[str]:
    chapter, year = writer.say("chapter"), writer.rng.randint(2005, 2025)
    form = writer.rng.choices(("kind", "chapter", "year", "letter", "topic"), (10, 3, 4, 1, 1))[0]
    dress = writer.rng.choice(["{}"] * 7 + ["{}:", "{n}. {}", "7.{n} {}", "**{}**", "## {}"])
    case = str.upper if writer.chance(0.2) else str
    for number in count(1):
        year -= writer.rng.choice((1, 1, 2, 4))
        if form in ("year", "letter"):
            yield str(year) if form == "year" else chr(65 + number % 26)
        elif form == "chapter":
            yield case(f"{chapter} {number}") + f". {writer.say('short')}" * writer.chance(0.2)
        else:
            text = writer.say("subheading" if form == "kind" else "short")
            yield dress.format(case(text), n=number)


def _habit(writer: Writer, oddness: float, *, is_numbered: bool) -> Habit:
    habits: dict[Habit, float] = {
        _plain: 75 / oddness,
        _commented: 4,
        _linked: 4,
        _address_repeated: 1.5,
        _address_apart: 3,
        _cited_on: 3,
        _broken: 2,
        _translated: 4 if is_numbered else 0.5,
        _lettered: 4 * is_numbered,
    }
    return writer.rng.choices(list(habits), list(habits.values()))[0]


def _plain(writer: Writer, work: Work) -> list[Block]:
    return [Block(Kind.ENTRY, work.text or "-")]


def _commented(writer: Writer, work: Work) -> list[Block]:
    return _plain(writer, work) + writer.blocks(Kind.COMMENT, "comment", writer.chance(0.85))


def _linked(writer: Writer, work: Work) -> list[Block]:
    return _plain(writer, work) + writer.blocks(Kind.LINKS, "LINKS", writer.chance(0.85))


def _address_repeated(writer: Writer, work: Work) -> list[Block]:
    if writer.chance(0.3):
        return _plain(writer, work)
    address = f"https://doi.org/{writer.say('doi')}" if writer.chance(0.7) else writer.say("url")
    return [Block(Kind.ENTRY, f"{work.text} {address}"), Block(Kind.LINKS, f"» {address}")]


def _address_apart(writer: Writer, work: Work) -> list[Block]:
    first, *rest = _ADDRESS.split(work.text, 1)
    if not rest and writer.chance(0.6):
        rest = [writer.rng.choice(("https://doi.org/", "doi: ", "DOI : ")) + writer.say("doi")]
    return [Block(Kind.ENTRY, first), *(Block(Kind.PART, text) for text in rest)]


def _cited_on(writer: Writer, work: Work) -> list[Block]:
    return [Block(Kind.ENTRY, f"{work.text} {writer.say('back_reference')}")]


def _broken(writer: Writer, work: Work) -> list[Block]:
    """As a page prints names, title and journal apart, or as a stray Enter leaves it."""
    stops = [match.end() for match in re.finditer(r"(?:\w{3}|\))[.:] ", work.text)]
    spaces = [match.end() for match in re.finditer(" ", work.text)]
    places = stops if writer.chance(0.7) else spaces
    cuts = sorted(writer.rng.sample(places, min(len(places), writer.rng.choice((0, 1, 1, 2)))))
    first, *rest = (work.text[a:b].strip() for a, b in zip([0, *cuts], [*cuts, None], strict=True))
    return [Block(Kind.ENTRY, first), *(Block(Kind.PART, text) for text in rest if text)]


def translation(writer: Writer, work: Work) -> tuple[str, str]:
    """A reference in another script or language, and `work` with the same figures."""
    other = writer.work(writer.rng.choice(("zh", "zh", "ru", "ru", writer.language))).text
    figures = _FURTHER_NUMBERS.findall(work.text)
    words = " ".join(re.split(r"\d", other)[0].split()) or other
    if len(words) < 25:
        words = re.sub(r"[\d(]+[\d\s(),:;.–-]*", "", other)
    note = writer.rng.choice(("", "", " (in Chinese)", " (In Russ.)", " [in Russian]"))
    return f"{words} {' '.join(figures).strip(' ,;:.(')}.", work.text + note


def _translated(writer: Writer, work: Work) -> list[Block]:
    if writer.chance(0.25):
        return _plain(writer, work)
    original, translated = translation(writer, work)
    return [Block(Kind.ENTRY, original), Block(Kind.PART, translated)]


def _lettered(writer: Writer, work: Work) -> list[Block]:
    if writer.chance(0.5):
        return _plain(writer, work)
    others = [other.text for other in writer.works(writer.rng.randint(1, 2))]
    return [Block(Kind.ENTRY, in_parts(writer, [work.text, *others]))]


def in_parts(writer: Writer, texts: list[str]) -> str:
    """Several references under one number, lettered as in chemistry or parted as in physics."""
    letter = writer.rng.choice(("({}) ", "({}) ", "{}) ", "", "", ""))
    end = writer.rng.choice((". ", "; ")) if letter else "; "
    parts = [letter.format(chr(97 + n)) + text.rstrip(". ") for n, text in enumerate(texts)]
    return f"{end}{SEAM}".join(parts) + "."


def _under_authors(writer: Writer, works: list[Work]) -> Iterator[Block]:
    """Names on a line of their own, and under them each work from its year on."""
    year_form = writer.rng.choice(("{} ", "{} ", "{}. ", "({}) ", "{}: "))
    for index, work in enumerate(works):
        year = wording.YEAR.search(work.text)
        rest = wording.YEAR.sub("", work.text[work.names_end :], 1).lstrip(" .,:;()")
        if not (year and work.names_end and rest):
            continue
        text = year_form.format(year[0]) + rest.replace(", .", ".").replace("()", "")
        if index and writer.chance(0.4):
            yield Block(Kind.PART, SEAM + text)
        else:
            yield from (Block(Kind.ENTRY, work.text[: work.names_end]), Block(Kind.PART, text))


def _run_together(writer: Writer, blocks: list[Block]) -> list[Block]:
    share, space = writer.rng.choice((0.15, 0.4, 1.0)), writer.rng.choice((" ", " ", " ", " – "))
    joined: list[Block] = []
    for kind, group in groupby(blocks, lambda block: block.kind):
        for index, block in enumerate(group):
            if kind is Kind.ENTRY and index and writer.chance(share):
                block = Block(kind, f"{joined.pop().text}{space}{SEAM}{block.text}")
            joined.append(block)
    return joined
