"""What the manual and the run files tell people to do, done."""

import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from conftest import ROOT, run


def blocks(page):
    return re.findall(r"```(\w+)\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)


def test_the_tutorial():
    """Runs each `sh` block; a `text` block shows lines that the one before prints."""
    printed = ""
    for language, text in blocks("docs/tutorial.md"):
        if language == "sh":
            Path("step.sh").write_text(text)
            printed = run("bash -e step.sh").stdout
        else:
            assert all(line in printed for line in text.splitlines()), printed
    assert len(list(Path().glob("*.png"))) >= 4
    run("bifscan plot diagram.h5 -o diagram.svg")
    assert "r" in [node.text for node in ElementTree.parse("diagram.svg").iterfind(".//{*}text")]


def test_the_tables_of_the_five_systems():
    """Each figure in bold in a row is printed by the row's command."""
    page = (ROOT / "docs/systems.md").read_text()
    rows = list(re.finditer(r"^\|.*\*\*.*`(bifscan .*)` \|$", page, re.MULTILINE))
    assert len(rows) >= 15
    for row in rows:
        command = row[1].replace("configs/", f"{ROOT}/configs/")
        printed = run(f"{command} --force" if ".csv" in command else command).stdout
        if ".csv" in command:
            printed = Path(command.split()[-1]).read_text()
        for figure in re.findall(r"\*\*(.*?)\*\*", row[0]):
            assert figure.replace("−", "-") in printed, row[0]


@pytest.mark.parametrize("folder", ["papers", "showcase"])
def test_every_run_file_at_a_reduced_size(folder):
    runs = ROOT / "configs" / folder
    run(f"bifscan run {runs} -o out --shrink 48 --size 240x180 --quiet")
    for file in runs.rglob("*.toml"):
        figure = Path("out") / file.relative_to(runs).with_suffix(".png")
        assert figure.exists() == ('"equilibria"' not in file.read_text()), file
    results = " ".join(str(path) for path in Path("out").rglob("*.h5"))
    run(f"bifscan verify --samples 6 {results}")


def test_links_lead_somewhere_and_images_stay_small():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for link in re.findall(r"\]\(([^)#]+)", page.read_text()):
            assert (page.parent / link).exists(), f"{page}: {link}"
    assert sum(image.stat().st_size for image in (ROOT / "docs/images").iterdir()) < 3e6
