#!/usr/bin/env python3
"""Writes docs/scoreboard.md from corpus/known/ and docs/scripts/scoreboard.json.

Usage: docs/scripts/scoreboard.py LADLE [OUTPUT_FOLDER]...

Each output folder first replaces, in scoreboard.json, the bugs of the adapter that it ran: those in
trees and those beyond, each if it has any. Name the engine after its adapter. A bug counts if it has
the verdict their-bug, with a note on what the standard says. One in a tree must be diagnosed too.

Each tree is what the parser builds now, so the adapters and both browsers must be installed.
"""

import difflib
import json
import subprocess
import sys
import tomllib
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
DIAGNOSED = Path(__file__).with_suffix(".json")
BUILT_IN = ["html5ever", "chromium", "firefox"]
Json = dict[str, Any]

METHOD = """\
# Scoreboard

The bugs that Ladle has found in each parser that it can reach. The verdicts are model-labelled,
from the text of the standard. A count is no ranking: one slip can take several entries, and the
first three parsers were fuzzed for far longer than the others.

{table}

A parser is held to the edition that it follows, and differences by design are left out. The bugs
of the first three are the [known differences](architecture.md#add-a-known-difference), which a run
does not report again. Those of the others are the diagnoses of one run. *Not listed* counts that
run's other entries: undiagnosed, or with a diagnosis that was not checked as a bug.
[adapters/](../adapters/README.md) says which package each of them is.

Each entry can be filed as it stands. Inputs are JSON strings, and scripting is off unless it says
otherwise. In each diff, `-` is the standard's tree and `+` is the parser's.
`docs/scripts/scoreboard.py` writes this page, and fails if an input no longer shows its bug."""

BEYOND = """\
## Beyond trees

[`--compare all`](beyond-trees.md) found these; the script does not run them again. For `encoding`
each character is a byte, and for `growth` the middle piece is repeated.

| Parser | Comparison | Input, in its pieces | Bug |
|---|---|---|---|"""
COMPARISONS = ["serializer", "pieces", "encoding", "positions", "errors", "growth"]

NOT_MIMICKED = """\
## Differences that no deviation mimics

| Engine | Example | What it does | In a run |
|---|---|---|---|
| Chromium | `<select><selectedcontent></selectedcontent><option><x><option selected>` \
| Builds the tree and then hangs, with growing memory | Restarted, with no finding |
| Firefox | CR or NUL in a `script` or `style` context | Keeps it as it is | Unsupported |"""


@dataclass
class Parser:
    engine: str
    version: str
    edition: str
    bugs: list[Json]
    not_listed: int = 0
    beyond: list[Json] = field(default_factory=list)


def known_bugs(folder: str, engine: str) -> list[Json]:
    files = sorted((ROOT / folder).glob("*.toml"))
    entries = [{"title": file.stem, **tomllib.loads(file.read_text())} for file in files]
    own = [entry for entry in entries if engine in entry.get("engines", {})]
    return [entry for entry in own if entry["kind"] == "bug" or entry.get("check") == "growth"]


def known(engine: str) -> Parser:
    bugs, beyond = known_bugs("corpus/known", engine), known_bugs("corpus/known/aspects", engine)
    name = engine if engine == "html5ever" else engine.capitalize()
    return Parser(engine, f"{name} {bugs[0]['engines'][engine]}", "living", bugs, beyond=beyond)


def beyond_trees(report: Json, bugs: list[Json]) -> list[Json]:
    findings = {one["id"]: one for group in report["groups"] for one in group["findings"]}
    firsts = [(bug, findings[bug["findings"][0]]) for bug in bugs]
    return [
        {
            "check": first["check"],
            "reason": bug["note"],
            "witness": {key: first[key] for key in ["data", "context", "chunks"] if first.get(key)},
        }
        for bug, first in firsts
        if first.get("check") in COMPARISONS and bug["verdict"] == "their-bug" and bug["note"]
    ]


def import_folder(ladle: str, folder: str, adapters: Json) -> None:
    command = [ladle, "report", "--out", folder, "--format", "json"]
    report = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout)
    for name, tally in report["engines"].items():
        if name not in adapters:
            sys.exit(f"{folder}: {DIAGNOSED.name} has no adapter {name}; add it, with its edition")
        bugs = [b for b in report["bugs"] if b["against"] == name and b["status"] != "known"]
        bugs = [b for b in bugs if b["verdict"] != "duplicate" and b["status"] != "fixed"]
        listed = [
            {"reason": bug["note"], **{key: bug[key] for key in ["edits", "link", "witness"]}}
            | {"title": bug["title"]}
            for bug in bugs
            if bug["diagnosed"] and bug["verdict"] == "their-bug" and bug["note"]
        ]
        listed.sort(key=lambda bug: bug["edits"])
        if beyond := beyond_trees(report, bugs):
            adapters[name]["beyond"] = beyond
        if listed:
            rest = len(bugs) - len(listed) - len(beyond)
            adapters[name] |= {"version": tally["version"], "not_listed": rest, "bugs": listed}


def trees(ladle: str, engine: str, bugs: list[Json]) -> list[list[str]]:
    requests = "".join(json.dumps({**bug["witness"], "rows": True}) + "\n" for bug in bugs)
    command = [ladle, "serve", "--parser", engine]
    output = subprocess.check_output(command, input=requests.encode(), cwd=ROOT)
    return [printed(json.loads(line)) for line in output.splitlines()]


def printed(reply: Json) -> list[str]:
    def visible(text: str) -> str:
        return "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in text)

    return [f"| {'  ' * depth}{visible(text)}" for depth, text in reply["rows"]] + [
        "quirks mode" if reply.get("quirks") == "quirks" else "not quirks mode"
    ]


def entry(bug: Json, expected: list[str], actual: list[str]) -> str:
    if expected[:-1] != actual[:-1]:
        expected, actual = expected[:-1], actual[:-1]
    diff = list(difflib.unified_diff(expected, actual, n=3, lineterm=""))[2:]
    if not diff:
        sys.exit(f"{bug['title']}: the witness no longer shows it")
    witness = bug["witness"]
    options = f" in the context `{witness['context']}`" if witness.get("context") else ""
    options += ", with scripting on" if witness.get("scripting") else ""
    data = json.dumps(witness["data"]).replace("`", "\\u0060")
    rows = "\n".join(row for row in diff if not row.startswith("@@"))
    title = bug["title"].replace("<", "\\<")
    return (
        f"### {title}\n\n{bug['reason']}\n[The rule]({bug['link']}).\n\n"
        f"Parse `{data}`{options}:\n\n```diff\n{rows}\n```"
    )


def section(ladle: str, parser: Parser) -> str:
    expected = trees(ladle, "ladle" if parser.edition == "living" else parser.edition, parser.bugs)
    rows = zip(parser.bugs, expected, trees(ladle, parser.engine, parser.bugs), strict=True)
    return "\n\n".join([f"## {parser.version}", *(entry(*row) for row in rows)])


def beyond_row(parser: Parser, bug: Json) -> str:
    witness = bug["witness"]
    data, cuts = witness["data"].encode(), [0, *witness.get("chunks", []), None]
    pieces = (json.dumps(data[start:end].decode()) for start, end in pairwise(cuts))
    shown = " ".join(f"`{piece}`" for piece in pieces)
    shown += f" in the context `{witness['context']}`" if witness.get("context") else ""
    cells = [parser.version, bug["check"], shown, " ".join(bug["reason"].split())]
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def table_row(parser: Parser) -> str:
    kept = (c for c in parser.version.lower() if c.isalnum() or c in " -")
    link = f"[{parser.version}](#{''.join(kept).replace(' ', '-')})"
    rest = "" if parser.engine in BUILT_IN else parser.not_listed
    return f"| {link} | {parser.edition} | {len(parser.bugs)} | {rest} |"


def main(ladle: str, folders: list[str]) -> None:
    adapters = json.loads(DIAGNOSED.read_text())
    for folder in folders:
        import_folder(ladle, folder, adapters)
    DIAGNOSED.write_text(json.dumps(adapters, indent=1) + "\n")
    parsers = [known(engine) for engine in BUILT_IN]
    parsers += [Parser(f"cmd:adapters/run {name}", **data) for name, data in adapters.items()]
    heading = ["| Parser | Edition | Bugs | Not listed |", "|---|---|--:|--:|"]
    table = "\n".join(heading + [table_row(parser) for parser in parsers])
    beyond = "\n".join([BEYOND, *(beyond_row(p, bug) for p in parsers for bug in p.beyond)])
    sections = (section(ladle, parser) for parser in parsers)
    parts = [METHOD.format(table=table), *sections, beyond, NOT_MIMICKED]
    (ROOT / "docs/scoreboard.md").write_text("\n\n".join(parts) + "\n")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    main(str(Path(sys.argv[1]).resolve()), sys.argv[2:])
