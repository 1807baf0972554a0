"""A bar chart of speed-ups on a logarithmic axis."""

import math
from html import escape

LEFT, WIDTH, ROW = 230, 440, 18


def svg(rows: list[tuple[str, str, float]]) -> str:
    """`rows` are (suite, system, ratio)."""
    low = min(0, math.floor(math.log2(min(ratio for *_, ratio in rows))))
    high = max(2, math.ceil(math.log2(max(ratio for *_, ratio in rows))))
    x = lambda ratio: round(LEFT + WIDTH * (math.log2(ratio) - low) / (high - low), 1)
    height = ROW * len(rows) + 60
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {LEFT + WIDTH + 60} {height}" '
        'font-family="sans-serif" font-size="12">',
        '<rect width="100%" height="100%" fill="white"/>',
        f'<text x="{LEFT}" y="18" font-weight="bold">Time of the fastest peer over time of zeroset</text>',
    ]
    for power in range(low, high + 1):
        at, colour = x(2**power), "black" if power == 0 else "#ddd"
        parts.append(f'<path d="M{at} 28V{height - 24}" stroke="{colour}"/>')
        parts.append(f'<text x="{at}" y="{height - 8}" text-anchor="middle">{2**power:g}×</text>')
    for index, (suite, system, ratio) in enumerate(rows):
        y, (start, end) = 32 + ROW * index, sorted([x(1), x(ratio)])
        if index == 0 or rows[index - 1][0] != suite:
            parts.append(f'<text x="8" y="{y + 11}" font-weight="bold">{escape(suite)}</text>')
        colour = "#2b6cb0" if ratio >= 1 else "#c53030"
        parts.append(f'<text x="{LEFT - 8}" y="{y + 11}" text-anchor="end">{escape(system)}</text>')
        parts.append(f'<rect x="{start}" y="{y}" width="{end - start:.1f}" height="{ROW - 4}" fill="{colour}"/>')
        parts.append(f'<text x="{end + 4:.1f}" y="{y + 11}">{ratio:.1f}</text>')
    return "\n".join([*parts, "</svg>\n"])
