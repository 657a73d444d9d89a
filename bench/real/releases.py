"""Installs a release of a parser, and asks it for trees."""

import json
import shlex
import subprocess
import sys
from dataclasses import dataclass
from functools import cache
from pathlib import Path

HERE = Path(__file__).resolve().parent

# The package that holds each parser.
NPM = {"parse5": "parse5", "jsdom": "jsdom", "happy-dom": "happy-dom"}
PYPI = {"html5lib": "html5lib", "justhtml": "justhtml", "lexbor": "selectolax"}


@dataclass(frozen=True)
class Case:
    """An input with its options."""

    data: str
    context: str | None = None
    scripting: bool = False


@dataclass(frozen=True)
class Release:
    """A parser at a version. From npm, `8.0.1+entities@8.0.0` also pins a dependency."""

    parser: str
    version: str

    @property
    def folder(self) -> Path:
        """Where it is installed."""
        return HERE / "installed" / f"{self.parser}-{self.version}"

    @property
    def command(self) -> str:
        """What starts its adapter."""
        if self.parser in NPM:
            start = ["node", str(HERE / "npm_release.mjs")]
        else:
            start = [sys.executable, str(HERE / "pypi_release.py")]
        return shlex.join([*start, self.parser, str(self.folder)])

    def install(self) -> None:
        """Install it, unless that has been done."""
        done = self.folder / ".installed"
        if done.exists():
            return
        self.folder.mkdir(parents=True, exist_ok=True)
        if self.parser in NPM:
            version, *pins = self.version.split("+")
            overrides = dict(pin.split("@") for pin in pins)
            manifest = {"dependencies": {NPM[self.parser]: version}, "overrides": overrides}
            (self.folder / "package.json").write_text(json.dumps(manifest))
            command = ["npm", "install", "--ignore-scripts", "--no-audit", "--loglevel=error"]
        else:
            package = f"{PYPI[self.parser]}=={self.version}"
            command = [sys.executable, "-m", "pip", "install", "--upgrade", "--target=.", package]
        result = subprocess.run(
            command, cwd=self.folder, capture_output=True, text=True, check=False
        )
        if result.returncode:
            sys.exit(f"Cannot install {self.parser} {self.version}:\n{result.stderr}")
        done.touch()


@cache
def answer(release: Release, case: Case) -> str:
    """Return a release's reply in a new process, or what became of that process."""
    request = json.dumps(vars(case)).encode() + b"\n"
    command = shlex.split(release.command)
    try:
        result = subprocess.run(
            command, input=request, capture_output=True, timeout=20, check=False
        )
    except subprocess.TimeoutExpired:
        return "hangs"
    if result.returncode > 0:
        sys.exit(f"{release.command} failed:\n{result.stderr.decode(errors='replace')}")
    return result.stdout.decode() or "dies"
