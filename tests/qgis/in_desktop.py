"""Tests that run inside QGIS's desktop, after installing the plugin from its zip. They end the program."""
import os
import time
import unittest
from pathlib import Path

import processing
import pyplugin_installer
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from qgis.core import (QgsApplication, QgsFeature, QgsGeometry, QgsProcessingException,
                       QgsProcessingFeatureSourceDefinition, QgsProcessingFeedback, QgsProcessingModelAlgorithm,
                       QgsProcessingModelChildAlgorithm, QgsProcessingModelChildParameterSource,
                       QgsProcessingModelOutput, QgsProject, QgsSettings, QgsVectorLayer)
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QDockWidget
from qgis.utils import iface

ROOT = Path(os.environ["GEOX_ROOT"])
DATA = ROOT / "testdata"


def run(task, feedback=None, **values):
    return processing.run(f"geox:{task}", {"OUTPUT": "TEMPORARY_OUTPUT", **values}, feedback=feedback)


def table(results, *names, output="OUTPUT"):
    return [tuple(feature[name] for name in names) for feature in results[output].getFeatures()]


def add_line(target, wkt, *attributes):
    feature = QgsFeature()
    feature.setGeometry(QgsGeometry.fromWkt(wkt))
    feature.setAttributes(list(attributes))
    target.addFeature(feature)


def wait_until(is_done):
    deadline = time.monotonic() + 30
    while not is_done() and time.monotonic() < deadline:
        QgsApplication.processEvents()


def pause():
    end = time.monotonic() + 1.5
    wait_until(lambda: time.monotonic() > end)


class Desktop(unittest.TestCase):
    def tearDown(self):
        QgsProject.instance().removeAllMapLayers()

    def test_ids_are_right_for_edits_filters_and_selections(self):
        name = "a; $(touch x) 'é'"
        layer = QgsVectorLayer("LineString?crs=EPSG:4326&field=fid:string&field=name:string", "lines", "memory")
        for x in 9, 1, 2, 3:
            add_line(layer.dataProvider(), f"LINESTRING({x} -1,{x} 1)", "same", name if x < 3 else "other")
        QgsProject.instance().addMapLayer(layer)
        layer.setSubsetString("$id <> 4")
        layer.startEditing()
        add_line(layer, "LINESTRING(0 0,5 0)", "same", name)
        [new] = layer.editBuffer().addedFeatures()
        self.assertEqual({frozenset(pair) for pair in table(run("crossings", INPUT=layer), "fid_a", "fid_b")},
                         {frozenset((new, 2)), frozenset((new, 3))})
        layer.selectByIds([new, 3])
        selected = QgsProcessingFeatureSourceDefinition(layer.id(), True)
        [(a, b, text, fid)] = table(run("crossings", INPUT=selected, SAME="name"), "fid_a", "fid_b", "a_name", "b_fid")
        self.assertEqual(({a, b}, text, fid), ({new, 3}, name, "same"))
        with self.assertRaisesRegex(QgsProcessingException, r"INPUT has no field 'a; \$"):
            run("crossings", INPUT=layer, DIFFER=name)
        layer.rollBack()

    def test_each_task(self):
        town = f"{DATA / 'town.osm'}|layername=lines"
        faults = table(run("network", INPUT=town, NEAR=5), "kind", "b_name")
        self.assertEqual(sorted(fault for fault in faults if fault[0] != "dangle"),
                         [("cross", "Bypass"), ("cross", "New Street"), ("cross", "Subway"), ("near", "Back Alley")])
        self.assertEqual(len(faults), 4 + 7)
        self.assertEqual(len(table(run("split", INPUT=town, NODED=0), "src_fid")), 10)
        fixes = QgsVectorLayer(f"{(DATA / 'ais.csv').as_uri()}?xField=lon&yField=lat&crs=EPSG:4326", "",
                               "delimitedtext")
        self.assertEqual(table(run("tracks", INPUT=fixes, TRACK=["mmsi"], TIME="time", MAX_DT=600), "a_mmsi", "b_mmsi"),
                         [(230000001, 276000002)])
        close = run("encounters", INPUT=fixes, TRACK=["mmsi"], TIME="time", ENCOUNTER=500, MIN_SECONDS=60)
        self.assertEqual(table(close, "kind", "a_mmsi", "b_mmsi"), [("encounter", 230000001, 276000002)])
        legs = run("inside", INPUT=str(DATA / "routes.shp"), EDGES=1, OTHER=str(DATA / "borders.shp"))
        self.assertIn(("Auckland-Doha", "AUS"), table(legs, "a_route", "b_country"))

    def test_faces(self):
        faces = run("faces", INPUT=f"{DATA / 'borders.shp'}|subset=country IN ('LSO', 'ZAF')", COVER=[1])
        self.assertEqual({row[0] for row in table(faces, "a_country")}, {"LSO", "ZAF"})

    def test_points(self):
        stops, town = str(DATA / "stops.geojson"), f"{DATA / 'town.osm'}|layername=lines"
        self.assertEqual(table(run("nearest", INPUT=stops, OTHER=town, SIDES=True), "b_name", "from_side"),
                         [("High Street", "left"), ("Mill Lane", "right"), ("North Road", "left")])
        self.assertEqual(table(run("locate", INPUT=stops, OTHER=str(DATA / "borders.shp")), "b_country"),
                         [("DEU",)] * 3)
        self.assertEqual(len(table(run("split", INPUT=town, OTHER=stops, SNAP=20), "src_fid")), 10)

    def test_progress_and_cancelling(self):
        for stop_at in 30, 60, 101:
            feedback, seen = QgsProcessingFeedback(), []
            feedback.progressChanged.connect(lambda done: feedback.cancel() if done > stop_at else seen.append(done))
            results = run("crossings", feedback, INPUT=str(DATA / "rivers.shp"), OTHER=str(DATA / "borders.shp"))
            self.assertEqual("OUTPUT" in results, stop_at > 100)
        self.assertGreater(max(seen), 99)

    def test_in_a_model(self):
        model, source = QgsProcessingModelAlgorithm(), QgsProcessingModelChildParameterSource
        for name, given in (("split", source.fromStaticValue(str(DATA / "roads.geojson"))),
                            ("crossings", source.fromChildOutput("split", "OUTPUT"))):
            child = QgsProcessingModelChildAlgorithm(f"geox:{name}")
            child.setChildId(name)
            child.addParameterSources("INPUT", [given])
            if name == "crossings":
                output = QgsProcessingModelOutput("rows")
                output.setChildId(name)
                output.setChildOutputName("OUTPUT")
                child.setModelOutputs({"rows": output})
            model.addChildAlgorithm(child)
        model.updateDestinationParameters()
        [name] = [output.name() for output in model.destinationParameterDefinitions()]
        self.assertEqual(set(table(processing.run(model, {name: "TEMPORARY_OUTPUT"}), "kind", output=name)), {("end",)})

    def test_in_batch_mode(self):
        dialog = BatchAlgorithmDialog(QgsApplication.processingRegistry().createAlgorithmById("geox:crossings"))
        panel, output = dialog.mainWidget(), Path.home() / "batch.gpkg"
        layer = iface.addVectorLayer(str(DATA / "roads.geojson"), "roads", "ogr")
        panel.wrappers[0][0].setParameterValue(layer.id(), processing.tools.dataobjects.createContext())
        panel.tblParameters.cellWidget(1, panel.parameter_to_column["OUTPUT"]).setValue(str(output))
        dialog.runAlgorithm()
        self.assertEqual(QgsVectorLayer(str(output)).featureCount(), 5)

    def test_the_dialog_loads_points_styled_by_kind(self):
        window = iface.mainWindow()
        window.setGeometry(0, 0, 1280, 800)
        for dock in window.findChildren(QDockWidget):
            dock.setVisible(dock.objectName() == "Layers")
        layer = iface.addVectorLayer(f"{DATA / 'town.osm'}|layername=lines", "town", "ogr")
        dialog = processing.createAlgorithmDialog("geox:network", {"INPUT": layer, "NEAR": 5})
        dialog.show()
        dialog.runAlgorithm()
        wait_until(lambda: QgsProject.instance().mapLayersByName("Faults"))
        [faults] = QgsProject.instance().mapLayersByName("Faults")
        self.assertEqual([kind.value() for kind in faults.renderer().categories()], ["cross", "dangle", "near"])
        extent = faults.extent()
        extent.setXMaximum(extent.xMaximum() + 2.6 * extent.width())
        iface.mapCanvas().setExtent(extent.buffered(0.0006))
        iface.messageBar().clearWidgets()
        iface.layerTreeView().expandAllNodes()
        dialog.showParameters()
        dialog.setGeometry(630, 120, 645, 630)
        pause()
        picture = QgsApplication.primaryScreen().grabWindow(0, window.x(), window.y(), 1280, 800)
        self.assertTrue(picture.save(str(ROOT / "build" / "qgis.png")))
        dialog.close()


def main():
    try:
        with open(os.environ["GEOX_REPORT"], "w") as report:
            pyplugin_installer.instance().installFromZipFile(str(ROOT / "build" / "geox-qgis.zip"))
            QgsSettings().sync()
            unittest.TextTestRunner(report, verbosity=2).run(unittest.defaultTestLoader.loadTestsFromTestCase(Desktop))
    finally:
        os._exit(0)


QTimer.singleShot(0, main)
