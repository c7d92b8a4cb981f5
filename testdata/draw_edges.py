#!/usr/bin/env python3
"""Prints docs/edges.svg: three maps by geox-crossings, which must be on the path, laid over each other."""
import re
import subprocess
import tempfile
from pathlib import Path

COLOURS = {"geodesic": "#0072b2", "rhumb": "#009e73", "straight": "#cc79a7"}
# The short lines lie beyond every route, so that all three maps get the same frame.
FRAME = "(-100 32,-100 32.001),(50 32,50 32.001),(-25 28,-25 28.001),(-25 85,-25 85.001)"
PARALLEL = f"MULTILINESTRING((-100 50,50 50),{FRAME})"


def draw(model: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        for name, line in ("route", "LINESTRING(-80.2 25.8,30.3 59.9)"), ("parallel", PARALLEL):
            Path(folder, f"{name}.csv").write_text(f'WKT,name\n"{line}",{name}\n')
        subprocess.run(["geox-crossings", "route.csv", "parallel.csv", "--crs=EPSG:4326", "--other-crs=EPSG:4326",
                        f"--edges={model}", "--other-edges=straight", "--map=map.svg", "-o", "rows.csv"],
                       cwd=folder, check=True)
        return Path(folder, "map.svg").read_text()


def main() -> None:
    drawn, legend = "", ""
    for place, (model, colour) in enumerate(COLOURS.items()):
        svg = draw(model)
        *_, route = re.findall(r'<g class="lines".*?</g>', svg, re.S)
        drawn += re.sub(r'stroke="#\w+"', f'stroke="{colour}" style="stroke-width:2.5"', route)
        drawn += re.findall(r'<g class="rows cross".*?</g>', svg, re.S)[0].replace('r="3.5"', 'r="6"')
        baseline = re.findall(r'<text x="\d+" y="(\d+)">A: ', svg)[0]
        legend += f'<text x="{24 + 300 * place}" y="{baseline}" dy="20" style="fill:{colour};font-size:24px">'
        legend += f"--edges {model}</text>"
    print(f'{svg[:svg.index(route)]}{drawn}</svg>{legend}</svg>')


if __name__ == "__main__":
    main()
