import io
from dataclasses import replace

import docx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import html

from refmine.errors import RefmineError
from refmine.reference import Reference
from refmine.restyling import catalogue
from tests.formats.exporting import ARTICLE, BOOK, CHAPTER, THESIS, WORKS, any_reference, export
from tests.formats.kinds import KINDS, cited, dated, people
from tests.formats.readers import pandoc

LOOP = """<style xmlns="http://purl.org/net/xbiblio/csl"><macro name="a"><text macro="a"/></macro>
<citation><layout><text macro="a"/></layout></citation></style>"""


def lines(references, **options):
    return export("text", references, **options).decode().splitlines()


def by(name, year=2019, **fields):
    return cited("book", author=people(name), issued=dated(year), **fields)


@pytest.mark.parametrize(
    ("style", "locale", "expected"),
    [
        ("apa", "es-MX", "Ministerio de Agua y Suelo. (2004). El agua. En L. Pardo (Ed.), Ríos del sur (pp. 10–20). Siglo del Sur."),
        ("APA 7", "", "Ministerio de Agua y Suelo. (2004). El agua. In L. Pardo (Ed.), Ríos del sur (pp. 10–20). Siglo del Sur."),
        ("abnt", "", "MINISTERIO DE AGUA Y SUELO. El agua. In: PARDO, L. (Org.). Ríos del sur. Lima: Siglo del Sur, 2004. p. 10–20."),
        ("vancouver", "en", "1. Ministerio de Agua y Suelo. El agua. In: Pardo L, editor. Ríos del sur. Lima: Siglo del Sur; 2004. p. 10–20."),
        ("iso690", "es", "MINISTERIO DE AGUA Y SUELO, 2004. El agua. En: L. PARDO (ed.), Ríos del sur. Lima: Siglo del Sur, pp. 10-20."),
    ],
)  # fmt: skip
def test_the_styles_that_are_offered_first(style, locale, expected):
    assert lines([CHAPTER], style=style, locale=locale) == [expected]


@pytest.mark.parametrize(
    "style",
    [
        "apa",
        "associacao-brasileira-de-normas-tecnicas",
        "iso690-author-date-es",
        "harvard-cite-them-right",
    ],
)
def test_a_list_reads_as_pandocs_citeproc_prints_it(style):
    twins = [
        by("Ortiz, J. M.", title=title, publisher="Sur", publisher_place="Lima")
        for title in ("Lagos", "Aguas")
    ]
    works = [
        *twins,
        CHAPTER,
        replace(ARTICLE, csl=ARTICLE.csl | {"author": people("Salas, P.", "Vega, J.")}),
    ]
    options = ("--citeproc", "--csl", str(catalogue.style_path(style)), "-M", "lang=es-ES")
    theirs = pandoc(export("csl", works), "csljson", "plain", *options)
    assert lines(works, style=style, locale="es-ES") == theirs.strip().split("\n\n")


def test_spanish_lists_are_in_spanish_order():
    names = ["Álvarez, Z.", "García, Z.", "García López, A.", "Núñez, A.", "Ñaupa, A.", "Ortiz, A."]
    printed = lines(map(by, reversed(names)), locale="es")
    assert [line.partition(" (")[0] for line in printed] == names


def test_a_printed_letter_stays_with_its_year():
    works = [by("Paz, L.", title="Aguas"), by("Paz, L.", title="Ríos", year_suffix="a")]
    assert lines(works) == ["Paz, L. (2019b). Aguas.", "Paz, L. (2019a). Ríos."]
    assert "2019a" not in "".join(lines(works, style="vancouver"))


def test_ranges_of_dates_and_punctuation_inside_quotation_marks():
    talk = cited(
        "webpage",
        title="¿Agua?",
        author=people("Paz, L."),
        issued={"date-parts": [[2019, 5, 3], [2019, 5, 5]]},
    )
    assert lines([talk]) == ["Paz, L. (2019, May 3–5). ¿Agua?"]
    assert "“Sleep in the Andes,” Perfiles de Aula" in lines([ARTICLE], style="ieee")[0]


def test_a_reference_with_no_title_keeps_its_place_and_its_words():
    doubts = []
    printed = lines(
        [BOOK, Reference("Carta sin fecha"), THESIS], style="vancouver", warn=doubts.append
    )
    assert printed[1] == "2. Carta sin fecha"
    assert [doubt.values for doubt in doubts] == [{"number": 2}]
    assert lines([THESIS, Reference("Carta sin fecha")])[0] == "Carta sin fecha"


def test_html_and_word_have_the_same_words_with_italics_and_no_markup_of_the_users():
    works = [ARTICLE, by("Paz, L.", title="<script>x</script> & \ue001 <i>co</i>")]
    entries = html.fromstring(export("html", works)).find_class("csl-entry")
    paragraphs = docx.Document(io.BytesIO(export("docx", works))).paragraphs[:-1]
    assert (
        [each.text_content() for each in entries]
        == [each.text for each in paragraphs]
        == lines(works)
    )
    italics = ["<script>x</script> & \ufffd <i>co</i>", "Perfiles de Aula", "41"]
    assert [child.text for each in entries for child in each] == italics
    assert [run.text for each in paragraphs for run in each.runs if run.italic] == italics
    assert paragraphs[0].style.paragraph_format.first_line_indent < 0


def test_a_spread_of_the_repositorys_styles_prints_every_kind():
    for path in sorted(catalogue.FOLDER.glob("*.csl"))[::150]:
        printed = lines([*WORKS, *KINDS], style=path.stem)
        assert len(printed) == len(WORKS) + len(KINDS) and all(printed), path.stem


@settings(max_examples=25)
@given(any_reference(), st.sampled_from(["abnt", "vancouver", "iso690"]))
def test_any_reference_gives_one_entry(reference, style):
    assert export("text", [reference], style=style).count(b"\n") == 1


def test_a_journals_name_finds_its_style():
    assert "revista-medica-de-chile" in catalogue.search_styles("chile médica")
    [line] = lines([CHAPTER], style="Revista Médica de Chile")
    assert line.startswith("1. Ministerio") and " En: Pardo L" in line


def test_what_is_no_style_or_locale_is_refused_by_name(tmp_path):
    (loop := tmp_path / "loop.csl").write_text(LOOP)
    (other := tmp_path / "other.csl").write_text("<html/>")
    for options, cause in [
        ({"style": "vancouve"}, "no citation style called “vancouve”; try .*vancouver"),
        ({"style": str(loop)}, "no citation style called"),
        ({"style": loop}, "loop.csl are broken"),
        ({"style": other}, "other.csl is not a CSL style"),
        ({"locale": "xx"}, "no locale called “xx”"),
    ]:
        with pytest.raises(RefmineError, match=cause):
            lines([BOOK], **options)
