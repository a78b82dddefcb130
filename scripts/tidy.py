"""Runs clang-tidy on every C++ file of the project: tidy.py BUILD_FOLDER

It goes through the build's unity sources, so each library's headers are read once for a folder and
not once for a file.
"""

import json
import os
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
FLAGS = ["-std=c++20", f"-I{ROOT}", f"-I{ROOT}/include"]


def tidy(arguments: list[str]) -> bool:
    headers = f"--header-filter=^{re.escape(str(ROOT))}/(bench|host|include|kernels|tests)/"
    gcc = "--extra-arg=-Wno-unknown-warning-option"
    done = subprocess.run(
        ["clang-tidy", "--quiet", f"--config-file={ROOT}/.clang-tidy", headers, gcc, *arguments],
        capture_output=True,
        text=True,
    )
    if done.returncode != 0:
        print(done.stdout, done.stderr, flush=True)
    return done.returncode == 0


def sources_of(unit: Path) -> set[Path]:
    return {unit, *map(Path, re.findall(r'#include "(/.*\.cpp)"', unit.read_text()))}


def main() -> int:
    build = Path(sys.argv[1]).resolve()
    commands = json.loads((build / "compile_commands.json").read_text())
    units = {Path(command["file"]) for command in commands}
    units = {unit for unit in units if unit.suffix != ".cu" and unit.name != "embedded_files.cpp"}
    covered = {source for unit in units for source in sources_of(unit)}
    largest_first = sorted(units, key=lambda u: -sum(s.stat().st_size for s in sources_of(u)))
    jobs = [["-p", str(build), str(unit)] for unit in largest_first]

    # What this build leaves out. The CUDA folders need the toolkit's headers.
    needs_cuda = ("host/cuda/", "simulated_cuda/")
    for folder in ("bench", "examples", "host", "tests"):
        for source in sorted(set((ROOT / folder).rglob("*.cpp")) - covered):
            if source.name == "no_cuda.cpp" or not any(part in str(source) for part in needs_cuda):
                jobs.append([str(source), "--", *FLAGS])
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return 0 if all(list(pool.map(tidy, jobs))) else 1


if __name__ == "__main__":
    sys.exit(main())
