"""Write notes: citations, in full and in short, among real and made sentences."""

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache
from importlib.resources import files
from random import Random

from refmine.records.language import detect_language
from refmine.reference import Label, Reference
from training.corpus.compose.composer import Composer
from training.corpus.compose.notation import Draft, Node, compile_rule
from training.corpus.compose.pools import Pools
from training.corpus.noise import damage
from training.notes.examples import Example

_LANGUAGES = {"es": 27, "pt": 16, "en": 21, "de": 26, "fr": 10}
# An e-mail address has its sign between letters.
_SLOT = re.compile(r"((?<!\w)@\.?|[≈¶¬])")
_WORD = re.compile(r"[^\W\d_]+")
_ENOUGH_SENTENCES = 1000


class NoteWriter(Composer):
    def __init__(self, pools: Pools, real: Sequence[Reference], prose: Iterable[str]) -> None:
        super().__init__(pools)
        self._real = [each.text for each in real if not each.value(Label.NUMBER)]
        self._prose = defaultdict(list)
        for sentence in prose:
            self._prose[detect_language(sentence)].append(sentence)
        self._models = [sentence for found in self._prose.values() for sentence in found]
        self._note_rules = cache(self._gather_note_rules)

    def note(self, rng: Random) -> Example:
        [language] = rng.choices(list(_LANGUAGES), list(_LANGUAGES.values()))
        draft = Draft(self._note_rules(language, language), rng)
        noise = rng.uniform(0.1, 0.6) if rng.random() < 0.15 else 0
        text, citations = "", []
        for part in _SLOT.split(draft.write("note_text").text):
            if part in ("@", "@.", "≈"):
                by_year = part == "≈" and draft.write("cited_by_year").text
                citation = by_year or self._citation(draft, language)
                citation = damage(Reference(citation), noise, rng).text
                citation += "." if part == "@." and not citation.endswith(".") else ""
                citations.append((len(text), len(text) + len(citation)))
                text += citation
            elif part in ("¶", "¬"):
                sentence = self._sentence(draft, language)
                is_inside = part == "¬" and text[-2:-1] not in ("", ".") and text[-1] == " "
                sentence = sentence[0].lower() + sentence[1:] if is_inside else sentence
                text += sentence if part == "¶" else sentence.rstrip(".")
            else:
                text += part
        return Example(text, tuple(citations))

    def _citation(self, draft: Draft, language: str) -> str:
        rng, work = draft.rng, language
        if rng.random() < 0.25:
            work = rng.choice(("en", "en", "it", *_LANGUAGES))
            draft = Draft(self._note_rules(language, work), rng, draft.kept)
        [kind] = rng.choices(("cited_in_full", "cited_in_short", "entry", "real"), (55, 27, 12, 6))
        if kind.startswith("cited"):
            # A title may read as a sentence.
            return re.sub("¬", lambda _: self._words(draft, language), draft.write(kind).text)
        is_real = kind == "real" and self._real
        # Some rules of the lists' grammar have namesakes here.
        listed = Draft(self._rules(language, work), rng)
        text = rng.choice(self._real) if is_real else listed.write("entry").text
        return text.rstrip(".; ") + (draft.write("pinpoint").text if rng.random() < 0.3 else "")

    def _words(self, draft: Draft, language: str) -> str:
        return " ".join(self._sentence(draft, language).split()[:8]).rstrip(".,;")

    def _sentence(self, draft: Draft, language: str) -> str:
        real = self._prose[language]
        if real and draft.rng.random() < 0.75 * min(len(real) / _ENOUGH_SENTENCES, 1):
            return draft.rng.choice(real)
        if "long_word" in draft.rules and self._models and draft.rng.random() < 0.65:
            text = _reworded(draft.rng.choice(self._models), draft)
        else:
            text = f"{draft.write('made_sentence').text}."
        return text[0].upper() + text[1:]

    def _gather_note_rules(self, wording: str, work: str) -> dict[str, Node]:
        return self._gather_rules(wording, work) | _grammar("common") | _grammar(wording)


def _reworded(sentence: str, draft: Draft) -> str:
    """For a language with little real prose: another's build and punctuation, in its own words."""

    def swap(word: re.Match[str]) -> str:
        if word.start() and not word[0].islower():
            return word[0]
        return draft.rules["short_word" if len(word[0]) < 5 else "long_word"](draft)

    return _WORD.sub(swap, sentence)


@cache
def _grammar(name: str) -> dict[str, Node]:
    source = (files(__package__) / "grammar" / f"{name}.toml").read_text(encoding="utf-8")
    return {rule: compile_rule(rule, text) for rule, text in tomllib.loads(source).items()}
