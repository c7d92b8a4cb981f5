"""What the algorithms share: each parameter is one of the program's options, and a run is one call of it."""
import re
import tempfile
from collections.abc import Iterator
from typing import Any

from qgis.core import (QgsProcessing, QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingException,
                       QgsProcessingFeedback, QgsProcessingMultiStepFeedback, QgsProcessingParameterBoolean,
                       QgsProcessingParameterDefinition, QgsProcessingParameterEnum, QgsProcessingParameterFeatureSink,
                       QgsProcessingParameterFeatureSource, QgsProcessingParameterField, QgsProcessingParameterNumber,
                       QgsProcessingParameterString, QgsProcessingUtils, QgsVectorLayer)

from . import layers, program

Values = dict[str, Any]

LINES = [QgsProcessing.TypeVectorLine, QgsProcessing.TypeVectorPolygon]
POINTS = [QgsProcessing.TypeVectorPoint]
EDGES = {"straight": "Straight, as QGIS draws them",
         "geodesic": "By the shortest path, as flights go",
         "rhumb": "At a constant bearing, as ships steer"}
EDGES_HELP = ("<p>Say how lines run between their vertices. Anything that was digitised in a GIS is straight. "
              "Nothing is "
              "densified: each point is exact for the choice that you make.</p>")
# QGIS does their work itself.
LEFT_OUT = {"format", "output-layer", "lco", "dsco", "overwrite", "raw-text", "shard", "plan", "layer", "oo",
            "encoding",
            "sql", "dialect", "where", "crs"}
FOR_TRACKS = {"track", "time", "time-format", "z", "values", "max-speed", "break-after", "break-beyond", "max-dt",
              "encounter", "min-seconds"}


class Algorithm(QgsProcessingAlgorithm):
    identifier, title, help = "", "", ""
    takes_tracks = False
    left_out = {"nearest"}  # options that this task has no use for

    def __init__(self) -> None:
        super().__init__()
        self.options: dict[str, str] = {}  # by parameter
        self.words: dict[str, list[str]] = {}  # for each choice of a parameter
        self.sinks: dict[str, str] = {}  # the option that writes each

    def name(self) -> str:
        return self.identifier

    def displayName(self) -> str:
        return self.title

    def shortHelpString(self) -> str:
        return f"<p>{self.help}</p>{EDGES_HELP}<p>The manual page geox-crossings(1) defines the fields and options.</p>"

    def createInstance(self) -> "Algorithm":
        return type(self)()

    def add_own(self) -> None:
        raise NotImplementedError

    def add(self, option: str, kind: type, label: str, **how: Any) -> Any:
        name = program.parameter_name(option)
        self.options[name] = option
        self.addParameter(kind(name, label, **how))
        return self.parameterDefinition(name)

    def add_source(self, name: str, label: str, types: list[Any], optional: bool = False) -> None:
        self.addParameter(QgsProcessingParameterFeatureSource(name, label, types, optional=optional))

    def add_choice(self, option: str, label: str, choices: dict[str, str], default: Any, several: bool = False) -> None:
        self.words[program.parameter_name(option)] = list(choices)
        self.add(option, QgsProcessingParameterEnum, label, options=list(choices.values()), defaultValue=default,
                 allowMultiple=several, optional=default is None)

    def add_edges(self, option: str, label: str, default: str | None) -> None:
        self.add_choice(option, label, EDGES, list(EDGES).index(default) if default else None)

    def add_number(self, option: str, label: str, default: float | None = None) -> None:
        self.add(option, QgsProcessingParameterNumber, label, type=QgsProcessingParameterNumber.Double,
                 defaultValue=default, optional=True)

    def add_fields(self, option: str, label: str, several: bool = True) -> None:
        self.add(option, QgsProcessingParameterField, label, parentLayerParameterName="INPUT", allowMultiple=several,
                 optional=True)

    def add_sink(self, name: str, option: str, label: str, optional: bool = False, of_points: bool = False) -> None:
        self.sinks[name] = option
        kind = QgsProcessing.TypeVectorPoint if of_points or option == "output" else QgsProcessing.TypeVectorLine
        if option == "faces":
            kind = QgsProcessing.TypeVectorPolygon
        self.addParameter(QgsProcessingParameterFeatureSink(name, label, kind, optional=optional,
                                                            createByDefault=not optional))

    def add_advanced(self, option: program.Option) -> None:
        label = re.sub(r"--([a-z-]+)", lambda flag: program.parameter_name(flag[1]), option.help)
        label = f"{program.parameter_name(option.name)}: {label}"
        if option.type == "choice":
            self.add_choice(option.name, label, {word: word for word in option.choices}, None)
        elif option.type == "number":
            self.add_number(option.name, label)
        else:
            kind = QgsProcessingParameterBoolean if option.type == "switch" else QgsProcessingParameterString
            self.add(option.name, kind, label, optional=True)
        added = self.parameterDefinition(program.parameter_name(option.name))
        added.setFlags(added.flags() | QgsProcessingParameterDefinition.FlagAdvanced)

    def initAlgorithm(self, _: object = None) -> None:
        self.add_own()
        for option in program.options_of(program.find()).values():
            own = option.name.removeprefix("other-")
            is_idle = (own != option.name and not self.parameterDefinition("OTHER")) or (
                own in FOR_TRACKS and not (self.takes_tracks and own == option.name))
            is_left_out = own in LEFT_OUT or own in self.left_out or option.type == "output"
            if not (is_idle or is_left_out or option.name in self.options.values()):
                self.add_advanced(option)

    def words_for(self, name: str, values: Values, context: QgsProcessingContext) -> list[str]:
        definition = self.parameterDefinition(name)
        if not self.parameterAsString(values, name, context) and not isinstance(values.get(name), list) and (
                definition.defaultValue() is None):
            return []
        if name in self.words:
            return [self.words[name][place] for place in self.parameterAsEnums(values, name, context)]
        if isinstance(definition, QgsProcessingParameterField):
            return list(self.parameterAsFields(values, name, context))
        if isinstance(definition, QgsProcessingParameterNumber):
            return [f"{self.parameterAsDouble(values, name, context):.17g}"]
        return [self.parameterAsString(values, name, context)]

    def arguments(self, values: Values, context: QgsProcessingContext) -> Iterator[str]:
        table = program.options_of(program.find())
        for name, option in self.options.items():
            if table[option].type == "switch":
                yield from [f"--{option}"] * self.parameterAsBoolean(values, name, context)
            elif words := self.words_for(name, values, context):
                if table[option].type == "names" and isinstance(self.parameterDefinition(name),
                                                                QgsProcessingParameterField):
                    words = [f'"{word}"' if "," in word else word for word in words]
                is_repeated = table[option].type == "repeated"
                yield from (f"--{option}={word}" for word in (words if is_repeated else [",".join(words)]))

    def searches(self, arguments: list[str]) -> list[list[str]]:
        """The points of any after the first are added to its own."""
        return [arguments]

    def run_searches(self, arguments: list[str], wanted: list[str], folder: str,
                     feedback: QgsProcessingFeedback) -> dict[str, list[str]]:
        paths: dict[str, list[str]] = {name: [] for name in wanted}
        points = [name for name in wanted if self.sinks[name] == "output"]
        for number, words in enumerate(self.searches(arguments)):
            for name in points if number else wanted:
                paths[name].append(f"{folder}/{name}_{number}.gpkg")
                words = [*words, f"--{self.sinks[name]}={paths[name][-1]}"]
            program.run(words if points else [*words, "--count"], folder, feedback)
        return paths

    def deliver(self, name: str, paths: list[str], ids: list[list[int]], values: Values, context: QgsProcessingContext,
                feedback: QgsProcessingFeedback) -> str:
        result, *more = (QgsVectorLayer(path, name, "ogr") for path in paths)
        source = self.parameterAsSource(values, "INPUT", context)
        crs = result.crs() if source.sourceCrs().isValid() else source.sourceCrs()
        sink, destination = self.parameterAsSink(values, name, context, layers.fields_of(result), result.wkbType(), crs)
        if sink is None:
            raise QgsProcessingException(self.invalidSinkError(values, name))
        named = {"src_fid": ids[0]} if self.sinks[name] == "split" else {"fid_a": ids[0], "fid_b": ids[-1]}
        for part in result, *more:
            layers.copy(part, sink, named, feedback)
        if self.sinks[name] == "output" and context.willLoadLayerOnCompletion(destination):
            context.layerToLoadOnCompletionDetails(destination).setPostProcessor(layers.StyleByKind())
        return str(destination)

    def processAlgorithm(self, values: Values, context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> Values:
        if not program.options_of(program.find()):
            raise QgsProcessingException(program.MISSING)
        sources = {name: source for name in ("INPUT", "OTHER") if self.parameterDefinition(name)
                   and (source := self.parameterAsSource(values, name, context)) is not None}
        if "INPUT" not in sources or (values.get("OTHER") and "OTHER" not in sources):
            raise QgsProcessingException(self.invalidSourceError(values, "OTHER" if "INPUT" in sources else "INPUT"))
        wanted = [name for name in self.sinks if values.get(name)]
        steps = QgsProcessingMultiStepFeedback(len(sources) + 1 + len(wanted), feedback)
        arguments = [word for word in self.arguments(values, context)
                     if "OTHER" in sources or not word.startswith("--other-")]
        results, ids = {}, []
        with tempfile.TemporaryDirectory(dir=QgsProcessingUtils.tempFolder()) as folder:
            for step, (name, source) in enumerate(sources.items()):
                steps.setCurrentStep(step)
                arguments.append(f"{folder}/{name}.gpkg")
                ids.append(layers.export(source, arguments[-1], context, steps))
            steps.setCurrentStep(len(sources))
            paths = self.run_searches(arguments, wanted, folder, steps)
            for step, name in enumerate(wanted, len(sources) + 1):
                steps.setCurrentStep(step)
                if not feedback.isCanceled():
                    results[name] = self.deliver(name, paths[name], ids, values, context, steps)
        return results
