"""An old release from PyPI behind the line protocol, trees only: pypi_release.py PARSER FOLDER"""

import collections
import collections.abc
import json
import runpy
import sys
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

ADAPTERS = Path(__file__).resolve().parents[2] / "adapters"

Ask = Callable[[dict[str, Any]], dict[str, object]]


def html5lib() -> Ask:
    """Return a function that asks html5lib, whose older releases have no scripting flag."""
    # These releases look for the two classes where Python once had them.
    for name in "Mapping", "MutableMapping":
        setattr(collections, name, getattr(collections.abc, name))
    library = import_module("html5lib")
    dump = runpy.run_path(str(ADAPTERS / "html5lib/adapter.py"))["dump"]
    parser = library.HTMLParser(library.getTreeBuilder("etree", fullTree=True))

    def ask(request: dict[str, Any]) -> dict[str, object]:
        data, context = request["data"], request.get("context")
        if context and " " in context:
            return {"unsupported": "html5lib takes no foreign element as the context"}
        return {
            "tree": dump(parser.parseFragment(data, context) if context else parser.parse(data))
        }

    return ask


def justhtml() -> Ask:
    """Return a function that asks JustHTML, with its sanitizer off."""
    parse = import_module("justhtml").JustHTML
    fragment = import_module("justhtml.parser.context").FragmentContext
    dump = import_module("justhtml.serializer.html").to_test_format

    def ask(request: dict[str, Any]) -> dict[str, object]:
        options = {"sanitize": False, "scripting_enabled": request.get("scripting", False)}
        if context := request.get("context"):
            prefix, _, name = context.rpartition(" ")
            options["fragment_context"] = fragment(name, prefix or None)
        return {"tree": dump(parse(request["data"], **options).root)}

    return ask


def lexbor() -> Ask:
    """Return a function that asks the lexbor inside selectolax, through its oldest functions."""
    module = vars(import_module("selectolax.lexbor"))
    module.update(LEXBOR_VERSION_MAJOR="", LEXBOR_VERSION_MINOR="")
    adapter = runpy.run_path(str(ADAPTERS / "lexbor/adapter.py"))
    call, run, words = adapter["call"], adapter["run"], adapter["words"]

    def ask(request: dict[str, Any]) -> dict[str, object]:
        if request.get("scripting"):
            return {"unsupported": "this adapter parses only with scripting off"}
        data, document = request["data"].encode(), call("html_document_create")
        try:
            if not (context := request.get("context")):
                run("html_document_parse", document, data, len(data))
                mode = words(document)[adapter["QUIRKS"]] & adapter["ENUM"]
                quirks = ("no-quirks", "quirks", "limited-quirks")[mode]
                return {"tree": adapter["dump"](document), "quirks": quirks}
            if " " in context:
                return {"unsupported": "this adapter takes no foreign element as the context"}
            name = context.encode()
            element = call("html_document_create_element_noi", document, name, len(name), None)
            root = call("html_document_parse_fragment", document, element, data, len(data))
            return {"tree": adapter["dump"](root)}
        finally:
            call("html_document_destroy", document)

    return ask


def main() -> None:
    """Answer requests until the input ends."""
    parser, folder = sys.argv[1:]
    sys.path.insert(0, folder)
    ask = {"html5lib": html5lib, "justhtml": justhtml, "lexbor": lexbor}[parser]()
    for line in sys.stdin.buffer:
        try:
            reply = ask(json.loads(line))
        except Exception as error:  # noqa: BLE001 (whatever the parser raises is a finding)
            reply = {"error": repr(error)}
        print(json.dumps(reply), flush=True)


if __name__ == "__main__":
    main()
