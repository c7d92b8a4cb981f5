"""What the algorithms share. A run copies the layers to a folder, calls the program there, and reads its results."""
from __future__ import annotations

import json
import os
import re
import shutil
import tempfile

from qgis.core import (QgsProcessingAlgorithm, QgsProcessingContext, QgsProcessingException, QgsProcessingFeedback,
                       QgsProcessingMultiStepFeedback, QgsProcessingUtils, QgsVectorLayer)

from . import destinations, layers, program, shared
from .parameters import Call, Flag, Parameter, Sink, Source, Values

EDGES_HELP = ("Say how lines run from one vertex to the next. Choose <b>straight</b> for anything digitised in a GIS, "
              "<b>geodesic</b> for flights and cables, and <b>rhumb</b> for a ship's courses. It matters most where "
              "vertices are kilometres apart.")
UNITS_HELP = "Distances are measured on the ground, whatever the CRS. A layer with no CRS uses its own units."
TIPS_HELP = "Rest the pointer on a parameter for more about it."


class Algorithm(QgsProcessingAlgorithm):
    identifier, title = "", ""
    keywords: tuple[str, ...] = ()  # for the toolbox's search
    about: tuple[str, ...] = ()  # the paragraphs of the help
    columns: dict[str, str] = {}  # the chief fields of the first sink, and their meanings
    legend: dict[str, str] = {}  # by kind of point, where its own name says too little
    phrases: dict[str, str] = {}  # of the program's messages, and what to say in their place
    fixed: tuple[str, ...] = ()  # arguments that go before those of the parameters
    main: tuple[Parameter, ...] = ()
    advanced: tuple[Parameter, ...] = ()
    retired: tuple[Parameter, ...] = ()  # no longer shown, but models and scripts may still set them
    sinks: tuple[Sink, ...] = ()

    def name(self) -> str:
        return self.identifier

    def displayName(self) -> str:
        return self.title

    def tags(self) -> list[str]:
        return list(self.keywords)

    def shortDescription(self) -> str:
        return self.about[0]

    def shortHelpString(self) -> str:
        # QGIS makes a paragraph of each line.
        columns = "<br>".join(f"<b>{names}</b>: {meaning}." for names, meaning in self.columns.items())
        return "\n".join([*self.about, f"<h3>Fields of the result</h3>{columns}",
                          f"<h3>Edges and distances</h3>{EDGES_HELP}", UNITS_HELP, TIPS_HELP])

    def createInstance(self) -> Algorithm:
        return type(self)()

    def parameters(self) -> tuple[Parameter, ...]:
        return *self.main, *self.advanced, *shared.GENERAL, *self.retired

    def initAlgorithm(self, _: object = None) -> None:
        for parameter in self.parameters():
            definition = parameter.definition(is_advanced=parameter not in self.main)
            definition.setHelp(parameter.tip)
            if parameter not in self.main:
                flag = Flag.FlagHidden if parameter in self.retired else Flag.FlagAdvanced
                definition.setFlags(definition.flags() | flag)
            self.addParameter(definition)
        for sink in self.sinks:
            self.addParameter(sink.definition())

    def searches(self, arguments: list[str]) -> list[list[str]]:
        """The calls of the program. The points of any after the first are added to its own."""
        return [arguments]

    def report(self, summary: Values) -> str:
        """A line for the log, from the program's summary."""
        return ""

    def reword(self, message: str) -> str:
        """Puts a message of the program's in the dialog's terms: labels stand for its options and files."""
        shown: list[Parameter | Sink] = [*self.parameters(), *self.sinks]
        labels = {each.option: f'"{each.label}"' for each in shown}
        for phrase, own in self.phrases.items():
            message = message.replace(phrase, own)
        for sink in self.sinks:
            message = re.sub(rf"\b{sink.name}_\d+\.gpkg(: layer '\w+')?", labels[sink.option], message)
        for source in (each for each in shown if isinstance(each, Source)):
            file, layer = re.escape(source.file), f"layer '{source.name}'"
            message = re.sub(f"{file}(: {layer})?|{layer}", labels[source.option], message)
        return re.sub(r"--([a-z-]+)", lambda flag: labels.get(flag[1], flag[0]), message)

    def call_of(self, values: Values, context: QgsProcessingContext) -> Call:
        call = Call(self, values, context, {})
        for parameter in self.parameters():
            if not isinstance(parameter, Source):
                continue
            if (source := self.parameterAsSource(values, parameter.name, context)) is not None:
                call.sources[parameter.name] = source
            elif parameter.required or values.get(parameter.name):
                raise QgsProcessingException(self.invalidSourceError(values, parameter.name))
        return call

    def arguments(self, call: Call) -> list[str]:
        used = (each for each in self.parameters() if "OTHER" in call.sources or not each.name.startswith("OTHER_"))
        return [*self.fixed, *(word for parameter in used for word in parameter.arguments(call))]

    def time_field(self, call: Call) -> str:
        """The field that holds the whole of each point's time, if there is one."""
        return call.text("TIME") if self.parameterDefinition("TIME") and not call.text("CLOCK") else ""

    def search(self, arguments: list[str], summary: str, folder: str, feedback: QgsProcessingFeedback) -> None:
        program.run([*arguments, f"--summary={summary}"], folder, feedback, self.reword)
        if not feedback.isCanceled():
            with open(os.path.join(folder, summary), encoding="utf-8") as file:
                if line := self.report(json.load(file)):
                    feedback.pushInfo(line)

    def run_searches(self, arguments: list[str], wanted: list[Sink], folder: str,
                     feedback: QgsProcessingFeedback) -> dict[str, list[str]]:
        """Returns the files that hold each sink's features."""
        paths: dict[str, list[str]] = {sink.name: [] for sink in wanted}
        points = [sink for sink in wanted if sink.option == "output"]
        for number, words in enumerate(self.searches(arguments)):
            sinks = points if number else wanted
            if all(sink.type == shared.POINT for sink in sinks):  # the program would refuse it
                words = [word for word in words if not word.startswith("--densify=")]
            for sink in sinks:
                file = f"{sink.name}_{number}.gpkg"
                paths[sink.name].append(os.path.join(folder, file))
                words = [*words, f"--{sink.option}={file}"]
            if not feedback.isCanceled():
                self.search(words if points else [*words, "--count"], f"summary_{number}.json", folder, feedback)
        return paths

    def deliver(self, sink: Sink, paths: list[str], ids: dict[str, list[int]], call: Call,
                feedback: QgsProcessingFeedback) -> str:
        results = [QgsVectorLayer(path, sink.name, "ogr") for path in paths]
        first, source_crs = results[0], call.sources["INPUT"].sourceCrs()
        target, destination = self.parameterAsSink(call.values, sink.name, call.context, layers.fields_of(first),
                                                   first.wkbType(), first.crs() if source_crs.isValid() else source_crs)
        if target is None:
            raise QgsProcessingException(self.invalidSinkError(call.values, sink.name))
        named = {"src_fid": ids["INPUT"]} if sink.option == "split" else {
            "fid_a": ids["INPUT"], "fid_b": ids.get("OTHER", ids["INPUT"])}
        for result in results:
            if sink.subset:
                result.setSubsetString(sink.subset)
            layers.copy(result, target, named, layers.TIMES if sink.option == "output" else (), feedback)
        if sink.option == "output" and call.context.willLoadLayerOnCompletion(destination):
            call.context.layerToLoadOnCompletionDetails(destination).setPostProcessor(layers.StyleByKind(self.legend))
        return str(destination)

    def run_in(self, folder: str, call: Call, feedback: QgsProcessingFeedback) -> Values:
        arguments = self.arguments(call)
        wanted = [sink for sink in self.sinks if sink.destination(call)]
        destinations.check_distinct(wanted, call)
        steps = QgsProcessingMultiStepFeedback(len(call.sources) + 1 + len(wanted), feedback)
        ids, results = {}, {}
        for step, (name, source) in enumerate(call.sources.items()):
            steps.setCurrentStep(step)
            time = self.time_field(call) if name == "INPUT" else ""
            ids[name] = layers.export(source, os.path.join(folder, f"{name}.gpkg"), time, call.context, steps)
        steps.setCurrentStep(len(call.sources))
        paths = self.run_searches(arguments, wanted, folder, steps)
        for step, sink in enumerate(wanted, len(call.sources) + 1):
            steps.setCurrentStep(step)
            if not feedback.isCanceled():
                results[sink.name] = self.deliver(sink, paths[sink.name], ids, call, steps)
        return results

    def processAlgorithm(self, values: Values, context: QgsProcessingContext,
                         feedback: QgsProcessingFeedback) -> Values:
        program.find()  # so that a missing program is reported before any layer is copied
        folder = tempfile.mkdtemp(prefix="geox-", dir=QgsProcessingUtils.tempFolder())
        try:
            return self.run_in(folder, self.call_of(values, context), feedback)
        finally:
            # Windows cannot remove a file that is still open. QGIS removes what is left when it exits.
            shutil.rmtree(folder, ignore_errors=True)
