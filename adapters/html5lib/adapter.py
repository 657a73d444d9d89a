"""html5lib behind Ladle's line protocol: --against 'cmd:python3 adapters/html5lib/adapter.py'"""

import json
import sys
from collections.abc import Iterator
from xml.etree.ElementTree import Element

import html5lib

# What a dump writes before a name.
DESIGNATORS = {
    "{http://www.w3.org/1999/xhtml}": "",
    "{http://www.w3.org/2000/svg}": "svg ",
    "{http://www.w3.org/1998/Math/MathML}": "math ",
    "{http://www.w3.org/1999/xlink}": "xlink ",
    "{http://www.w3.org/XML/1998/namespace}": "xml ",
    "{http://www.w3.org/2000/xmlns/}": "xmlns ",
}


def qualify(name: str) -> str:
    """Turn ElementTree's `{namespace}name` into the dump's form."""
    namespace, brace, local = name.partition("}")
    designator = DESIGNATORS.get(namespace + brace)
    return name if designator is None else designator + local


def children(element: Element) -> Iterator[Element | str]:
    """Yield the attributes and text nodes as rows, and the other children as they are."""
    attributes = {qualify(name): value for name, value in element.items()}
    for name in sorted(attributes, key=lambda name: name.encode("utf-16-be")):
        yield f'{name}="{attributes[name]}"'
    if element.text:
        yield f'"{element.text}"'
    for child in element:
        yield child
        if child.tail:
            yield f'"{child.tail}"'


def describe(node: Element | str) -> tuple[str, Iterator[Element | str]]:
    """Return a node's row and what stands below it."""
    if isinstance(node, str):
        return node, iter(())
    if callable(node.tag):
        return f"<!-- {node.text} -->", iter(())
    if node.tag == "<!DOCTYPE>":
        public, system = node.get("publicId") or "", node.get("systemId") or ""
        ids = f' "{public}" "{system}"' if public or system else ""
        return f"<!DOCTYPE {node.text or ''}{ids}>", iter(())
    return f"<{qualify(node.tag)}>", children(node)


def dump(root: Element) -> str:
    """Return the html5lib dump, made without recursion."""
    lines = []
    stack = [children(root)]
    while stack:
        node = next(stack[-1], None)
        if node is None:
            stack.pop()
            continue
        row, below = describe(node)
        lines.append(f"| {'  ' * (len(stack) - 1)}{row}")
        stack.append(below)
    return "\n".join(lines)


def answer(data: str, context: str | None, scripting: bool) -> dict[str, str]:
    """Return the reply to one request."""
    parser = html5lib.HTMLParser(html5lib.getTreeBuilder("etree", fullTree=True))
    if context is None:
        return {
            "tree": dump(parser.parse(data, scripting=scripting)),
            "quirks": parser.compatMode.replace(" ", "-"),
            "version": f"html5lib {html5lib.__version__}",
        }
    if " " in context:
        return {"unsupported": "html5lib takes no foreign element as the context"}
    return {"tree": dump(parser.parseFragment(data, context, scripting=scripting))}


def main() -> None:
    """Answer requests until the input ends."""
    for line in sys.stdin.buffer:
        try:
            request = json.loads(line)
            reply = answer(request["data"], request.get("context"), request.get("scripting", False))
        except Exception as error:  # noqa: BLE001 (whatever the parser raises is a finding)
            reply = {"error": repr(error)}
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
