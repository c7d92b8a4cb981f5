"""GeoJSON features that share an id with a malformed one."""
import json
from pathlib import Path

from harness import Case


def write(path, kind, shapes):
    """All have the same id, and their place as a field."""
    features = [{"type": "Feature", "id": 1, "properties": {"place": place, "track": place // 3},
                 "geometry": {"type": kind, "coordinates": shape}} for place, shape in enumerate(shapes)]
    whole = [{"type": "FeatureCollection", "features": features}] if path.endswith(".geojson") else features
    Path(path).write_text("".join(json.dumps(part) + "\n" for part in whole))
    return path


class SharedIds(Case):
    def test_only_the_malformed_line_is_skipped(self):
        lines = [[[5, 5], [6, 6]], [[0, 0], [2, 0]], [[1.5, -1], [1.5, 1], [None, 2]], [[1, -1], [1, 1]]]
        for path in "in.geojsonl", "in.geojson":
            for where, count in ([], 4), (["--where=place > 0"], 3):
                rows = self.rows(write(path, "LineString", lines), "--skip-invalid", *where,
                                 warns=[f"skipped 1 of {count} features"])
                self.assertEqual([{row["a_place"], row["b_place"]} for row in rows], [{"1", "3"}])

    def test_a_filter_that_leaves_it_out_needs_no_skipping(self):
        path = write("in.geojsonl", "LineString", [[[1, 0], [None, 2]], [[0, 0], [2, 0]], [[1, -1], [1, 1]]])
        self.assert_points(self.rows(path, "--where=place > 0"), [(1, 0)])

    def test_only_the_malformed_fix_is_skipped(self):
        path = write("in.geojsonl", "Point", [[0, 0], [None, 5], [2, 0], [1, -1], [1, 1]])
        self.assert_points(self.rows(path, "--track=track", "--skip-invalid", warns=["skipped 1 of 5"]), [(1, 0)])
