import re

import pytest
from django.utils import translation

from frontend.causes import translated
from refmine.site.translations import marked_strings


@pytest.mark.parametrize(
    ("english", "spanish"),
    [
        ("the file is empty", "el archivo está vacío"),
        ("sheet Datos, row 7", "hoja Datos, fila 7"),
        ("a: b.pdf: the file is empty", "a: b.pdf: el archivo está vacío"),
        ("a.csv, line 3: a quoted cell is never closed", "a.csv, línea 3: una celda abre comillas y no las cierra"),
        ("a.docx, word/x.xml: the file is damaged: not well-formed XML: tag", "a.docx, word/x.xml: el archivo está dañado: XML mal formado: tag"),
        ("this is a PDF, not a text file", "esto es un PDF, y no un archivo de texto"),
        (
            "the row has 3 cells and the header 2; put quotes round a cell that holds the separator",
            "la fila tiene 3 celdas y el encabezado 2; ponga entre comillas las celdas que contengan el separador",
        ),
        ("the entry has over 5,000 characters", "la entrada tiene más de 5\xa0000 caracteres"),
        ("unknown label in 'the file is empty; 100%(x)s'", "etiqueta desconocida en 'the file is empty; 100%(x)s'"),
        ("a.txt: something that nobody translated", "a.txt: something that nobody translated"),
    ],
)  # fmt: skip
def test_a_stored_cause_is_shown_in_the_readers_language(english, spanish):
    assert translated(english) == english
    with translation.override("es"):
        assert translated(english) == spanish


@pytest.mark.parametrize("language", ["es", "pt-br"])
def test_every_cause_of_the_library_is_known_again(language):
    templates = [each.id for each in marked_strings("django") if "library" in each.auto_comments]
    assert len(templates) > 100
    with translation.override(language):
        for template in templates:
            values = dict.fromkeys(re.findall(r"%\((\w+)\)s", template), "7")
            expected = translation.gettext(template) % values
            assert translated(f"a.txt: {template % values}") == f"a.txt: {expected}"
