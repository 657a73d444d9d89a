"""html5lib behind Ladle's line protocol: --against 'cmd:python3 adapters/html5lib/adapter.py'"""

import json
import os
import sys
import traceback
from base64 import b64decode
from collections import defaultdict, deque
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from types import FrameType
from typing import Any, AnyStr, Generic
from xml.etree.ElementTree import Element

import html5lib

GREETING: dict[str, object] = {
    "version": f"html5lib {html5lib.__version__}",
    "can": ["html", "pieces", "bytes", "discard", "lines"],
}
HOME = os.path.dirname(html5lib.__file__) + os.sep

Lines = dict[str, set[int]]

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


class Pieces(Generic[AnyStr]):
    """A file that gives no more than one piece to each read, and like a socket cannot seek."""

    def __init__(self, pieces: list[AnyStr]) -> None:
        self.empty: AnyStr = pieces[0][:0]
        self.rest: deque[AnyStr] = deque(filter(None, pieces))

    def read(self, size: int) -> AnyStr:
        """Return the next piece, or as much of it as is asked for."""
        piece = self.rest.popleft() if self.rest else self.empty
        if piece[size:]:
            self.rest.appendleft(piece[size:])
        return piece[:size]


def encoding_name(name: str) -> str:
    """Give the Encoding standard's capitals to a name in lower case."""
    if name.startswith(("utf", "iso", "euc", "koi", "ibm", "gbk")):
        return name.upper()
    return {"big5": "Big5", "shift_jis": "Shift_JIS"}.get(name, name)


def serialize(root: Element) -> str:
    """Return the markup, with the options that are nearest to the standard's."""
    serializer = html5lib.serializer.HTMLSerializer(
        quote_attr_values="always",
        quote_char='"',
        omit_optional_tags=False,
        minimize_boolean_attributes=False,
        inject_meta_charset=False,
    )
    return str(serializer.render(html5lib.getTreeWalker("etree")(root)))


def is_parser_file(file: str) -> bool:
    """Tell html5lib's files from those of Python and of other packages."""
    return file.startswith(HOME)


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


@cache
def shared_parser() -> html5lib.HTMLParser:
    """Return the parser that one document after another goes through."""
    return html5lib.HTMLParser(html5lib.getTreeBuilder("etree", fullTree=True))


def answer(request: dict[str, Any], lines: Lines | None) -> dict[str, object]:
    """Return the tree, and what else is wanted of it."""
    context, scripting = request.get("context"), request.get("scripting", False)
    if context and " " in context:
        return {"unsupported": "html5lib takes no foreign element as the context"}
    source: Any = request.get("data")
    options = {"scripting": scripting}
    if "bytes" in request:
        pieces = [b64decode(piece) for piece in request["bytes"]]
        source = Pieces(pieces) if len(pieces) > 1 else b"".join(pieces)
        options["useChardet"] = False
    elif request.get("pieces"):
        source = Pieces(request["pieces"])
    if lines is not None:
        # The lines must not depend on what earlier cases have left in the parser's caches.
        shared_parser.cache_clear()
    parser = shared_parser()
    reply: dict[str, object] = {}
    with tracing(lines):
        if context:
            root = parser.parseFragment(source, context, **options)
        else:
            root = parser.parse(source, **options)
            reply["quirks"] = parser.compatMode.replace(" ", "-")
    reply["tree"] = "" if request.get("discard") else dump(root)
    if "bytes" in request:
        reply["encoding"] = encoding_name(parser.documentEncoding or "")
    if "html" in request.get("want", ()):
        with tracing(lines):
            reply["html"] = serialize(root)
    return reply


def explain(error: Exception) -> str:
    """Return the error, and where it was raised."""
    # A stack overflows at any place.
    if isinstance(error, RecursionError):
        return "RecursionError"
    frame, line = list(traceback.walk_tb(error.__traceback__))[-1]
    # html5lib wraps only such a stream in this class, so a report of the error has to say so.
    is_wrapper = type(frame.f_locals.get("self")).__name__ == "BufferedStream"
    cause = " on a stream that cannot seek" if is_wrapper else ""
    return f"{error!r}{cause} at {os.path.basename(frame.f_code.co_filename)}:{line}"


def answer_or_explain(request: dict[str, Any], lines: Lines | None) -> dict[str, object]:
    """Return the tree or the error."""
    try:
        return answer(request, lines)
    except Exception as error:  # noqa: BLE001 (whatever the parser raises is a finding)
        # A parser that stopped halfway is not fit to be used again.
        shared_parser.cache_clear()
        return {"error": explain(error)}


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
