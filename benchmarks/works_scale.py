"""Time grouping and matching at scale, on invented records that are already parsed.

    python -m benchmarks.works_scale group 100000 1000000
    python -m benchmarks.works_scale match 1000000

Words, surnames and journals follow Zipf's law, so that common keys are crowded as in real data.
"""

import gc
import resource
import sys
import time
from collections import Counter
from collections.abc import Iterator
from random import Random

from refmine.reference import CslItem, Reference
from refmine.works import Catalogue, Matcher, group

_SYLLABLES = [first + second for first in "bcdfglmnprstvz" for second in "aeiou"]
_WORDS = ["".join(Random(n).choices(_SYLLABLES, k=2 + n % 3)) for n in range(50_000)]


def record(number: int) -> CslItem:
    random = Random(number)

    def words(count: int, among: int = len(_WORDS)) -> list[str]:
        return [_WORDS[int(among ** random.random()) - 1] for _ in range(count)]

    page = random.randint(1, 900)
    return {
        "type": "article-journal",
        "title": " ".join(words(random.randint(5, 12))),
        "author": [{"family": name, "given": "A."} for name in words(random.randint(1, 4))],
        "issued": {"date-parts": [[random.randint(1980, 2024)]]},
        "container-title": " ".join(words(3, 60)),
        "volume": str(random.randint(1, 80)),
        "page": f"{page}-{page + random.randint(3, 30)}",
    }


def cite(number: int, random: Random) -> Reference:
    """With a slip of typing in one title of five, and a field missing in half."""
    item = record(number)
    if random.random() < 0.2:
        at = random.randrange(len(item["title"]))
        item["title"] = item["title"][:at] + item["title"][at + 1 :]
    if random.random() < 0.5:
        del item[random.choice(["volume", "page", "issued", "container-title"])]
    names = ", ".join(name["family"] for name in item["author"])
    return Reference(f"{names}. {item['title']}. {item.get('container-title', '')}", csl=item)


def time_grouping(count: int) -> str:
    random = Random(1)
    works = [int(count * random.random() ** 3) for _ in range(count)]
    making = 0.0

    def references() -> Iterator[Reference]:
        nonlocal making
        for start in range(0, count, 1000):
            began = time.process_time()
            some = [cite(number, random) for number in works[start : start + 1000]]
            making += time.process_time() - began
            yield from some

    started = time.process_time()
    found = group(references())
    seconds = time.process_time() - started - making
    right, made, true = (
        sum(n * (n - 1) for n in Counter(labels).values())
        for labels in (zip(works, found, strict=True), found, works)
    )
    return f"{count:,} references: {seconds:.1f} s, F1 {2 * right / (made + true):.3f}"


def time_matching(count: int) -> str:
    started = time.process_time()
    matcher = Matcher([Catalogue(record(number) | {"id": number} for number in range(count))])
    built, random = time.process_time() - started, Random(1)
    asked = {number: cite(number, random) for number in random.sample(range(2 * count), 4000)}
    started = time.process_time()
    found = {number: matcher.match(each).item for number, each in asked.items()}
    rate = len(asked) / (time.process_time() - started)
    right = sum((item and item["id"]) == (n if n < count else None) for n, item in found.items())
    return (
        f"{count:,} records in {built:.0f} s: {rate:,.0f} a second, {right / len(asked):.3f} right"
    )


if __name__ == "__main__":
    gc.set_threshold(100_000)
    for size in map(int, sys.argv[2:]):
        result = {"group": time_grouping, "match": time_matching}[sys.argv[1]](size)
        print(f"{result}, {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss >> 10} MB at most")
