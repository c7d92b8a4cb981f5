"""Features on their way from QGIS to the program and back, and the style of the points."""
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from qgis.core import (QgsCategorizedSymbolRenderer, QgsFeature, QgsFeatureRequest, QgsFeatureSink, QgsFields,
                       QgsMarkerSymbol, QgsProcessingContext, QgsProcessingException, QgsProcessingFeatureSource,
                       QgsProcessingFeedback, QgsProcessingLayerPostProcessorInterface, QgsRendererCategory,
                       QgsVectorFileWriter, QgsVectorLayer)
from qgis.PyQt.QtCore import QDateTime, Qt

# As on the program's own maps.
COLOURS = {"cross": "#d55e00", "touch": "#cc79a7", "junction": "#009e73", "end": "#0072b2", "overlap_start": "#e69f00",
           "overlap_end": "#000000", "dangle": "#56b4e9", "near": "#b8a900", "encounter": "#882255"}
TIMES = "time_a", "time_b", "time_in", "time_out"  # the points' fields that the program writes in UTC


def _in_utc(value: Any) -> Any:
    """QGIS 3.22 drops zones when it reads or writes a file. As in the program, a time with no zone is one in UTC."""
    if not isinstance(value, QDateTime):
        return value
    if value.timeSpec() == Qt.TimeSpec.LocalTime:
        return QDateTime(value.date(), value.time(), Qt.TimeSpec.UTC)
    return value.toUTC()


def export(source: QgsProcessingFeatureSource, path: str, time_field: str, context: QgsProcessingContext,
           feedback: QgsProcessingFeedback) -> list[int]:
    """Writes the features as QGIS now has them. Returns their ids, in the order of the file's: those count from 1."""
    how = QgsVectorFileWriter.SaveVectorOptions()
    how.driverName, how.layerName, how.fileEncoding = "GPKG", Path(path).stem, "UTF-8"
    how.layerOptions = ["FID=geox_fid", "GEOMETRY_NAME=geox_geometry", "SPATIAL_INDEX=NO"]
    writer = QgsVectorFileWriter.create(path, source.fields(), source.wkbType(), source.sourceCrs(),
                                        context.transformContext(), how)
    ids: list[int] = []
    unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    time = source.fields().lookupField(time_field) if time_field else -1
    for feature in source.getFeatures(QgsFeatureRequest(), unchecked):
        if time >= 0:
            feature[time] = _in_utc(feature[time])
        if feedback.isCanceled() or not writer.addFeature(feature):
            break
        feedback.setProgress(100 * len(ids) / max(source.featureCount(), len(ids) + 1))
        ids.append(feature.id())
    if writer.hasError():
        raise QgsProcessingException(f"{source.sourceName()} cannot be copied for geox: {writer.errorMessage()}")
    return ids


def fields_of(result: QgsVectorLayer) -> QgsFields:
    """Without the file's own key."""
    fields = QgsFields(result.fields())
    fields.remove(0)
    return fields


def copy(result: QgsVectorLayer, sink: QgsFeatureSink, ids: Mapping[str, Sequence[int]], times: Sequence[str],
         feedback: QgsProcessingFeedback) -> None:
    """`ids` has, for each field that names features, their ids in QGIS. `times` names the fields in UTC."""
    fields, count = fields_of(result), result.featureCount()
    naming = [(fields.indexOf(name), own) for name, own in ids.items() if name in fields.names()]
    timed = [fields.indexOf(name) for name in times if name in fields.names()]
    for done, feature in enumerate(result.getFeatures()):
        if feedback.isCanceled():
            break
        values = feature.attributes()[1:]
        for index, own in naming:
            values[index] = own[values[index] - 1] if values[index] else None
        for index in timed:
            values[index] = _in_utc(values[index])
        copied = QgsFeature(fields)
        copied.setAttributes(values)
        copied.setGeometry(feature.geometry())
        if not sink.addFeature(copied, QgsFeatureSink.Flag.FastInsert):
            raise QgsProcessingException(f"The result cannot be written: {sink.lastError()}")
        feedback.setProgress(100 * done / count)
    # This closes the file in QGIS's pool of connections, which a loop of runs would otherwise fill.
    result.dataProvider().reloadData()


class StyleByKind(QgsProcessingLayerPostProcessorInterface):
    # QGIS owns each, but its Python half must be kept alive until it has run.
    waiting: set["StyleByKind"] = set()

    def __init__(self, legend: Mapping[str, str]) -> None:
        super().__init__()
        self.legend = legend
        self.waiting.add(self)

    def postProcessLayer(self, layer: QgsVectorLayer, *_: Any) -> None:
        present = layer.uniqueValues(layer.fields().indexOf("kind"))
        layer.setRenderer(QgsCategorizedSymbolRenderer("kind", [
            QgsRendererCategory(kind, QgsMarkerSymbol.createSimple({"color": colour, "outline_color": "white",
                                                                    "size": "3"}), self.legend.get(kind, kind))
            for kind, colour in COLOURS.items() if kind in present]))
        layer.triggerRepaint()
        self.waiting.discard(self)
