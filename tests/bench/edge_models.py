"""Straight and rhumb edges: beside geodesics, beside SedonaDB, and on shapes that could grow too fast."""
from pathlib import Path

import layers
from measure import FOLDER, GEOX, OUTPUT, PYTHON, compare, counting, heading, run, show, summary, timed

MODELS = "geodesic", "straight", "rhumb"
SEDONA = Path(__file__).with_name("sedona_peer.py")


def real_inputs(*works):
    for names in works:
        if "roads_grid" in names and not layers.ROUTES.exists():
            show(" with ".join(names), f"skipped: needs {layers.ROUTES}")
        else:
            yield " with ".join(names), [layers.layer(FOLDER, name) for name in names]


def as_parquet(path):
    target, partial = path.with_suffix(".parquet"), path.with_suffix(".partial.parquet")
    if not target.exists():
        run([PYTHON, SEDONA, "convert", path, partial])
        partial.rename(target)
    return target


def edges():
    heading("Work", "Geodesic, s", "Straight over geodesic", "Rhumb over geodesic")
    for work, inputs in real_inputs(["rivers", "borders"], ["roads_grid"], ["coast"]):
        for task, words in ("counting", ["--count"]), ("to a GeoPackage", ["-o", OUTPUT]):
            geodesic, *others = compare(*([GEOX, *inputs, "-q", "--edges", model, *words] for model in MODELS))
            show(f"{work}, {task}", timed(geodesic), *(f"{cost.seconds / geodesic.seconds:.2f}" for cost in others))
    heading("Straight, counting", "geox, s", "SedonaDB, s", "Speed-up", "geox, MiB", "SedonaDB, MiB")
    for work, inputs in real_inputs(["rivers", "borders"], ["roads_grid"]):
        ours, theirs = compare(counting(*inputs, "--edges=straight"),
                               [PYTHON, SEDONA, "count", *map(as_parquet, inputs)])
        show(work, timed(ours), timed(theirs), f"{theirs.seconds / ours.seconds:.1f}", f"{ours.mebibytes:.0f}",
             f"{theirs.mebibytes:.0f}")


def shape_layer(shape, size):
    return layers.layer(FOLDER, f"{shape.__name__}_{size}", lambda: shape(size))


def growth():
    heading("Shape", "Edge model", "Edges", "Rows", "Seconds", "Time grows, net of start-up", "MiB")
    for shape, size, words in ((layers.hub, 10 ** 5, ["--kinds=dangle"]), (layers.hub, 10 ** 5, ["--kinds=cross"]),
                               (layers.contours, 10 ** 6, []), (layers.contours, 10 ** 7, []),
                               (layers.spiral, 10 ** 6, [])):
        paths = [shape_layer(layers.track, 1), shape_layer(shape, size // 10), shape_layer(shape, size)]
        for model in MODELS:
            idle, small, large = compare(*(counting(path, "--edges", model, *words) for path in paths), runs=3)
            show(" ".join([shape.__name__, *words]), model, f"{size:,}", f"{summary()['total_rows']:,}",
                 f"{large.seconds:.2f}", f"{(large.seconds - idle.seconds) / (small.seconds - idle.seconds):.1f}",
                 f"{large.mebibytes:.0f}")
    heading("A ferry's 200 passes over 200 edges", "Seconds")
    for model in MODELS:
        show(model, timed(*compare([GEOX, shape_layer(layers.ferry, 200), "-q", "--edges", model], runs=3)))
