"""Runs clang-tidy on every C++ file of the project: tidy.py BUILD_FOLDER

Nearly all of clang-tidy's time goes into the libraries' headers, so each target is checked as one
unit. Two files of a target therefore cannot give one name to different things, even privately.
"""

import json
import os
import re
import shlex
import subprocess
import sys
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
CLANG_TIDY = Path(sys.executable).with_name("clang-tidy")
# The build's flags are GCC's, and its library calls functions that it has deprecated itself.
GCC_FLAGS = ["-Wno-unknown-warning-option", "-Wno-deprecated-declarations"]
PLAIN_FLAGS = ["-std=c++20", f"-I{ROOT}", f"-I{ROOT}/include"]

Job = tuple[Path, list[str]]


def tidy(job: Job) -> bool:
    unit, flags = job
    headers = f"--header-filter=^{re.escape(str(ROOT))}/(bench|host|include|kernels|tests)/"
    words = [str(CLANG_TIDY), "--quiet", f"--config-file={ROOT}/.clang-tidy", headers, str(unit)]
    done = subprocess.run([*words, "--", *flags, *GCC_FLAGS], capture_output=True, text=True)
    if done.returncode != 0:
        print(done.stdout, done.stderr, flush=True)
    return done.returncode == 0


def sources_of(unit: Path) -> list[Path]:
    """The project's files in a unit, which is one of them or a list of includes."""
    return [Path(path) for path in re.findall(r'#include "(/.*)"', unit.read_text())] or [unit]


def jobs_for_targets(build: Path) -> list[Job]:
    sources: dict[str, list[Path]] = defaultdict(list)
    flags: dict[str, list[str]] = {}
    for entry in json.loads((build / "compile_commands.json").read_text()):
        unit = Path(entry["file"])
        if unit.suffix == ".cu" or unit.name == "embedded_files.cpp":
            continue
        words = shlex.split(entry["command"])
        output = words.index("-o")
        target = re.findall(r"CMakeFiles/(\w+)\.dir", words[output + 1])[0]
        sources[target] += sources_of(unit)
        flags[target] = words[1:output]

    jobs = []
    for target, files in sources.items():
        unit = build / f"tidy_{target}.cpp"
        unit.write_text("".join(f'#include "{file}"\n' for file in sorted(files)))
        jobs.append((unit, flags[target]))
    return jobs


def main() -> int:
    jobs = jobs_for_targets(Path(sys.argv[1]).resolve())
    covered = {source for unit, _ in jobs for source in sources_of(unit)}

    # What this build leaves out. The CUDA folders need the toolkit's headers.
    needs_cuda = ("host/cuda/", "simulated_cuda/")
    for folder in ("bench", "examples", "host", "tests"):
        for source in sorted(set((ROOT / folder).rglob("*.cpp")) - covered):
            if source.name == "no_cuda.cpp" or not any(part in str(source) for part in needs_cuda):
                jobs.append((source, PLAIN_FLAGS))

    jobs.sort(key=lambda job: -sum(source.stat().st_size for source in sources_of(job[0])))
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return 0 if all(list(pool.map(tidy, jobs))) else 1


if __name__ == "__main__":
    sys.exit(main())
