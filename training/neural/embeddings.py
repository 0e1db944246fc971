"""Get a plan's vocabulary and frozen vectors: from published files, or learnt from the corpus."""

import io
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from zlib import crc32

import numpy as np
from bpemb import BPEmb
from gensim.models import KeyedVectors, Word2Vec
from numpy.typing import NDArray
from sentencepiece import SentencePieceProcessor, SentencePieceTrainer

from refmine.errors import InputError
from refmine.segmenters.neural.vocabulary import Vocabulary, bpemb_form, plain_form
from refmine.tokens import split_words
from training.neural.plans import Plan
from training.neural.published_bpemb import fetch_multilingual

Vectors = NDArray[np.float32]
Sentences = Sequence[Sequence[str]]


def build_vocabulary(
    plan: Plan, texts: Sequence[str], folder: Path
) -> tuple[Vocabulary, Vectors | None]:
    """Vectors learnt here are written to `folder` as the published ones are, and read like them."""
    shape = plan.shape
    sentences = [[word.lstrip() for word in split_words(text)] for text in texts]
    counts = Counter(token for sentence in sentences for token in sentence)
    if shape.features == "compact":
        forms: Counter[str] = Counter()
        for token, count in counts.items():
            forms[plain_form(token)] += count
        return Vocabulary("compact", _learn_subwords(forms, shape.vocabulary_size)), None
    if shape.features == "words":
        path = Path(plan.word2vec) if plan.word2vec else _learn_word2vec(plan, sentences, folder)
        vocabulary, vectors = _load_word2vec(path, shape.vocabulary_size)
    else:
        vocabulary, vectors = _load_bpemb(plan.bpemb or str(_learn_bpemb(plan, sentences, folder)))
    common = Counter("".join(texts)).most_common(shape.characters - 1)
    characters = "".join(character for character, _ in common)
    return replace(vocabulary, characters=characters), np.pad(vectors, ((1, 0), (0, 0)))


def _learn_subwords(counts: Counter[str], size: int) -> bytes:
    model = io.BytesIO()
    # Damping the counts lets the merges reach rare names instead of more forms of common words.
    lines = (form for form, count in sorted(counts.items()) for _ in range(round(count**0.6)))
    SentencePieceTrainer.train(
        sentence_iterator=lines,
        model_writer=model,
        model_type="bpe",
        vocab_size=size,
        hard_vocab_limit=False,
        character_coverage=0.9999,
        normalization_rule_name="identity",
        num_threads=1,
        minloglevel=2,
    )
    return model.getvalue()


def _learn_bpemb(plan: Plan, sentences: Sentences, folder: Path) -> Path:
    sentences = [[bpemb_form(token) for token in sentence] for sentence in sentences]
    counts = Counter(token for sentence in sentences for token in sentence)
    path = folder / "corpus.model"
    path.write_bytes(_learn_subwords(counts, plan.shape.vocabulary_size))
    subwords = SentencePieceProcessor(model_file=str(path))
    pieces = {form: subwords.encode(form, out_type=str) for form in counts}
    learnt = _skip_gram(plan, [[p for form in forms for p in pieces[form]] for forms in sentences])
    # BPEmb's vectors are in the order of the pieces' ids. A piece never seen gets zeros.
    names = [subwords.id_to_piece(index) for index in range(subwords.vocab_size())]
    ordered = KeyedVectors(learnt.vector_size)
    ordered.add_vectors(
        names, [learnt.get_mean_vector([name], pre_normalize=False) for name in names]
    )
    ordered.allocate_vecattrs(["count"], [np.int64])  # Without counts to sort by, gensim warns.
    ordered.save_word2vec_format(str(folder / f"corpus.d{learnt.vector_size}.w2v.bin"), binary=True)
    return path


def _learn_word2vec(plan: Plan, sentences: Sentences, folder: Path) -> Path:
    path = folder / "corpus-words.bin"
    forms = [[bpemb_form(token) for token in sentence] for sentence in sentences]
    _skip_gram(plan, forms).save_word2vec_format(str(path), binary=True)
    return path


def _skip_gram(plan: Plan, sentences: Sentences) -> KeyedVectors:
    return Word2Vec(
        sentences,
        vector_size=plan.shape.vector_width,
        sg=1,
        window=3,
        epochs=3,
        min_count=2 if len(sentences) > 1000 else 1,
        seed=plan.seed,
        workers=1,
        hashfxn=lambda word: crc32(word.encode()),
    ).wv


def _load_bpemb(which: str) -> tuple[Vocabulary, Vectors]:
    """`which` is "multi", which is downloaded, or a `.model` file with its vectors beside it."""
    model = Path(which)
    beside = sorted(model.parent.glob(f"{model.stem}.d*.w2v.bin"))
    if which == "multi":
        model, *beside = fetch_multilingual()
    if not (model.is_file() and beside):
        cause = f"BPEmb needs this file, and its vectors beside it as {model.stem}.d*.w2v.bin"
        raise InputError(which, None, cause)
    try:
        bpemb = BPEmb(model_file=model, emb_file=beside[-1], dim=None)
    except (OSError, RuntimeError, ValueError, EOFError) as error:
        raise InputError(which, None, f"BPEmb could not be loaded: {error}") from None
    return Vocabulary("subwords", bpemb.spm.serialized_model_proto()), bpemb.vectors


def _load_word2vec(path: Path, limit: int) -> tuple[Vocabulary, Vectors]:
    """The `limit` commonest words: all of GoogleNews would make a model of several gigabytes."""
    try:
        binary = ".bin" in path.suffixes
        vectors = KeyedVectors.load_word2vec_format(str(path), binary=binary, limit=limit)
    except (OSError, ValueError, EOFError) as error:
        raise InputError(str(path), None, f"not word2vec vectors: {error}") from None
    return Vocabulary("words", words=vectors.index_to_key), vectors.vectors
