"""Which keywords each function offers, and the signature and docstring that show them.

Names, types and help come from the library's table of options, through _option_table.py. After a change there or here,
run src/python/generate.py.
"""
import difflib
import functools
import inspect
import re
import textwrap
from collections.abc import Callable, Iterable
from typing import Any, ParamSpec, TypeVar

from ._option_table import OPTIONS

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
WIDTH = 100  # of the text that help() shows, before it indents

OF_PATHS = "layer sql dialect oo encoding".split()
READING = [*"where fields crs xy".split(), *OF_PATHS]
TRACKS = "track time time_format z values max_speed break_after break_beyond".split()


def of_other(keywords: Iterable[str]) -> list[str]:
    return ["other_" + keyword for keyword in keywords]


ANY_CALL = [*READING, *"edges tolerance ellipsoid output_crs skip_invalid fail_if_empty no_warn threads".split(),
            *"map summary overwrite".split()]
OTHER = of_other(["edges", *READING])
OTHER_TRACKS = of_other(TRACKS)
PAIRS = "same differ".split()
FILTERS = [*PAIRS, *"kinds noded self min_angle max_dz max_dm max_dt keep_ends".split()]
SNAPPING = "snap free_ends".split()
REGION = "bbox shard plan".split()
FACES = "cover face_rows".split()

# These say how to read and run. A docstring lists them last, so that the function's own keywords stand out.
_ROUTINE = {*ANY_CALL, *OTHER, *TRACKS, *OTHER_TRACKS, "shard", "plan"} - {"edges", "other_edges"}

# Where Python takes more, or something else, than the option's type says: the annotation, and that in words.
_SPECIAL_TYPES = {
    "crs": ("_Crs", "pyproj.CRS, EPSG number or str"), "output_crs": ("_Crs", "pyproj.CRS, EPSG number or str"),
    "bbox": ("_Numbers", "west, south, east, north"), "ellipsoid": ("_Numbers", "radius, flattening"),
    "time": ("_Names", "str or list of str"), "oo": ("_Pairs", "dict"), "threads": ("int", "int"),
    "baseline": ("_Path", "path"), "plan": ("_Path", "path"), "noded": ("_YesNo", "bool"),
    "no_warn": ("_NoWarn", "str or list of str"),
}
_TYPES = {"switch": ("bool", "bool"), "text": ("str", "str"), "number": ("float", "float"), "output": ("_Path", "path"),
          "names": ("_Names", "str or list of str"), "repeated": ("_Names", "str or list of str")}
_UNITS = {"METRES": "metres", "DEG": "degrees", "M/S": "metres a second"}

# Where the program's help speaks of files, or of what Python does otherwise.
_SPECIAL_HELP = {
    "output_crs": "the CRS of the result (default: its input's). Lines and faces are moved vertex by vertex",
    "edges": "what joins two vertices: the shortest path (geodesic, the default), a straight line as a GIS draws it, "
             "or a constant bearing (rhumb)",
    "crs": "the CRS of an input that has none, or a wrong one",
    "densify": "add vertices, so that a GIS draws the result this near its true course. Lines then come as "
               "MultiLineStrings, since they are cut where they leave one side of the map for the other",
    "time": "the field of the points' times, or those of the date and the clock",
    "no_warn": "silence the warnings of these names, which each gives in square brackets",
    "plan": "read the shards' regions from this file, which geox-crossings --fingerprint writes",
    "overwrite": "replace the files of `map` and `summary` if they exist",
}
# Added where a function takes two inputs.
_SECOND_INPUT_HELP = {
    "edges": " A second input has the first's edges unless it is given its own.",
    "crs": " A Shapely geometry takes that of the other input, unless that is a file.",
}
# Where the filters choose the cuts, and not the rows of the result.
_CUTTING_HELP = {
    "kinds": "the kinds of meeting to cut at (default: cross, touch, junction, end and overlap)",
    "self": "whether to cut a feature where it meets itself: include (default), exclude or only",
    "noded": "cut only where both lines have a vertex (True), or only elsewhere (False)",
    "min_angle": "cut only where the lines meet at this angle or more",
    "max_dz": "cut and join lines only where their Z differ by at most this",
    "max_dm": "cut and join lines only where their M differ by at most this",
    "max_dt": "cut and join tracks only where their times differ by at most this",
    "same": "cut and join only lines that agree in these fields",
    "differ": "cut and join only lines that differ in these fields",
}


def is_duration(keyword: str) -> bool:
    return keyword.endswith("seconds") or OPTIONS[keyword][1] == "SECONDS"


def choices_of(keyword: str) -> list[str]:
    """The table lists only single kinds, and not the word for all six kinds of meeting."""
    return OPTIONS[keyword][2].split() + ["all"] * (keyword == "kinds")


def type_of(keyword: str) -> tuple[str, str]:
    """The annotation, whose names __init__.pyi defines, and the same in words."""
    keyword = keyword.removeprefix("other_")
    kind, value, choices, _ = OPTIONS[keyword]
    if keyword in _SPECIAL_TYPES:
        return _SPECIAL_TYPES[keyword]
    if choices:
        listed = "{" + ", ".join(f'"{choice}"' for choice in choices_of(keyword)) + "}"
        return "_" + keyword.title().replace("_", ""), listed + " or a list of them" * (kind == "names")
    if is_duration(keyword):
        return "_Seconds", "Timedelta, or seconds"
    return ("float", f"float, in {_UNITS[value]}") if value in _UNITS else _TYPES[kind]


def in_python_words(help_line: str) -> str:
    text = re.sub(r"--([\w-]+)", lambda flag: flag[1].replace("-", "_"), help_line)
    return text.replace("INPUT", "the first input").replace("OTHER", "the second input")


def _describe(keywords: list[str], special: dict[str, str]) -> str:
    """In NumPy's style of docstring, with an option and its other_ twin as one entry."""
    entries = []
    for keyword in keywords:
        plain = keyword.removeprefix("other_")
        if keyword != plain and plain in keywords:
            continue
        names = keyword + f", other_{keyword}" * (f"other_{keyword}" in keywords)
        text = special.get(plain) or in_python_words(OPTIONS[plain][3])
        text = text[0].upper() + text[1:] + "." + " Only for a path." * (plain in OF_PATHS)
        text += _SECOND_INPUT_HELP.get(keyword, "") * (f"other_{keyword}" in keywords)
        entries += [textwrap.fill(f"{names} : {type_of(keyword)[1]}", WIDTH, subsequent_indent=" " * 8),
                    textwrap.fill(text, WIDTH, initial_indent=" " * 4, subsequent_indent=" " * 4)]
    return "\n".join(entries)


def _docstring(written: str, keywords: list[str], cuts: bool) -> str:
    special = _SPECIAL_HELP | _CUTTING_HELP if cuts else _SPECIAL_HELP
    own = _describe([keyword for keyword in keywords if keyword not in _ROUTINE], special)
    routine = _describe([keyword for keyword in keywords if keyword in _ROUTINE], special)
    return (inspect.cleandoc(written).replace("\n\nReturns\n", f"\n{own}\n\nReturns\n", 1) +
            "\n\nOther Parameters\n----------------\nprogress : bool or function\n"
            "    True draws a bar. A function gets the name of each phase and the fraction done.\n" + routine)


class _WrappedSignature(inspect.Signature):
    """Prints without types and over several lines, where help() would give one of thousands of characters."""

    def __str__(self) -> str:
        names = inspect.Signature([each.replace(annotation=each.empty) for each in self.parameters.values()])
        return textwrap.fill(str(names), WIDTH, initial_indent=" " * 10, subsequent_indent=" " * 8).lstrip()


def shown_plainly(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """Leaves the types out of the signature that help() shows, since the docstring gives them in words."""
    signature = inspect.signature(function)
    shown: Any = function
    shown.__signature__ = _WrappedSignature(list(signature.parameters.values()),
                                            return_annotation=signature.return_annotation)
    return function


def _signature(written: inspect.Signature, keywords: list[str]) -> inspect.Signature:
    parameters = [each for each in written.parameters.values() if each.kind != each.VAR_KEYWORD]
    for keyword in keywords:
        annotation = type_of(keyword)[0]
        annotation, default = ("bool", False) if annotation == "bool" else (f"{annotation} | None", None)
        parameters.append(inspect.Parameter(keyword, inspect.Parameter.KEYWORD_ONLY, default=default,
                                            annotation=annotation))
    return _WrappedSignature(parameters, return_annotation=written.return_annotation)


def _refusal(function: str, keyword: str, offered: Iterable[str]) -> TypeError:
    alike = [] if keyword in OPTIONS else difflib.get_close_matches(keyword, list(offered), 1)
    return TypeError(f"{function}() has no keyword '{keyword}'; " +
                     (f"did you mean '{alike[0]}'?" if alike else f"help(geox.{function}) lists them"))


def offers(*keywords: str, without: Iterable[str] = (), cuts: bool = False,
           takes_any: bool = False) -> Callable[[Callable[Arguments, Result]], Callable[Arguments, Result]]:
    """Gives a function that ends in **keywords these and ANY_CALL, and refuses others.

    `cuts` is for the functions whose filters say where lines are cut.
    `takes_any` is for the functions of release 1.1.0, whose callers may pass any option.
    """
    def decorate(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
        written = inspect.signature(function)
        wanted = {*keywords, *ANY_CALL} - {*without, *written.parameters}
        offered = sorted((keyword for keyword in OPTIONS if keyword in wanted), key=_ROUTINE.__contains__)
        signature = _signature(written, offered)
        accepted = {*signature.parameters, *(OPTIONS if takes_any else ())}
        required = {name for name, each in written.parameters.items() if each.default is each.empty}

        @functools.wraps(function)
        def checked(*inputs: Arguments.args, **given: Arguments.kwargs) -> Result:
            for keyword, value in given.items():
                if keyword not in accepted:
                    raise _refusal(function.__name__, keyword, signature.parameters)
                if value is None and keyword in required:  # it would be taken for an option that is not given
                    raise TypeError(f"{function.__name__}() needs a value for {keyword}")
            return function(*inputs, **given)

        shown: Any = checked
        shown.__signature__ = signature
        shown.__doc__ = function.__doc__ and _docstring(function.__doc__, offered, cuts)  # python -OO drops it
        return checked

    return decorate
