import io

import pytest

from refmine.errors import InputError
from refmine.formats import bibtex


def read(text, encoding="utf-8"):
    problems = []
    items = list(bibtex.read_items(io.BytesIO(text.encode(encoding)), "a.bib", problems.append))
    return items, problems


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "cp1252"])
def test_an_article_becomes_a_csl_record(encoding):
    entry = r"""@Article{k, AUTHOR = {Mu{\~n}oz, Jos\'e and Ana de la Peña and {Red del Agua} and
      others}, title = "El {ADN} -- 50% de \emph{Zea} & m{\'a}s", journal = {Suelo \& Agua},
      year = 2019, month = mar, number = {3}, pages = {5 -- 9}, url = {http://a.example/~b\_c--d}}"""
    assert read(entry, encoding) == (
        [
            {
                "id": "k",
                "type": "article-journal",
                "author": [
                    {"family": "Muñoz", "given": "José"},
                    {"family": "de la Peña", "given": "Ana"},
                    {"literal": "Red del Agua"},
                ],
                "custom": {"et-al": ["author"]},
                "title": "El ADN – 50% de Zea & más",
                "container-title": "Suelo & Agua",
                "issued": {"date-parts": [[2019, 3]]},
                "issue": "3",
                "page": "5-9",
                "URL": "http://a.example/~b_c--d",
            }
        ],
        [],
    )


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ("publisher={Lima: Andes}", {"publisher": "Andes", "publisher-place": "Lima"}),
        ("publisher={Andes Press: Lima}", {"publisher": "Andes Press", "publisher-place": "Lima"}),
        ("publisher={Andes, Lima}, address={Lima}", {"publisher": "Andes"}),
        ("pages={xii+312}", {"number-of-pages": "xii+312", "page": None}),
        ("series={Aula}, volume=4", {"collection-number": "4", "volume": None}),
        ("date={2020-02-30}, language={Español}", {"language": "es"}),
        ("year={en prensa}", {"issued": {"literal": "en prensa"}}),
        ("year=2001, month=July", {"issued": {"date-parts": [[2001, 7]]}}),
        (r"howpublished={\url{http://a.example/~x}}", {"URL": "http://a.example/~x"}),
    ],
)
def test_a_field_goes_where_csl_keeps_it(fields, expected):
    (item,), _ = read(f"@book{{k, title={{Ríos}}, {fields}}}")
    assert {name: item.get(name) for name in expected} == expected


def test_macros_and_crossrefs_reach_across_files_in_any_order():
    files = [
        (
            "a",
            '@incollection{c, title={Uno # dos}, author=vega # " and " # {Paz, I.}, crossref={B}}',
        ),
        ("b", "@string{Vega = {Vega, J.}}\n@book{b, title={Ríos}, year=2001, pages={1--99}}"),
    ]
    chapter, _ = bibtex.read_databases(files, pytest.fail)
    assert [name["family"] for name in chapter["author"]] == ["Vega", "Paz"]
    assert (chapter["title"], chapter["container-title"]) == ("Uno # dos", "Ríos")
    assert chapter["issued"] == {"date-parts": [[2001]]} and "page" not in chapter


DOUBLING = "".join(f"@string{{m{n + 1} = m{n} # m{n}}}" for n in range(18)).replace("}@", "}\n@")


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("@book{x, title={Sin {cerrar},", "the entry is broken"),
        ("@book{x, title=nadie}", "no @string defines 'nadie'"),
        ("@book{x, title=eco}\n@string{eco = eco}", "holds itself"),
        (f"@book{{x, title=m18}}\n@string{{m0 = {{ab}}}}\n{DOUBLING}", "over 100,000 characters"),
        ("@book{x, title={" + r"\emph{" * 900 + "}" * 900 + "}}", "nested too deeply"),
    ],
)
def test_a_broken_entry_is_reported_and_the_rest_are_read(entry, cause):
    items, (problem,) = read(f"@book{{k, title={{A}}}}\n{entry}\n@book{{k, title={{B}}}}\n")
    assert [item["title"] for item in items] == ["A", "B"]
    assert problem.place == "line 2" and cause in problem.cause and "@book{x" in problem.text


def test_other_text_is_refused():
    with pytest.raises(InputError, match="expected BibTeX"):
        read("Vega, J. Ríos. 2019.")
