"""The model card that people read."""

from refmine.segmenters.neural.card import Card
from training.neural.plans import ARCHITECTURES


def describe(card: Card) -> str:
    best = max(card["history"], key=lambda epoch: (epoch["f1"], epoch["epoch"]))
    origin = f"Fine-tuned from {card['parent'][:12]}" if card["parent"] else "Trained from scratch"
    if encoder := card.get("pretrained"):
        origin = f"Fine-tuned from {encoder}, whose licence applies too,"
    rows = [
        " | ".join(source.get(key, "").replace("|", "\\|") for key in ("name", "credit", "licence"))
        for source in card["sources"]
    ]
    lines = [
        f"# Model card: {card['name']}",
        "",
        "A refmine model that segments bibliographic references into fields.",
        "`model.json` holds every setting and the learning curve.",
        "",
        f"- Architecture: {ARCHITECTURES[card['architecture']]} with a CRF, "
        f"{card['parameters']:,} trainable parameters, served as int8 ONNX.",
        f"- {origin} with seed {card['seed']}, for {len(card['history'])} epochs of "
        f"{card['references_an_epoch']:,} references.",
        *_budget(card),
        f"- Epoch {best['epoch']} was kept: F1 {best['f1']:.3f} over exact spans of all labels, on "
        f"{card['validation_references']:,} validation references, which also calibrate the "
        "confidence.",
        "",
        "## Data",
        "",
        "| Source | Credit | Licence |",
        "|---|---|---|",
        *(f"| {row} |" for row in rows),
    ]
    return "\n".join(lines) + "\n"


def _budget(card: Card) -> list[str]:
    minutes = sum(epoch.get("cpu_seconds", 0) for epoch in card["history"]) / 60
    steps = f"in batches of {card['schedule']['batch_size']}"
    return [f"- Those epochs took {minutes:.1f} minutes of CPU time, {steps}."] if minutes else []
