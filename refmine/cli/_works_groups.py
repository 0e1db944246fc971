"""The output of `refmine works group`. References wait on disk, so that a million fit in memory."""

import json
from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from tempfile import TemporaryFile

from refmine.formats.jsonl import dump
from refmine.reference import Reference
from refmine.works.grouping import group_profiles
from refmine.works.merging import MOST_MERGED, merged
from refmine.works.profiles import profile
from refmine.works.reporting.corpus import label_of


def grouped(references: Iterable[Reference], *, as_table: bool) -> Iterator[bytes]:
    with TemporaryFile() as spool:
        profiles, ends = [], array("q", [0])
        for reference in references:
            profiles.append(profile(reference))
            ends.append(ends[-1] + spool.write(dump(reference.to_dict())))
        clusters = group_profiles(profiles)
        del profiles
        sizes, members = Counter(clusters), defaultdict(list)
        for at, cluster in enumerate(clusters):
            if sizes[cluster] > 1:
                members[cluster].append(at)

        def line(at: int) -> bytes:
            spool.seek(ends[at])
            return spool.read(ends[at + 1] - ends[at])

        def record(cluster: int) -> dict[str, object]:
            return merged([json.loads(line(at))["csl"] for at in members[cluster][:MOST_MERGED]])

        if as_table:
            for cluster in sorted(members, key=lambda each: -sizes[each]):
                yield printable(f"{sizes[cluster]} × {label_of(record(cluster))}")
                yield from (
                    printable(f"    {json.loads(line(at))['text']}") for at in members[cluster]
                )
            yield printable(f"{len(clusters):,} references cite {len(sizes):,} works.")
            return
        for at, cluster in enumerate(clusters):
            is_first = cluster in members and members[cluster][0] == at
            more = {"cluster": cluster, "cluster_size": sizes[cluster]}
            added = dump(more | {"merged": record(cluster)} if is_first else more)
            yield line(at)[:-1] + b", " + added[1:] + b"\n"


def printable(line: str) -> bytes:
    return ("".join(each if each.isprintable() else " " for each in line) + "\n").encode()
