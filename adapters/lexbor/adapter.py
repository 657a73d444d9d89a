"""lexbor behind Ladle's line protocol: --against 'cmd:python3 adapters/lexbor/adapter.py'

It calls the shared library that LEXBOR_LIBRARY names, or else the lexbor inside selectolax. It
walks the tree itself, since lexbor's own dump misprints `xmlns` and sorts attributes as UTF-8.
"""

import json
import os
import re
import sys
from base64 import b64decode
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from ctypes import CDLL, CFUNCTYPE, addressof, c_char, c_size_t, c_uint, c_void_p, string_at
from functools import cache
from importlib import import_module
from typing import Any

if path := os.environ.get("LEXBOR_LIBRARY"):
    LIBRARY, VERSION = CDLL(path), os.path.basename(os.path.realpath(path))
else:
    module = import_module("selectolax.lexbor")
    LIBRARY = CDLL(module.__file__)
    VERSION = f"lexbor {module.LEXBOR_VERSION_MAJOR}.{module.LEXBOR_VERSION_MINOR}"
CAN = ["html", "pieces", "bytes", "errors", "discard", "context_state"]

# The fields that no function gives, as indexes of 64-bit words in lexbor's structures.
TAG, NAMESPACE, NEXT, FIRST_CHILD, TYPE, DATA, LENGTH, QUIRKS = 1, 3, 5, 8, 11, 12, 13, 12
TOKENIZER_ERRORS, TREE_ERRORS, ENCODING_NAME = 11, 9, 5
# An enum or a status fills only this much of its word.
ENUM = 0xFFFF_FFFF
ELEMENT, TEXT, INSTRUCTION, COMMENT, DOCTYPE, FRAGMENT = 1, 3, 7, 8, 10, 11
HTML, MATH, SVG, XLINK, XML, XMLNS = range(2, 8)
DESIGNATORS = {MATH: "math ", SVG: "svg ", XLINK: "xlink ", XML: "xml ", XMLNS: "xmlns "}
MODES = ("no-quirks", "quirks", "limited-quirks")
BOMS = {b"\xef\xbb\xbf": b"UTF-8", b"\xfe\xff": b"UTF-16BE", b"\xff\xfe": b"UTF-16LE"}

words = (c_size_t * 32).from_address
chars: Callable[[int], Any] = (c_char * (1 << 40)).from_address
length = c_size_t()
Sink = CFUNCTYPE(c_uint, c_size_t, c_size_t, c_void_p)


@cache
def bind(name: str, arity: int) -> Callable[..., int]:
    """Return one of lexbor's functions, with a word for each argument and for the result."""
    return CFUNCTYPE(c_size_t, *[c_void_p] * arity)((f"lxb_{name}", LIBRARY))


def call(name: str, *arguments: object) -> int:
    """Call a function."""
    return bind(name, len(arguments))(*arguments)


def run(name: str, *arguments: object) -> None:
    """Call a function that returns a status."""
    if status := call(name, *arguments) & ENUM:
        raise RuntimeError(f"lxb_{name} returned status {status}")


def decode(data: bytes) -> str:
    """Decode so that bad UTF-8 cannot pass for U+FFFD."""
    return data.decode(errors="backslashreplace")


def get(name: str, subject: int) -> str:
    """Call a function that returns a string and writes its length."""
    start = bind(name, 2)(subject, addressof(length))
    return decode(chars(start)[: length.value]) if start else ""


def collect(name: str, *arguments: object) -> bytes:
    """Call a function that writes to a callback."""
    parts: list[bytes] = []

    def keep(start: int, size: int, _: object) -> int:
        parts.append(string_at(start, size))
        return 0

    run(name, *arguments, Sink(keep), None)
    return b"".join(parts)


def attributes(element: int) -> list[str]:
    """Return the rows of an element's attributes."""
    pairs = []
    attribute = call("dom_element_first_attribute_noi", element)
    while attribute:
        if (namespace := words(attribute)[NAMESPACE]) in (XLINK, XML, XMLNS):
            name = DESIGNATORS[namespace] + get("dom_attr_local_name_noi", attribute)
        else:
            name = get("dom_attr_qualified_name", attribute)
        pairs.append((name, get("dom_attr_value_noi", attribute)))
        attribute = call("dom_element_next_attribute_noi", attribute)
    pairs.sort(key=lambda pair: pair[0].encode("utf-16-be"))
    return [f'{name}="{value}"' for name, value in pairs]


@cache
def content_field() -> int:
    """Find a template's content, whose place moves between releases, in a new template."""
    template = call(
        "html_document_create_element_noi", call("html_document_create"), b"template", 8, 0
    )
    for index, word in enumerate(words(template)):
        if template < word < template + 1024 and words(word)[TYPE] & ENUM == FRAGMENT:
            return index
    raise RuntimeError("this adapter cannot find the content of a template")


def dump(root: int) -> str:
    """Return the html5lib dump, made without recursion."""
    lines: list[str] = []
    stack = [(words(root)[FIRST_CHILD], "| ")]
    while stack:
        node, margin = stack.pop()
        after_text = False
        while node:
            fields = words(node)
            kind = fields[TYPE] & ENUM
            if kind == ELEMENT:
                name, inner = get("dom_element_qualified_name", node), margin + "  "
                lines.append(f"{margin}<{DESIGNATORS.get(fields[NAMESPACE], '')}{name}>")
                lines += [inner + row for row in attributes(node)]
                stack += (fields[NEXT], margin), (fields[FIRST_CHILD], inner)
                if name == "template" and fields[NAMESPACE] == HTML:
                    lines.append(f"{inner}content")
                    stack.append((words(fields[content_field()])[FIRST_CHILD], inner + "  "))
                break
            if kind == DOCTYPE:
                name, public, system = (
                    get(f"dom_document_type_{part}_noi", node)
                    for part in ("name", "public_id", "system_id")
                )
                ids = f' "{public}" "{system}"' if public or system else ""
                row = f"<!DOCTYPE {name}{ids}>"
            else:
                data = decode(chars(fields[DATA])[: fields[LENGTH]]) if fields[DATA] else ""
                if kind == INSTRUCTION:
                    row = f"<?{get('dom_processing_instruction_target_noi', node)} {data}?>"
                elif kind == TEXT and after_text:
                    row = f'{lines.pop()[len(margin) : -1]}{data}"'
                else:
                    row = f'"{data}"' if kind == TEXT else f"<!-- {data} -->"
            lines.append(margin + row)
            node, after_text = fields[NEXT], kind == TEXT
    return "\n".join(lines)


def take_errors(parser: int) -> Iterator[str]:
    """Yield the codes of the new errors that the standard names, and forget them."""
    for part, field, id_field in ("tokenizer", TOKENIZER_ERRORS, 1), ("tree", TREE_ERRORS, 0):
        errors = words(words(call(f"html_parser_{part}_noi", parser))[field])
        start, _, count, size = errors[:4]
        for index in range(count):
            name = get(f"html_{part}_error_to_string", words(start + index * size)[id_field] & ENUM)
            if part == "tokenizer" or name.endswith("with trailing solidus"):
                yield name.replace(" ", "-")
        errors[2] = 0


@cache
def shared_parser(validates_input: bool) -> int:
    """Return the parser that one document after another goes through."""
    parser = call("html_parser_create")
    run("html_parser_init", parser)
    if validates_input:
        tokenizer = call("html_parser_tokenizer_noi", parser)
        call("html_tokenizer_input_validation_set_noi", tokenizer, True)
    return parser


@contextmanager
def parse(
    request: dict[str, Any], pieces: list[bytes], errors: list[str] | None = None
) -> Iterator[int]:
    """Give the document, or the element that holds the fragment."""
    document, parser = call("html_document_create"), shared_parser(errors is not None)
    try:
        call("html_parser_scripting_set_noi", parser, request.get("scripting", False))
        call("dom_document_scripting_set_noi", document, request.get("scripting", False))
        if context := request.get("context"):
            mode = MODES.index(request.get("context_state", {}).get("quirks", "no-quirks"))
            words(document)[QUIRKS] = words(document)[QUIRKS] & ~ENUM | mode
            prefix, _, name = context.encode().rpartition(b" ")
            element = call("html_document_create_element_noi", document, name, len(name), None)
            namespace = {b"svg": SVG, b"math": MATH}.get(prefix, HTML)
            run("html_parse_fragment_chunk_begin", parser, document, words(element)[TAG], namespace)
        else:
            run("html_parse_chunk_prepare", parser, document)
        process = "html_parse_fragment_chunk_process" if context else "html_parse_chunk_process"
        for piece in pieces:
            run(process, parser, piece, len(piece))
            if errors is not None:
                errors += take_errors(parser)
        root = call("html_parse_fragment_chunk_end", parser) if context else document
        run("html_parser_status_noi" if context else "html_parse_chunk_end", parser)
        if errors is not None:
            errors += take_errors(parser)
        yield root
    finally:
        call("html_parser_clean", parser)
        call("html_document_destroy", document)


def to_utf8(data: bytes) -> tuple[bytes, str]:
    """Decode as lexbor's prescan says, and name the encoding. Its callers look for the BOM."""
    encoding = 0
    if bom := next((name for mark, name in BOMS.items() if data.startswith(mark)), None):
        encoding = call("encoding_data_by_pre_name", bom, len(bom))
    else:
        scanner, head = (
            call("html_encoding_create_noi"),
            (c_char * len(data)).from_buffer_copy(data),
        )
        run("html_encoding_init", scanner)
        end = addressof(head) + min(len(data), 1024)
        if label := call("html_encoding_prescan", scanner, head, end, addressof(length)):
            encoding = call("encoding_data_by_pre_name", label, length.value)
        call("html_encoding_destroy", scanner, True)
    fields = words(encoding or call("encoding_data_by_pre_name", b"windows-1252", 12))
    utf8 = words(call("encoding_data_by_pre_name", b"utf-8", 5))[0] & ENUM
    decoded = collect("engine_encoding_from_to", data, len(data), fields[0] & ENUM, utf8)
    return decoded, decode(string_at(fields[ENCODING_NAME]))


def answer(request: dict[str, Any]) -> dict[str, object]:
    """Return the reply to one request."""
    state = request.get("context_state", {})
    if state.get("in_form") or state.get("attributes"):
        return {"unsupported": "lexbor takes only the context's name and document"}
    reply: dict[str, object] = {}
    if "bytes" in request:
        data, reply["encoding"] = to_utf8(b"".join(map(b64decode, request["bytes"])))
        pieces = [data]
    else:
        pieces = [piece.encode() for piece in request.get("pieces") or [request["data"]]]
    want = request.get("want", ())
    with parse(request, pieces) as root:
        reply["tree"] = "" if request.get("discard") else dump(root)
        if not request.get("context"):
            reply["quirks"] = MODES[words(root)[QUIRKS] & ENUM]
        if "html" in want:
            reply["html"] = decode(collect("html_serialize_deep_cb", root))
    if "errors" in want:
        # The input, the tokenizer and the tree each note errors apart. These cuts keep the order.
        cut = re.split(r"(?<=/>)|(?=[^\t\n\f\r -~])", decode(b"".join(pieces)))
        codes: list[str] = []
        with parse(request, [piece.encode() for piece in cut], codes):
            reply["errors"] = [{"code": code} for code in codes]
    return reply


def main() -> None:
    """Answer requests until the input ends."""
    greeting = {"version": VERSION, "can": CAN}
    for line in sys.stdin.buffer:
        try:
            reply = answer(json.loads(line))
        except Exception as error:  # noqa: BLE001 (whatever the parser raises is a finding)
            reply = {"error": repr(error)}
        print(json.dumps(reply | greeting), flush=True)
        greeting = {}


if __name__ == "__main__":
    main()
