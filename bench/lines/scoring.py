"""Whether a place is where a fault is. Functions and tables are told by their indentation."""

import re
from functools import cache
from pathlib import Path

from faults import Fault

FUNCTION = re.compile(
    r"\s*(?:[\w()]+ )*(?:def|fn|function) \w+"
    r"|\s*(?:static |get )?(?!(?:if|for|while|switch|match)\b)\w+\(.*\) \{$|\s*constructor\("
)
TABLE = re.compile(r"\s*(?:export )?(?:const |static |var |\w+!\((?:pub )?)?(\w+)(?::.*)? =")

Line = tuple[Path, int]


@cache
def lines_of(file: Path) -> list[str]:
    """Return the lines of a file that has no fault in it, counted from 1."""
    return ["", *file.read_text().split("\n")]


def enclosing(file: Path, line: int, head: re.Pattern[str]) -> Line | None:
    """Return where the innermost block around a line starts, among those with such a head."""
    depth = float("inf")
    for number in range(line, 0, -1):
        text = lines_of(file)[number]
        code = text.lstrip()
        # A signature may end on a later line, and a comment may stand at any depth.
        is_aside = re.match(r"$|[)\]{#*]|/[/*]|where\b|[^(]*\) \{$", code)
        if is_aside or len(text) - len(code) >= depth:
            continue
        if head.match(text):
            return file, number
        # A table in a class is no part of a function around that class.
        if code.startswith("class "):
            break
        depth = len(text) - len(code)
    return None


def unit_of(file: Path, line: int) -> Line | None:
    """Return where the function around a line starts, or else the table."""
    return enclosing(file, line, FUNCTION) or enclosing(file, line, TABLE)


def right_units(fault: Fault, files: list[Path]) -> set[Line]:
    """Return the faulty function, or the faulty table and all that reads it or is made of it."""
    units: set[Line] = set()
    due = [unit_of(fault.file, fault.line)]
    while due:
        unit = due.pop()
        if unit is None or unit in units:
            continue
        units.add(unit)
        head = lines_of(unit[0])[unit[1]]
        if (table := TABLE.match(head)) and not FUNCTION.match(head):
            name = re.compile(rf"\b{table[1]}\b")
            for file in files:
                uses = (at for at, text in enumerate(lines_of(file)) if name.search(text))
                due += (unit_of(file, at) for at in uses)
    return units


def rank(fault: Fault, places: list[Line], files: list[Path]) -> int | None:
    """Return the position of the first place that is right, counted from 1."""
    right = right_units(fault, files)
    return next((at for at, place in enumerate(places, 1) if unit_of(*place) in right), None)
