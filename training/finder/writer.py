"""Invented wording for the parts of a document, from the grammars in `phrases/`."""

import re
import tomllib
from functools import cache
from importlib.resources import files
from random import Random

from refmine.documents.lists import wording
from training.corpus.compose.notation import Draft, Node, compile_rule
from training.finder.archives import stretches
from training.finder.blocks import Block, Kind
from training.finder.material import LANGUAGES, Material, Work

_CLAUSE_END = re.compile(r"[:.(;?]| [-–] ")


class Library:
    """The material, with its real articles cut into parts that other documents can borrow."""

    def __init__(self, material: Material) -> None:
        self.material = material
        parts = [runs for blocks in material.articles if (runs := list(stretches(blocks)))]
        self.bodies = [runs[0] for runs in parts if len(runs[0]) > 10]
        self.endings = [runs[-1] for runs in parts if len(runs) > 1 and runs[-1]]
        entries = (b for blocks in material.articles for b in blocks if b.kind is Kind.ENTRY)
        bodies = (wording.unlabelled(entry.text) for entry in entries)
        self.listed = [Work(body) for body in bodies if len(body) > 15]


class Writer:
    """Writes in one language, for one document."""

    def __init__(self, library: Library, rng: Random) -> None:
        self.library, self.material, self.rng = library, library.material, rng
        self.language = rng.choices(list(LANGUAGES), list(LANGUAGES.values()))[0]
        values: dict[str, Node] = {
            "short": lambda draft: self._short(),
            "topic": lambda draft: self._topic(),
            "reference": lambda draft: self.work().text,
        }
        for kind, language in self.material.values:
            if language == self.language:
                values[kind] = lambda draft, kind=kind: self._value(kind)  # type: ignore[misc]
        grammar = _grammar("any") | _grammar("en") | _grammar(self.language)
        self._draft = Draft(values | grammar, rng)

    def chance(self, share: float) -> bool:
        return self.rng.random() < share

    def say(self, rule: str) -> str:
        # The notation keeps `|` for itself.
        return " ".join(self._draft.rules[rule](self._draft).split()).replace("¦", "|") or "-"

    def blocks(self, kind: Kind, rule: str, count: int = 1) -> list[Block]:
        """A pilcrow in a rule starts another paragraph."""
        texts = (text.strip() for _ in range(count) for text in self.say(rule).split("¶"))
        return [Block(kind, text) for text in texts if text]

    def prose(self) -> str:
        real = self.material.prose.get(self.language, [])
        if len(real) > 100 and self.chance(0.6):
            return self.rng.choice(real)
        return " ".join(self.say("sentence") for _ in range(self.rng.randint(1, 5)))

    def work(self, language: str | None = None) -> Work:
        return self.rng.choice(self.material.composed[language or self.language])

    def works(self, count: int) -> list[Work]:
        """Mostly in one style, as in a real list."""
        composed = self.material.composed[self.language]
        is_real = self.chance(0.65 if self.language == "en" else 0.2)
        real = self.rng.choice([self.material.labelled, self.library.listed or composed])
        pool, strays = real if is_real else composed, self.rng.choice((0, 0.05, 0.15, 0.6))
        start = self.rng.randrange(max(len(pool) - count, 1))
        return [self.work() if self.chance(strays) else w for w in pool[start : start + count]]

    def _value(self, kind: str) -> str:
        return self.rng.choice(self.material.values[kind, self.language])

    def _short(self) -> str:
        words = _CLAUSE_END.split(self._value("title"))[0].split()[: self.rng.randint(1, 6)]
        while len(words) > 1 and len(words[-1]) < 4:
            words.pop()
        return " ".join(words).strip(",")

    def _topic(self) -> str:
        """A title's opening as it would stand inside a sentence."""
        text = _CLAUSE_END.split(self._value("title"))[0].strip()
        return text if self.language == "de" else text.lower()


@cache
def _grammar(name: str) -> dict[str, Node]:
    source = (files(__package__) / "phrases" / f"{name}.toml").read_text(encoding="utf-8")
    return {rule: compile_rule(rule, text) for rule, text in tomllib.loads(source).items()}
