import pytest

from tests.records.marked import record
from tests.records.test_fields import check, date


@pytest.mark.parametrize(
    ("kind", "markup"),
    [
        ("legislation", "{title Código de Minería de San Luis} ({year 1999}). {publisher Sur}"),
        ("legislation", "{title Constitution of Ghana}. {note Art. 12}. {year 1992}"),
        ("legislation", "{title Water Resources Act 1991}. {location London}"),
        ("legislation", "{author FRANCE}. {title Arrêté du 3 mai 2001}. {container-title JORF}"),
        (
            "legal_case",
            "{title Mora v Soto} [{year 2001}] {volume 2} {container-title AC} {page 9}",
        ),
        ("legal_case", "{author Corte Suprema}. {title Fallo 329:1638}. {year 2006}"),
        ("standard", "{author ICONTEC}. {title NTC 5854: accesibilidad}. {location Bogotá}"),
        ("standard", "{author ISO} ({year 2018}). {title Risk} ({identifier ISO 31000:2018})"),
        ("patent", "{author Paz, L}. {title Horno}. {identifier MX 2015009871 A}. {year 2015}"),
        ("thesis", "{title Suelos}. {genre Trabajo para optar al título de Agrónomo}"),
        ("report", "{title Salarios}. {container-title Documentos de Trabajo}, núm. {issue 9}"),
        ("report", "{title Wages}. {genre Serie Macroeconomía} {identifier 41}. {publisher CEPAL}"),
        ("dataset", "{title Lluvias}, {doi 10.1234/abc}, {publisher Harvard Dataverse}"),
        ("map", "{title Hoja Cusco}. {note Escala 1:100.000}. {publisher IGN}"),
        ("motion_picture", "{title El río}. {note Dirección: Ana Paz}. {genre 1 DVD}"),
        ("motion_picture", "{title Ríos}. {url https://youtu.be/abc}"),
        ("broadcast", "{title Islas} [{genre Épisode de balado}]. Dans {container-title Mers}"),
        ("post", "{title Abrimos} [{genre Fotografía}]. {container-title Instagram}"),
        ("song", "{title Maré} [{genre Canção}]. In {container-title Águas}. {publisher Som}"),
        ("interview", "{author Paz, Ana}. {genre Entretien réalisé par Luc Roy}. {year 2016}"),
        (
            "article-newspaper",
            "{container-title La Voz del Sur}, n. {issue 90}, {year 3 mayo 2001}",
        ),
        ("article-journal", "{container-title Proc Natl Acad Sci USA}. {year 2001};{volume 98}"),
        ("book", "{author Paz, L}. {title Ley de hierro}. {location Lima}: {publisher Sur}"),
    ],
)
def test_a_kind_of_work_has_its_csl_type(kind, markup):
    assert record(markup)["type"] == kind


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        (
            "{title Sal}. {location Lima}: {publisher Sur}, {year 1931}. {note Reimp}., "
            "{location Quito}: {publisher Norte}, {year 1987}.",
            {"publisher": "Norte", "publisher-place": "Quito", "issued": date([1987])}
            | {"original-publisher": "Sur", "original-date": date([1931])},
        ),
        (
            "{title Sal}. {location Lima}: {publisher Sur}; {location Quito}: {publisher Norte}",
            {"publisher": "Sur; Norte", "publisher-place": "Lima; Quito"},
        ),
        ("{title Sal} ({year 2.003})", {"issued": date([2003])}),
        ("{title Sal}, [{year 1940?}]", {"issued": date([1940]) | {"circa": True}}),
        ("{title Sal}. [{location S. l}.: {publisher s. n}.]", {"publisher": None}),
        (
            "({year 1980}) {volume 4} {container-title Law Rev} {page 18}, {note 21-3}.",
            {"page": "18", "locator": "21-23", "note": None},
        ),
        (
            "{publisher Archivo de Puno}, {identifier leg. 4, f. 2}, {title Carta}, {year 1764}",
            {
                "type": "manuscript",
                "archive": "Archivo de Puno",
                "archive_location": "leg. 4, f. 2",
            },
        ),
        (
            "{author Paz, Ana}. {genre Interview by Luis Soto}.",
            {"genre": "Interview", "interviewer": [{"family": "Soto", "given": "Luis"}]},
        ),
        (
            "{title Río}. {note Direção: Ana Paz}. {genre 1 DVD} ({note 94 min})",
            {"director": [{"family": "Paz", "given": "Ana"}], "dimensions": "94 min"},
        ),
        ("{title Río}. {genre Tesis}. {note Director: Ana Paz}", {"director": None}),
        (
            "{title Río} ({edition Versión 2.0}) [{genre Dataset}]",
            {"version": "2.0", "edition": None},
        ),
        ("{container-title Ríos}, {note cap. 3}, p. {page 5}", {"chapter-number": "3"}),
        ("{title Puno} [{genre Mapa}]. {note Escala 1:50.000}", {"scale": "1:50.000"}),
        ("{author ABNT}. {title NBR 6023: referências}", {"number": "NBR 6023"}),
        (
            "doi:{doi 10.1000/x.1}.{identifier PubMed PMID:123}",
            {"DOI": "10.1000/x.1", "PMID": "123"},
        ),
        (
            '<a href="{url https://example.org/1}" rel="x">{title Ríos <i>altos</i> y mares}</a>',
            {"title": "Ríos altos y mares", "URL": "https://example.org/1"},
        ),
    ],
)
def test_what_a_kind_states_has_its_own_variable(markup, expected):
    check(markup, expected)


@pytest.mark.parametrize(
    ("numbers", "issue", "supplement"),
    [
        ("v. {volume 9}, supl. {issue 3}, p. {page 5}", "supl. 3", "3"),
        ("{volume 9}({issue Suppl 3}):{page 5}", "Suppl 3", "3"),
        ("{volume 9}({issue 2 Suppl 1}):{page 5}", "2", "1"),
        ("{volume 9} Suppl 3:{page 5}", "Suppl 3", "3"),
        ("{volume 9}({issue 3}):{page 5}", "3", None),
    ],
)
def test_a_supplement_is_no_issue_of_that_number(numbers, issue, supplement):
    check("{container-title Rev Med}. " + numbers, {"issue": issue, "supplement": supplement})


def test_the_record_states_a_language_only_where_the_title_shows_it():
    assert record("{title Los ríos de la sierra}")["language"] == "es"
    assert "language" not in record("{title DNA repair in E. coli}. {container-title N Engl J Med}")


def test_et_al_is_kept_but_is_no_person():
    item = record("{author García, M. et al}. In {editor Paz L}, et al., eds.")
    assert item["author"] == [{"family": "García", "given": "M."}]
    assert item["custom"] == {"et-al": ["author", "editor"]}
    assert "custom" not in record("{author García, M}. {title Al sur}")


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        ("{container-title Suelos (Tomo II)}", {"container-title": "Suelos", "volume": "II"}),
        ("In {container-title Advances in Optics 3}", {"volume": "3"}),
        ("{container-title Siglo 21}, {page 3}", {"volume": None}),
        ('"{title Salt roads," in} {container-title Andes}', {"title": "Salt roads"}),
        ("{author Paz, Ana. J. S}. {title Bach y su tiempo}", {"title": "J. S. Bach y su tiempo"}),
        ("{author Paz, Ana J}. {title Bach y su tiempo}", {"title": "Bach y su tiempo"}),
        (
            "{container-title Actas}, {publisher Universidad de Puno}, {year 2001}. {publisher Sur}",
            {"publisher": "Sur"},
        ),
        (
            "{container-title Proc Natl Acad Sci} {location USA}. {year 2001};{volume 98}",
            {"container-title": "Proc Natl Acad Sci USA", "publisher-place": None},
        ),
        ("{container-title Aguas}. {year 2011};({volume 9})", {"volume": None, "issue": "9"}),
        ("{container-title Aguas} {volume 9} ({note Pt 2})", {"issue": "Pt 2", "note": None}),
        ("{title Ríos}, {publisher Colección Aula}", {"collection-title": "Colección Aula"}),
        ("{volume 7}, {page Article 12}", {"page": None, "number": "12"}),
    ],
)
def test_a_span_that_holds_a_little_of_its_neighbour_is_mended(markup, expected):
    check(markup, expected)
