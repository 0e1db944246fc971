import pytest

from tests.records.marked import record


def date(*parts):
    return {"date-parts": list(parts)}


def check(markup, expected):
    item = record(markup)
    assert {key: item.get(key) for key in expected} == expected


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        ("{year 3 de marzo de 2021}", date([2021, 3, 3])),
        ("{year 2021, March 3}", date([2021, 3, 3])),
        ("{year 5 out. 2020}", date([2020, 10, 5])),
        ("{year 1er août 1999}", date([1999, 8, 1])),
        ("{year 12. März 2004}", date([2004, 3, 12])),
        ("{year giugno 2010}", date([2010, 6])),
        ("{year jan./jun. 2013}", date([2013, 1], [2013, 6])),
        ("{year 2020-11-05}", date([2020, 11, 5])),
        ("{year 2016年3月5日}", date([2016, 3, 5])),
        ("{year 1998-2001}", date([1998], [2001])),
        ("{year 31 feb 2020}", date([2020, 2])),
        ("{year Spring 2005}", date([2005]) | {"season": 1}),
        ("{container-title Rev Med}. avril {year 2015};{volume 3}", date([2015, 4])),
        ("{year 2015} Jun 9;{volume 3}", date([2015, 6, 9])),
        ("{title Los ríos de España} {year 04/03/2021}", date([2021, 3, 4])),
        ("{title The rivers of Spain} {year 04/03/2021}", date([2021])),
        ("{title Ríos}, 1984.", date([1984])),
        ("{year s.f}.", None),
    ],
)
def test_dates_are_as_exact_as_the_text(markup, expected):
    check(markup, {"issued": expected})


@pytest.mark.parametrize(
    "markup", ["{year 2006 [1902]}", "{year 1902/2006}", "{year 2006} [1902]", "[1902] {year 2006}"]
)
def test_the_earlier_of_two_years_is_the_original(markup):
    check(markup, {"issued": date([2006]), "original-date": date([1902])})


def test_a_year_letter_an_access_date_and_a_status_are_kept():
    check("({year 2018b})", {"issued": date([2018]), "year-suffix": "b"})
    check("[citado {accessed 9 ene 2022}]", {"issued": None, "accessed": date([2022, 1, 9])})
    check("{title Rios}. Acesso em: 9 set. 2022.", {"issued": None, "accessed": date([2022, 9, 9])})
    check("({note en prensa})", {"issued": None, "status": "en prensa"})


@pytest.mark.parametrize(
    ("markup", "page", "count"),
    [
        ("{page 1432–9}", "1432-1439", None),
        ("{page S41-8}", "S41-S48", None),
        ("{page pp. 7 ‑ 19}", "7-19", None),
        ("{page 209\xad22}", "209-222", None),
        ("{page 110-2, 130-41}", "110-112, 130-141", None),
        ("{page xi-xx}", "xi-xx", None),
        ("{page e0012345}", "e0012345", None),
        ("{page 198-5}", "198-5", None),
        ("S. {page 12} f.", "12", None),
        ("{page 248} p.", None, "248"),
        ("{page 132 f}.", None, "132"),
        ("{note 248 págs}.", None, "248"),
        ("{year 2001}. 248 с.", None, "248"),
        ("{year 2001} p. {page 5-9}", "5-9", None),
    ],
)
def test_pages_are_expanded_and_counts_kept_apart(markup, page, count):
    check(markup, {"page": page, "number-of-pages": count, "note": None})


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        ("{volume vol. 12} {issue nº 3–4}", {"volume": "12", "issue": "3-4"}),
        ("{volume 12(3)}", {"volume": "12", "issue": "3"}),
        ("{volume 12 Suppl 1}", {"volume": "12", "issue": "Suppl 1"}),
        ("№ {volume 7}", {"volume": None, "issue": "7"}),
        ("{volume 44}, {year 1921} ({year 1988})", {"page": "1921", "issued": date([1988])}),
        ("{container-title Aguas}, {note nº 7}", {"issue": "7", "note": None}),
        ("{edition 2. ed}.", {"edition": "2"}),
        ("{edition Third edition}", {"edition": "3"}),
        ("{edition 2nd rev. ed}", {"edition": "2nd rev. ed"}),
    ],
)
def test_numbers_lose_their_markers(markup, expected):
    check(markup, expected)


@pytest.mark.parametrize(
    ("markup", "doi", "url"),
    [
        ("{doi https://doi.org/10.1234/a%2Fb}.", "10.1234/a/b", None),
        ("doi:{doi 10.1234/j.riv}.2011.{page 02}. 004 PMID: 1", "10.1234/j.riv.2011.02.004", None),
        ("(doi: 10.1234/S01(84)9).", "10.1234/S01(84)9", None),
        ("10.1234/1<5::AID>3.0.CO;2-X.", "10.1234/1<5::AID>3.0.CO;2-X", None),
        ("{doi 10.1234/ab. Epub} 2019", "10.1234/ab", None),
        ("{doi 10.1234/ab}. 2019.", "10.1234/ab", None),
        ("https://a.org/doi/10.1234/ab/full", "10.1234/ab", "https://a.org/doi/10.1234/ab/full"),
        ("<{url http://a.org/x}.pdf>. Acesso em", None, "http://a.org/x.pdf"),
        ("{url https://a.org/rios- del-sur/ 3.html}.", None, "https://a.org/rios-del-sur/3.html"),
        ("http://a.org/?a=1&amp;b=2&lang=es.", None, "http://a.org/?a=1&b=2&lang=es"),
        ("http://a.org/ 3 mar. 2020", None, "http://a.org/"),
        ("www.a.org/R_(x)).", None, "http://www.a.org/R_(x)"),
        ("{url javascript:alert(1)}", None, None),
    ],
)
def test_addresses_are_read_whole_whatever_the_spans(markup, doi, url):
    check(markup, {"DOI": doi, "URL": url, "page": None})


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        ("ISBN 978-3-16-148410-0.", {"ISBN": "9783161484100"}),
        ("{isbn 0-8044-2957-x}", {"ISBN": "080442957X"}),
        ("{isbn 978-3-16-148410-1}", {"ISBN": None, "note": "Invalid ISBN: 978-3-16-148410-1"}),
        ("ISSN {page 0378–5955}", {"ISSN": "0378-5955", "page": None}),
        ("{issn 0378-5956}", {"ISSN": None, "note": "Invalid ISSN: 0378-5956"}),
        ("{identifier PMID: 123456}; PMC76543", {"PMID": "123456", "PMCID": "PMC76543"}),
        ("arXiv:{volume 2101}.{page 00123}v2", {"archive_location": "2101.00123v2", "page": None}),
        ("{identifier arXiv:hep-th/9901001}", {"archive": "arXiv", "number": None, "note": None}),
        ("10.1234/{isbn 5-6}", {"DOI": "10.1234/5-6", "note": None}),
        ("{identifier TR-91-4}", {"number": "TR-91-4"}),
        ("{doi 10.12}", {"DOI": None, "note": "Invalid DOI: 10.12"}),
    ],
)
def test_identifiers_are_cleaned_and_checked(markup, expected):
    check(markup, expected)


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        ("{title “EducaciÃ³n ﬁ\xadnal\xa0 &amp; más,”}", {"title": "Educación final & más"}),
        ("{title Ri\u0301os [Internet]}.", {"title": "Ríos"}),
        ("{title Ríos}: {title un atlas}.", {"title": "Ríos: un atlas"}),
        ("“{title Ríos” y lagos}.", {"title": "“Ríos” y lagos"}),
        ("{title Ríos [Tesis de grado, UNA}].", {"title": "Ríos", "publisher": "UNA"}),
        ("[{publisher Tesis de grado, UNA}].", {"type": "thesis", "publisher": "UNA"}),
        ("{title *Ríos*}.", {"title": "Ríos"}),
        ("{title Rivers (and lakes}).", {"title": "Rivers (and lakes)"}),
        ("{container-title J. Riv. Res}. 4", {"container-title": "J. Riv. Res."}),
        ("{container-title J. Public Health}. 4", {"container-title": "J. Public Health"}),
        ("{container-title Rios, Recife}, v. {volume 4}", {"publisher-place": "Recife"}),
        ("{publisher Lima: Andina}", {"publisher": "Andina", "publisher-place": "Lima"}),
        ("{location [S.l.]}", {"publisher-place": None}),
        ("{series Aguas, 12}", {"collection-title": "Aguas", "collection-number": "12"}),
        (
            "{author BRASIL}. {title Ministério das Águas. Rios do sul}",
            {"author": [{"literal": "BRASIL. Ministério das Águas"}], "title": "Rios do sul"},
        ),
    ],
)
def test_words_are_cleaned(markup, expected):
    check(markup, expected)


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        ("{title T}. {container-title Aguas}, {volume 3}", "article-journal"),
        ("{title On the thesis}. {container-title Case Report}, {volume 3}", "article-journal"),
        ("{container-title Proc. Natl. Acad. Sci}. {volume 3}", "article-journal"),
        ("{title T}. In {container-title Anais do Congresso de Rios}", "paper-conference"),
        ("{title T}. En {editor A. Paz} (Ed.), {container-title Aguas}", "chapter"),
        ("{title T}. {location Lima}: {publisher Andina}", "book"),
        ("{title T}. {genre Dissertação (Mestrado)} - {publisher UFX}", "thesis"),
        ("{title T} [Tesis doctoral, {publisher Universidad del Sur}]", "thesis"),
        ("{title T}. {genre Technical Report}, {publisher MIT}", "report"),
        ("{author Corte Constitucional}. {title Sentencia C-355 de 2006}", "legal_case"),
        ("{author BRASIL. Superior Tribunal de Justiça}. {title Súmula nº 7}", "legal_case"),
        ("{author Vera, L}. {title Sentencia 12 de 2001: una crítica}", "document"),
        ("{author Colombia}. {title Ley 99 de 1993}", "legislation"),
        ("{title T}. {container-title El País}", "article-newspaper"),
        ("{title T}. {url https://a.org}", "webpage"),
        ("{title T}. arXiv:2101.00123", "article"),
        ("{title 河流}[D]．{publisher 大学}", "thesis"),
        ("nothing", "document"),
    ],
)
def test_the_type_follows_from_the_fields(markup, expected):
    check(markup, {"type": expected})
