import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from refmine.records import add_record, spaced_initials, split_names
from refmine.records.names import general_names
from refmine.records.names.regular import regular_names
from tests.records.marked import marked, record


def short(names):
    """`family|given|other parts` for a person, `=name` for an organisation."""
    return "; ".join(
        "=" + name["literal"] if "literal" in name else "|".join(name.values()) for name in names
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Mora, P., & Tello, J. A.", "Mora|P.; Tello|J. A."),
        ("Ito K, Bianchi Porro GA, Weld R", "Ito|K.; Bianchi Porro|G. A.; Weld|R."),
        ("Prado AEBC, Tavares MCGCF", "Prado|A. E. B. C.; Tavares|M. C. G. C. F."),
        ("Weld R Jr, Nash TD 3rd, Ott MN, Jr", "Weld|R.|Jr; Nash|T. D.|3rd; Ott|M. N.|Jr"),
        ("Weld, R., Jr., & Nash, Jr., T.", "Weld|R.|Jr.; Nash|T.|Jr."),
        ("J.-P. Roux and M.A.Tello", "Roux|J.-P.; Tello|M. A."),
        ("JW Nash, Clara B. Weld, and Tom Ott", "Nash|J. W.; Weld|Clara B.; Ott|Tom"),
        ("Weld, Clara, Tom Ott, and Ana Mora", "Weld|Clara; Ott|Tom; Mora|Ana"),
        ("Weld, C., T. Ott and A. Mora", "Weld|C.; Ott|T.; Mora|A."),
        ("Clara Weld, Peter Ott", "Weld|Clara; Ott|Peter"),
        ("Weld, Ott and Nash", "Weld; Ott; Nash"),
        ("Mora Tello, Juan Carlos y Paz Soto, Ana", "Mora Tello|Juan Carlos; Paz Soto|Ana"),
        ("Ana María López Tello y Juan Carlos Mora", "López Tello|Ana María; Mora|Juan Carlos"),
        ("M. del R. Soto Ibarra", "Soto Ibarra|M. del R."),
        ("Restrepo M., J. A.", "Restrepo M.|J. A."),
        ("Mora y Tello, J.", "Mora y Tello|J."),
        ("S. Mora y Tello", "Mora y Tello|S."),
        ("Mora, G. Y Ruiz, E.", "Mora|G.; Ruiz|E."),
        ("Mora, G. Ruiz Paz, E. y Soto, L.", "Mora|G.; Ruiz Paz|E.; Soto|L."),
        ("de la Mora, J. e Ibarra de Soto, M.", "Mora|J.|de la; Ibarra de Soto|M."),
        ("De Nicola S, van der Meer T", "De Nicola|S.; Meer|T.|van der"),
        ("Ludwig von Berg und Anna Roth", "Berg|Ludwig|von; Roth|Anna"),
        ("Berg, L. von", "Berg|L.|von"),
        ("PRADO NETO, J. A.; LUZ, M. da; LIMA, Ana", "Prado|J. A.|Neto; Luz|M. da; Lima|Ana"),
        ("Carlos Prado Júnior e Rui Luz Filho", "Prado|Carlos|Júnior; Luz|Rui|Filho"),
        ("NETO, A.; MCKAY, B.; O'NEIL, C.", "Neto|A.; McKay|B.; O'Neil|C."),
        ("RUIZ DE SOTO, ANA MARÍA", "Ruiz de Soto|Ana María"),
        ("ROY Claire, GIL A. et Henri SAINT-MARC", "Roy|Claire; Gil|A.; Saint-Marc|Henri"),
        ("ROUX, Hélène. FABRE, Luc", "Roux|Hélène; Fabre|Luc"),
        ("Fabre Philippe, Roux Jean-Marie", "Fabre|Philippe; Roux|Jean-Marie"),
        ("Fabre (Ph.) et Roux (Michel", "Fabre|Ph.; Roux|Michel"),
        ("Roth, Anna/Berg, Klaus (Hrsg.)", "Roth|Anna; Berg|Klaus"),
        ("Roth, A. u.a.", "Roth|A."),
        ("Mora et al.", "Mora"),
        ("Mora, A., Soto, B., … Paz, C.", "Mora|A.; Soto|B.; Paz|C."),
        ("Петров А. Б., Орлова Е.В. и др.", "Петров|А. Б.; Орлова|Е. В."),
        ("张伟，欧阳明，等", "张|伟; 欧阳|明"),
        ("UNESCO", "=UNESCO"),
        ("Ministerio de Ciencia, Cultura y Deporte", "=Ministerio de Ciencia, Cultura y Deporte"),
        ("Food and Water Safety Agency", "=Food and Water Safety Agency"),
        ("PERÚ. Ministerio del Agua", "=PERÚ. Ministerio del Agua"),
        ("Agua Viva (AV)", "=Agua Viva (AV)"),
        ("Banco del Sur y Universidad del Valle", "=Banco del Sur; =Universidad del Valle"),
        ("River Study Group, Ito K, Weld RA", "=River Study Group; Ito|K.; Weld|R. A."),
        ("Ito K, Weld RA; River Study Group", "Ito|K.; Weld|R. A.; =River Study Group"),
        ("Bank, R. A., & Council, T.", "Bank|R. A.; Council|T."),
        (" , . ", ""),
    ],
)
def test_a_list_is_split_into_its_names(text, expected):
    assert short(split_names(text)) == expected


def test_particles_have_their_csl_keys():
    assert split_names("van Loon, A.; Berg, L. von") == [
        {"family": "Loon", "given": "A.", "non-dropping-particle": "van"},
        {"family": "Berg", "given": "L.", "dropping-particle": "von"},
    ]


@pytest.mark.parametrize(
    ("names", "last_given"),
    [
        ("Mora, P", "P."),
        ("Weld, Clara B", "Clara B."),
        ("Ito K., Weld R", "R."),
        ("Weld RA", "R. A."),
        ("Weld, Clara", "Clara"),
    ],
)
def test_a_full_stop_after_the_span_returns_only_to_an_initial(names, last_given):
    assert record(f"{{author {names}}}. 2001")["author"][-1]["given"] == last_given


@settings(max_examples=300)
@example("{0}, {1}", ", ", [("Mora", "J."), ("Li", "A. B.")])
@given(
    st.sampled_from(["{0}, {1}", "{0} {1}", "{1} {0}"]),
    st.sampled_from([", ", "; ", " & ", ", and ", " y ", ", y "]),
    st.lists(
        st.tuples(
            st.sampled_from(["Mora", "Li", "McKay", "Núñez-Paz", "Neto", "Bank", "Ana", "De"]),
            st.sampled_from(["J.", "A. B.", "J.-P.", "É", "RA", "JR"]),
        ),
        min_size=1,
        max_size=4,
    ),
)
def test_the_quick_path_agrees_with_the_general_one(form, separator, people):
    text = separator.join(form.format(*person) for person in people)
    assert regular_names(text) in (None, general_names(text))


@pytest.mark.parametrize(
    "opening", ["{author ———}.", "{author ______}", "———.", "{author Idem}.", "3. {author ---},"]
)
def test_a_ditto_takes_the_previous_authors(opening):
    first = add_record(marked("{author Mora, P}. {title Ríos}"))
    second = add_record(marked(opening + " {title Lagos}"), first)
    assert short(second.csl["author"]) == "Mora|P."


def test_a_ditto_may_have_a_coauthor():
    first = add_record(marked("{author Mora, P}."))
    second = add_record(marked("{author ——— y Soto, L}."), first)
    assert short(second.csl["author"]) == "Mora|P.; Soto|L."
    assert short(first.csl["author"]) == "Mora|P."


def test_a_bullet_is_no_ditto_and_a_first_ditto_has_no_author():
    first = add_record(marked("{author Mora, P}."))
    assert short(add_record(marked("- {author Soto, L}."), first).csl["author"]) == "Soto|L."
    assert "author" not in record("{author ———}. {title Lagos}")


def test_authors_marked_as_editors_are_editors():
    item = record("{author Mora, P}. (Coord.). {title Ríos}")
    assert (short(item["editor"]), item.get("author")) == ("Mora|P.", None)


def test_changing_a_result_does_not_change_the_next():
    split_names("Mora Tello, Ana; Clara Weld")[1]["family"] = "changed"
    assert short(split_names("Mora Tello, Ana; Clara Weld")) == "Mora Tello|Ana; Weld|Clara"


@pytest.mark.parametrize(
    "name",
    [
        "Corte Interamericana de Derechos Humanos",
        "Câmara dos Deputados",
        "Archivo General de la Nación",
        "Red de Mujeres del Sur",
        "Unidad de Planeación Minero Energética",
        "Human Rights Watch",
        "Red Andina de Arqueología",
    ],
)
def test_courts_chambers_and_networks_are_no_people(name):
    assert short(split_names(name)) == f"={name}"


@pytest.mark.parametrize("ending", [", y", " y", ", and", " &"])
def test_a_conjunction_with_no_name_after_it_is_dropped(ending):
    assert short(split_names(f"Quiroga Salas, Marta{ending}")) == "Quiroga Salas|Marta"


@pytest.mark.parametrize(
    ("given", "spaced"),
    [("JM", "J. M."), ("J.M.", "J. M."), ("J-P", "J.-P."), ("Ana M", "Ana M."), ("M. da", "M. da")],
)
def test_initials_are_dotted_and_spaced(given, spaced):
    assert spaced_initials(given) == spaced


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("León Díaz EM", "León Díaz|E. M."),
        ("Paz, K.andSoto, R.", "Paz|K.; Soto|R."),
        ("inL. Paz", "Paz|L."),
        ("Prof. Dr. Ana Paz", "Paz|Ana"),
        ("Concello de Lugo", "=Concello de Lugo"),
    ],
)
def test_glued_words_titles_and_initials_that_spell_a_word(text, expected):
    assert short(split_names(text)) == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Vernant Pierre et Zorglub Tancrel", "Vernant|Pierre; Zorglub|Tancrel"),
        ("Wei Tong, Dan Feng, Hai Jin", "Tong|Wei; Feng|Dan; Jin|Hai"),
        (
            "Apaza Ticona, Rosa María, Huanca Yupa, Juan Pablo",
            "Apaza Ticona|Rosa María; Huanca Yupa|Juan Pablo",
        ),
        ("GOEL, Mina, KAUL, Ravi", "Goel|Mina; Kaul|Ravi"),
    ],
)
def test_a_lists_plain_names_settle_its_doubtful_ones(text, expected):
    assert short(split_names(text)) == expected


def test_a_lone_word_before_op_cit_is_a_surname():
    assert record("{author Quiroga}, {note op. cit}., p. {page 3}")["author"] == [
        {"family": "Quiroga"}
    ]
    assert record("{author UNAM}, {note op. cit}., p. {page 3}")["author"] == [{"literal": "UNAM"}]
