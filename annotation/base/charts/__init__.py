"""Charts laid out on the server. Templates in charts/ draw them as SVG, with charts.css."""

from annotation.base.charts.plots import Plot, Point, Series, line_chart, scatter_chart

__all__ = ["Plot", "Point", "Series", "line_chart", "scatter_chart"]
