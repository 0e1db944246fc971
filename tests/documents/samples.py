"""Invented references and prose, and reading them back."""

import io
import random

from refmine.reading import read_references

_SURNAMES = ["Acuña", "Barros", "Cárdenas", "Duarte", "Escobar", "Fontão", "Gräber", "Huanca", "Ibáñez", "Jaramillo", "Lemaître", "Montoya", "Nogueira", "Ospina", "Quiroga", "Restrepo"]  # fmt: skip
_TOPICS = ["Sedimentos y pesca artesanal", "Gestão comunitária da água", "Seasonal floods and rural schooling", "Memoria oral de los puertos", "Soil carbon under shaded coffee"]  # fmt: skip
_SETTINGS = ["", " en la cuenca alta del río Cauca", ": evidence from twelve Andean villages over three decades of reform", " no sertão: um estudo de caso"]  # fmt: skip
_JOURNALS = ["Revista de Aguas Continentales", "Cadernos do Litoral", "Journal of Upland Studies"]
_SENTENCES = [
    "The samples were dried and weighed before they were sent to the laboratory.",
    "Los resultados coinciden con lo que se había observado en otras regiones del país.",
    "As Duarte (2004) points out, the effect is weaker where the rains come late.",
    "Nenhuma das famílias entrevistadas tinha recebido assistência técnica.",
    "We return to this question in the last section, where the limits of the method are discussed.",
]
_STYLES = {
    "apa": "{names} ({year}). {title}. {journal}, {volume}(2), {first}-{last}.",
    "abnt": "{names} {title}. {journal}, v. {volume}, n. 2, p. {first}-{last}, {year}.",
    "vancouver": "{names}. {title}. {journal}. {year};{volume}(2):{first}-{last}.",
}


def references(count, style="apa", seed=0):
    chance = random.Random(seed)
    return sorted(_reference(chance, style) for _ in range(count))


def _reference(chance, style):
    people = [(name, chance.choice("ACJLMP")) for name in chance.sample(_SURNAMES, chance.choice([1, 1, 2, 3, 7]))]  # fmt: skip
    names = {
        "apa": ", ".join(f"{name}, {initial}." for name, initial in people),
        "abnt": "; ".join(f"{name.upper()}, {initial}." for name, initial in people),
        "vancouver": ", ".join(f"{name} {initial}" for name, initial in people),
    }[style]
    first = chance.randrange(1, 400)
    return _STYLES[style].format(
        names=names,
        year=chance.randrange(1970, 2024),
        title=chance.choice(_TOPICS) + chance.choice(_SETTINGS),
        journal=chance.choice(_JOURNALS),
        volume=chance.randrange(1, 60),
        first=first,
        last=first + 17,
    )


def prose(count, seed=0):
    chance = random.Random(seed)
    return [" ".join(chance.choices(_SENTENCES, k=7)) for _ in range(count)]


def read(data, source="f", **options):
    """The references, and the problems as they are printed."""
    problems = []
    stream = io.BytesIO(data.encode() if isinstance(data, str) else data)
    found = list(read_references(stream, source, report=problems.append, **options))
    return found, [str(problem) for problem in problems]


def texts(data, source="f", **options):
    found, problems = read(data, source, **options)
    assert problems == []
    return [reference.text for reference in found]
