"""The two experiments of the FLUX-CiM paper. docs/experiments.md has the results.

python benchmarks/flux_cim.py cora cora.tagged.txt
python benchmarks/flux_cim.py styles crossref.csl.jsonl
"""

import argparse
import re
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from random import Random
from statistics import fmean
from tempfile import TemporaryDirectory

from refmine.conventions import normalise
from refmine.formats import csl
from refmine.metrics.summary import summarise
from refmine.metrics.tally import Tally
from refmine.records.cleaning import clean
from refmine.reference import CslItem, Label, Reference, Span
from refmine.segmenters import Segmenter, load_segmenter
from refmine.segmenters.flux import FluxSegmenter, build_base
from refmine.tokens import is_punctuation, tokenize

#: The paper's Table 1a. Its journal (0.9262) and conference (0.9364) are one field here.
PAPER = {
    Label.AUTHOR: 0.9420,
    Label.TITLE: 0.9357,
    Label.CONTAINER_TITLE: (0.9262 + 0.9364) / 2,
    Label.YEAR: 0.9566,
    Label.PAGE: 0.9567,
    Label.VOLUME: 0.9995,
    Label.LOCATION: 0.9315,
    Label.PUBLISHER: 0.9250,
}
#: The fields of its Tables 1b and 1c, whose mean Table 2 gives.
ARTICLE_FIELDS = list(PAPER)[:6]
#: The paper scores `publisher` without `institution`, so that tag borrows a label CORA lacks.
CORA_TAGS = {
    "booktitle": Label.CONTAINER_TITLE,
    "journal": Label.CONTAINER_TITLE,
    "date": Label.YEAR,
    "pages": Label.PAGE,
    "tech": Label.GENRE,
    "institution": Label.SERIES,
}
SEEDS = range(1, 6)
DELIMITERS = (". ", ", ", "; ", ": ", " - ", " / ")

Style = list[tuple[Label, str]]
#: PubMed's, as in the paper's first collection: each field with the delimiter that follows it.
FIRST_STYLE: Style = [
    (Label.AUTHOR, ". "),
    (Label.TITLE, ". "),
    (Label.CONTAINER_TITLE, ". "),
    (Label.YEAR, ";"),
    (Label.VOLUME, ":"),
    (Label.PAGE, "."),
]


def term_f(
    gold: Sequence[Reference], found: Sequence[Reference], labels: Sequence[Label]
) -> dict[Label, float]:
    """Each field's F over the words and numbers of all the references."""
    pairs: Counter[tuple[Label | None, Label | None]] = Counter()
    for expected, actual in zip(gold, found, strict=True):
        starts = [t.start for t in tokenize(expected.text) if not is_punctuation(t.text)]
        pairs.update((_label_at(expected, at), _label_at(actual, at)) for at in starts)
    sizes = {label: sum(n * pair.count(label) for pair, n in pairs.items()) for label in labels}
    return {label: 2 * pairs[label, label] / max(sizes[label], 1) for label in labels}


def _label_at(reference: Reference, offset: int) -> Label | None:
    return next((s.label for s in reference.spans if s.start <= offset < s.end), None)


def read_cora(path: Path) -> list[Reference]:
    """Unlike `refmine.formats.cora`, which follows the thesis, this keeps every tag."""
    references = []
    for line in path.read_text(encoding="utf-8", errors="replace").splitlines():
        text, spans = "", []
        for tag, value, after in re.findall(r"<(\w+)>([^<]*)</\1>([^<]*)", line):
            start, text = len(text), text + value.strip()
            spans.append(Span(CORA_TAGS.get(tag) or Label(tag), start, len(text)))
            text += f"{after.strip()} "
        if spans:
            references.append(Reference(text.strip(), normalise(text, spans)))
    return references


def both_readings(flux: FluxSegmenter, test: Sequence[Reference]) -> list[list[Reference]]:
    """By the paper's four steps alone, and revised."""
    steps = flux.steps([reference.text for reference in test])
    return [
        [each.joined(each.bound) for each in steps],
        [each.joined(each.revisions[0].labels) for each in steps],
    ]


def cora(path: Path) -> None:
    references = read_cora(path)
    size = len(references) * 7 // 10
    runs, pairs = [], []
    for seed in SEEDS:
        mixed = Random(seed).sample(references, len(references))
        flux, test = FluxSegmenter(build_base(mixed[:size])), mixed[size:]
        alone = [flux.segment([reference.text])[0] for reference in test]
        runs.append([term_f(test, f, list(PAPER)) for f in (*both_readings(flux, test), alone)])
        pairs += zip(test, flux.segment([reference.text for reference in test]), strict=True)
    print(
        "| Field | Paper | Four steps | Revised | Revised, one at a time |\n|---|---|---|---|---|"
    )
    columns = list(zip(*runs, strict=True))
    for label, figure in PAPER.items():
        _row(label, figure, *(fmean(run[label] for run in column) for column in columns))
    means = [[fmean(run.values()) for run in column] for column in columns]
    _row("Mean", fmean(PAPER.values()), *map(fmean, means))
    print("Revised, by split:", *(f"{mean:.3f}" for mean in means[1]))
    scores = summarise(Tally.of(pairs), resamples=0)
    print(f"Whole fields: F1 {scores['f1']:.3f}; wholly right {scores['whole']:.3f}")
    print(f"Calibration error {scores['calibration']['error']:.3f}")


def _row(heading: object, *figures: float) -> None:
    print(f"| {heading} |", " | ".join(f"{figure:.3f}" for figure in figures), "|", flush=True)


def random_style(rng: Random) -> Style:
    """As in the paper: other delimiters, and another order of the fields."""
    *order, last = rng.sample(ARTICLE_FIELDS, len(ARTICLE_FIELDS))
    return [*((label, rng.choice(DELIMITERS)) for label in order), (last, ".")]


def render(item: CslItem, style: Style) -> Reference:
    values = {
        Label.AUTHOR: ", ".join(map(_pubmed_name, item["author"])),
        Label.YEAR: item["issued"]["date-parts"][0][0],
    }
    text, spans = "", []
    for label, delimiter in style:
        if value := clean(str(values.get(label) or item.get(label) or "")).strip(" ."):
            spans.append(Span(label, len(text), len(text) + len(value)))
            text += value + delimiter
    return Reference(text.strip(), tuple(spans))


def _pubmed_name(name: dict[str, str]) -> str:
    initials = "".join(word[0] for word in re.findall(r"\w+", name.get("given", "")))
    return f"{name.get('family') or name.get('literal', '')} {initials}".strip()


def train_crf(references: list[Reference], folder: Path) -> Segmenter:
    from training.neural import plans, runs
    from training.neural.data import TrainingData

    plan = plans.make_plan("crf")
    plan = replace(plan, schedule=replace(plan.schedule, epochs=3))
    data = TrainingData(epoch=lambda number: references[200:], validation=references[:200])
    runs.train(plan, data, folder / "crf", workspace=folder / "work")
    return load_segmenter(folder / "crf")


def styles(path: Path) -> None:
    with path.open("rb") as stream:
        items = list(csl.read_items(stream, str(path), print))
    needed = ("author", "title", "container-title", "issued")
    items = [item for item in items if all(map(item.get, needed)) and len(item["author"]) <= 30]
    rng = Random(1)
    rng.shuffle(items)
    known, unseen = items[:5000], items[5000:7000]
    all_styles = [FIRST_STYLE, *(random_style(rng) for _ in range(3))]
    for style in all_styles:
        print("".join(label + delimiter for label, delimiter in style))
    flux = FluxSegmenter(build_base(known))
    with TemporaryDirectory() as folder:
        crf = train_crf([render(item, FIRST_STYLE) for item in known], Path(folder))
        print("| Styles | Four steps | Revised | CRF |\n|---|---|---|---|")
        for count in range(1, 5):
            test = [render(item, all_styles[n % count]) for n, item in enumerate(unseen)]
            found = [*both_readings(flux, test), crf.segment([each.text for each in test])]
            _row(count, *(fmean(term_f(test, f, ARTICLE_FIELDS).values()) for f in found))
    texts = [render(item, FIRST_STYLE).text for item in unseen]
    started = time.process_time()
    flux.segment(texts)
    print(f"{len(texts) / (time.process_time() - started):.0f} references a second of CPU time")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("experiment", choices=["cora", "styles"])
    parser.add_argument("file", type=Path)
    arguments = parser.parse_args()
    {"cora": cora, "styles": styles}[arguments.experiment](arguments.file)
