"""Axes: where a value falls, as a percentage, and which values get a tick."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

from django.template.defaultfilters import floatformat

_MOST_STEPS = 6


class Tick(NamedTuple):
    value: float
    text: str


@dataclass(frozen=True)
class Axis:
    low: float
    high: float
    ticks: list[Tick]
    is_logarithmic: bool = False

    @classmethod
    def linear(cls, values: Sequence[float], *, whole: bool = False) -> Self:
        """From a round value at or below the least to one at or above the greatest."""
        low, high = min(values, default=0), max(values, default=1)
        if math.isclose(low, high):
            margin = 1 if whole else abs(high) / 10 or 1
            low, high = max(low - margin, min(low, 0)), high + margin
        step = max(_round_step((high - low) / _MOST_STEPS), 1 if whole else 0)
        first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
        decimals = max(0, -math.floor(math.log10(step)))
        ticks = [Tick(n * step, number(n * step, decimals)) for n in range(first, last + 1)]
        return cls(first * step, last * step, ticks)

    @classmethod
    def logarithmic(cls, values: Sequence[float]) -> Self:
        """For values above zero. Over a short range the twos and fives get ticks too."""
        low, high = min(values, default=1) / 1.1, max(values, default=1) * 1.1
        powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        digits = (1, 2, 5) if high / low < 40 else (1,)
        marks = [digit * 10.0**power for power in powers for digit in digits]
        first = max(mark for mark in marks if mark <= low)
        last = min(mark for mark in marks if mark >= high)
        ticks = [Tick(mark, number(mark, -4)) for mark in marks if first <= mark <= last]
        return cls(first, last, ticks, is_logarithmic=True)

    @classmethod
    def named(cls, names: Sequence[str]) -> Self:
        """For the values 0, 1, 2... Where there are many, only some are named."""
        ticks = [Tick(index, name) for index, name in enumerate(names)]
        return cls(-0.5, max(len(names), 1) - 0.5, ticks[:: 1 + len(names) // 13])

    def percent(self, value: float) -> float:
        scale = math.log10 if self.is_logarithmic else float
        share = (scale(value) - scale(self.low)) / (scale(self.high) - scale(self.low))
        return 100 * min(1, max(0, share))


def number(value: float, decimals: int) -> str:
    """In the reader's notation. With negative `decimals`, at most that many."""
    if decimals < 0:
        decimals = len(f"{value:.{-decimals}f}".rstrip("0").partition(".")[2])
    return str(floatformat(value, f"{decimals}g"))


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(power * digit for digit in (1, 2, 5, 10) if power * digit >= least * (1 - 1e-9))
