import pytest

from refmine.journals import Index, Linker, Publication
from tests.journals.invented import HEADER, issn, read

CATALOGUE = f"""{HEADER}
1;American Journal of Hepatic Care (São Paulo);;0;;;{issn(1)};
2;Ferreira. Journal of Irrigation;;0;;;{issn(2)};
3;Cirugía Costera (Barcelona);;0;;;{issn(3)};
4;Brazilian Journal of Karst Research;;0;;;{issn(4)};
5;Tinkuna;;0;;;{issn(5)};
6;Caminos (Madrid,1982),Caminos (En línea);;0;;;{issn(6)};
"""


@pytest.mark.parametrize(
    ("name", "more", "journal", "doubtful"),
    [
        ("Am J Hepat Care", {"doi": "10.1016/j.ajhc.2019.1"}, None, True),
        ("Am J Hepat Care", {}, "1", True),
        ("Am J Hepat Care", {"doi": "10.1590/abc1"}, "1", False),
        ("American Journal of Hepatic Care", {"place": "São Paulo"}, "1", False),
        ("Am J Hepat Care", {"matched_issn": issn(1)}, "1", False),
        ("Am J Hepat Care", {"matched_issn": issn(40)}, None, True),
        ("Journal of Irrigation", {}, None, True),
        ("Ferreira. Journal of Irrigation", {}, "2", False),
        ("Cirugía Costera", {"doi": "10.1016/j.cc.2019.1", "language": "es"}, "3", False),
        ("Braz. J. Karst Res.", {"doi": "10.1007/s1", "language": "en"}, "4", False),
        ("Tinkuna", {"language": "es"}, "5", False),
        ("Tinkuna", {"language": "de"}, "5", True),
    ],
)
def test_a_name_with_a_likely_namesake_is_a_doubt(name, more, journal, doubtful):
    found = Linker(Index(read(CATALOGUE))).link(Publication(name, **more))
    assert (found.journal and found.journal.id, found.doubtful) == (journal, doubtful)


def test_a_comma_inside_brackets_parts_no_titles():
    assert read(CATALOGUE)[5].titles == ("Caminos (En línea)", "Caminos (Madrid,1982)")
