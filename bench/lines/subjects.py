"""Copies of the parsers that faults are planted in, each in a project that `ladle init` set up."""

import json
import os
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Subject:
    """A project, the command that serves its parser, and the files that may get a fault."""

    folder: Path
    command: list[str]
    files: list[Path]


def files_in(folder: Path, *patterns: str) -> list[Path]:
    """Return the files that match, in a fixed order."""
    return sorted(file for pattern in patterns for file in folder.glob(pattern))


def parse5(folder: Path, adapters: Path) -> Subject:
    """Copy the installed parse5, as it is built."""
    for package in ("parse5", "entities"):
        copy = folder / "node_modules" / package
        shutil.copytree(adapters / "node_modules" / package, copy, dirs_exist_ok=True)
    patterns = ("common/*.js", "parser/*.js", "tokenizer/*.js", "tree-adapters/*.js")
    files = files_in(folder / "node_modules/parse5/dist", *patterns)
    return Subject(folder, ["node", "ladle-adapter.mjs"], files)


def html5lib(folder: Path, adapters: Path) -> Subject:
    """Copy the installed html5lib, and what it imports."""
    (packages,) = adapters.glob(".venv/lib/*/site-packages")
    for package in ("html5lib", "webencodings"):
        shutil.copytree(packages / package, folder / package, dirs_exist_ok=True)
    shutil.copy(packages / "six.py", folder)
    patterns = ("html5parser.py", "_tokenizer.py", "_inputstream.py", "constants.py")
    files = files_in(folder / "html5lib", *patterns, "treebuilders/base.py", "*builders/etree.py")
    return Subject(folder, ["python3", "ladle_adapter.py"], files)


def html5ever(folder: Path, _: Path) -> Subject:
    """Lay out the releases of html5ever and its DOM as its repository does."""
    if not (folder / "rcdom").exists():
        releases = folder / "releases"
        cargo("new", "--lib", "--vcs=none", releases)
        manifest = f"--manifest-path={releases}/Cargo.toml"
        cargo("add", manifest, "html5ever@=0.40.1", "markup5ever_rcdom@=0.40.1")
        packages = json.loads(cargo("metadata", "--format-version=1", manifest))["packages"]
        sources = {one["name"]: Path(one["manifest_path"]).parent for one in packages}
        shutil.copytree(sources["html5ever"], folder / "html5ever")
        dom = shutil.copytree(sources["markup5ever_rcdom"], folder / "rcdom") / "Cargo.toml"
        table = "[dependencies.html5ever]\n"
        dom.write_text(dom.read_text().replace(table, f'{table}path = "../html5ever"\n'))
    # Building takes far longer than these runs do.
    os.environ["CARGO_PROFILE_RELEASE_OPT_LEVEL"] = "0"
    os.environ["LADLE_CHECKOUT"] = str(ROOT)
    command = "cargo run --quiet --release --manifest-path fuzz/Cargo.toml --bin ladle -- serve"
    files = files_in(folder / "html5ever/src", "tokenizer/**/*.rs", "tree_builder/*.rs")
    return Subject(folder, command.split(), files)


def cargo(*arguments: str | Path) -> bytes:
    """Return what cargo prints."""
    return subprocess.check_output(["cargo", "--quiet", *arguments])


SUBJECTS = {make.__name__: make for make in (parse5, html5lib, html5ever)}
