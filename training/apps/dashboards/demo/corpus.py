"""The demo's references. Their spans are right by construction: no model labelled them."""

import re
import tomllib
from collections.abc import Iterator
from dataclasses import replace
from importlib.resources import files
from random import Random

from refmine.reference import CslItem, Reference
from training.corpus.compose.composer import Composer
from training.corpus.compose.notation import Draft
from training.corpus.compose.pools import Pools
from training.corpus.synthesis import synthesise

#: The grammar's rule for each style. `entry` lays a reference out in any manner.
_RULES = {"apa": "apa", "abnt": "abnt", "nlm": "nlm", "iso690": "iso", "other": "entry"}
_LANGUAGES = {"es": 8, "pt": 5, "en": 5, "fr": 2}
_REDALYC = ("redalyc-mla", "redalyc-chicago", "redalyc-harvard", "redalyc-vancouver")
_REDALYC_SHARE = 0.35
#: The grammar labels these words and the Redalyc styles do not, so neither reading is scored.
_DISPUTED = re.compile(r"\b(?:Internet|Redalyc)\b")
_RECORDS_A_LANGUAGE = 400


class _StyledComposer(Composer):
    def compose_in(self, style: str, language: str, rng: Random) -> Reference:
        reference = Draft(self._rules(language, language), rng).write(_RULES[style])
        return replace(reference, language=language, style=style)


def demo_references(count: int) -> Iterator[Reference]:
    """The same each time, and without the train extra."""
    rng = Random(0)
    words = tomllib.loads((files(__package__) / "words.toml").read_text(encoding="utf-8"))
    records = [
        _record(words[language], language, rng)
        for language in _LANGUAGES
        for _ in range(_RECORDS_A_LANGUAGE)
    ]
    articles = [each for each in records if each["language"] == "es" and "volume" in each]
    rendered = int(count * _REDALYC_SHARE)
    for reference in synthesise(articles, rendered, styles=_REDALYC, languages=["es"]):
        disputed = tuple(word.span() for word in _DISPUTED.finditer(reference.text))
        yield replace(reference, unknown=disputed)
    pools = Pools()
    pools.add_records(records)
    pools.add_journals(_abbreviated(name) for own in words.values() for name in own["journals"])
    for record in records:
        pools.add("author", "{family}, {given}".format(**record["author"][0]))
    composer = _StyledComposer(pools)
    for language in rng.choices(list(_LANGUAGES), list(_LANGUAGES.values()), k=count - rendered):
        yield composer.compose_in(rng.choice(list(_RULES)), language, rng)


def _record(words: dict[str, list[str]], language: str, rng: Random) -> CslItem:
    subject, other = rng.sample(words["subjects"], 2)
    pattern, setting = rng.choice(words["patterns"]), rng.choice(words["settings"])
    names = rng.sample(words["family"], rng.randint(1, 3))
    year, serial, page = rng.randint(1985, 2024), rng.randint(100, 9999), rng.randint(1, 300)
    record = {
        "title": pattern.format(subject=subject.capitalize(), other=other, setting=setting),
        "author": [{"family": name, "given": rng.choice(words["given"])} for name in names],
        "issued": {"date-parts": [[year]]},
        "language": language,
    }
    kind = rng.choices(("article-journal", "book", "paper-conference"), (6, 3, 1))[0]
    if kind == "book":
        return record | {
            "type": kind,
            "publisher": rng.choice(words["publishers"]),
            "publisher-place": rng.choice(words["places"]),
            "collection-title": other.capitalize(),
            "ISBN": f"978-0-00-{serial:06}-0",
            "URL": f"https://repository.example.org/handle/{serial}",
        }
    return record | {
        "type": kind,
        "container-title": rng.choice(words["journals"]),
        "volume": str(rng.randint(1, 60)),
        "issue": str(rng.randint(1, 4)),
        "page": f"{page}-{page + rng.randint(5, 30)}",
        "DOI": f"10.5555/demo.{year}.{serial}",
    }


def _abbreviated(journal: str) -> list[str]:
    """Its name and a short form: dotted or not, as the length of the name decides."""
    mark = "." if len(journal) % 2 else ""
    return [journal, " ".join(word[:4] + mark for word in journal.split() if word[0].isupper())]
