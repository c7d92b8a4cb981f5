"""Unattended runs: a box that holds a hundredth of a layer, and a baseline of all its rows."""
import layers
from jobs import outside
from measure import COPY, FOLDER, GEOX, OUTPUT, compare, counting, heading, run, show, summary, timed
from osgeo import ogr


def central_box(path):
    """A tenth of the layer's extent each way."""
    dataset = ogr.Open(str(path))
    west, east, south, north = dataset.GetLayer(0).GetExtent()
    corners = [(west + part * (east - west), south + part * (north - south)) for part in (0.45, 0.55)]
    return ",".join(str(value) for corner in corners for value in corner)


def nightly():
    grid = outside("roads_grid")
    idle, whole, boxed = compare(counting(layers.layer(FOLDER, "idle", lambda: layers.track(1))), counting(grid),
                                 counting(grid, f"--bbox={central_box(grid)}"))
    heading("`roads_grid`, counting", "Rows", "Seconds", "MiB",
            "Share of the whole run's time above idle", "Of its memory")
    show("`--bbox`", f"{summary()['total_rows']:,}", timed(boxed), f"{boxed.mebibytes:.0f}",
         f"{(boxed.seconds - idle.seconds) / (whole.seconds - idle.seconds):.2f}",
         f"{(boxed.mebibytes - idle.mebibytes) / (whole.mebibytes - idle.mebibytes):.2f}")
    run([GEOX, grid, "-q", "-o", COPY])
    plain, known = compare([GEOX, grid, "-q", "-o", OUTPUT], [GEOX, grid, "-q", f"--baseline={COPY}", "-o", OUTPUT])
    heading("`roads_grid` to a GeoPackage", "Seconds", "MiB", "Over a run without")
    show("`--baseline` of its own rows", timed(known), f"{known.mebibytes:.0f}", f"{known.seconds / plain.seconds:.2f}")
