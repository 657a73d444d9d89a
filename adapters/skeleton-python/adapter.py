"""Your parser behind Ladle's line protocol. Write `parse`; the rest prints what that returns."""

import json
import os
import sys
import sysconfig
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
from types import FrameType
from typing import Any

GREETING: dict[str, object] = {"can": ["lines"]}
STANDARD_LIBRARY = sysconfig.get_path("stdlib") + os.sep

Lines = dict[str, set[int]]


@dataclass
class Node:
    """A node of your parser's tree."""

    # "element", "text", "comment", "instruction" or "doctype"
    kind: str
    # A local name, after "svg " or "math " if foreign; an instruction's target; a doctype's name
    name: str = ""
    data: str = ""
    # By local name, after "xlink ", "xml " or "xmlns " if in one of those namespaces
    attributes: dict[str, str] = field(default_factory=dict)
    children: list["Node"] = field(default_factory=list)
    # Only an HTML `template` has this.
    content: list["Node"] | None = None
    public_id: str = ""
    system_id: str = ""


class UnsupportedError(Exception):
    """Raise this for a case that the parser cannot be asked. Any other error is a finding."""


def parse(data: str, context: str | None, scripting: bool) -> list[Node]:
    """Return the children of the document, or of the fragment in a context such as `svg desc`."""
    raise UnsupportedError("the adapter's function `parse` is not written yet")


def dump(nodes: list[Node], margin: str) -> Iterator[str]:
    """Yield the rows of the html5lib dump."""
    text = None
    for node in nodes:
        if node.kind == "text":
            text = (text or "") + node.data
            continue
        if text is not None:
            yield f'{margin}"{text}"'
            text = None
        if node.kind == "comment":
            yield f"{margin}<!-- {node.data} -->"
        elif node.kind == "instruction":
            yield f"{margin}<?{node.name} {node.data}?>"
        elif node.kind == "doctype":
            has_ids = node.public_id or node.system_id
            ids = f' "{node.public_id}" "{node.system_id}"' if has_ids else ""
            yield f"{margin}<!DOCTYPE {node.name}{ids}>"
        else:
            yield f"{margin}<{node.name}>"
            for name in sorted(node.attributes, key=lambda name: name.encode("utf-16-be")):
                yield f'{margin}  {name}="{node.attributes[name]}"'
            if node.content is not None:
                yield f"{margin}  content"
                yield from dump(node.content, margin + "    ")
            yield from dump(node.children, margin + "  ")
    if text is not None:
        yield f'{margin}"{text}"'


@cache
def is_parser_file(file: str) -> bool:
    """Tell the parser's files from Python's and this one. Narrow it to leave out libraries."""
    is_pythons = file.startswith(STANDARD_LIBRARY) and "site-packages" not in file
    return file != __file__ and not is_pythons and os.path.isfile(file)


@contextmanager
def tracing(lines: Lines | None) -> Iterator[None]:
    """Add the parser's lines that run meanwhile to `lines`, if they are wanted."""
    if lines is None:
        yield
        return

    def on_call(frame: FrameType, *_: object) -> Any:
        return on_line if is_parser_file(frame.f_code.co_filename) else None

    def on_line(frame: FrameType, event: str, _: object) -> Any:
        if event == "line" and frame.f_lineno:
            lines[frame.f_code.co_filename].add(frame.f_lineno)
        return on_line

    sys.settrace(on_call)
    try:
        yield
    finally:
        sys.settrace(None)


def answer_or_explain(request: dict[str, Any], lines: Lines | None) -> dict[str, object]:
    """Return the tree or the error."""
    try:
        with tracing(lines):
            nodes = parse(request["data"], request.get("context"), request.get("scripting", False))
        return {"tree": "\n".join(dump(nodes, "| "))}
    except UnsupportedError as reason:
        return {"unsupported": str(reason)}
    except Exception as error:  # noqa: BLE001 (whatever the parser raises is a finding)
        return {"error": repr(error)}


def respond(request: dict[str, Any]) -> dict[str, object]:
    """Return the reply to one request, with the lines if they are wanted."""
    reply = answer_or_explain(request, None)
    if "lines" in request.get("want", ()):
        # A second run leaves out what the parser builds on first use.
        lines: Lines = defaultdict(set)
        reply = answer_or_explain(request, lines)
        reply["lines"] = {os.path.abspath(file): sorted(lines[file]) for file in lines}
    return reply


def main() -> None:
    """Answer requests until the input ends."""
    sys.setrecursionlimit(20_000)
    greeting = GREETING
    for line in sys.stdin.buffer:
        try:
            reply = respond(json.loads(line))
        except (ValueError, AttributeError) as error:
            reply = {"error": f"bad request: {error}"}
        print(json.dumps(reply | greeting), flush=True)
        greeting = {}


if __name__ == "__main__":
    main()
