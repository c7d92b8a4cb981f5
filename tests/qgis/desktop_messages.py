"""What the plugin refuses, and the words that it uses."""
import tempfile
from pathlib import Path

from qgis.core import QgsProcessingException, QgsProcessingFeedback, QgsProcessingOutputLayerDefinition, QgsVectorLayer
from support import DATA, InQgis, fixes, memory_layer, run

ROADS = str(DATA / "roads.geojson")


def layer_in(file, name):
    return f"ogr:dbname='{file}' table=\"{name}\" (geom)"


class Messages(InQgis):
    def new_folder(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        return Path(folder.name)

    def test_one_output_may_not_replace_another(self):
        folder = self.new_folder()
        file = str(folder / "same.gpkg")
        for lines, nodes in ((file, file), (QgsProcessingOutputLayerDefinition(file), f"{folder}/./same.gpkg"),
                             (file, str(folder / "same")), (layer_in(file, "a"), layer_in(file, "A")),
                             (layer_in(file, "a"), file), (file, layer_in(file, "same"))):
            with self.assertRaisesRegex(QgsProcessingException, '^"Nodes" would replace "Repaired lines"'):
                run("repair", INPUT=ROADS, OUTPUT=lines, NETWORK_NODES=nodes)
            self.assertEqual(list(folder.iterdir()), [])

    def test_outputs_may_be_layers_of_one_file(self):
        one, two = (str(self.new_folder() / "lines.gpkg") for _ in range(2))
        for file, lines in (one, layer_in(one, "lines")), (two, two):
            run("repair", INPUT=ROADS, OUTPUT=lines, NETWORK_NODES=layer_in(file, "nodes"))
            for name, field in ("lines", "from_node"), ("nodes", "degree"):
                self.assertGreater(next(QgsVectorLayer(f"{file}|layername={name}").getFeatures())[field], 0)
        run("repair", INPUT=ROADS, OUTPUT="memory:", NETWORK_NODES="memory:")

    def test_one_track_needs_places_to_meet(self):
        for track in {}, {"TRACK": []}, {"TRACK": "none"}:
            with self.assertRaisesRegex(QgsProcessingException, '"Fields that identify a track".*"Fixed places"'):
                run("encounters", INPUT=fixes("ais.csv"), TIME="time", **track)

    def test_fixed_places_that_look_like_tracks(self):
        log = QgsProcessingFeedback()
        run("encounters", log, INPUT=fixes("ais.csv"), OTHER=fixes("ais.csv"), TRACK="mmsi", TIME="time")
        self.assertRegex(log.textLog(), r'"Fixed places" is taken for .* merge the two layers.*\[fixes-as-points\]')

    def test_covers_go_by_their_labels(self):
        with self.assertRaisesRegex(QgsProcessingException, '"Both layers" need .* "Two features of one layer"$'):
            run("faces", INPUT=str(DATA / "zones.geojson"), COVER=[3])

    def test_an_output_goes_by_its_label(self):
        log = QgsProcessingFeedback()
        run("split", log, INPUT=memory_layer("LineString?crs=EPSG:4326&field=fid:integer", ("LINESTRING(0 0,1 0)", 1)))
        self.assertIn('"Pieces": fields are renamed', log.textLog())
