"""The benchmark's real references, parsed and exported, in the hands of the next program."""

import json
import os
import re
import unicodedata
from functools import cache

import pytest
import rispy
from lxml import etree

import refmine
from refmine.formats.origins import works
from tests.formats.exporting import export
from tests.formats.readers import jats_dtd, pandoc, printed_names
from tests.shared_data import shared

JATS_SETS = ("references/jats-en", "references/jats-es", "references/jats-pt")
SETS = (*JATS_SETS, "references/bilbo-fr", "references/cora", "references/excite-de")
#: pandoc is slow, so by default it gets one reference in four.
STEP = int(os.environ.get("ROUND_TRIP_STEP", 4))
#: SciELO's rules for references, as packtools has them: what each publication type requires.
REQUIRED = {
    **dict.fromkeys(("book", "confproc", "data", "legal-doc", "letter"), ("source", "people")),
    **dict.fromkeys(("patent", "preprint", "report", "thesis"), ("source", "people")),
    **dict.fromkeys(("database", "newspaper", "software", "webpage", "other"), ("source",)),
    "journal": ("source", "people", "article-title"),
}


@cache
def parsed(name):
    lines = shared(f"benchmark/{name}.jsonl").read_text(encoding="utf-8").splitlines()
    gold = [json.loads(line) for line in lines]
    return list(zip(gold, refmine.parse([each["text"] for each in gold]), strict=True))


def letters(text):
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text)).casefold()


def initials(name):
    """Two capitals run together are two initials, unless the whole name is in capitals."""
    for word in re.findall(r"[^\W\d_][^\s.,-]*", name.get("given", "")):
        if word[0].isupper():
            is_pair = len(word) == 2 and word.isupper() and not name.get("family", "").isupper()
            yield from word if is_pair else word[0]


def is_printed(name, text):
    family = letters(name.get("family") or name.get("literal", ""))
    for person in text.split("; ") if "given" in name else [text]:
        before, found, _after = letters(person).rpartition(family)
        rest = iter(before)
        if found and all(letters(initial) in rest for initial in initials(name)):
            return True
    return False


def people_in_ris(data):
    """As CSL-JSON. Like Zotero, it parts a name at its first comma."""
    items = []
    for number, entry in enumerate(rispy.loads(data.decode().replace("\r", ""))):
        tags = ("authors", "secondary_authors", "tertiary_authors", "subsidiary_authors")
        texts = [text for tag in tags for text in entry.get(tag, ())]
        texts += entry.get("unknown_tag", {}).get("ED", [])
        parts = (text.partition(",") for text in texts)
        names = [{"family": family, "given": given.strip()} for family, _, given in parts]
        items.append({"id": f"ref-{number}", "type": "book", "author": names})
    return json.dumps(items).encode()


def roles_read(source, kind):
    """pandoc's reader of RIS knows no A3 or A4, where Zotero wants these people."""
    if source != "ris":
        return ("author", "editor", "translator")
    return ("author",) if kind == "book" else ("author", "editor")


@pytest.mark.parametrize("source", ["csljson", "bibtex", "ris", "ris through rispy"])
def test_citeproc_prints_every_family_name_and_initial(source):
    references = list(works(reference for name in SETS for _gold, reference in parsed(name)))[
        ::STEP
    ]
    data = export(source.split()[0].removesuffix("json"), references)
    if (
        source == "ris"
        and "ris" not in pandoc(b"", "html", "plain", "--list-input-formats").split()
    ):
        pytest.skip("needs pandoc 2.18 or later, which reads RIS")
    if source == "ris through rispy":
        printed = printed_names(people_in_ris(data), "csljson")
    else:
        printed = printed_names(data, source)
    lost = [
        (name, text)
        for reference, text in zip(references, printed, strict=True)
        for role in roles_read(source, reference.csl["type"])
        for name in reference.csl.get(role, ())
        if not is_printed(name, text)
    ]
    assert lost == []


def faults(ref):
    """Breaches of SciELO's rules at the levels ERROR and CRITICAL."""
    citation = ref.find("element-citation")
    kind = citation.get("publication-type")
    has = {
        "source": citation.findtext("source"),
        "article-title": citation.findtext("article-title"),
        "people": citation.xpath("person-group/name | person-group/collab"),
    }
    yield from (f"no {name}" for name in REQUIRED[kind] if not has[name])
    if (year := citation.findtext("year")) is None:
        yield "no year"
    broken = {
        "the year is no number": year is not None and not year.isdecimal(),
        "no plain string": not ref.findtext("mixed-citation") or len(ref.find("mixed-citation")),
        "fpage without lpage": citation.xpath("fpage and not(lpage)"),
        "several links": len(citation.findall(".//ext-link")) > 1,
        "an empty comment": citation.xpath("comment[not(text())]"),
        "a size in other units": citation.xpath("size[not(@units='pages')]"),
        "a date of another kind": citation.xpath(
            "date-in-citation[not(@content-type='access-date')]"
        ),
        "a name with no surname": citation.xpath(".//name[not(surname/text())]"),
    }
    yield from (fault for fault, is_broken in broken.items() if is_broken)


def is_missing_from(item, fault):
    variables = {
        "no year": ["issued"],
        "no people": ["author", "editor", "translator", "authority"],
        "no article-title": ["title"],
        "no source": ["container-title"]
        if item["type"].startswith("article-")
        else ["title", "container-title"],
    }
    return fault in variables and not any(variable in item for variable in variables[fault])


def test_jats_meets_scielos_rules_wherever_the_record_has_what_they_require():
    references = list(works(reference for name in JATS_SETS for _gold, reference in parsed(name)))
    root = etree.fromstring(export("jats", references))
    jats_dtd().assertValid(root)
    breaches = [
        (fault, reference.text)
        for reference, ref in zip(references, root, strict=True)
        for fault in faults(ref)
        if not is_missing_from(reference.csl, fault)
    ]
    assert breaches == []


def test_the_rules_reject_a_lettered_year_and_a_lone_first_page():
    ref = etree.fromstring(
        '<ref><mixed-citation>A</mixed-citation><element-citation publication-type="webpage">'
        "<year>2019a</year><fpage>4</fpage></element-citation></ref>"
    )
    assert list(faults(ref)) == ["no source", "the year is no number", "fpage without lpage"]
