#!/usr/bin/env python3
"""Plants one-line faults in real parsers, and counts how many of them Ladle's five places hold.

A fault is kept if it changes the answer to a case of Ladle's suite that the parser had right, and
neither hangs nor keeps the parser from starting. `ladle diff` gets one such case, chosen at random.
Its first bug counts if a place is in the faulty function, or in one that reads the faulty table.

adapters/install.sh installs parse5 and html5lib. html5ever is built, which takes minutes.
"""

import argparse
import json
import random
import re
import shutil
import subprocess
import tempfile
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from faults import Fault, shuffled
from scoring import Line, rank
from subjects import ROOT, SUBJECTS, Subject

# The seconds that a faulty parser gets for the whole suite, and Ladle for one fault.
SUITE_LIMIT, LADLE_LIMIT = 30, 60
# A place this many lines from the fault is on the same screen.
NEAR = 10


@dataclass(frozen=True)
class Test:
    """A case of the suite: its text in a .dat file, its request, and its tree."""

    text: str
    request: str
    tree: str


def suite() -> Iterator[Test]:
    """Yield the cases of Ladle's own suite."""
    for file in sorted(ROOT.glob("corpus/suite/*.dat")):
        for text in re.split(r"(?m)^(?=#data$)", file.read_bytes().decode())[1:]:
            context = re.search(r"(?m)^#document-fragment\n(.*)", text)
            request = {
                "data": text.partition("\n#errors\n")[0].removeprefix("#data")[1:],
                "context": context and context[1],
                "scripting": "\n#script-on\n" in text,
            }
            yield Test(text, json.dumps(request), text.partition("\n#document\n")[2].rstrip("\n"))


def verdicts(subject: Subject, tests: list[Test], limit: int) -> Generator[bool, None, None]:
    """Yield whether the parser has each test right, until it ends or has run for `limit` s."""
    with tempfile.TemporaryFile("w+") as requests:
        requests.writelines(f"{test.request}\n" for test in tests)
        requests.seek(0)
        with subprocess.Popen(
            ["timeout", str(limit), *subject.command],
            cwd=subject.folder,
            stdin=requests,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
        ) as parser:
            try:
                for test, reply in zip(tests, parser.stdout or (), strict=False):
                    yield json.loads(reply).get("tree") == test.tree
            finally:
                parser.terminate()


@contextmanager
def planted(fault: Fault) -> Iterator[None]:
    """Put the fault in its file for a while."""
    source = fault.file.read_text()
    lines = source.split("\n")
    lines[fault.line - 1] = fault.text
    try:
        write_source(fault.file, "\n".join(lines))
        yield
    finally:
        write_source(fault.file, source)


def write_source(file: Path, text: str) -> None:
    """Write a file, and drop its bytecode, which Python keeps if size and second are the same."""
    file.write_text(text)
    for compiled in file.parent.glob(f"__pycache__/{file.stem}.*"):
        compiled.unlink()


def places_of(ladle: Path, subject: Subject, test: Test) -> list[Line] | None:
    """Return the places of the first bug that Ladle finds in `test`. None if it cannot start."""
    out = subject.folder / "ladle-out"
    shutil.rmtree(out, ignore_errors=True)
    (subject.folder / "case.dat").write_bytes(test.text.encode())
    command = ["timeout", str(LADLE_LIMIT), str(ladle), "diff", "case.dat", "--jobs=1"]
    # A case gets the time that it has in `ladle fuzz`.
    command += ["--timeout=2s", "--no-adapter-check"]
    run = subprocess.run(command, cwd=subject.folder, capture_output=True, text=True, check=False)
    if "cannot answer a trivial request" in run.stderr:
        return None
    report = out / "report.json"
    bugs = json.loads(report.read_text())["bugs"] if report.exists() else []
    new = [bug for bug in bugs if bug["status"] == "new"]
    lines = new[0]["lines"] if new else []
    return [(subject.folder / place["file"], place["line"]) for place in lines]


def trials(ladle: Path, subject: Subject, seed: int) -> Iterator[tuple[Fault, list[Line]]]:
    """Yield the faults that show, each with its places."""
    tests = list(suite())
    tests = [
        test for test, is_right in zip(tests, verdicts(subject, tests, 0), strict=True) if is_right
    ]
    dice = random.Random(seed)
    for fault in shuffled(subject.files, dice):
        dice.shuffle(tests)
        with planted(fault):
            with closing(verdicts(subject, tests, SUITE_LIMIT)) as answers:
                pairs = zip(tests, answers, strict=False)
                shown = next((test for test, is_right in pairs if not is_right), None)
            places = places_of(ladle, subject, shown) if shown else None
        if places is not None:
            yield fault, places


def main() -> None:
    """Print a line for each fault, and the totals."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ladle", type=Path, help="the program to measure")
    parser.add_argument("--parser", action="append", choices=SUBJECTS, help="default: all")
    parser.add_argument("--faults", type=int, default=15, help="for each parser")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--adapters", type=Path, default=ROOT / "adapters")
    parser.add_argument("--work", type=Path, default=Path(tempfile.gettempdir(), "ladle-lines"))
    options = parser.parse_args()
    ladle, ranks, near = options.ladle.resolve(), [], 0
    for name in options.parser or SUBJECTS:
        folder = (options.work / name).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        subject = SUBJECTS[name](folder, options.adapters)
        if not (folder / "ladle.toml").exists():
            subprocess.run([ladle, "init", name], cwd=folder, stdout=subprocess.DEVNULL, check=True)
        for fault, places in islice(trials(ladle, subject, options.seed), options.faults):
            ranks.append(rank(fault, places, subject.files))
            near += any(file == fault.file and abs(at - fault.line) <= NEAR for file, at in places)
            where = f"{fault.file.relative_to(folder)}:{fault.line}"
            print(f"{ranks[-1] or '-'} of {len(places)}  {where}  {fault.operator}", flush=True)
    print(
        f"Of {len(ranks)} faults, {sum(map(bool, ranks))} have their function among the places, "
        f"{ranks.count(1)} have it first, and {near} are within {NEAR} lines of a place."
    )


if __name__ == "__main__":
    main()
