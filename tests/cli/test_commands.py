"""The command line: its output, exit statuses, help and run files."""

import json
import math
import os
import pty
import re
import shlex
import subprocess
from pathlib import Path

import h5py
import pytest
from conftest import ROOT, bits, files, run

SCAN = "bifscan scan henon --vary a=1:1.4:40 --vary b=0.2:0.3:9"


def test_the_summary_goes_to_standard_error_with_advice():
    done = run("bifscan scan henon --vary a=1:3:50")
    assert done.stdout == ""
    assert re.search(r"(cpu|cuda) \(.*\): 50 cells in .* steps a second", done.stderr)
    assert "% escaped" in done.stderr and "advice: many orbits escaped" in done.stderr
    assert "\r" not in done.stderr and files() == ["henon-scan.h5"]
    assert run(f"{SCAN} -o a.h5 --quiet").stderr == ""


def test_a_terminal_gets_a_progress_bar_with_the_time_left():
    ours, theirs = pty.openpty()
    command = "bifscan scan henon --vary a=1.3:1.4:4000 --iterations 400000 --backend cpu"
    process = subprocess.Popen(shlex.split(command), stderr=theirs)
    shown = b""
    while b"wrote" not in shown:
        shown += os.read(ours, 4096)
    assert process.wait() == 0
    assert re.search(rb"\r\[#+\.*\] +\d+%  .* left", shown)


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("", "a command is missing"),
        ("diagarm henon", "did you mean 'diagram'?"),
        ("scan hennon --vary a=1", "did you mean 'henon'?"),
        ("scan absent.map --vary a=1", "cannot read absent.map"),
        ("scan bad.map --vary a=1", "bad.map:3:8: unknown name 'y'"),
        ("scan --vary a=1", "MODEL is required"),
        ("scan henon --vray a=1", "did you mean '--vary'?"),
        ("scan henon --vary a=1 b=2", "unexpected argument 'b=2'"),
        ("scan henon --vary a=1 --transient -5", "--transient: -5 is less than 0"),
        ("scan henon --vary a=1 --backend gpu", "--backend: unknown value 'gpu'"),
        ("scan henon --vary a=1 --backend cpu --device 0", "--device"),
        ("scan henon --vary a=1 -o no/such/out.h5", "there is no folder no/such"),
        ("scan henon --vary a=1 -o .", "it is a folder"),
        ("scan henon --vary a=1 -o out.png", "give --plot"),
        ("scan henon --vary a=1 -o out.h5 --plot out.gif", ".png, .pdf or .svg"),
        ("scan henon --vary a=1 -o bad.map", "give --force"),
        ("run bad.map", "bad.map:1:7"),
        ("verify bad.map", "not an HDF5 file"),
        ("emit henon --target fortran", "--target"),
        ("equilibria henon --period 0", "--period"),
    ],
)
def test_bad_input_exits_2_names_the_cause_and_leaves_no_file(command, words):
    Path("bad.map").write_text("param a = 1\ninit x = 0\nx' = a*y\n")
    assert words in run(f"bifscan {command}", status=2).stderr
    assert files() == ["bad.map"]


def test_every_command_has_an_example_in_its_help():
    commands = re.findall(r"^  ([a-z]+)  ", run("bifscan --help").stdout, re.MULTILINE)
    assert {"diagram", "scan", "run", "verify", "info", "models", "devices", "emit"} < set(commands)
    for command in commands:
        assert f"Example:\n  bifscan {command}" in run(f"bifscan {command} --help").stdout


def test_options_pasted_from_a_pdf():
    run(f"{SCAN} --init x=-0.1 -o a.h5")
    run("bifscan scan henon –vary 'a = 1:1.4:40' −−vary=b=.2:3E-1:9 --init x=−0.1; -o b.h5")
    assert bits("a.h5") == bits("b.h5")


def test_a_stored_config_runs_again_and_verify_exits_1_on_a_mismatch():
    Path("my.map").write_text(run("bifscan models henon").stdout)
    run("bifscan diagram my.map --vary a=1:1.4:30 -o a.h5")
    os.remove("my.map")
    Path("again.toml").write_text(run("bifscan info a.h5 --config").stdout)
    run("bifscan run again.toml")
    assert bits("again.h5") == bits("a.h5")
    assert re.search(r"x_density +uint32 +\(x_bin: 512, a: 30\)", run("bifscan info a.h5").stdout)
    assert "30 cells agree" in run("bifscan verify a.h5").stdout
    with h5py.File("a.h5", "r+") as file:
        file["x"][29, 0] += 1e-15
    assert "at a = 1.4: x is" in run("bifscan verify a.h5", status=1).stdout


def test_paths_in_a_run_file_are_relative_to_it():
    folder = Path("mes données/été 1")
    folder.mkdir(parents=True)
    (folder / "ma carte.map").write_text(run("bifscan models logistic").stdout, "utf-16")
    text = "command = 'scan'\nmodel = 'ma carte.map'\nvary = 'r=3:4:9'\noutput = 'résultat 1.h5'\n"
    (folder / "run.toml").write_bytes(b"# r\xe9sum\xe9\r\n" + text.encode())
    run(f"bifscan run '{folder}/run.toml'")
    run(f"bifscan verify '{folder}/résultat 1.h5'")


def test_run_checks_every_file_before_it_starts_one():
    Path("a.toml").write_text("command = 'scan'\nmodel = 'henon'\nvary = 'a=1'")
    Path("b.toml").write_text("command = 'scan'\nmodel = 'henon'\nvary = 'q=1'")
    assert "b.toml: --vary" in run("bifscan run . -o results", status=2).stderr
    assert files() == ["a.toml", "b.toml"]


def test_json_has_the_agreed_keys_and_numbers_that_read_back():
    points = json.loads(run("bifscan equilibria logistic --set r=3 --json").stdout)
    assert [point["state"] for point in points] == [[0], [pytest.approx(2 / 3, abs=2e-16)]]
    assert points[0]["multipliers"] == [[3, 0]] and points[0]["period"] == 1
    assert [point["type"] for point in points] == ["source", "non-hyperbolic"]
    (flip,) = json.loads(run("bifscan locate ricker --vary r=1.5:2.4 --json -o l.h5").stdout)
    assert flip == {
        "type": "flip",
        "parameter": "r",
        "value": pytest.approx(2, abs=1e-12),
        "period": 1,
        "state": [pytest.approx(1)],
        "multipliers": [[pytest.approx(-1), 0]],
        "coefficient": pytest.approx(2 / 3),
        "criticality": "supercritical",
        "flags": [],
    }


def test_a_search_that_finds_nothing_says_so_and_exits_0():
    assert "found no fixed points" in run("bifscan equilibria henon --set a=-1").stdout
    assert "found no bifurcations" in run("bifscan locate logistic --vary r=1.5:2").stdout
    assert json.loads(run("bifscan locate logistic --vary r=1.5:2 --json").stdout) == []


def test_the_emitted_kernel_compiles_on_its_own():
    Path("kernel.cpp").write_text(run("bifscan emit ikeda --target cpu").stdout)
    run("c++ -std=c++20 -fsyntax-only kernel.cpp")
    assert "__global__" in run("bifscan emit ikeda --target cuda").stdout


def test_bench_reports_speed_and_agreement():
    report = json.loads(run("bifscan bench --backend cpu --json").stdout)
    assert report["backends_agree"] is True and report["backend"] == "cpu"
    assert [loop["operations_per_step"] for loop in report["loops"]] == [7, 14, None]
    assert all(loop["steps_per_second"] > 0 for loop in report["loops"])


def test_bash_completion():
    script = run("bifscan completion").stdout

    def words(pattern):
        return re.search(pattern, script, re.MULTILINE)[1].split()

    commands = re.findall(r"^  ([a-z]+)  ", run("bifscan --help").stdout, re.MULTILINE)
    assert sorted(words(r"COMP_CWORD == 1\)\) && words='(.*)'")) == sorted(commands)
    assert "holling2" in words(r"local models='(.*)'")
    assert "--measure" in words(r"^ +scan\) options='(.*)' words=\$models ;;$")
    assert script.endswith("complete -o default -F _bifscan bifscan\n")


def test_a_link_to_an_open_descriptor_is_not_replaced():
    Path("out.csv").symlink_to("/proc/self/fd/0")
    Path("input").touch()
    with open("input") as regular:
        done = run("bifscan scan henon --vary a=1 -o out.csv --force", status=2, stdin=regular)
    assert "not a regular file" in done.stderr and Path("out.csv").is_symlink()


def test_the_manual_lists_every_option():
    manual = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
    for command in re.findall(r"^  ([a-z]+)  ", run("bifscan --help").stdout, re.MULTILINE):
        options = set(re.findall(r"--[a-z-]+", run(f"bifscan {command} --help").stdout))
        assert {option for option in options if option not in manual} == set()


def test_a_scan_with_no_axis_prints_its_one_cell():
    assert run("bifscan scan logistic --set r=3.2").stdout.split()[:4] == [
        "status",
        "periodic",
        "period",
        "2",
    ]
    (cell,) = json.loads(run("bifscan scan henon --measure spectrum --json").stdout)
    assert cell["status"] == "chaotic"
    assert sum(cell["spectrum"]) == pytest.approx(math.log(0.3))
    assert "give --vary" in run("bifscan scan henon --plot a.png", status=2).stderr
    assert files() == []


def test_a_doubtful_value_runs_and_warns_even_when_quiet():
    done = run("bifscan scan logistic --vary r=2.5–4 --iterations 10.000 -o a.csv --quiet")
    assert "r=2.5:4:N" in done.stderr
    assert "10000" in done.stderr
    assert Path("a.csv").read_text().splitlines()[1].startswith("-1.5,")


def test_a_run_prints_pasted_equations_once():
    Path("pasted.map").write_text("param r = 3\ninit x = 0.3\nx_{n+1} = r x_n (1 - x_n)")
    done = run("bifscan scan pasted.map --vary r=3:4:9 -o a.h5")
    assert done.stderr.count("x(n + 1) = r*x(n)*(1 - x(n))") == 1
    assert "read as" not in run("bifscan scan pasted.map --quiet").stderr
    assert json.loads(run("bifscan equilibria pasted.map --json").stdout)
    assert "read as" not in run("bifscan scan logistic").stderr


def test_a_file_with_a_start_that_is_a_formula_verifies():
    Path("half.map").write_text("param K = 9\ninit x = K/3\nx' = 3.9*x*(1 - x/K)")
    run("bifscan diagram half.map --vary K=1:50:33 --iterations 500 -o a.h5")
    run("bifscan verify a.h5")


def test_verify_says_that_an_older_file_is_only_sampled():
    printed = run(f"bifscan verify --samples 2 {ROOT}/tests/data/format-1/scan.h5").stdout
    assert "only a sample of its cells was checked" in printed


def test_run_overrides_every_option_on_the_steps_of_an_orbit():
    Path("a.toml").write_text('command = "scan"\nmodel = "henon"\nvary = "a=1:1.4:3"\n')
    run("bifscan run a.toml --max-period 8 --escape 50 --seed 4 --iterations 99")
    config = run("bifscan info a.h5 --config").stdout.splitlines()
    assert {"max-period = 8", "escape = 50", "seed = 4", "iterations = 99"} <= set(config)


def test_an_option_of_another_command_names_that_command():
    done = run("bifscan scan henon --bins 8", status=2)
    assert "scan has no option --bins; it belongs to diagram" in done.stderr
