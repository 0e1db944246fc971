"""The language of a title, by a vote of three offline detectors."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache

from refmine.errors import RefmineError
from refmine.reference import CslItem, Label, Reference

UNDETERMINED = "undetermined"

Detector = Callable[[str], str | None]


def vote(title: str, detectors: Sequence[Detector] | None = None) -> str:
    """The code that most of the detectors give, or UNDETERMINED if none has a majority."""
    if not any(character.isalpha() for character in title):
        return UNDETERMINED
    detectors = _detectors() if detectors is None else detectors
    votes = Counter[str]()
    for detect in detectors:
        # The detectors learnt from running text, and misread capitals.
        if language := detect(title.lower() if title.isupper() else title):
            votes[language] += 1
            if votes[language] > len(detectors) / 2:
                return language
    return UNDETERMINED


def with_language(reference: Reference) -> Reference:
    """The reference with the language of its title."""
    return replace(reference, language=vote(reference.value(Label.TITLE) or ""))


def record_language(record: CslItem) -> str:
    """The language code that a record states, or else that of its title."""
    stated = str(record.get("language", "")).replace("_", "-").split("-")[0].lower()
    return stated if len(stated) == 2 else vote(str(record.get("title", "")))


@cache
def _detectors() -> tuple[Detector, ...]:
    """Fastest first: the last is asked only when the others differ."""
    try:
        import langdetect
        import pycld2
    except ImportError as error:
        message = "the language vote needs the train extra: pip install '.[train]' in the source"
        raise RefmineError(message) from error
    from py3langid.langid import MODEL_FILE, LanguageIdentifier

    # Not the module's shared identifier, whose languages others may restrict.
    identifier = LanguageIdentifier.from_model_file(MODEL_FILE)
    factory = langdetect.DetectorFactory()
    factory.load_profile(langdetect.PROFILES_DIRECTORY)
    factory.set_seed(0)

    def by_cld2(text: str) -> str | None:
        text = "".join(filter(str.isprintable, text))
        code = pycld2.detect(text, isPlainText=True, bestEffort=True)[2][0][1]
        return None if code == "un" else code.split("-")[0]

    def by_langdetect(text: str) -> str | None:
        detector = factory.create()
        detector.n_trial = 3  # its seven would take longer than rendering a reference does
        detector.append(text)
        try:
            code = detector.detect()
        except langdetect.LangDetectException:
            return None
        return None if code == "unknown" else code.split("-")[0]

    return by_cld2, lambda text: identifier.classify(text)[0], by_langdetect
