"""Where lines meet on the ellipsoid.

`crossings`, `nearest`, `split`, `nodes`, `overlaps`, `inside` and `faces` do the jobs of geox-crossings(1), on frames
or files. `closest`, `segment`, `next`, `all` and the interceptions are the functions of Karney's "Geodesic
intersections", on NumPy arrays.
"""
from importlib.metadata import version

from ._native import GeoxError, GeoxWarning
from .geodesics import Interception, Intersection, closest, interception, segment, segment_interception
from .geodesics import all as all, next as next  # noqa: F401 (left out of __all__, where they would hide builtins)
from .layers import crossings, faces, inside, nearest, nodes, options, overlaps, split

__version__ = version("geox")
__all__ = ["GeoxError", "GeoxWarning", "Interception", "Intersection", "closest", "crossings", "faces", "inside",
           "interception", "nearest", "nodes", "options", "overlaps", "segment", "segment_interception", "split"]
