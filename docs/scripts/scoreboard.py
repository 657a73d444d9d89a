#!/usr/bin/env python3
"""Writes docs/data/scoreboard.md from corpus/known/ and docs/data/scoreboard.json.

The known differences are asked again each time, so both browsers must be installed. The other
parsers' entries change only with --import and --check.
"""

import argparse
import base64
import difflib
import json
import subprocess
import sys
import time
import tomllib
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
DIAGNOSED = ROOT / "docs/data/scoreboard.json"
BUILT_IN = ["html5ever", "chromium", "firefox"]
Json = dict[str, Any]

METHOD = """\
# Scoreboard

`docs/scripts/scoreboard.py` generates this list of the bugs that Ladle has found in each parser.
The verdicts are model-labelled, from the text of the standard. A count is no ranking: one slip can
take several entries, and the first three parsers were fuzzed for far longer than the others.

{table}

Each entry shows in every version named in its row; a later one may have fixed it, so try the input
before you file it. A parser is held to the edition that it follows. The bugs of the first three are
Ladle's known differences, which a run does not report again. Those of Go, jsoup and validator.nu
were found in older releases, so bugs that are newer than those are missing.

Inputs are JSON strings, and scripting is off unless it says otherwise. In each diff, `-` is the
standard's tree and `+` is the parser's."""

BEYOND = """\
## Beyond trees

`--compare all` found these. For `encoding` each character is a byte, and for `growth` the middle
piece is repeated.

| Parser | Comparison | Input, in its pieces | Bug |
|---|---|---|---|"""
COMPARISONS = ["serializer", "pieces", "encoding", "positions", "errors", "growth"]

NOT_MIMICKED = """\
## Differences that no deviation mimics

| Engine | Example | What it does | In a run |
|---|---|---|---|
| Chromium | `<select><selectedcontent></selectedcontent><option><x><option selected>` \
| Builds the tree, and then hangs in a microtask | Prevented, with no finding |
| Firefox | CR or NUL in a `script` or `style` context | Keeps it as it is | Unsupported |
| validator.nu's source | `<select><option>a</option><option><selectedcontent>` \
| Runs out of memory | A timeout |"""


@dataclass
class Parser:
    name: str
    versions: list[str]
    edition: str
    bugs: list[Json]
    beyond: list[Json] = field(default_factory=list)


def known_bugs(folder: str, engine: str) -> list[Json]:
    files = sorted((ROOT / folder).glob("*.toml"))
    entries = [{"title": file.stem, **tomllib.loads(file.read_text())} for file in files]
    own = [entry for entry in entries if engine in entry.get("engines", {})]
    return [entry for entry in own if entry["kind"] == "bug" or entry.get("check") == "growth"]


def known(ladle: str, engine: str) -> Parser:
    bugs, beyond = known_bugs("corpus/known", engine), known_bugs("corpus/known/aspects", engine)
    witnesses = [bug["witness"] for bug in bugs]
    both = trees(ladle, "ladle", witnesses), trees(ladle, engine, witnesses)
    for bug, expected, actual in zip(bugs, *both, strict=True):
        bug["diff"] = difference(expected, actual)
        if not bug["diff"]:
            sys.exit(f"{bug['title']}: the witness no longer shows it in {engine}")
    name = engine if engine == "html5ever" else engine.capitalize()
    return Parser(name, [bugs[0]["engines"][engine]], "living", bugs, beyond)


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


def import_folder(ladle: str, folder: str, adapters: Json) -> set[str]:
    command = [ladle, "report", "--out", folder, "--format", "json"]
    report = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=False).stdout)
    for name in report["engines"]:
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
            adapters[name]["bugs"] = listed
    return set(report["engines"])


def ask(command: list[str], requests: list[Json]) -> list[Json]:
    lines = "".join(json.dumps(request) + "\n" for request in requests)
    output = subprocess.check_output(command, input=lines.encode(), cwd=ROOT)
    return [json.loads(line) for line in output.splitlines()]


def trees(ladle: str, engine: str, witnesses: list[Json], *flags: str) -> list[list[str]]:
    requests = [{**witness, "rows": True} for witness in witnesses]
    return list(map(printed, ask([ladle, "serve", "--parser", engine, *flags], requests)))


def printed(reply: Json) -> list[str]:
    def visible(text: str) -> str:
        return "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in text)

    if "rows" not in reply:
        return [str(reply), ""]
    rows = [f"| {'  ' * depth}{visible(text)}" for depth, text in reply["rows"]]
    modes = {None: "", "quirks": "quirks mode"}
    return [*rows, modes.get(reply.get("quirks"), "not quirks mode")]


def difference(expected: list[str], actual: list[str]) -> list[str]:
    """The last row is the document's mode, which counts only if it is known and all else agrees."""
    if expected[:-1] != actual[:-1] or not actual[-1]:
        expected, actual = expected[:-1], actual[:-1]
    diff = list(difflib.unified_diff(expected, actual, n=3, lineterm=""))[2:]
    return [row for row in diff if not row.startswith("@@")]


def shows_in_tree(ladle: str, edition: str, bug: Json, actual: list[str]) -> bool:
    """Whether the tree is wrong, in the way that was recorded or that the edits describe."""
    flags = [flag for edit in bug["edits"] for flag in ("--edit", edit)]
    [expected] = trees(ladle, edition, [bug["witness"]])
    [described] = trees(ladle, edition, [bug["witness"]], *flags)
    diff = difference(expected, actual)
    is_same = bug.get("diff", diff) == diff or not difference(described, actual)
    bug["diff"] = diff
    return bool(diff) and is_same


def pieces(witness: Json) -> list[str]:
    data, cuts = witness["data"].encode(), [0, *witness.get("chunks", []), None]
    return [data[start:end].decode() for start, end in pairwise(cuts)]


def seconds(command: list[str], witness: Json, count: int) -> float:
    """The least time of three for the witness with its middle repeated, or 0 if it is refused."""
    start, middle, end = pieces(witness)
    data = start + "".join(middle.replace("{n}", str(n)) for n in range(count)) + end
    request = json.dumps({"data": data, "discard": True}).encode() + b"\n"
    times = []
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=ROOT) as run:
        assert run.stdin and run.stdout
        for _ in range(3):
            began = time.perf_counter()
            run.stdin.write(request)
            run.stdin.flush()
            if "tree" not in json.loads(run.stdout.readline()):
                return 0
            times.append(time.perf_counter() - began)
    return min(times)


def is_quadratic(command: list[str], witness: Json) -> bool:
    """Whether four times the input takes over eight times as long, once that can be measured."""
    earlier = 0.0
    for count in 1000, 4000, 16_000, 64_000:
        now = seconds(command, witness, count)
        if earlier and (now > 0.2 or count == 64_000):
            return now > 8 * earlier
        earlier = now
    return False


def shows_beyond(ladle: str, edition: str, command: list[str], bug: Json) -> bool:
    witness, check = bug["witness"], bug["check"]
    if check == "growth":
        return is_quadratic(command, witness)
    request = {"data": witness["data"], "context": witness.get("context")}
    if check == "pieces":
        whole, cut = ask(command, [request, request | {"pieces": pieces(witness)}])
        return whole.get("tree") != cut.get("tree")
    if check == "encoding":
        encoded = [base64.b64encode(piece.encode("latin-1")).decode() for piece in pieces(witness)]
        request, fields = {"bytes": encoded}, ["encoding", "tree"]
    else:
        fields = ["html" if check == "serializer" else check]
        request["want"] = fields
    [ours], [theirs] = (
        ask([ladle, "serve", "--parser", edition], [request]),
        ask(command, [request]),
    )
    if check == "errors":
        ours[check] = [{"code": error["code"]} for error in ours[check]]
    return "unsupported" not in theirs and any(ours[name] != theirs.get(name) for name in fields)


def keep_what_shows(ladle: str, adapter: Json, command: str) -> None:
    edition = "ladle" if adapter["edition"] == "living" else adapter["edition"]
    bugs, beyond = adapter["bugs"], adapter.get("beyond", [])
    actual = trees(ladle, f"cmd:{command}", [bug["witness"] for bug in bugs])
    pairs = zip(bugs, actual, strict=True)
    adapter["bugs"] = [bug for bug, tree in pairs if shows_in_tree(ladle, edition, bug, tree)]
    adapter["beyond"] = [
        b for b in beyond if shows_beyond(ladle, edition, ["sh", "-c", command], b)
    ]
    for bug in bugs + beyond:
        if bug not in adapter["bugs"] + adapter["beyond"]:
            print(f"{adapter['name']}: dropped {json.dumps(bug['witness'])}")


def entry(bug: Json) -> str:
    witness = bug["witness"]
    options = f" in the context `{witness['context']}`" if witness.get("context") else ""
    options += ", with scripting on" if witness.get("scripting") else ""
    data = json.dumps(witness["data"]).replace("`", "\\u0060")
    rows = "\n".join(bug["diff"])
    title = bug["title"].replace("<", "\\<")
    return (
        f"### {title}\n\n{bug['reason']}\n[The rule]({bug['link']}).\n\n"
        f"Parse `{data}`{options}:\n\n```diff\n{rows}\n```"
    )


def section(parser: Parser) -> str:
    return "\n\n".join([f"## {parser.name}", *map(entry, parser.bugs)])


def beyond_row(parser: Parser, bug: Json) -> str:
    witness = bug["witness"]
    shown = " ".join(f"`{json.dumps(piece)}`" for piece in pieces(witness))
    shown += f" in the context `{witness['context']}`" if witness.get("context") else ""
    cells = [parser.name, bug["check"], shown, " ".join(bug["reason"].split())]
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |"


def table_row(parser: Parser) -> str:
    kept = (c for c in parser.name.lower() if c.isalnum() or c in " -")
    link = f"[{parser.name}](#{''.join(kept).replace(' ', '-')})"
    return f"| {link} | {'; '.join(parser.versions)} | {parser.edition} | {len(parser.bugs)} |"


def read_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("ladle", type=lambda path: str(Path(path).resolve()))
    parser.add_argument(
        "--import",
        dest="folders",
        action="append",
        default=[],
        metavar="FOLDER",
        help="take an adapter's bugs from an output folder whose engine is named after it: those "
        "with the verdict their-bug, a note on what the standard says and, in a tree, a diagnosis",
    )
    parser.add_argument(
        "--check",
        action="append",
        default=[],
        nargs=3,
        metavar=("ADAPTER", "VERSION", "COMMAND"),
        help="drop the entries that do not show when COMMAND runs the adapter; give this for the "
        "newest release, and again for any newer source",
    )
    return parser.parse_args()


def main() -> None:
    arguments, adapters = read_arguments(), json.loads(DIAGNOSED.read_text())
    ladle, checked = arguments.ladle, {name for name, _, _ in arguments.check}
    for folder in arguments.folders:
        if unchecked := import_folder(ladle, folder, adapters) - checked:
            sys.exit(f"{folder}: add --check for {', '.join(unchecked)}")
    for name in checked:
        adapters[name]["versions"] = []
    for name, version, command in arguments.check:
        keep_what_shows(ladle, adapters[name], command)
        adapters[name]["versions"].append(version)
    parsers = [known(ladle, engine) for engine in BUILT_IN]
    parsers += [Parser(**data) for data in adapters.values()]
    heading = ["| Parser | Versions | Edition | Bugs in trees |", "|---|---|---|--:|"]
    table = "\n".join(heading + [table_row(parser) for parser in parsers])
    beyond = "\n".join([BEYOND, *(beyond_row(p, bug) for p in parsers for bug in p.beyond)])
    parts = [METHOD.format(table=table), *map(section, parsers), beyond, NOT_MIMICKED]
    DIAGNOSED.write_text(json.dumps(adapters, indent=1) + "\n")
    DIAGNOSED.with_suffix(".md").write_text("\n\n".join(parts) + "\n")


if __name__ == "__main__":
    main()
