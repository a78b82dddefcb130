"""Measures bifscan against a plain loop and other tools, and rewrites docs/performance.md.

Run it through bench/run. Each ratio is between programs timed in turn on the same cores.
"""

import argparse
import json
import os
import re
import subprocess
import tempfile
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import h5py
import numpy as np
from latency import Latency
from timing import ROOT, Bench, cold, in_turns, output_of, table, timed


@dataclass(frozen=True)
class Work:
    title: str
    model: str
    across: tuple[str, float, float]
    up: tuple[str, float, float]
    side: int

    @property
    def is_diagram(self) -> bool:
        return self.up[1] == self.up[2]

    def cells(self, side: int) -> int:
        return side if self.is_diagram else side * side

    def bifscan(self, side: int) -> list[str]:
        axes = [self.across] if self.is_diagram else [self.across, self.up]
        varied = [word for n, lo, hi in axes for word in ("--vary", f"{n}={lo}:{hi}:{side}")]
        command = (
            ["diagram", self.model, "--keep", "0"] if self.is_diagram else ["scan", self.model]
        )
        return command + varied

    def plain(self, side: int) -> list[str]:
        """The arguments of the baselines and the peers."""
        sizes = (*self.across[1:], side, *self.up[1:], 1 if self.is_diagram else side)
        return [self.model, *map(str, sizes), "1000", "10000", "plain.bin"]


WORKS = [
    Work("`henon`, a 1.1..1.4, b 0.25..0.3", "henon", ("a", 1.1, 1.4), ("b", 0.25, 0.3), 768),
    Work(
        "`euler-lv`, h 1.5..1.9, beta 2.28..2.3",
        *("euler-lv", ("h", 1.5, 1.9), ("beta", 2.28, 2.3), 768),
    ),
    Work(
        "`conformable`, b 3.65..4, r 0.8..1.2",
        *("conformable", ("b", 3.65, 4), ("r", 0.8, 1.2), 384),
    ),
    Work("`henon`, a 0..1.4, b 0.01..0.3", "henon", ("a", 0, 1.4), ("b", 0.01, 0.3), 768),
    Work(
        "`overcrowding` diagram, h 1..4",
        *("overcrowding", ("h", 1, 4), ("alpha", 0.5, 0.5), 16384),
    ),
]


DRAWN_TITLE = "`overcrowding` diagram at its defaults, with `--plot`"
DRAWN_DIAGRAM = ["diagram", "overcrowding", "--vary", "h=1:4:4000", "--plot", "out.png"]
PEERS = {"pynamicalsys": "pynamicalsys", "numba": "Numba", "jax": "JAX"}

CHAOS = "henon --vary a=1.1:1.4:{0} --vary b=0.25:0.3:{0}"
CHAOS_3D = "henon3d --vary a=1.6:1.76:{0} --vary b=0.05:0.1:{0}"
STARTS = "henon --vary x=-2:2:1024 --vary y=-1:1:1024"
MEASURES = [
    ("`spectrum`, `henon`", CHAOS, "lyapunov,period,spectrum"),
    ("`spectrum`, `henon3d`", CHAOS_3D, "lyapunov,period,spectrum"),
    ("`lyapunov,range`, `henon`", CHAOS, "lyapunov,range"),
]


class Comparison(Bench):
    def small_side(self, work: Work) -> int:
        """The plain loops take the same time for each cell, so a coarser grid gives their rate."""
        return work.side if self.backend == "cuda" else 8192 if work.is_diagram else 96

    def check_agreement(self, work: Work, side: int, who: str) -> None:
        self.bifscan(*work.bifscan(side))
        with h5py.File("out.h5") as file:
            ours = file["lyapunov"][()].ravel()
        theirs = np.fromfile("plain.bin")
        # Chaotic orbits part ways at the first rounding, so only their averages can agree.
        share = np.isclose(ours, theirs, rtol=0, atol=0.02, equal_nan=True).mean()
        if share < 0.97:
            raise SystemExit(f"{who} agrees on only {share:.1%} of {work.title}")

    def plain_loop(self, work: Work) -> float:
        return timed(lambda: output_of(self.baseline, *work.plain(self.small_side(work))))

    def against_baseline(self) -> str:
        rows = []
        for work in WORKS:
            words, side = work.bifscan(work.side), self.small_side(work)
            ours, exhaustive, plain = in_turns(
                partial(self.bifscan, *words),
                partial(self.bifscan, *words, "--exhaustive"),
                partial(self.plain_loop, work),
            )
            self.check_agreement(work, side, "the baseline")
            cells, plain_rate = work.cells(work.side), work.cells(side) / plain
            ratios = (f"{cells / seconds / plain_rate:,.1f}" for seconds in (ours, exhaustive))
            rows.append(f"| {work.title} | {cells / ours:,.0f} | {' | '.join(ratios)} |")
        drawn = self.best(" ".join(DRAWN_DIAGRAM))
        rows.append(f"| {DRAWN_TITLE} | {4000 / drawn:,.0f} | | |")
        header = "| Task | Cells per second | Speed-up | Speed-up with `--exhaustive` |"
        return table(header, rows)

    def against_earlier(self, earlier: Path, compilations: dict[str, str]) -> str:
        """Compares with the program of another commit. This table is not for the manual."""
        programs = (self.programs / "bifscan", earlier)
        tasks = {work.title: work.bifscan(work.side) for work in WORKS}
        times = {
            title: in_turns(*(partial(self.time, program, *words) for program in programs))
            for title, words in (tasks | {DRAWN_TITLE: DRAWN_DIAGRAM}).items()
        }
        for title, command in compilations.items():
            times[title] = in_turns(*(partial(cold, program, command) for program in programs))
        rows = [
            f"| {title} | {now:.2f} s | {before:.2f} s | {before / now:.2f} |"
            for title, (now, before) in times.items()
        ]
        return table("| Task | This tree | The other commit | Speed-up |", rows)

    def measures(self) -> str:
        pairs = [
            (title, f"scan {plane.format(512)}", f"scan {plane.format(512)} --measure {measure}")
            for title, plane, measure in MEASURES
        ]
        rows = []
        for title, *commands in [
            *pairs,
            ("`basins`, `henon`", f"scan {STARTS}", f"basins {STARTS}"),
        ]:
            plain, more = in_turns(
                *(partial(self.bifscan, *command.split()) for command in commands)
            )
            rows.append(f"| {title} | {more / plain:.2f} |")
        return table("| Measure and model | Time, relative to a default scan |", rows)

    def gpu_slots(self) -> str:
        """Counted by running the PTX behind the stand-in driver."""
        environment = os.environ | {
            "LD_LIBRARY_PATH": str(self.stand_in),
            "BIFSCAN_NVRTC": str(self.stand_in / "nvrtc"),
            "STAND_IN_REPORT": "1",
            "STAND_IN_MEMORY": str(10**9),
            "STAND_IN_MULTIPROCESSORS": "16",
        }

        def count(*words: str) -> str:
            usual = ["--backend", "cuda", "-o", "out.h5", "--force", "--quiet"]
            command = [str(self.programs / "bifscan"), *words, *usual]
            done = subprocess.run(
                command, env=environment, stderr=subprocess.PIPE, text=True, check=True
            )
            slots, useful = re.findall(
                r"^(?:slots in all|in steps of the map): ([\d.]+)", done.stderr, re.M
            )
            return f"{float(slots) / 1024:,.0f} | {float(useful):.0f}%"

        rows = []
        for work in WORKS:
            words = work.bifscan(1024 if work.is_diagram else 32)
            rows.append(f"| {work.title} | {count(*words)} | {count(*words, '--exhaustive')} |")
        for title, plane, measure in MEASURES:
            counted = count("scan", *plane.format(32).split(), "--measure", measure)
            rows.append(f"| {title} | {counted} | | |")
        header = (
            "| Task | Slots per cell | Share in steps "
            "| Slots per cell with `--exhaustive` | Share in steps with `--exhaustive` |"
        )
        return table(header, rows)

    def rates_of(self, work: Work) -> list[float]:
        """The cells per second, without and with --exhaustive."""
        words, cells = work.bifscan(work.side), work.cells(work.side)
        return [cells / self.bifscan(*words, *more) for more in ((), ("--exhaustive",))]

    def against_peers(self, python: str) -> str:
        default_rows, exhaustive_rows = [], []
        for work in WORKS:
            default_row = exhaustive_row = f"| {work.title} |"
            for peer in PEERS:
                side = self.small_side(work)
                if peer == "pynamicalsys":
                    side = 64 if work.is_diagram else 8
                before = self.rates_of(work)
                seconds = float(output_of(python, ROOT / "bench/peers.py", peer, *work.plain(side)))
                ratios = np.maximum(before, self.rates_of(work)) * seconds / work.cells(side)
                self.check_agreement(work, side, peer)
                default_row += f" {ratios[0]:,.1f} |"
                exhaustive_row += f" {ratios[1]:,.1f} |"
            default_rows.append(default_row)
            exhaustive_rows.append(exhaustive_row)
        columns = " | ".join(f"Speed-up over {name}" for name in PEERS.values())
        return "\n\n".join(
            [
                table(f"| Task | {columns} |", default_rows),
                table(f"| Task, with `--exhaustive` | {columns} |", exhaustive_rows),
            ]
        )


def loops_table(report: dict[str, object]) -> str:
    loops = report["loops"]
    assert isinstance(loops, list)
    rows = [
        f"| `{loop['model']}` | {loop['steps_per_second']:.3g} | {loop['operations_per_step']} "
        f"| {loop['share_of_peak']:.0%} |"
        for loop in loops
        if loop["share_of_peak"] is not None
    ]
    peak = f"The peak rate is {report['peak_operations_per_second']:.3g} operations per second."
    header = "| Inner loop | Steps per second | Operations per step | Share of the peak rate |"
    return f"{peak}\n\n{table(header, rows)}"


def publish(name: str, text: str) -> None:
    print(f"\n{text}", flush=True)
    page = ROOT / "docs/performance.md"
    marks = rf"(<!-- {name} -->\n).*?(<!-- end -->)"
    # Python-Markdown sees a table only if blank lines set it off from the marks.
    filled = re.sub(marks, lambda m: f"{m[1]}\n{text}\n\n{m[2]}", page.read_text(), flags=re.S)
    page.write_text(filled)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=lambda text: Path(text).resolve())
    parser.add_argument("--backend", choices=["cpu", "cuda"], default="cpu")
    parser.add_argument("--peers", metavar="PYTHON", help="a Python with the peers installed")
    parser.add_argument("--large", action="store_true", help="also scan 268 million cells")
    parser.add_argument(
        "--against",
        metavar="PROGRAM",
        type=lambda text: Path(text).resolve(),
        help="only print a comparison with this build of bifscan, and leave the manual alone",
    )
    arguments = parser.parse_args()
    bench = Comparison(arguments.build, arguments.backend)
    latency = Latency(arguments.build, arguments.backend)
    is_cpu = arguments.backend == "cpu"
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        if arguments.against:
            print(bench.against_earlier(arguments.against, latency.large_models()))
            return
        if arguments.large:
            # This comes first, because a child's peak memory starts from that of this process.
            bench.best("scan henon --vary a=1")
            publish("scaling", latency.scaling())
        words = ("bench", "--json", "--backend", arguments.backend)
        report = json.loads(output_of(bench.programs / "bifscan", *words))
        ratios = bench.against_baseline()
        publish(arguments.backend, f"On {report['device']}:\n\n{ratios}\n\n{loops_table(report)}")
        if arguments.peers and is_cpu:
            publish("peers", bench.against_peers(arguments.peers))
        if is_cpu:
            publish("measures", bench.measures())
            publish("other", latency.other_figures())
        if (bench.programs / "baseline_cuda").exists():
            publish("counts", output_of(bench.programs / "gpu_report").strip())
        if bench.stand_in.exists():
            publish("slots", bench.gpu_slots())


if __name__ == "__main__":
    main()
