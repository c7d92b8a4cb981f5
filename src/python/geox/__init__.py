"""Where lines meet on the ellipsoid.

`crossings`, `split`, `overlaps` and `inside` do the jobs of geox-crossings(1), on GeoDataFrames or files. `closest`,
`segment`, `next`, `all` and the interceptions are the functions of Karney's "Geodesic intersections", on NumPy arrays.
"""
from importlib.metadata import version

from ._native import GeoxError, GeoxWarning
from .geodesics import Interception, Intersection, all, closest, interception, next, segment, segment_interception
from .layers import crossings, inside, options, overlaps, split

__version__ = version("geox")
__all__ = ["GeoxError", "GeoxWarning", "Interception", "Intersection", "all", "closest", "crossings", "inside",
           "interception", "next", "options", "overlaps", "segment", "segment_interception", "split"]
