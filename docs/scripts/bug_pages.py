#!/usr/bin/env python3
"""Writes docs/html5ever-bugs.md and docs/browser-bugs.md from corpus/known/.

Usage: docs/scripts/bug_pages.py LADLE

Each tree is what the engine builds now, so Chromium and Firefox must be installed.
"""

import difflib
import json
import subprocess
import sys
import tomllib
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
Entry = dict[str, Any]

METHOD = """\
Ladle's fuzzer found each of these. The verdicts are model-labelled, from the text of the standard.
In each diff, `-` is the standard's tree and `+` is the engine's. Inputs are JSON strings.

`docs/scripts/bug_pages.py LADLE` writes this page from `corpus/known/`, whose witnesses the tests run
again. It leaves out differences by design, and those where an engine follows an earlier edition."""

NOT_MIMICKED = """\
## Differences that no deviation mimics

| Engine | Example | What it does | In a run |
|---|---|---|---|
| Chromium | `<select><selectedcontent></selectedcontent><option><x><option selected>` \
| Builds the tree and then hangs, with growing memory | Restarted, with no finding |
| Firefox | CR or NUL in a `script` or `style` context | Keeps it as it is | Unsupported |

A long run may still meet a rare form of a bug that its deviation does not reproduce exactly. That
is reported as new; give it a verdict with `ladle triage`."""


def bugs_of(engine: str) -> list[Entry]:
    files = sorted((ROOT / "corpus/known").glob("*.toml"))
    entries = [{"id": file.stem, **tomllib.loads(file.read_text())} for file in files]
    return [e for e in entries if e["kind"] == "bug" and engine in e.get("engines", {})]


def trees(ladle: str, engine: str, entries: list[Entry]) -> list[list[str]]:
    requests = "".join(json.dumps({**entry["witness"], "rows": True}) + "\n" for entry in entries)
    command = [ladle, "serve", "--parser", engine]
    replies = subprocess.run(command, input=requests.encode(), stdout=subprocess.PIPE, check=True)
    return [printed(json.loads(line)) for line in replies.stdout.splitlines()]


def printed(reply: Entry) -> list[str]:
    def visible(text: str) -> str:
        return "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in text)

    return [f"| {'  ' * depth}{visible(text)}" for depth, text in reply["rows"]] + [
        "quirks mode" if reply.get("quirks") == "quirks" else "not quirks mode"
    ]


def section(entry: Entry, ours: list[str], theirs: list[str], level: str) -> str:
    if ours[-1] == theirs[-1]:
        ours, theirs = ours[:-1], theirs[:-1]
    diff = list(difflib.unified_diff(ours, theirs, n=3, lineterm=""))[2:]
    if not diff:
        sys.exit(f"{entry['id']}: the witness no longer diverges")
    witness = entry["witness"]
    context = f" in the context `{witness['context']}`" if "context" in witness else ""
    rows = "\n".join(row for row in diff if not row.startswith("@@"))
    return (
        f"{level} {entry['id']}\n\n{entry['reason']}\n[The rule]({entry['link']}).\n\n"
        f"Parse `{json.dumps(witness['data'])}`{context}:\n\n```diff\n{rows}\n```"
    )


def sections(ladle: str, engine: str, level: str) -> tuple[str, str]:
    """The version in which the bugs were seen, and their descriptions."""
    entries = bugs_of(engine)
    pairs = zip(entries, trees(ladle, "ladle", entries), trees(ladle, engine, entries), strict=True)
    text = "\n\n".join(section(*pair, level) for pair in pairs)
    return entries[0]["engines"][engine], text


def main(ladle: str) -> None:
    version, text = sections(ladle, "html5ever", "##")
    page = f"# Bugs in html5ever {version}\n\n{METHOD}\n\n{text}\n"
    (ROOT / "docs/html5ever-bugs.md").write_text(page)

    page = f"# Bugs in Chromium and Firefox\n\n{METHOD}\n"
    for engine in ["chromium", "firefox"]:
        version, text = sections(ladle, engine, "###")
        page += f"\n## {engine.capitalize()} {version}\n\n{text}\n"
    (ROOT / "docs/browser-bugs.md").write_text(f"{page}\n{NOT_MIMICKED}\n")


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    main(sys.argv[1])
