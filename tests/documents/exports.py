"""Two invented works, as each database exports them in each of its formats."""

from pathlib import Path

from tests.documents.test_tables import delimited, workbook

SHORT = [
    ["Paz L, 2019, REV AGUAS, V26, P240, DOI 10.5555/ra.26", "Soto R, 2001, HIST RIOS"],
    ["Gil M, 2004, CUAD LITORAL, V3, P7"],
]
NEWER = [
    ["Paz L., Ruiz T., Pesca artesanal, Revista de Aguas, 26, 2, pp. 240-250, (2019)", "Soto R., Historia de los ríos, (2001)"],
    ["Gil M., Puertos, Cuadernos del Litoral, 3, pp. 7-19, (2004)"],
]  # fmt: skip
OLDER = [
    ["Paz, L., Ruiz, T., Pesca artesanal (2019) Revista de Aguas, 26 (2), pp. 240-250", "Soto, R., (2001) Historia de los ríos, , Lima: Andina"],
    ["Gil, M., Puertos (2004) Cuadernos del Litoral, 3, pp. 7-19"],
]  # fmt: skip
JOINED = [
    ["Paz, L; Ruiz, T. Revista de Aguas, 2019, 26(2), 240-250. 10.5555/ra.26", "Historia de los ríos, 2001"],
    ["Gil, M. Cuadernos del Litoral, 2004, 3, 7-19"],
]  # fmt: skip
_BARRED = [
    "[Paz, L; Ruiz, T]|[ur.01.2; ur.03.4]|Revista de Aguas|2019|26|2|240-250|10.5555/ra.26|pub.11|5;[]|[]|Historia de los ríos|2001|||||pub.12|0",
    "[Gil, M.]|[]|Cuadernos del Litoral|2004|3||7-19||pub.13|2",
]
#: Title, year and DOI.
WORKS = [("Ríos del sur", 2021, "10.5555/sur"), ("Lagos", 2020, "")]


def _each(template, cited, joint):
    return "".join(
        template.format(title=title, year=year, doi=doi, cited=joint.join(own))
        for (title, year, doi), own in zip(WORKS, cited, strict=True)
    )


def _table(header, cells):
    return [header, *(["Mora, P; Vega, J", *work, cell, "x"] for work, cell in zip(WORKS, cells, strict=True))]  # fmt: skip


def _cells(cited):
    return ["; ".join(own) for own in cited]


_SCOPUS = ["Authors", "Title", "Year", "DOI", "References", "EID"]
_SHEET = ["Authors", "Article Title", "Publication Year", "DOI", "Cited References", "UT (Unique WOS ID)"]  # fmt: skip
_DIMENSIONS = [["About the data: Exported on Dec 1, 2026."], *_table(["Authors", "Title", "PubYear", "DOI", "Cited references", "Publication ID"], _BARRED)]  # fmt: skip
_TOP = "Scopus\nEXPORT DATE: 3 May 2024\n\n"

#: The file, and the references of each of its works.
EXPORTS = {
    "scopus.csv": (delimited(_table(_SCOPUS, _cells(NEWER))), NEWER),
    "scopus-older.csv": (delimited(_table(_SCOPUS, _cells(OLDER))), OLDER),
    "scopus-trimmed.csv": (delimited(_table(["Autores", "Título", "Año", "DOI", "Citas", "Nota"], _cells(NEWER))), NEWER),
    "scopus.txt": (_TOP + _each("Mora P., Vega J.\nAUTHOR FULL NAMES: Mora, Pedro (57); Vega, Julia (58)\n57; 58\n{title}\n({year}) Aguas, 4 (2), pp. 1 - 19, Cited 3 times.\nDOI: {doi}\nhttps://example.org/1\n\nABSTRACT: We walked.\nREFERENCES: {cited}\nCORRESPONDENCE ADDRESS: P. Mora; Lima\n\nSOURCE: Scopus\n\n", NEWER, "; "), NEWER),
    "scopus-older.txt": (_TOP + _each("Mora, P., Vega, J.\n{title}\n({year}) Aguas, 4 (2), pp. 1-19. \n\nhttps://example.org/1\n\nDOI: {doi}\nREFERENCES: {cited}\n\n", OLDER, "; \n"), OLDER),
    "scopus.ris": (_each("TY  - JOUR\nAU  - Mora, P.\nAU  - Vega, J.\nTI  - {title}\nPY  - {year}\nDO  - {doi}\nN1  - Cited By :3\nN1  - References: {cited}\nDB  - Scopus\nER  - \n\n", OLDER, "; \n"), OLDER),
    "scopus.bib": (_TOP + _each("@ARTICLE{{Mora{year},\nauthor={{Mora, P. and Vega, J.}},\ntitle={{{title}}},\nyear={{{year}}},\ndoi={{{doi}}},\nreferences={{{cited}}},\nsource={{Scopus}},\n}}\n\n", OLDER, "; "), OLDER),
    "savedrecs.txt": ("FN Clarivate Analytics Web of Science\nVR 1.0\n" + _each("PT J\nAU Mora, P\n   Vega, J\nTI {title}\nSO AGUAS\nCR {cited}\nPY {year}\nDI {doi}\nER\n\n", SHORT, "\n   ") + "EF", SHORT),
    "savedrecs-tabs.txt": (delimited(_table(["AU", "TI", "PY", "DI", "CR", "UT"], _cells(SHORT)), "\t").encode("utf-16"), SHORT),
    "savedrecs.xlsx": (workbook(savedrecs=_table(_SHEET, _cells(SHORT))), SHORT),
    "savedrecs.xls": (Path(__file__).with_name("savedrecs.xls").read_bytes(), SHORT),
    "savedrecs.bib": (_each("@article{{ WOS:{year},\nAuthor = {{Mora, P and Vega, J}},\nTitle = {{{{{title}}}}},\nYear = {{{{{year}}}}},\nDOI = {{{{{doi}}}}},\nCited-References = {{{{{cited}.}}}},\n}}\n\n", SHORT, ".\n   "), SHORT),
    "dimensions.csv": (delimited(_DIMENSIONS), JOINED),
    "dimensions.xlsx": (workbook(Publications=_DIMENSIONS), JOINED),
}  # fmt: skip
