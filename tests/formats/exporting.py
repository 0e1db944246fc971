"""Invented references, and awkward ones, to write in each format."""

import io
from itertools import pairwise

from hypothesis import strategies as st

from refmine.formats.options import Options
from refmine.formats.record import one_line
from refmine.formats.registry import WRITERS
from refmine.reading import read_references
from refmine.records import add_record
from refmine.reference import Label, Reference, Span
from tests.records.marked import marked

ARTICLE, BOOK, CHAPTER, THESIS = WORKS = [
    add_record(marked(markup))
    for markup in (
        "{author Salas, P., & de la Vega, J. A}. ({year 2019}). {title Sleep in the Andes}. "
        "{container-title Perfiles de Aula}, {volume 41}({issue 2}), {page 153-70}. doi:{doi 10.1234/a_b}",
        "{author PRADO NETO, Ana}. {title Memória urbana}. {edition 2. ed}. {location São Paulo}: "
        "{publisher Editora Ponte}, {year 2012}. {note 312 p}. Disponível em: "
        "{url http://a.example/~b?x=1&y=%20}. Acesso em: {accessed 3 mar. 2021}.",
        "{author Ministerio de Agua y Suelo} ({year 2004}). {title El agua}. In {editor L. Pardo} (Ed.), "
        "{container-title Ríos del sur} (pp. {page 10-20}). {location Lima}: {publisher Siglo del Sur}.",
        "[{number 4}] {author Ruiz, M}. {title Las nubes}. {genre Tesis de maestría}, "
        "{publisher Universidad del Sur}, {year 3 de mayo de 2001}.",
    )
]
_FRAGMENTS = (
    "Mora|J.|pp. |In: |(Eds.)|2019;14(3):1-9|, |. | | |  |\t|\n|\r\n|\xa0|\u2028|\ufeff|\x0b|\x01|\uffff"
    '|e\u0301|\u0338|\u212b|😀|王明，|<a>|&amp;|]]>|"|{|}|\\|%|+|=|# text = |@|Ã©|10.1234/a|http://a.org'
)
_characters = st.characters(codec="utf-8", exclude_characters="\0")
_pieces = st.sampled_from(_FRAGMENTS.split("|")) | st.text(_characters, max_size=4)


@st.composite
def any_reference(draw):
    """Any text, cut anywhere: inside tokens, around punctuation, over white space."""
    text = draw(st.lists(_pieces, min_size=1, max_size=14).map("".join).filter(one_line))
    cuts = sorted(draw(st.sets(st.integers(0, len(text)), min_size=2, max_size=10)))
    labels = [(draw(st.none() | st.sampled_from(Label)), *stretch) for stretch in pairwise(cuts)]
    return Reference(text, tuple(Span(*each) for each in labels if each[0]))


def titled(title):
    return Reference(title, csl={"id": "a", "type": "book", "title": title, "language": "es"})


def export(name, references, **options):
    return b"".join(WRITERS[name].write(iter(references), Options(**options)))


def read_back(data, problems=None):
    def report(problem):
        assert problems is not None, problem
        problems.append(problem)

    return list(read_references(io.BytesIO(data), "f", report=report))
