"""The networks as VOSviewer and Gephi read them, and the documents as bibliometrix does."""

import json
import re
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple
from urllib.parse import quote
from xml.sax.saxutils import escape

from refmine.formats.record import one_line
from refmine.reference import CslItem
from refmine.works.profiles import names_of, pages_of, surname_of, text_of, year_of
from refmine.works.reporting.corpus import Corpus, name_of
from refmine.works.reporting.networks import NETWORKS, Network, works_of_documents

_ATTRIBUTES = {"label": "string", "description": "string", "kind": "string", "year": "int"} | {
    "doi": "string",
    "citations": "int",
    "references": "int",
}


class File(NamedTuple):
    media_type: str
    write: Callable[[Corpus], Iterator[bytes]]


def vosviewer_map(network: Network) -> Iterator[str]:
    yield "id\tlabel\tdescription\turl\tweight<Citations>\tweight<References>\tscore<Pub. year>\n"
    for item in _items(network):
        cells = [item["id"], item["label"], item["description"], item.get("url", "")]
        cells += [*item["weights"].values(), item.get("scores", {}).get("Pub. year", "")]
        # A straight quotation mark would open a quoted cell.
        yield "\t".join(str(cell).replace('"', "”") for cell in cells) + "\n"


def vosviewer_network(network: Network) -> Iterator[str]:
    return (
        f"{one + 1}\t{other + 1}\t{strength}\n" for (one, other), strength in network.links.items()
    )


def vosviewer_json(network: Network) -> Iterator[str]:
    links = [
        {"source_id": one + 1, "target_id": other + 1, "strength": strength}
        for (one, other), strength in network.links.items()
    ]
    yield json.dumps(
        {"network": {"items": list(_items(network)), "links": links}}, ensure_ascii=False
    )


def graphml(network: Network) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    for name, kind in _ATTRIBUTES.items():
        yield f'<key id="{name}" for="node" attr.name="{name}" attr.type="{kind}"/>\n'
    yield '<key id="weight" for="edge" attr.name="weight" attr.type="int"/>\n'
    yield f'<graph edgedefault="{"directed" if network.is_directed else "undirected"}">\n'
    for number, node in enumerate(network.nodes, 1):
        given = {
            name: value
            for name, value in node._asdict().items()
            if value or name in ("citations", "references")
        }
        data = (f'<data key="{name}">{escape(one_line(str(given[name])))}</data>' for name in given)
        yield f'<node id="n{number}">{"".join(data)}</node>\n'
    for (one, other), weight in network.links.items():
        ends = f'source="n{one + 1}" target="n{other + 1}"'
        yield f'<edge {ends}><data key="weight">{weight}</data></edge>\n'
    yield "</graph>\n</graphml>\n"


def web_of_science(corpus: Corpus) -> Iterator[bytes]:
    """Its tagged text. Every reference to a work is the same line, and no two works share one."""
    lines, seen = {}, Counter[str]()
    for work, item in corpus.works.items():
        line = _cited_line(item, corpus.by_work[work][0].text)
        seen[line.upper()] += 1
        lines[work] = line if seen[line.upper()] == 1 else f"{line}, N{seen[line.upper()]}"
    own = works_of_documents(corpus)
    yield b"FN Clarivate Analytics Web of Science\nVR 1.0\n"
    for key, (name, item) in corpus.documents.items():
        cited = list(dict.fromkeys(lines[each.work] for each in corpus.by_document[key]))
        citing = {each.document for each in corpus.by_work[own[key]]} if key in own else ()
        # bibliometrix needs each of these, and drops a record whose title another has.
        fields: dict[str, list[Any]] = {
            "PT": ["J"],
            "AU": [_short_name(each, ", ") for each in names_of(item)] or ["[Anonymous]"],
            "AF": [name_of(each) for each in names_of(item)] or ["[Anonymous]"],
            "TI": [text_of(item, "title") or name],
            "SO": ["UNKNOWN"],
            "DT": ["Article"],
            "CR": cited,
            "NR": [len(cited)],
            "TC": [len(citing)],
            "J9": ["UNKNOWN"],
            "JI": ["UNKNOWN"],
            "PY": [corpus.years[key] or ""],
            "DI": [text_of(item, "DOI")],
            "UT": [f"REFMINE:{key}"],
        }
        for tag, values in fields.items():
            if text := "\n   ".join(one_line(str(value)).replace(";", ",") for value in values):
                yield f"{tag} {text}\n".encode()
        yield b"ER\n\n"
    yield b"EF\n"


def _items(network: Network) -> Iterator[dict[str, Any]]:
    """VOSviewer shows a description as HTML."""
    for number, node in enumerate(network.nodes, 1):
        yield {
            "id": number,
            "label": one_line(node.label),
            "description": escape(one_line(node.description)),
            **({"url": f"https://doi.org/{quote(one_line(node.doi))}"} if node.doi else {}),
            "weights": {"Citations": node.citations, "References": node.references},
            **({"scores": {"Pub. year": node.year}} if node.year else {}),
        }


def _short_name(name: dict[str, str], between: str) -> str:
    given = text_of(name, "given") if name.get("family") else ""
    initials = "".join(word[0] for word in re.findall(r"\w+", given)).upper()
    return between.join(filter(None, (surname_of(name), initials)))


def _cited_line(item: CslItem, text: str) -> str:
    """`Mora P, 2019, REV EDUC, V12, P45, DOI 10.1000/1`: commas and semicolons part its fields."""
    names, volume, page = names_of(item), text_of(item, "volume"), pages_of(item)[0]
    source = text_of(item, "container-title") or text_of(item, "title") or text
    parts = (
        _short_name(names[0], " ") if names else "[Anonymous]",
        str(year_of(item) or ""),
        source[:80].upper().replace(".", " "),
        volume and f"V{volume}",
        page and item.get("container-title") and f"P{page}",
        item.get("DOI") and f"DOI {item['DOI']}",
    )
    return ", ".join(one_line(re.sub("[,;]", " ", part)) for part in parts if part)


def _network(
    name: str, write: Callable[[Network], Iterator[str]], corpus: Corpus
) -> Iterator[bytes]:
    return (piece.encode() for piece in write(NETWORKS[name](corpus)))


_TEXT = "text/plain; charset=utf-8"
_WRITERS = {
    "map.txt": (_TEXT, vosviewer_map),
    "network.txt": (_TEXT, vosviewer_network),
    "json": ("application/json", vosviewer_json),
    "graphml": ("application/graphml+xml", graphml),
}
#: By their names.
FILES = {
    f"{name}.{ending}": File(media_type, partial(_network, name, write))
    for name in NETWORKS
    for ending, (media_type, write) in _WRITERS.items()
} | {"bibliometrix.txt": File(_TEXT, web_of_science)}
