#!/usr/bin/env python3
"""Measures how many fixed bugs of real parsers `ladle fuzz` finds, with each fix as the baseline."""

import argparse
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
import tomllib
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from pathlib import Path

from releases import HERE, Case, Release, answer

# The seconds that a run gets beyond its time, to record what it has at hand.
GRACE = 3


@dataclass(frozen=True)
class Bug:
    """One entry of bugs.toml, which describes the fields."""

    title: str
    report: str
    parser: str
    bad: str
    fixed: str
    kind: str
    witness: str
    trigger: str
    harmless: str = ""
    context: str | None = None

    def __str__(self) -> str:
        return f"{self.parser} {self.bad}: {self.title}"

    @property
    def releases(self) -> tuple[Release, Release]:
        """The release with the bug, and the one without."""
        return Release(self.parser, self.bad), Release(self.parser, self.fixed)

    def differ(self, case: Case) -> bool:
        """Say whether the two releases answer differently."""
        bad, fixed = self.releases
        return answer(bad, case) != answer(fixed, case)

    def is_shown_by(self, case: Case) -> bool:
        """Say whether the releases differ on a case, and agree once the trigger is taken out."""
        data = re.sub(self.trigger, self.harmless, case.data, flags=re.IGNORECASE | re.DOTALL)
        if data == case.data or (self.context and not case.context):
            return False
        return self.differ(case) and not self.differ(replace(case, data=data))


def hunt(bugs: list[Bug], options: argparse.Namespace) -> dict[Bug, float]:
    """Fuzz one pair of releases until each of its bugs is found, and return when each was."""
    bad, fixed = bugs[0].releases
    found: dict[Bug, float] = {}
    seen: set[Path] = set()
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        tempfile.TemporaryFile() as log,
    ):
        command = [options.ladle.resolve(), "fuzz", "--jobs=1", f"--seed={options.seed}"]
        command += [f"--time={options.seconds}s", "--no-adapter-check", "--out=out"]
        command += [f"--against=bad=cmd:{bad.command}", f"--baseline=fixed=cmd:{fixed.command}"]
        start, is_running = time.time(), True
        ladle = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log, process_group=0)
        try:
            while is_running and len(found) < len(bugs):
                time.sleep(0.1)
                is_running = ladle.poll() is None and time.time() < start + options.seconds + GRACE
                for path in sorted(set(Path(folder).glob("out/findings/*.json")) - seen):
                    seen.add(path)
                    seconds, case = path.stat().st_mtime - start, read_case(path)
                    for bug in bugs:
                        if bug not in found and bug.is_shown_by(case):
                            found[bug] = seconds
        finally:
            if ladle.poll() is None:
                os.killpg(ladle.pid, signal.SIGKILL)
        if ladle.wait() not in (0, 1) and not is_running:
            log.seek(0)
            print(f"{bad}: {log.read().decode(errors='replace')[-1000:]}", file=sys.stderr)
    for bug in bugs:
        result = f"{found[bug]:.1f} s" if bug in found else "missed"
        print(f"{result:>8}  {bug.kind:<10} {bug}", flush=True)
    return found


def read_case(finding: Path) -> Case:
    """Return the shrunk case of a stored finding."""
    case = json.loads(finding.read_text())["case"]
    return Case(case["data"], case["context"], case["scripting"])


def check_witnesses(bugs: list[Bug]) -> None:
    """Exit unless each witness shows its own bug, and no other of the same releases."""
    wrong = [
        f"{bug}: " + ("its witness does not show it" if other is bug else f"{other} shows it")
        for bug in bugs
        for other in bugs
        if other.releases == bug.releases
        and bug.is_shown_by(Case(other.witness, other.context)) != (other is bug)
    ]
    if wrong:
        sys.exit("\n".join(wrong))


def main() -> None:
    """Run the benchmark."""
    arguments = argparse.ArgumentParser(description=__doc__)
    arguments.add_argument("ladle", type=Path, nargs="?", help="leave out to check the witnesses")
    arguments.add_argument("--only", default="", help="a regular expression for the bugs' rows")
    arguments.add_argument("--seconds", type=int, default=60, help="for each pair of releases")
    arguments.add_argument("--seed", type=int, default=1)
    arguments.add_argument("--at-once", type=int, default=2, help="runs, with one job each")
    options = arguments.parse_args()

    listed = [Bug(**bug) for bug in tomllib.loads((HERE / "bugs.toml").read_text())["bug"]]
    bugs = [bug for bug in listed if re.search(options.only, str(bug))]
    if not bugs:
        sys.exit(f"No bug matches {options.only}")
    pairs: defaultdict[tuple[Release, Release], list[Bug]] = defaultdict(list)
    for bug in bugs:
        pairs[bug.releases].append(bug)
    with ThreadPoolExecutor(options.at_once) as pool:
        list(pool.map(Release.install, {release for pair in pairs for release in pair}))
        if not options.ladle:
            check_witnesses(bugs)
            print(f"The witnesses of {len(bugs)} bugs tell their releases apart")
            return
        found = sum(map(len, pool.map(lambda some: hunt(some, options), pairs.values())))
    print(f"Found {found} of {len(bugs)} ({found / len(bugs):.0%})")


if __name__ == "__main__":
    main()
