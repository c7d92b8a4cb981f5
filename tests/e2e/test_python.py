"""The Python package, on this build's libraries, in a new environment. test_rebuilds.py installs it with pip."""
import os
import shutil
import sys
from pathlib import Path

from harness import BUILD, ROOT, Case, not_sanitized

TOOLS = ROOT / "build" / "python" / "bin" / "python"  # ./dev makes it, with GeoPandas from PyPI
PLAIN = {"env": {**os.environ, "PYTHONDONTWRITEBYTECODE": "1", "CMAKE_BUILD_PARALLEL_LEVEL": str(os.cpu_count())}}
TESTS = ROOT / "tests" / "python"
PYTHON = Path("environment", "bin", "python")


class InEnvironment(Case):
    def setUp(self):
        super().setUp()
        self.call(sys.executable, "-m", "venv", "--without-pip", "environment")
        [self.packages] = Path("environment").glob("lib/*/site-packages")

    def add_geopandas(self):
        (self.packages / "tools.pth").write_text(str(next(TOOLS.parents[1].glob("lib/*/site-packages"))))

    def run_tests(self, *modules):
        """In one process, since importing GeoPandas takes seconds."""
        self.call(PYTHON.absolute(), "-m", "unittest", *modules, env={**PLAIN["env"], "PYTHONPATH": str(TESTS)})

    def run_pinned_scripts(self):
        for pinned in (ROOT / "tests" / "releases" / release for release in ("1.1.0", "1.2.0")):
            self.assertEqual(self.call(PYTHON, pinned / "script.py").stdout, (pinned / "script.txt").read_text())


@not_sanitized
class Package(InEnvironment):
    def test_its_own_tests_and_each_releases_script_pass(self):
        shutil.copytree(ROOT / "src" / "python" / "geox", self.packages / "geox")
        (self.packages / "geox" / "native").symlink_to(BUILD)
        PYTHON.with_name("geox-crossings").symlink_to(BUILD / "bin" / "geox-crossings")
        self.add_geopandas()
        self.run_tests(*sorted(path.stem for path in TESTS.glob("test_*.py")))
        self.run_pinned_scripts()
