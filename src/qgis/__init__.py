"""The plugin, which only adds a Processing provider."""
from qgis.core import QgsApplication, QgsProcessingProvider

from .tasks import TASKS


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "geox"

    def name(self) -> str:
        return "geox"

    def loadAlgorithms(self) -> None:
        for task in TASKS:
            self.addAlgorithm(task())


class Plugin:
    def __init__(self) -> None:
        self.provider: Provider | None = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider(self.provider)
        self.provider = None


def classFactory(_: object) -> Plugin:
    return Plugin()
