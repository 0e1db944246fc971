"""Rebuild the word lists that help records to read names. It needs `pip install faker`.

python -m training.corpus.name_words TRAIN_FOLDER > refmine/records/names/name_words.txt
"""

import json
import re
import sys
import tarfile
import textwrap
from collections import Counter
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

from refmine.records.cleaning import fold

_HEADER = """\
# Built by `python -m training.corpus.name_words` from the authors' names in Crossref records,
# Glottolog (CC BY 4.0), Margaret-AWS (MIT), cs-confs-br (MIT) and GROBID's corpus of names
# (Apache-2.0), and from Faker's lists of common names (MIT)."""
_BIBTEX_NAMES = re.compile(r"^\s*(?:author|editor) = \{([^{}\\]+)\}", re.MULTILINE)
_FAMILY_FIRST = re.compile(r"<surname>([^<]+)</surname>,? <forename>([^<]+)<")
_GIVEN_FIRST = re.compile(r"<forename>([^<]+)</forename> <surname>([^<]+)<")
_LOCALES = (
    "es_ES",
    "es_MX",
    "es_CO",
    "es_AR",
    "pt_BR",
    "pt_PT",
    "fr_FR",
    "it_IT",
    "de_DE",
    "en_US",
)
_PEOPLE_A_COMMON_NAME = 2
_WORD = re.compile(r"[a-z]{3,}")


def _csl_names(path: Path) -> set[tuple[str, str]]:
    items = map(json.loads, path.read_text(encoding="utf-8").rstrip().split("\n"))
    people = (name for item in items for name in item.get("author", ()))
    return {(fold(name.get("family", "")), fold(name.get("given", ""))) for name in people}


def _bibtex_names(path: Path) -> Iterator[tuple[str, str]]:
    for names in _BIBTEX_NAMES.findall(path.read_text(encoding="utf-8")):
        for name in fold(names).split(" and "):
            if name.count(",") == 1:
                family, given = name.split(",")
                yield family, given


def _grobid_names(path: Path) -> Iterator[tuple[str, str]]:
    with tarfile.open(path) as archive:
        streams = filter(None, map(archive.extractfile, archive))
        text = fold(" ".join(stream.read().decode() for stream in streams))
    yield from _FAMILY_FIRST.findall(text)
    yield from ((family, given) for given, family in _GIVEN_FIRST.findall(text))


def _common_names(kind: str, language: str = "") -> Counter[str]:
    """Each counts as so many people, in however many countries it is common."""
    locales = (locale for locale in _LOCALES if locale.startswith(language))
    lists = (import_module(f"faker.providers.person.{locale}").Provider for locale in locales)
    names = {fold(name) for each in lists for name in getattr(each, kind)}
    return Counter({name: _PEOPLE_A_COMMON_NAME for name in names if _WORD.fullmatch(name)})


def _family_counts(people: set[tuple[str, str]]) -> Counter[str]:
    return Counter(word for family, _ in people for word in _WORD.findall(family)[-1:])


def build(folder: Path) -> dict[str, list[str]]:
    """Each person counts once. Only a first given name and a last surname are sure to be so."""
    records = folder / "records"
    spanish = _csl_names(records / "gruplac-es.csl.jsonl")
    portuguese = _csl_names(records / "conferences-pt.csl.jsonl")
    others = _csl_names(records / "crossref.csl.jsonl")
    others |= {name for path in records.glob("glottolog/*.bib") for name in _bibtex_names(path)}
    others |= set(_grobid_names(folder / "names" / "grobid-authors.tar.xz"))
    everyone = spanish | portuguese | others
    given = Counter(word for _, names in everyone for word in _WORD.findall(names)[:1])
    given += _common_names("first_names")
    family = _family_counts(everyone) + _common_names("last_names")
    share = {word: count / (count + family[word]) for word, count in given.items() if count > 1}
    in_spanish = Counter(word for names, _ in spanish for word in _WORD.findall(names))
    in_portuguese = _family_counts(portuguese)
    in_spanish += _common_names("last_names", "es_MX") + _common_names("last_names", "es_CO")
    return {
        "given": [word for word in share if share[word] >= 0.8],
        "given or family": [word for word in share if 0.3 <= share[word] < 0.8],
        "family": [word for word in family if family[word] > 4 and share.get(word, 0) < 0.3],
        "spanish family": [
            word
            for word, count in in_spanish.items()
            if count > max(1, 2 * in_portuguese[word])
            and share.get(word, 0) < 0.3
            and len(word) > 3
        ],
    }


if __name__ == "__main__":
    print(_HEADER)
    for section, words in build(Path(sys.argv[1])).items():
        print(f"\n[{section}]\n{textwrap.fill(' '.join(sorted(words)), 100)}")
