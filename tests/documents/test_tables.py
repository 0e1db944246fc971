import csv
import io
import json
import subprocess
import sys
import unicodedata
import zipfile
from datetime import datetime

import openpyxl
import pytest

from refmine.errors import InputError
from refmine.inputs.tables import read_table
from refmine.reading import Split
from tests.documents.samples import read, references, texts

ENTRIES = references(4, "abnt")
HEADER = ["id", "Referência", "área"]
ROWS = [[str(number), entry, "Águas"] for number, entry in enumerate(ENTRIES, 1)]
EXPECTED = [(entry, {"id": number, "área": area}) for number, entry, area in ROWS]


def delimited(rows, separator=",", end="\n"):
    csv.writer(output := io.StringIO(), delimiter=separator, lineterminator=end).writerows(rows)
    return output.getvalue()


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(output := io.BytesIO())
    return output.getvalue()


def json_lines(header):
    return "\n".join(
        json.dumps(dict(zip(header, [int(n), *rest], strict=True))) for n, *rest in ROWS
    )


def found(data, source="f", **options):
    references, problems = read(data, source, **options)
    assert problems == []
    return [(reference.text, reference.columns) for reference in references]


TABLE = [HEADER, *ROWS]
TITLED = [["Informe de 2021, sede norte", "", ""], [], HEADER, ROWS[0], ["", "", ""], *ROWS[1:]]
SAVED = {
    "clean": delimited(TABLE),
    "bom": delimited(TABLE, end="\r\n").encode("utf-8-sig"),
    "utf-16": delimited(TABLE, "\t").encode("utf-16"),
    "windows": delimited(TABLE, ";", "\r").encode("cp1252"),
    "nfd": unicodedata.normalize("NFD", delimited(TABLE)),
    "declared": "sep=;\n" + delimited(TABLE, ";"),
    "fenced": f"```csv\n{delimited(TABLE)}```\n",
    "title": delimited(TITLED, ";"),
    "upper-case": delimited([["id", " REFERENCIA ", "área"], *ROWS]),
    "unknown-name": delimited([["id", "obra", "área"], *ROWS]),
    "repeated-header": delimited([*TABLE[:3], HEADER, *TABLE[3:]]),
    "wrapped-cell": delimited([[cell.replace(", v.", ",\nv.") for cell in row] for row in TABLE]),
    "xlsx": workbook(Notas=[["Léame"], ["Datos de 2021"]], Datos=TITLED),
    "xlsx-offset": workbook(A=[[], *([None, *row] for row in TABLE)]),
    "jsonl": json_lines(HEADER),
    "jsonl-text": json_lines(["id", "text", "área"]),
}


@pytest.mark.parametrize("form", SAVED)
def test_a_table_is_told_by_content_and_read_however_it_was_saved(form):
    assert found(SAVED[form]) == EXPECTED


@pytest.mark.parametrize(
    "text",
    [
        "\n".join(ENTRIES),
        delimited([[entry] for entry in ENTRIES]),
        "\n".join(["Referencias", *ENTRIES]),
        delimited([["Mi lista"], ["obra"], *([entry] for entry in ENTRIES)]),
    ],
    ids=["bare", "quoted", "header", "title"],
)
def test_one_column_is_not_cut_at_its_commas(text):
    assert found(text, "a.csv") == [(entry, {}) for entry in ENTRIES]


def test_a_table_without_a_header_loses_no_row():
    assert found(delimited(ROWS), "a.csv")[0] == (
        ENTRIES[0],
        {"column 1": "1", "column 3": "Águas"},
    )


def test_quotes_in_the_text_of_a_tab_separated_file_stay():
    entry = '"Ríos del sur". En Mora, P., Aguas. Lima: Andina, 2001.'
    assert texts(f"reference\tid\n{entry}\t1\n{ENTRIES[0]}\t2") == [entry, ENTRIES[0]]


def test_a_fence_inside_a_cell_stays():
    note = "a\n```\nb"
    assert found(delimited([["reference", "nota"], [ENTRIES[0], note]])) == [
        (ENTRIES[0], {"nota": note})
    ]


def test_quotes_that_were_not_doubled_do_not_shift_the_cells():
    entry = 'Mora, P. "Ríos del sur", en Aguas. Lima: Andina, 2001.'
    assert found(f'id,reference,nota\n1,"{entry}",x') == [(entry, {"id": "1", "nota": "x"})]


def test_the_command_takes_a_column_and_carries_the_others():
    command = [sys.executable, "-m", "refmine", "parse", "-", "--column", "antes"]
    output = subprocess.run(command, input=TWO_COLUMNS.encode(), capture_output=True, check=True)
    first = json.loads(output.stdout.splitlines()[0])
    assert (first["text"], first["columns"]) == (ENTRIES[0], {"Después": f"{ENTRIES[0]} Bis."})


def test_a_header_that_names_the_references_holds_when_lines_are_asked_for():
    assert found(SAVED["clean"], "a.csv", split=Split.LINES) == EXPECTED


TWO_COLUMNS = delimited([["antes", "Después"], *([entry, f"{entry} Bis."] for entry in ENTRIES)])


@pytest.mark.parametrize("column", ["despues", "2"])
def test_a_column_is_chosen_by_name_or_number(column):
    assert found(TWO_COLUMNS, column=column)[0] == (f"{ENTRIES[0]} Bis.", {"antes": ENTRIES[0]})


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        (TWO_COLUMNS, None, "several columns may hold the references; choose one of 'antes', 'Después'"),
        (TWO_COLUMNS, "obra", "there is no column 'obra'; choose one of 'antes', 'Después'"),
        ("a,b\n1,2\n", None, "no column seems to hold references; choose one of 'a', 'b'$"),
        ("id,reference\n", None, "the file holds no references"),
    ],
)  # fmt: skip
def test_a_column_that_cannot_be_told_is_asked_for(text, column, cause):
    with pytest.raises(InputError, match=cause):
        read(text, "a.csv", column=column)


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("9,Mora, P. Ríos, 2001.,x", "the row has 5 cells and the header 3"),
        ('9,"Mora, P. Ríos,x', "a quoted cell is never closed"),
        ("9,,x", "the cell under 'Referência' is empty"),
        (f"9,{'x' * 5001},x", "the reference has 5,001 characters"),
    ],
    ids=["unquoted", "unclosed", "empty", "long"],
)
def test_a_bad_row_is_reported_and_the_others_kept(row, cause):
    references, [problem] = read(f"{delimited(TABLE[:3])}{row}\n{delimited(TABLE[3:])}")
    assert [reference.text for reference in references] == ENTRIES
    assert problem.startswith(f"f, line 4: {cause}")


def test_a_bad_json_line_is_reported_and_the_others_kept():
    references, problems = read(f"{SAVED['jsonl']}\n[1]\n{{")
    assert len(references) == len(ENTRIES)
    assert [problem[:28] for problem in problems] == ["f, line 5: expected an objec", "f, line 6: not valid JSON at"]  # fmt: skip


def test_a_comment_above_json_lines_does_not_make_them_text():
    references, [problem] = read(f"// exported\n{SAVED['jsonl']}")
    assert [reference.text for reference in references] == ENTRIES
    assert problem.startswith("f, line 1: not valid JSON")


def test_every_sheet_with_references_is_read():
    assert texts(workbook(A=TABLE[:3], B=[HEADER, *ROWS[2:]])) == ENTRIES


def test_any_table_gives_its_header_and_rows_as_text():
    rows = [["Catálogo"], ["Título", "Folio", "Alta", None, "Folio"], ["Aguas", 7.0, datetime(2020, 3, 1), "x"]]  # fmt: skip
    data = workbook(Portada=[["a", "b"]], Revistas=rows)
    table = read_table(io.BytesIO(data), "f", print, expected=["titulo"])
    assert table.header == ["Título", "Folio", "Alta", "column 4", "Folio (2)"]
    assert table.find("issn", "TITULO") == "Título"
    [row] = table.rows
    assert row.place == "sheet Revistas, row 3"
    assert list(row.cells.values()) == ["Aguas", "7", "2020-03-01", "x", ""]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda xml: xml[:-40], "the workbook is damaged"),
        (lambda xml: b'<!DOCTYPE a [<!ENTITY x "y">]>' + xml, "XML entities are not allowed"),
    ],
)
def test_a_bad_sheet_is_refused(change, cause):
    source = zipfile.ZipFile(io.BytesIO(workbook(A=TABLE)))
    with zipfile.ZipFile(output := io.BytesIO(), "w") as copy:
        for name in source.namelist():
            copy.writestr(
                name, change(source.read(name)) if "sheet2" in name else source.read(name)
            )
    with pytest.raises(InputError, match=cause):
        read(output.getvalue())


@pytest.mark.parametrize("name", ["a.csv", "no name"])
def test_a_cell_of_many_lines_is_parted_and_keeps_its_row(name):
    entries = references(250)
    table = delimited([["id", "references"], ["1", "\n".join(entries)], ["2", ENTRIES[0]]])
    assert found(table, name) == [*((e, {"id": "1"}) for e in entries), (ENTRIES[0], {"id": "2"})]


@pytest.mark.parametrize("note", ["x" * 200_000, "a, b\n" * 250 + "c", '"a"\n' * 50_000 + "c"], ids=len)  # fmt: skip
def test_a_long_cell_loses_no_row(note):
    table = delimited([["reference", "nota"], [ENTRIES[0], note], [ENTRIES[1], "y"]])
    assert found(table, "a.csv") == [(ENTRIES[0], {"nota": note}), (ENTRIES[1], {"nota": "y"})]


def test_wrapped_references_in_one_cell_are_parted_whole():
    cell = "\n".join(entry.replace(", v.", ",\nv.") for entry in ENTRIES)
    assert texts(delimited([["id", "references"], ["1", cell]]), "a.csv") == ENTRIES


def test_excels_code_for_a_line_break_is_not_text():
    assert texts(workbook(A=[["reference"], [ENTRIES[0].replace(" v.", "_x000B_v.")]])) == ENTRIES[:1]  # fmt: skip


def test_a_styled_cell_in_the_last_column_does_not_stop_a_sheet():
    sheet = (book := openpyxl.Workbook()).active
    for row in range(1, 3101):
        sheet.cell(row, 1, ENTRIES[0])
        sheet.cell(row, 16_384).number_format = "0.0"
    book.save(output := io.BytesIO())
    assert len(texts(output.getvalue())) == 3100


@pytest.mark.parametrize("column", ["Referência", "2"])
def test_a_chosen_column_does_not_fail_a_file_that_is_no_table(column):
    assert texts("\n".join(ENTRIES), "a.txt", column=column) == ENTRIES
