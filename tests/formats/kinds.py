"""Invented records of the kinds that are not articles or books, with the fields of each."""

from refmine.reference import Reference


def cited(kind, text="As cited.", **fields):
    item = {
        name.replace("_", "-") if name != "archive_location" else name: value
        for name, value in fields.items()
    }
    return Reference(text, csl={"id": "a", "type": kind, "title": "Aguas", **item})


def people(*names):
    return [
        dict(zip(("family", "given", "suffix"), name.split(", "), strict=False)) for name in names
    ]


def dated(*parts, **more):
    return {"date-parts": [list(parts)], **more}


KINDS = [
    cited("legislation", number="8.914", authority="Senado", jurisdiction="Chile", section="art. 27", container_title="Diario Oficial", page="4", issued=dated(2016, 8, 12)),
    cited("legal_case", number="T-760", authority="Corte Constitucional", container_title="Gaceta", volume="77", publisher="Temis"),
    cited("standard", number="NBR 17412", author=[{"literal": "ABNT"}], publisher="Norma Ltda", ISBN="9780306406157"),
    cited("patent", number="US 1234567", authority="USPTO", jurisdiction="Estados Unidos", author=people("Mora, P.")),
    cited("article-newspaper", container_title="Folha", section="Cotidiano", page="B4", issue="31402", editor=people("Lind, S.")),
    cited("report", number="WP-77", collection_title="Cuadernos", collection_number="15", genre="Documento de trabajo", translator=people("Paz, L.")),
    cited("book", collection_title="Breviarios", collection_number="40", original_date=dated(1931), collection_editor=people("Sol, M."), number="X-9"),
    cited("manuscript", archive="Archivo General", archive_location="caja 12", archive_place="Sevilla", call_number="MS 301", issued=dated(1962, circa=True)),
    cited("interview", author=people("Mora, P."), interviewer=people("Quispe, R."), medium="Casete"),
    cited("map", scale="1:50000", collection_title="Carta Nacional", number_of_pages="23"),
    cited("dataset", version="2.1", DOI="10.1234/d", publisher="Zenodo"),
    cited("motion_picture", director=people("Llosa, C."), medium="DVD", dimensions="95 min"),
    cited("broadcast", container_title="Radio Ambulante", host=people("Alarco, D."), number="episodio 88"),
    cited("post", container_title="Twitter", URL="https://example.org/1"),
    cited("song", container_title="Cantos del sur", composer=people("Parra, V."), performer=people("Sosa, M.")),
    cited("paper-conference", container_title="Actas", event_title="Congreso del Agua", event_place="Cusco", publisher_place="Lima"),
    cited("article-journal", container_title="Ríos", volume="12", issue="2", supplement="34", number="100987"),
]  # fmt: skip
