#!/usr/bin/env python3
"""Writes the table of named character references to stdout.

    parser/scripts/named_references.py > parser/src/named_references/table.rs

The source is CPython's `html.entities`, which html5ever does not use. The standard has frozen
the list, so a digest pins it.
"""

import hashlib
import json
import sys
from html.entities import html5

DIGEST = "4f3210145e3eb4af61ed163e82a307d892a261eca978504e76dff4ccdbf51fab"


def main() -> None:
    entries = sorted(html5.items())
    digest = hashlib.sha256(json.dumps(entries).encode()).hexdigest()
    if digest != DIGEST:
        sys.exit(f"html.entities is not the pinned list: its digest is {digest}")
    print("// Written by parser/scripts/named_references.py.\n")
    print(f"pub(super) static TABLE: [(&str, &str); {len(entries)}] = [")
    for name, text in entries:
        escaped = "".join(f"\\u{{{ord(c):x}}}" for c in text)
        print(f'    ("{name}", "{escaped}"),')
    print("];")


if __name__ == "__main__":
    main()
