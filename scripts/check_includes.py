"""Checks that the structure points one way.

Each folder includes only itself and the folders before it in ORDER, and no folder before the
commands names a command. The files of a folder under host/ open the namespace of its path.
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

# A folder that is not listed, such as that of a new command, ranks just after its parent.
ORDER = (
    *("kernels", "bifscan", "support", "model"),
    *("language/text", "language/lex", "language/parse", "language/rewrite", "language/bind"),
    *("language/check", "language/xppaut", "language", "orbits", "compile", "backend"),
    *("backend/reference", "backend/cpu", "backend/cuda"),
    *("measures", "request", "store", "grid", "attractors", "cycles", "continuation"),
    *("continuation/branches", "continuation/bifurcation_curves", "figures"),
    *("commands", "run", "self_test", "explore", "cli"),
)


def rank_of(path: str) -> float:
    if not path.startswith("host/"):
        return ORDER.index(path.removeprefix("include/").split("/")[0])
    folder = path.removeprefix("host/").rpartition("/")[0]
    return ORDER.index(folder) if folder in ORDER else ORDER.index(folder.split("/")[0]) + 0.5


def faults_in(file: Path) -> Iterator[str]:
    text, rank = file.read_text(), rank_of(str(file))
    for included in re.findall(r'^#include "(.*)"', text, re.MULTILINE):
        if rank_of(included) > rank:
            yield f"{file} includes {included}"
    if rank < ORDER.index("commands") and (command := re.search(r"\bCommand::\w+", text)):
        yield f"{file} names {command[0]}; give it what it needs as data"
    nested = text.replace(" {\ninline namespace ", "::")
    opened = re.findall(r"^namespace (bifscan.*) \{$", nested, re.MULTILINE)
    own = "::".join(["bifscan", *file.parts[1:-1]])
    # A file of public functions, or a program's main file, needs no namespace of its own.
    is_misplaced = set(opened) - {"bifscan"} and not any(name.startswith(own) for name in opened)
    if file.parts[0] == "host" and is_misplaced:
        yield f"{file} does not open the namespace {own}"


def main() -> int:
    faults = [
        fault
        for folder in ("kernels", "include", "host")
        for file in Path(folder).rglob("*.[ch][pu]*")
        for fault in faults_in(file)
    ]
    for fault in faults:
        print(fault)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
