"""Invented, model-labelled references of many kinds, from the text to the record."""

import json
from pathlib import Path

import refmine
from refmine.folding import fold
from tests.records.schema import csl_validator

CASES = list(
    map(json.loads, Path(__file__).with_name("kinds.jsonl").read_text("utf-8").splitlines())
)


def test_the_shipped_model_gives_each_kind_its_record():
    wrong = []
    for case, found in zip(CASES, refmine.parse(case["text"] for case in CASES), strict=True):
        item = found.csl | {
            "year": found.csl.get("issued", {"date-parts": [[None]]})["date-parts"][0][0]
        }
        differing = [k for k, v in case["expect"].items() if fold(str(v)) != fold(str(item.get(k)))]
        wrong += [(case["text"], differing)] if differing else []
    # A model that is trained again may miss one or two that this one gets.
    assert len(wrong) <= 2, wrong


def test_every_kinds_record_is_valid_csl():
    csl_validator().validate([found.csl for found in refmine.parse(c["text"] for c in CASES)])
