"""The types of parameter: how each appears in a dialog, and how its value becomes options of the program."""
from __future__ import annotations

import csv
import os
import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from qgis.core import (QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingException,
                       QgsProcessingOutputLayerDefinition, QgsProcessingParameterBoolean, QgsProcessingParameterCrs,
                       QgsProcessingParameterDefinition, QgsProcessingParameterDistance, QgsProcessingParameterEnum,
                       QgsProcessingParameterExtent, QgsProcessingParameterFeatureSink,
                       QgsProcessingParameterFeatureSource, QgsProcessingParameterField, QgsProcessingParameterNumber,
                       QgsProcessingParameterString, QgsProcessingUtils, QgsProperty, QgsUnitTypes)

Values = dict[str, Any]
Flag = QgsProcessingParameterDefinition.Flag


class Call(NamedTuple):
    """One run of an algorithm, with the layers that it was given by their parameters' names."""
    algorithm: QgsProcessingAlgorithm
    values: Values
    context: QgsProcessingContext
    sources: dict[str, Any]

    def text(self, name: str) -> str:
        """Empty if the parameter is not set and has no default."""
        return str(self.algorithm.parameterAsString(self.values, name, self.context))


@dataclass(frozen=True)
class Parameter:
    """Its name is the option's, in capitals. The tip shows when the pointer rests on it."""
    name: str
    label: str
    tip: str = ""
    default: Any = None
    required: bool = False

    @property
    def option(self) -> str:
        return self.name.lower().replace("_", "-")

    def definition(self, is_advanced: bool) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterString(self.name, self.label, **self.basics())

    def basics(self) -> dict[str, Any]:
        return {"defaultValue": self.default, "optional": self.default is None and not self.required}

    def words(self, call: Call) -> list[str]:
        """The option is given once for each."""
        return [text] if (text := call.text(self.name)) else []

    def arguments(self, call: Call) -> list[str]:
        return [f"--{self.option}={word}" for word in self.words(call)]


class Text(Parameter):
    """Passed on as it was typed."""


class Switch(Parameter):
    def definition(self, is_advanced: bool) -> QgsProcessingParameterDefinition:
        # QGIS calls an older model invalid if it lacks a value for a parameter that is not optional.
        return QgsProcessingParameterBoolean(self.name, self.label, **self.basics())

    def arguments(self, call: Call) -> list[str]:
        return [f"--{self.option}"] if call.algorithm.parameterAsBoolean(call.values, self.name, call.context) else []


@dataclass(frozen=True)
class Number(Parameter):
    is_whole: bool = False

    def definition(self, is_advanced: bool) -> QgsProcessingParameterDefinition:
        types = QgsProcessingParameterNumber.Type
        return QgsProcessingParameterNumber(self.name, self.label, types.Integer if self.is_whole else types.Double,
                                            minValue=0, **self.basics())

    def words(self, call: Call) -> list[str]:
        if not call.text(self.name):
            return []
        return [repr(call.algorithm.parameterAsDouble(call.values, self.name, call.context)).removesuffix(".0")]


class Distance(Number):
    """Metres on the ground. It has no parent layer, since QGIS would then give it in that layer's degrees or feet."""

    def definition(self, is_advanced: bool) -> QgsProcessingParameterDefinition:
        if is_advanced:
            # QGIS ignores the choice of unit while it is out of sight: in a folded group, 2 km would be read as 2 m.
            return Number(self.name, f"{self.label} (metres)", self.tip, self.default).definition(is_advanced)
        definition = QgsProcessingParameterDistance(self.name, self.label, minValue=0, **self.basics())
        definition.setDefaultUnit(QgsUnitTypes.DistanceUnit.DistanceMeters)
        return definition


@dataclass(frozen=True)
class Choice(Parameter):
    """Models store a choice by its place in the list, so new ones go last."""
    labels: dict[str, str] = field(default_factory=dict)  # by the program's words
    several: bool = False

    def definition(self, is_advanced: bool) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterEnum(self.name, self.label, list(self.labels.values()), self.several,
                                          **self.basics())

    def words(self, call: Call) -> list[str]:
        if self.default is None and not call.text(self.name) and not isinstance(call.values.get(self.name), list):
            return []
        places = call.algorithm.parameterAsEnums(call.values, self.name, call.context)
        return [",".join(list(self.labels)[place] for place in places)] if places else []


@dataclass(frozen=True)
class Field(Parameter):
    source: str = "INPUT"
    several: bool = False

    def definition(self, is_advanced: bool) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterField(self.name, self.label, parentLayerParameterName=self.source,
                                           allowMultiple=self.several, **self.basics())


class TimeField(Field):
    """The program takes it and the field of CLOCK as one option."""

    def words(self, call: Call) -> list[str]:
        time, clock = call.text(self.name), call.text("CLOCK")
        if clock and not time:
            raise QgsProcessingException(f'The field of the clock needs the field of the date, as "{self.label}".')
        return [f"{time},{clock}" if clock else time] if time else []


class ClockField(Field):
    def words(self, call: Call) -> list[str]:
        return []


@dataclass(frozen=True)
class Fields(Field):
    """Takes a list, or text with semicolons as QGIS writes it or with commas as the program does."""
    several: bool = True
    repeats: bool = False  # whether the option is given once for each field

    def names(self, call: Call) -> list[str]:
        known = {name.casefold() for name in call.sources[self.source].fields().names()}
        given = call.values.get(self.name)
        if not isinstance(given, list):
            text = call.text(self.name)
            given = [text] if text.casefold() in known else text.split(";")
        texts = [str(text) for text in given if text]
        return [name for text in texts for name in ([text] if text.casefold() in known else _split_list(text))]

    def words(self, call: Call) -> list[str]:
        names = self.names(call) if self.source in call.sources else []
        if self.repeats or not names:
            return names
        return [",".join(f'"{name}"' if "," in name else name for name in names)]


def _split_list(text: str) -> list[str]:
    return next(csv.reader([text], skipinitialspace=True))


class Crs(Parameter):
    # The program reads any other text itself, and knows more forms than QGIS does.
    QGIS_OWN = re.compile(r"ProjectCrs$|(proj4?|wkt|user|internal|postgis):", re.IGNORECASE)

    def definition(self, is_advanced: bool) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterCrs(self.name, self.label, **self.basics())

    def words(self, call: Call) -> list[str]:
        given, text = call.values.get(self.name), call.text(self.name)
        crs = call.algorithm.parameterAsCrs(call.values, self.name, call.context)
        is_for_qgis = not isinstance(given, str) or self.QGIS_OWN.match(text) or (
            text and QgsProcessingUtils.mapLayerFromString(text, call.context) is not None)
        if is_for_qgis and crs.isValid():
            return [crs.authid() if crs.authid().startswith("EPSG:") else crs.toWkt(crs.WktVariant.WKT_PREFERRED)]
        return [os.path.abspath(text) if os.path.isfile(text) else text] if text else []


class Extent(Parameter):
    def definition(self, is_advanced: bool) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterExtent(self.name, self.label, **self.basics())

    def words(self, call: Call) -> list[str]:
        crs = call.sources["INPUT"].sourceCrs()
        box = call.algorithm.parameterAsExtent(call.values, self.name, call.context, crs)
        if box.isNull():
            return []
        sides = box.xMinimum(), box.yMinimum(), box.xMaximum(), box.yMaximum()
        return [",".join(map(repr, _on_the_globe(*sides) if crs.isGeographic() else sides))]


def _on_the_globe(west: float, south: float, east: float, north: float) -> tuple[float, float, float, float]:
    """A map's canvas may reach past the poles and the antimeridian, but the program's box may not."""
    if east - west >= 360:
        west, east = -180, 180
    west, east = (side if abs(side) <= 180 else (side + 180) % 360 - 180 for side in (west, east))
    return west, max(south, -90), east, min(north, 90)


@dataclass(frozen=True)
class Source(Parameter):
    """A layer, which the program reads from a copy."""
    types: tuple[Any, ...] = ()

    @property
    def file(self) -> str:
        return f"{self.name}.gpkg"

    def definition(self, is_advanced: bool) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterFeatureSource(self.name, self.label, list(self.types), **self.basics())

    def arguments(self, call: Call) -> list[str]:
        if self.name not in call.sources:
            return []
        return [self.file if self.name in ("INPUT", "OTHER") else f"--{self.option}={self.file}"]


class Sink(NamedTuple):
    name: str
    label: str
    option: str  # that writes it
    type: Any
    required: bool = False
    subset: str = ""  # which of the program's rows belong in it, in SQL

    def definition(self) -> QgsProcessingParameterDefinition:
        return QgsProcessingParameterFeatureSink(self.name, self.label, self.type, optional=not self.required,
                                                 createByDefault=self.required)

    def destination(self, call: Call) -> str:
        """Empty for an output that is skipped, for which batch mode still gives a definition."""
        given = call.values.get(self.name)
        path = given.sink if isinstance(given, QgsProcessingOutputLayerDefinition) else given
        if isinstance(path, QgsProperty):
            path = path.valueAsString(call.context.expressionContext())[0]
        return str(path) if path else ""
