"""Stopping a job of the library through its progress callback."""
import os
import signal

from harness import BUILD, ROOT


def stop_when(case, is_blocked, path, options):
    """The job must end as stopped, although what it waits for does not come."""
    if not os.path.exists("probe"):
        case.call("cc", f"-I{ROOT / 'include'}", f"-I{BUILD / 'include'}", ROOT / "tests/e2e/stop_probe.c",
                  "-o", "probe", f"-L{BUILD / 'lib'}", f"-Wl,-rpath,{BUILD / 'lib'}", "-lgeox-ogr", "-lgeox")
    with case.started("./probe", path, *(word for pair in options.items() for word in pair)) as run:
        case.assertEqual(run.stderr.readline(), b"ready\n")
        case.wait_for(is_blocked, run)
        run.send_signal(signal.SIGUSR1)
        case.assertEqual(run.wait(20), 0)
