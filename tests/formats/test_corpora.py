import io
import json
from dataclasses import replace

import pytest

from refmine.formats import conll, cora, giant
from refmine.formats.corpora import reader_for
from refmine.reading import read_references
from tests.metrics.labelling import labelled, marked
from tests.shared_data import shared


def read(text, encoding="utf-8"):
    data, problems = text.encode(encoding), []
    return list(read_references(io.BytesIO(data), "f", report=problems.append)), problems


CORA = (
    "\r\n<NEWREFERENCE>0\r\nvega1994 <author> J. Vega. </author><title> Paper\r\n rivers. </title> "
    "<booktitle> In Proc. Water,</booktitle> <volume> 9(2), </volume> <pages> pp. 3-8. </pages> "
    "<address> Lima, </address> <date> (1994). </date>\r\n"
)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_cora_is_mapped_and_trimmed_and_its_other_tags_are_unknown(encoding):
    (reference,), _ = read(CORA, encoding)
    assert marked(reference) == (
        "{author J. Vega}. {title Paper rivers}. In {container-title Proc. Water}, "
        "{volume 9}({issue 2}), pp. {page 3-8}. {? Lima,} ({year 1994})."
    )


def test_the_key_of_a_cora_entry_is_dropped_and_its_number_kept():
    (reference,), _ = read("<NEWREFERENCE>\nvega1994 5. <author> J. Vega </author>")
    assert marked(reference) == "{number 5}. {author J. Vega}"


def test_cora_can_be_read_as_it_is_tagged():
    (reference,) = cora.read(io.BytesIO(CORA.encode()), "f", pytest.fail, keep_markers=True)
    assert "{volume 9(2),} {page pp. 3-8.}" in marked(reference)


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("<title> A <date> 1 </date>", "<title> is followed by <date>, not by </title>"),
        ("<titel> A </titel>", "<titel> is not a CORA tag"),
        ("<title> A", "<title> is never closed"),
    ],
)
def test_a_broken_cora_entry_is_reported(entry, cause):
    references, (problem,) = read(f"<NEWREFERENCE>\nk {entry}{CORA}")
    assert (len(references), problem.place, problem.cause) == (1, "line 2", cause)


def test_every_published_cora_entry_is_read_or_reported():
    results = [read(path.read_text("latin-1")) for path in shared("samples/cora-refs").iterdir()]
    kept, broken = (sum(map(len, side)) for side in zip(*results, strict=True))
    assert kept + broken == 1879 and broken < 88


ANNOTATED = (
    "<author><family>Peña</family>, <given>A.</given></author> (<issued><year>2001</year></issued>)"
    " <title>“Agua &amp; <i>sal</i>.”</title> <archive>Caja 3</archive>, p. <page>7</page>."
)
ROW = {"doi": "10.1/a", "articleType": 3, "citationStyle": 7, "citationStringAnnotated": ANNOTATED}
HEADER = ",".join(ROW)


@pytest.mark.parametrize(
    "text",
    [
        f'{HEADER}\n10.1/a,3,7,"{ANNOTATED}"\n',
        f'Corpus\n{HEADER.replace(",", ";")}\r\n\r\n10.1/a;3;7;"{ANNOTATED}"',
        f'\ufeff{HEADER}\n10.1/a,3,7,"{ANNOTATED.encode().decode("latin-1")}"\n',
        json.dumps(ROW),
        json.dumps(ROW, indent=2),
        json.dumps([ROW]),
    ],
)
def test_giant_is_read_from_csv_and_json(text):
    (reference,), problems = read(text)
    assert marked(reference) == (
        "{author Peña, A}. ({year 2001}) “{title Agua & sal}.” {? Caja 3}, p. {page 7}."
    )
    assert (reference.style, reference.csl, problems) == (
        "giant-7",
        {"type": "article-journal"},
        [],
    )


def test_a_giant_style_without_titles_still_names_the_same_work():
    rows = f'10.1/a,3,7,"{ANNOTATED}"\n10.1/A,3,8,<page>7</page>\n10.1/b,3,8,<page>7\n'
    (first, second), (problem,) = read(f"{HEADER}\n{rows}")
    assert first.work == second.work
    assert (problem.place, problem.cause) == ("record 3", "<page> is never closed")


def test_a_giant_type_outside_its_index_is_reported():
    references, (problem,) = read(f"{HEADER}\na,n/a,7,<page>7</page>\nb,5.0,7,<page>7</page>")
    assert [reference.csl for reference in references] == [{"type": "book"}]
    assert problem.cause == "articleType 'n/a' is not a number from 0 to 53"


def test_giant_is_read_lazily():
    stream = io.BytesIO((f"{HEADER}\n" + f'10.1/a,3,7,"{ANNOTATED}"\n' * 20_000).encode())
    next(giant.read(stream, "f", pytest.fail))
    assert stream.tell() < 500_000


BIBTEX = (
    "@article{1,\n author = {Ríos, M.},\n issn = {0000-0019},\n journal = {Aula Abierta},\n"
    " language = {Español},\n number = {1},\n pages = {1-10},\n title = {Ríos},\n"
    " volume = {VII},\n year = {2011}\n\n"
)


@pytest.mark.parametrize(
    ("key", "citation"),
    [
        (
            "apa6",
            "{author Ríos, M}. ({year 2011}). {title Ríos}. {container-title Aula Abierta}, "
            "{volume VII}({issue 1}),{page 1-10}.[fecha de Consulta {accessed 1 de Mayo de 2011}]. "
            "ISSN: {issn 0000-0019}. Disponible en: {url https://a.example/articulo.oa?id=1}",
        ),
        (
            "mla",
            '{author Ríos, M}., y "{title Ríos}." {container-title Aula Abierta}, vol. {volume VII}'
            ", no. {? 4}, {year 2011}, pp.{? 20}-{? 30}. Redalyc",
        ),
    ],
)
def test_redalyc_citations_are_aligned_with_their_bibtex(key, citation):
    record = {key: labelled(citation).text, "iso": "Otra cosa.", "bibtext": BIBTEX}
    (reference,), (problem,) = read(json.dumps(record))
    assert marked(reference) == citation
    assert (reference.style, reference.language) == (f"redalyc-{key}", "es")
    assert problem.place == "record 1, iso"


SHORT = labelled("{author Vega, J}. {volume 9}({issue 2}), p. {page 3-8}. {url http://a.example/b}")


def as_conll(reference, **options):
    return b"".join(conll.write([reference], **options)).decode()


def test_conll_has_a_token_and_a_tag_on_each_line():
    reference = labelled("{author Vega, J}. {title A} {title B}")
    end = "A B-TITLE\nB B-TITLE\n\n"
    assert as_conll(reference) == f"Vega B-AUTHOR\n, I-AUTHOR\nJ I-AUTHOR\n. O\n{end}"
    assert as_conll(reference, punctuation=True) == (
        f"Vega B-AUTHOR\n, B-PUNC\nJ I-AUTHOR\n. B-PUNC\n{end}"
    )


@pytest.mark.parametrize("punctuation", [False, True])
def test_conll_is_read_back_with_the_usual_spacing(punctuation):
    assert read(as_conll(SHORT, punctuation=punctuation)) == ([SHORT], [])


def test_conll_comments_keep_what_tokens_lose():
    reference = replace(labelled("# {author Vega ,J}  {? x}"), style="mla", language="es")
    assert read(as_conll(reference, comments=True)) == ([reference], [])


def test_a_conll_block_with_a_strange_label_is_reported():
    references, (problem,) = read(f"Lima B-CITY\n\n{as_conll(SHORT)}")
    assert references == [SHORT] and str(problem) == "f, line 1: unknown label in 'Lima B-CITY'"


@pytest.mark.parametrize(
    "text", ["Vega J. Ríos de H2 O\n", '{"text": "Vega", "spans": []}', "<dataset><sequence>", ""]
)
def test_other_files_are_no_corpus(text):
    assert reader_for(text.encode(), "f") is None
