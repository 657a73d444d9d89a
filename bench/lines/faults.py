"""One-line faults, made by operators that know nothing of HTML."""

import random
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

# By name, the patterns that an operator looks for in a line, and what it puts in their place.
OPERATORS = {
    "negate a condition": [
        (r"(?<=\bif )(?!let )([^{}]+)(?= \{$)", r"(!(\1))"),
        (r"(?<=if )(.+)(?=:$)", r"not (\1)"),
    ],
    "swap an operator": [
        (r" ==(=?) ", r" !=\1 "),
        (r" !=(=?) ", r" ==\1 "),
        (r" && ", " || "),
        (r" \|\| ", " && "),
        (r" and ", " or "),
        (r" or ", " and "),
        (r" ([<>]) ", r" \1= "),
        (r" ([<>])= ", r" \1 "),
    ],
    "change a constant": [
        (r"(?<![\w.\"'\\-])\d+(?![\w.\"'])", r"(\g<0> + 1)"),
        (r"\btrue\b", "false"),
        (r"\bfalse\b", "true"),
        (r"\bTrue\b", "False"),
        (r"\bFalse\b", "True"),
    ],
    "drop a statement": [
        (r"(?<= )(?<!\S )[\w.]+(\(.*\)| [-+]?= .*);$", ""),
        (r"(?<= )(?<!\S )[\w.]+(\(.*\)| [-+]?= .*[^;,(\[{])$", "pass"),
    ],
    "drop an entry": [
        (r"(?<= )(?<!\S )(case [\w$.]+:|[\w$.]+,|[(\[].*[)\]],)$", ""),
        (r"(?<=[ (\[])(\"[\w-]+\",?|[\w$]+\.[A-Z_\d]+,|</?\w+> \|) ", ""),
    ],
}
COMMENT = re.compile(r"\s*(//|/?\*|#|\"\"\")")


@dataclass(frozen=True)
class Fault:
    """A line of a file, counted from 1, and what it becomes."""

    operator: str
    file: Path
    line: int
    text: str


def faults_in(file: Path, operator: str) -> Iterator[Fault]:
    """Yield every fault that `operator` can make in `file`, short of its tests."""
    source = file.read_text().partition("#[cfg(test)]")[0]
    for number, line in enumerate(source.split("\n"), 1):
        for pattern, replacement in [] if COMMENT.match(line) else OPERATORS[operator]:
            for found in re.finditer(pattern, line):
                text = line[: found.start()] + found.expand(replacement) + line[found.end() :]
                yield Fault(operator, file, number, text)


def shuffled(files: list[Path], dice: random.Random) -> Iterator[Fault]:
    """Yield a random fault of each operator in turn."""
    lists = [[one for file in files for one in faults_in(file, name)] for name in OPERATORS]
    for faults in zip(*(dice.sample(each, len(each)) for each in lists), strict=False):
        yield from faults
