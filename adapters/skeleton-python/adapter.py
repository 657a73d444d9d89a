"""Your parser behind Ladle's line protocol. Write `parse`; the rest prints what that returns."""

import json
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field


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


def main() -> None:
    """Answer requests until the input ends."""
    sys.setrecursionlimit(20_000)
    for line in sys.stdin.buffer:
        try:
            request = json.loads(line)
            nodes = parse(request["data"], request.get("context"), request.get("scripting", False))
            reply = {"tree": "\n".join(dump(nodes, "| "))}
        except UnsupportedError as reason:
            reply = {"unsupported": str(reason)}
        except Exception as error:  # noqa: BLE001 (whatever the parser raises is a finding)
            reply = {"error": repr(error)}
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
