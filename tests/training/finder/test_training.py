import io
import json
import subprocess
import sys
import tarfile
from itertools import pairwise
from random import Random

import pytest

from refmine.documents.lines import typed_line
from refmine.documents.lists.finder import Role
from refmine.documents.lists.finder.learned import LearnedFinder
from refmine.errors import InputError
from tests.documents.samples import prose, references
from training.finder import archives
from training.finder.blocks import SEAM, Block, Kind, Truth
from training.finder.pages import set_pages
from training.finder.recipe import read_recipe
from training.finder.typed import type_out

ENTRIES = references(6)
RECIPE = """architecture = "finder"
composed = 300
documents = 60
pasted = 150
paragraphs = 100
[[source]]
path = "references.xml"
credit = "Invented"
[[source]]
holds = "layouts"
path = "layouts.tar"
"""


def tei(entries):
    lines = "".join(f"{entry[:40]}<lb/>{entry[40:]}<lb/>" for entry in entries)
    return f"<tei><text><body>{prose(1)[0]}<lb/></body><back><listBibl>References<lb/>{lines}</listBibl></back></text></tei>".encode()


def test_a_real_list_has_entries_only_where_its_numbers_mark_them():
    numbered = [f"{n}. {entry}" for n, entry in enumerate(ENTRIES, 1)]
    kinds = [[block.kind for block in archives.article(tei(each), "f", print)] for each in (numbered, ENTRIES)]  # fmt: skip
    assert kinds[0] == [Kind.TEXT, Kind.HEADING, *[Kind.ENTRY] * 6]
    assert kinds[1] == [Kind.TEXT, Kind.HEADING, *[Kind.UNMARKED] * 12]


@pytest.mark.parametrize("lay_out", [set_pages, type_out])
@pytest.mark.parametrize("seed", range(5))
def test_a_line_is_a_start_exactly_where_a_reference_begins(lay_out, seed):
    blocks = [Block(Kind.ENTRY, f"¤{a} {SEAM}¤{b}") for a, b in pairwise(ENTRIES)]  # fmt: skip
    lines = lay_out([Block(Kind.TEXT, prose(1)[0]), *blocks], [], Random(seed))
    assert all((truth is Truth.STARTS) == line.text.startswith("¤") for line, truth in lines)
    assert lines[0][1] is Truth.OUTSIDE and SEAM not in "".join(line.text for line, _ in lines)


def test_a_recipe_with_a_wrong_setting_says_so(tmp_path):
    (path := tmp_path / "r.toml").write_text(RECIPE.replace("pasted", "pastes"))
    with pytest.raises(InputError, match="has no setting 'pastes'"):
        read_recipe(path)


def test_the_command_trains_a_finder_that_tells_a_list_from_prose(tmp_path):
    sequences = (
        "<sequence><author>{}</author> <date>({}).</date> <title>{}</title></sequence>".format(
            *entry.replace(" (", "|", 1).replace("). ", "|", 1).split("|")
        )
        for entry in references(80)
    )
    (tmp_path / "references.xml").write_text(f"<dataset>{''.join(sequences)}</dataset>", "utf-8")
    with tarfile.open(tmp_path / "layouts.tar", "w") as archive:
        for number in range(12):
            member = tarfile.TarInfo(f"{number}.xml")
            member.size = len(data := tei(references(6, seed=number)))
            archive.addfile(member, io.BytesIO(data))
    (tmp_path / "recipe.toml").write_text(RECIPE)
    command = [sys.executable, "-m", "refmine", "train", tmp_path / "recipe.toml"]
    subprocess.run([*command, "--epochs", "5", "--out", tmp_path / "finder"], check=True)

    card = json.loads((tmp_path / "finder/finder.json").read_text("utf-8"))
    assert (card["settings"]["epochs"], card["sources"][0]["credit"]) == (5, "Invented")
    texts = [*prose(3, seed=7), "Referencias", *references(5, seed=99)]
    lines = [typed_line(text, place, 1) for place, text in enumerate(texts)]
    roles = LearnedFinder(tmp_path / "finder").roles(lines).argmax(axis=1).tolist()
    assert roles[:2] == [Role.OUTSIDE] * 2 and roles[5:] == [Role.STARTS] * 4
