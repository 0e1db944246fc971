"""A figure with its interval, its count and the way to the references behind it."""

from bisect import bisect_right
from dataclasses import dataclass
from typing import Any, Self

from annotation.base.charts.axes import number

#: With fewer references or fields than this, a figure is marked as too uncertain to rely on.
SMALL = 30
#: Where a heat map's colour changes. They are fixed, so that a colour means one thing everywhere.
HEAT_STEPS = (0.5, 0.7, 0.8, 0.9, 0.95, 0.98, 0.99)


@dataclass(frozen=True)
class Cell:
    value: float
    low: float
    high: float
    count: int
    url: str = ""

    @classmethod
    def of(cls, scores: dict[str, Any], url: str, measure: str = "f1") -> Self:
        """From a summary, or from one of its groups or fields."""
        if "gold" in scores:
            low, high = scores["interval"]
            return cls(scores["f1"], low, high, scores["gold"], url)
        low, high = scores["intervals"][measure]
        return cls(scores[measure], low, high, scores["references"], url)

    @property
    def is_small(self) -> bool:
        return self.count < SMALL

    @property
    def heat(self) -> int:
        return bisect_right(HEAT_STEPS, round(self.value, 3))

    @property
    def text(self) -> str:
        return number(self.value, 3)

    @property
    def interval(self) -> str:
        return f"{number(self.low, 3)}–{number(self.high, 3)}"

    @property
    def bar(self) -> dict[str, str]:
        """As SVG lengths."""
        return {name: f"{100 * getattr(self, name):.2f}%" for name in ("value", "low", "high")}


def heat_scale() -> list[str]:
    """The legend: what each degree of heat starts from."""
    return [f"< {number(HEAT_STEPS[0], -2)}", *(f"≥ {number(step, -2)}" for step in HEAT_STEPS)]
