"""The language of the cited work, from its title's words and spellings.

A general-purpose detector takes longer to load than the whole of `refmine parse` may.
"""

import re
import struct
from functools import lru_cache
from itertools import repeat

from refmine.records.language_clues import ENDINGS, LETTERS, WORDS

# In the order that settles a tie.
_LANGUAGES = ("en", "es", "pt", "fr", "de", "it", "nl", "ca", "tr", "pl")
_SCRIPTS = {
    "ja": re.compile(r"[\u3040-\u30ff]"),
    "ko": re.compile(r"[가-힣]"),
    "zh": re.compile(r"[\u3400-\u9fff]"),
    "uk": re.compile(r"[іїєґ]"),
    "sr": re.compile(r"[ђћџљњј]"),
    "ru": re.compile(r"[а-яё]"),
    "el": re.compile(r"[ά-ώ]"),
    "he": re.compile(r"[א-ת]"),
    "ar": re.compile(r"[ء-ي]"),
}
_OTHER_SCRIPT = re.compile(r"[\u0370-\u06ff\u3040-\u9fff가-힣]")
_LATIN = re.compile(r"[a-z]")
_WORD = re.compile(r"[^\W\d_]+")
_ADDRESS = re.compile(r"(?:http|www\.)\S+")
# A word's score for every language is packed into one integer, so one `sum` adds them all.
_LAYOUT = struct.Struct(f"<{len(_LANGUAGES)}H")
_MAX_WORDS = 60
_WORD_SCORE = 5
_SURE_MARGIN = 3
_EVIDENT_MARGIN = 6
_MOST_FROM_AROUND = 10
_INITIAL = re.compile(r"\b\w\.")


def _packed(clues: dict[tuple[str, int], str]) -> dict[str, int]:
    packed: dict[str, int] = {}
    for (codes, weight), group in clues.items():
        score = sum(weight << (16 * _LANGUAGES.index(code)) for code in codes.split())
        packed |= dict.fromkeys(group.split(), score)
    return packed


_LISTED = _packed({(codes, _WORD_SCORE): words for codes, words in WORDS.items()})
_ENDINGS = _packed(ENDINGS)
_LETTERS = _packed(LETTERS)
_OPENING_E_ACUTE = _packed({("fr", 2): "é"})["é"]
_ANY_LETTERS = re.compile("|".join(sorted(_LETTERS, key=len, reverse=True)))


def detect_language(title: str, text: str = "") -> str | None:
    """An ISO 639-1 code, or None. The whole `text` settles what the title leaves in doubt."""
    return weigh_language(title, text)[0]


def weigh_language(title: str, text: str) -> tuple[str | None, bool]:
    """The likeliest language, and whether the title is evidence enough to state it."""
    subject = (title or text).lower()
    if not subject.isascii() and (script := _by_script(subject)):
        return script, True
    # Most titles are settled by their small words, which are far quicker to weigh than spellings.
    words = subject.split()[:_MAX_WORDS] if title else ()
    scores = _unpack(sum(map(_LISTED.get, words, repeat(0))))
    second, best = sorted(scores)[-2:]
    if best - second >= 2 * _WORD_SCORE:
        return _LANGUAGES[scores.index(best)], True
    scores = _unpack(sum(map(_score_of, words)))
    second, best = sorted(scores)[-2:]
    if best - second >= _EVIDENT_MARGIN + _WORD_SCORE * subject.count("."):
        return _LANGUAGES[scores.index(best)], True
    winner = scores.index(best)
    if best - second < _SURE_MARGIN:
        joint = _joint(scores, _scores_around(text))
        if not any(joint):
            return None, False
        winner = joint.index(max(joint))
    return _LANGUAGES[winner], bool(title) and _is_evident(winner, subject, text)


def _is_evident(winner: int, title: str, text: str) -> bool:
    """A small lead must rest on no initial, and the rest of the text must not speak against it."""
    own = _scores(_INITIAL.sub("", title) if "." in title else title)
    if own[winner] < _WORD_SCORE:
        return False
    weights = _joint(own, _scores_around(_INITIAL.sub("", text.lower().replace(title, ""))))
    return weights.pop(winner) - max(weights) >= _MOST_FROM_AROUND


def _joint(own: tuple[int, ...], around: tuple[int, ...]) -> list[int]:
    return [4 * a + min(b, _MOST_FROM_AROUND) for a, b in zip(own, around, strict=True)]


def _by_script(text: str) -> str | None:
    if len(_OTHER_SCRIPT.findall(text)) * 2 <= len(_LATIN.findall(text)):
        return None
    return next((code for code, letters in _SCRIPTS.items() if letters.search(text)), None)


def _scores(text: str) -> tuple[int, ...]:
    return _unpack(sum(map(_score_of, text.split()[:_MAX_WORDS])))


def _scores_around(text: str) -> tuple[int, ...]:
    """Outside the title most words are names, so only listed words count, and no initials."""
    words = _WORD.findall(_ADDRESS.sub("", text.lower()))[:_MAX_WORDS]
    return _unpack(sum([_LISTED.get(word, 0) for word in words if len(word) > 1 and word != "al"]))


@lru_cache(maxsize=1 << 16)
def _score_of(chunk: str) -> int:
    score = 0
    for word in _WORD.findall(chunk[:40]):
        if word in _LISTED:
            score += _LISTED[word]
        elif len(word) > 3:
            score += sum(map(_LETTERS.__getitem__, _ANY_LETTERS.findall(word)))
            score += _OPENING_E_ACUTE if word[0] == "é" else 0
            for start in range(-6, 0):
                if ending := _ENDINGS.get(word[start:]):
                    score += ending
                    break
    return score


def _unpack(total: int) -> tuple[int, ...]:
    return _LAYOUT.unpack(total.to_bytes(_LAYOUT.size, "little"))
