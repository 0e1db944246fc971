"""From the upright coordinates in which a page is read to those in which it is shown."""

from typing import NamedTuple

from refmine.documents.lines import Box


class Sheet(NamedTuple):
    """A page's visible edges in PDF's own space, and its rotation in degrees."""

    left: float
    bottom: float
    right: float
    top: float
    rotation: int = 0

    def shown(self, upright: Box, turn: int) -> Box:
        """`turn` is the quarter turns by which the text lies from the horizontal."""
        if not turn and not self.rotation:
            left, top, right, bottom = upright
            return Box(left - self.left, top + self.top, right - self.left, bottom + self.top)
        x0, y0 = self._point(upright.left, upright.top, turn)
        x1, y1 = self._point(upright.right, upright.bottom, turn)
        return Box(min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1))

    def _point(self, along: float, down: float, turn: int) -> tuple[float, float]:
        x, y = ((along, -down), (down, along), (-along, down), (-down, -along))[turn]
        return (
            (x - self.left, self.top - y),
            (y - self.bottom, x - self.left),
            (self.right - x, y - self.bottom),
            (self.top - y, self.right - x),
        )[self.rotation // 90 % 4]
