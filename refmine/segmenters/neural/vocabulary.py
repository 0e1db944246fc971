"""Turn words into the rows of integers that a network embeds.

A word here is a token with the white space before it. Changing a row changes what stored models
mean, so a new feature needs a new kind of vocabulary.
"""

import json
import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby
from pathlib import Path
from typing import Any, Literal
from zlib import crc32

import numpy as np
from numpy.typing import NDArray
from sentencepiece import SentencePieceProcessor

from refmine.segmenters.neural import card

Kind = Literal["compact", "subwords", "words", "pretrained"]

PIECE_COLUMNS = 4
SUFFIX_BUCKETS = 4096
SHAPE_BUCKETS = 2048
LONGEST_SPELLING = 24
ENCODER_PIECES = 6

_DIGIT = re.compile(r"\d")
_ACCENTS = re.compile("[\u0300-\u036f\xad]")
_ROMAN = re.compile(r"(?=.)C{0,3}(?:X[CL]|L?X{0,3})(?:I[XV]|V?I{0,3})")
_SAME_MARK = str.maketrans("‐‑‒−―", "---–—")


@dataclass(frozen=True)
class Vocabulary:
    """Rows by kind.

    - `compact`: up to four subwords (0 for none), a hashed suffix and a hashed shape.
    - `subwords`: the first and last subword, as Flair's BytePairEmbeddings, then the spelling.
    - `words`: the word's index (0 if unknown), then the spelling.
    - `pretrained`: up to six of an encoder's pieces (0 for none), and a hashed shape.

    A spelling is the number of characters and their indexes (0 if unknown).
    """

    kind: Kind
    subword_model: bytes = b""
    characters: str = ""
    words: Sequence[str] = field(default=(), repr=False)

    @classmethod
    def load(cls, folder: Path) -> "Vocabulary":
        stored = card.read_json(folder / card.VOCABULARY)
        subwords = b"" if stored["kind"] == "words" else card.read_part(folder / card.SUBWORDS)
        return cls(stored["kind"], subwords, stored["characters"], stored["words"])

    def save(self, folder: Path) -> None:
        stored = {"kind": self.kind, "characters": self.characters, "words": list(self.words)}
        (folder / card.VOCABULARY).write_text(json.dumps(stored) + "\n", encoding="utf-8")
        if self.subword_model:
            (folder / card.SUBWORDS).write_bytes(self.subword_model)

    @property
    def size(self) -> int:
        """The number of rows in the table that the word or subword columns index."""
        if self.kind == "pretrained":
            return int(self._tokenizer.get_vocab_size())
        return 1 + (len(self.words) if self.kind == "words" else self._subwords.vocab_size())

    @cached_property
    def ends(self) -> tuple[int, int]:
        """The pieces that a pretrained encoder expects before and after a text."""
        first, last = self._tokenizer.encode("").ids
        return first, last

    def encode(self, words: Sequence[str]) -> NDArray[np.int64]:
        """One row a word."""
        # Lone surrogates, which JSON can carry, cannot be passed on as UTF-8.
        words = [
            word if word.isascii() else word.encode(errors="replace").decode() for word in words
        ]
        if self.kind == "compact":
            return self._compact_rows(words)
        if self.kind == "pretrained":
            return self._encoder_rows(words)
        tokens = [word.lstrip() for word in words]
        heads = self._word_indexes(tokens) if self.kind == "words" else self._end_pieces(tokens)
        rows = [head + self._spelling(token) for head, token in zip(heads, tokens, strict=True)]
        return np.array(rows, dtype=np.int64)

    def _compact_rows(self, words: Sequence[str]) -> NDArray[np.int64]:
        plain = [plain_form(word.lstrip()) for word in words]
        forms = list(dict.fromkeys(plain))
        identities = {}
        for form, pieces in zip(forms, self._pieces(forms), strict=True):
            pieces[PIECE_COLUMNS - 1 : -1] = []
            pieces += [-1] * (PIECE_COLUMNS - len(pieces))
            pieces.append(crc32(form[-3:].encode()) % SUFFIX_BUCKETS)
            identities[form] = pieces
        rows = np.empty((len(words), PIECE_COLUMNS + 2), dtype=np.int64)
        rows[:, :-1] = [identities[form] for form in plain]
        rows[:, :PIECE_COLUMNS] += 1
        rows[:, -1] = [crc32(_shape(word).encode()) % SHAPE_BUCKETS for word in words]
        return rows

    def _encoder_rows(self, words: Sequence[str]) -> NDArray[np.int64]:
        rows = np.zeros((len(words), ENCODER_PIECES + 1), dtype=np.int64)
        for row, word in zip(rows, words, strict=True):
            spelt = f" {word.lstrip()}" if word[0].isspace() else word
            # A character that the tokenizer drops still needs a place to be labelled at.
            pieces = self._tokenizer.encode(spelt, add_special_tokens=False).ids or [self.ends[1]]
            row[: min(len(pieces), ENCODER_PIECES)] = np.add(pieces[:ENCODER_PIECES], 1)
            row[-1] = crc32(_shape(word).encode()) % SHAPE_BUCKETS
        return rows

    def _end_pieces(self, tokens: Sequence[str]) -> list[list[int]]:
        found = self._pieces([bpemb_form(token) for token in tokens])
        return [[pieces[0] + 1, pieces[-1] + 1] if pieces else [0, 0] for pieces in found]

    def _word_indexes(self, tokens: Sequence[str]) -> list[list[int]]:
        index = self._word_index
        return [
            [
                index.get(token)
                or index.get(token.lower())
                or index.get(_DIGIT.sub("#", token.lower()))
                or index.get(bpemb_form(token), 0)
            ]
            for token in tokens
        ]

    def _spelling(self, token: str) -> list[int]:
        indexes = [self.characters.find(character) + 1 for character in token[:LONGEST_SPELLING]]
        return [len(indexes), *indexes, *[0] * (LONGEST_SPELLING - len(indexes))]

    def _pieces(self, forms: list[str]) -> list[list[int]]:
        pieces: list[list[int]] = self._subwords.encode(forms, num_threads=1)
        return pieces

    @cached_property
    def _subwords(self) -> SentencePieceProcessor:
        return SentencePieceProcessor(model_proto=self.subword_model)

    @cached_property
    def _tokenizer(self) -> Any:
        from tokenizers import Tokenizer  # Only these models need it.

        tokenizer = Tokenizer.from_buffer(self.subword_model)
        tokenizer.no_padding()
        tokenizer.no_truncation()
        return tokenizer

    @cached_property
    def _word_index(self) -> dict[str, int]:
        return {word: index for index, word in enumerate(self.words, start=1)}


def bpemb_form(token: str) -> str:
    """A token as BPEmb's models expect it: lower case, every digit a zero."""
    return _DIGIT.sub("0", token.lower())


def plain_form(token: str) -> str:
    """Like `bpemb_form`, without accents: references drop them freely."""
    if not token.isascii():
        token = _ACCENTS.sub("", unicodedata.normalize("NFKD", token)).translate(_SAME_MARK)
    return "0" * len(token) if token.isdecimal() else token.lower()


def _shape(word: str) -> str:
    """What is left when a word's identity is unknown: its space, case, script and length."""
    token = word.lstrip()
    space = " " if len(token) < len(word) else ""
    if token.isdecimal():
        return space + _number_shape(token)
    if not token[0].isalpha():
        return space + plain_form(token)
    length = min(len(token), 6)
    script = "" if token[0] < "\u0250" else unicodedata.name(token[0], "")[:3]
    if token.islower():
        return f"{space}{script}a{length}"
    if token.istitle():
        return f"{space}{script}Aa{length}"
    if _ROMAN.fullmatch(token):
        return f"{space}roman{length}"
    cases = "".join("A" if upper else "a" for upper, _ in groupby(token[:6], str.isupper))
    return f"{space}{script}{cases}:{length}"


def _number_shape(digits: str) -> str:
    if len(digits) > 4 or digits[0] == "0":
        return f"{digits[0] == '0'} {min(len(digits), 10)} digits"
    value = int(digits)
    if 1450 <= value < 2040:
        return "year" if value >= 1850 else "early year"
    return f"up to {next(top for top in (1, 2, 4, 12, 31, 99, 300, 999, 9999) if value <= top)}"
