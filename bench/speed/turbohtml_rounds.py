"""Parses the files named as arguments once for each line of input, and prints the seconds."""

import importlib
import sys
import time
from pathlib import Path


def main() -> None:
    # Imported by name, since only the benchmark's own environment has it.
    parse = importlib.import_module("turbohtml").parse
    pages = [Path(path).read_bytes() for path in sys.argv[1:]]
    for _ in sys.stdin:
        start = time.process_time()
        for page in pages:
            parse(page, positions=False)
        print(time.process_time() - start, flush=True)


if __name__ == "__main__":
    main()
