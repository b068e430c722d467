"""The chart of docs/performance.md: one ratio for each input, on a logarithmic scale."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from html import escape

LEFT, WIDTH, TOP, ROW = 170, 500, 56, 19


@dataclass(frozen=True)
class Bar:
    name: str
    ratio: float
    is_lower_bound: bool


def draw(bars: Sequence[Bar]) -> str:
    decades = max(1, math.ceil(math.log10(max(bar.ratio for bar in bars))))
    bottom = TOP + ROW * len(bars)

    def x(ratio: float) -> float:
        return LEFT + WIDTH * max(0.0, math.log10(ratio)) / decades

    parts = [
        (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{LEFT + WIDTH + 70}" '
            f'height="{bottom + 14}" font-family="sans-serif" font-size="12" fill="#222">'
        ),
        '<rect width="100%" height="100%" fill="white"/>',
        f'<text x="{LEFT}" y="22" font-size="14">Times faster than Frobby, on one thread</text>',
    ]
    for tick in (10**decade for decade in range(decades + 1)):
        parts += [
            f'<path d="M{x(tick):.0f} {TOP - 4}V{bottom}" stroke="#ddd"/>',
            f'<text x="{x(tick):.0f}" y="{TOP - 10}" text-anchor="middle">{tick:,}×</text>',
        ]
    for index, bar in enumerate(sorted(bars, key=lambda bar: -bar.ratio)):
        y, end = TOP + ROW * index, x(bar.ratio)
        label = ("&gt; " if bar.is_lower_bound else "") + f"{bar.ratio:,.0f}"
        parts += [
            f'<text x="{LEFT - 8}" y="{y + 12}" text-anchor="end">{escape(bar.name)}</text>',
            f'<rect x="{LEFT}" y="{y + 2}" width="{end - LEFT:.0f}" height="13" fill="#3b6ea5"/>',
            f'<text x="{end + 5:.0f}" y="{y + 12}">{label}</text>',
        ]
    return "\n".join([*parts, "</svg>\n"])
