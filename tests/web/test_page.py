"""The page of `bifscan explore`, in headless Chromium."""

import base64
import io
import json
import re
import shutil
import sys
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

import h5py
import numpy as np
import pytest
from conftest import BUILD, ROOT, bits, run
from PIL import Image

if not shutil.which("chromedriver"):
    pytest.skip("needs `scripts/packages browser`", allow_module_level=True)
sys.path.append(str(ROOT / "bench"))
from page import ActionChains, Page, serving  # noqa: E402
from selenium.webdriver import Keys  # noqa: E402
from selenium.webdriver.common.actions.wheel_input import ScrollOrigin  # noqa: E402
from selenium.webdriver.support.select import Select  # noqa: E402


@pytest.fixture(scope="module")
def browser():
    page = Page(1100, 600)
    words = "explore henon --vary a=0:1.4 --vary b=0:0.3 --iterations 1000"
    with page.driver, serving(BUILD / "bin/bifscan", *words.split()) as page.address:
        yield page


@pytest.fixture
def page(browser):
    browser.driver.get("about:blank")
    browser.open(browser.address)
    yield browser
    faults = [entry["message"] for entry in browser.driver.get_log("browser")]
    assert [fault for fault in faults if "status of 400" not in fault] == []


def view_of(page):
    return {k: v[0] for k, v in parse_qs(urlsplit(page.driver.current_url).fragment).items()}


def ends_of(page, axis="x"):
    return [float(end) for end in view_of(page)[axis].split(":")[1:3]]


def after(page, action):
    """Runs the action, and waits until the URL has changed and the picture is complete."""
    body = page.driver.find_element("tag name", "body")
    has_ended = lambda: body.get_attribute("data-gesture") == "ended"  # noqa: E731
    page.until(has_ended)
    before = page.driver.current_url
    action()
    page.until(lambda: page.driver.current_url != before and has_ended())
    page.wait()


def picture_of(page):
    return page.driver.execute_script("return document.getElementById('picture').toDataURL()")


def paste_model(page, text):
    """Pastes the text at once. On a busy machine, half-typed text could be taken for the model."""
    page["model"].send_keys(Keys.CONTROL, "a")
    page.driver.execute_cdp_cmd("Input.insertText", {"text": text})


def visit(page, fields):
    page.driver.get("about:blank")
    page.open(f"{page.address}#{fields}")
    page.wait(state="whole", key="data-curves")


def legend_of(page):
    """The colour of each legend entry, as red, green and blue."""
    entries = page.driver.execute_script(
        "return [...document.querySelectorAll('#legend li')]"
        ".map((entry) => [entry.textContent, entry.firstChild.style.color])"
    )
    return {name: tuple(map(int, re.findall(r"\d+", colour))) for name, colour in entries}


def pixels_of(page, canvas):
    address = page.driver.execute_script("return arguments[0].toDataURL()", page[canvas])
    return np.array(Image.open(io.BytesIO(base64.b64decode(address.split(",")[1]))))


def colours_in(pixels):
    return set(map(tuple, pixels[..., :3].reshape(-1, 3).tolist()))


def export(page, kind):
    saving = {"behavior": "allow", "downloadPath": str(Path("saved").absolute())}
    page.driver.execute_cdp_cmd("Browser.setDownloadBehavior", saving)
    page.driver.find_element("css selector", f"[data-format={kind}]").click()
    page.until(lambda: not page["export-message"].text.startswith("Computing"))
    assert page["export-message"].text == f"Saved henon-view.{kind}"
    path = Path(f"saved/henon-view.{kind}")
    page.until(path.exists)
    return path


def test_zooming_dragging_and_going_back(page):
    first = picture_of(page)
    wheel = ActionChains(page.driver).scroll_from_origin(ScrollOrigin(page["plane"], 0, 0), 0, -240)
    after(page, wheel.perform)
    assert ends_of(page) == pytest.approx([0.35, 1.05], abs=0.01)
    after(page, page.pointing_at(0, 0).click_and_hold().move_by_offset(-100, 0).release().perform)
    moved = ends_of(page)
    assert moved[0] == pytest.approx(0.35 + 0.7 * 100 / page["plane"].size["width"], abs=0.01)
    page.driver.refresh()
    page.wait()
    assert ends_of(page) == moved and picture_of(page) != first
    page.driver.back()
    page.driver.back()
    page.until(lambda: picture_of(page) == first)


def test_a_hasty_reload_or_return_loses_no_view(page):
    zoom_in = "document.getElementById('zoom-in').click();"
    after(page, lambda: page.driver.execute_script(zoom_in))
    once = page.driver.current_url
    twice = page.driver.execute_script(
        f"{zoom_in} const reloaded = location.href; history.back(); return reloaded"
    )
    assert twice != once
    page.until(lambda: page["x-low"].get_attribute("value") == "0.35")
    assert page.driver.current_url == once
    page.driver.forward()
    page.until(lambda: page["x-low"].get_attribute("value") == "0.525")
    assert page.driver.current_url == twice


def test_a_cell_is_what_scan_gives_and_has_its_details(page):
    page.pointing_at(20, 30).click().perform()
    page.wait("cell", "whole")
    place = page["cell-place"].text.replace(" ", "").replace("\n", ",")
    (cell,) = json.loads(run(f"bifscan scan henon --set {place} --iterations 1000 --json").stdout)
    words = f"period {cell['period']}, λ = {cell['lyapunov']:.6g}".replace("-", "−")
    assert page["cell-verdict"].text == words and page["readout"].text.endswith(words)
    assert page["points"].text.count("saddle") == 2


def test_the_keyboard_reaches_the_limit_of_doubles(page):
    after(page, lambda: page["plane"].send_keys(Keys.RIGHT, "+" * 60))
    low, high = ends_of(page)
    assert 0 < high - low < 1e-11 and "limit of double precision" in page["notice"].text
    page["plane"].send_keys(Keys.SHIFT, Keys.UP)
    page["plane"].send_keys(Keys.ENTER)
    page.wait("cell", "whole")
    after(page, lambda: page["plane"].send_keys(Keys.HOME))
    assert ends_of(page) == [0, 1.4]


def test_each_kind_of_picture(page):
    choose = lambda name, value: after(page, lambda: Select(page[name]).select_by_value(value))  # noqa: E731
    choose("show", "period")
    assert "period 4" in page["legend"].text
    choose("curves", "1,2")
    page.until(lambda: "flip" in page["legend"].text)
    choose("show", "stability")
    assert "saddle" in page["legend"].text
    choose("y-name", "y(n)")
    assert view_of(page)["show"] == "diagram"
    # y runs from 3/7 down to -0.385.
    assert ends_of(page, "y") == pytest.approx([-0.42, 0.47], abs=0.03)
    choose("x-name", "x")
    choose("y-name", "y")
    choose("show", "basin")
    assert "1: chaotic" in page["legend"].text


def test_a_bad_model_keeps_the_picture_and_stays_text(page):
    before = picture_of(page)
    paste_model(page, "param a = 1\ninit x = 0\nx' = a*q # <img src=x>")
    page.until(lambda: "Line 3, column 8: unknown name 'q'" in page["model-message"].text)
    assert picture_of(page) == before and "model" not in view_of(page)
    assert "<img src=x>" in page["model-message"].text
    assert not page.driver.find_elements("tag name", "img")


def test_pasted_equations_are_shown_as_they_were_understood(page):
    assert not page["understood"].is_displayed()
    paste_model(page, "param a = 1, b = 2\ninit x = b/4\nx_{n+1} = \\frac{a x_n}{b}")
    page.until(lambda: page["understood-equations"].text == "x(n + 1) = (a*x(n))/b")
    page.until(lambda: page["value-x"].get_attribute("placeholder") == "formula")
    paste_model(page, "param a = 1, b = 2\ninit x = 0\nx' = a*x/b")
    page.until(lambda: not page["understood"].is_displayed())


def test_an_edit_is_exported_as_a_command_a_run_file_and_data(page):
    text = "# <b>it's END</b>\nparam a = 1, b = 0.1\ninit x = 0.1, y = 0\n"
    text += "x' = 1 - a*x^2 + y\ny' = -b*x"
    after(page, lambda: paste_model(page, text))
    assert page["title"].text == "<b>it's END</b>"
    after(page, lambda: page["value-x"].send_keys(Keys.BACKSPACE, "2", Keys.ENTER))
    page["open-export"].click()
    for name, cells in (("export-width", "30"), ("export-height", "20")):
        page[name].send_keys(Keys.CONTROL, "a")
        page[name].send_keys(cells)
    page.until(lambda: re.search(r":30 .*:20\b", page["command"].text))
    first, *document, last = page["command"].get_attribute("textContent").splitlines()
    assert first.endswith(f" <<'{last}'") and last not in document
    Path("again.toml").write_text(page["run-file"].get_attribute("textContent"))
    run(first.removesuffix(f" <<'{last}'"), input="\n".join(document) + "\n")
    run("bifscan run again.toml --force")
    with h5py.File("henon-view.h5") as file:
        assert file["status"].shape == (20, 30) and file.attrs["model"].strip() == text
        assert '"x=0.2"' in file.attrs["config"]

    assert bits("henon-view.h5") == bits("again.h5") == bits(export(page, "h5"))
    assert export(page, "png").read_bytes().startswith(b"\x89PNG")


def test_a_slow_plane_leaves_the_page_alive(page):
    page["steps-iterations"].send_keys(Keys.CONTROL, "a")
    page["steps-iterations"].send_keys("1e7", Keys.ENTER)
    page.until(lambda: view_of(page)["iterations"] != "1000")
    assert page["plane"].get_attribute("data-state") != "sharp"
    page.driver.back()
    page.wait()


def test_small_and_large_values_fit_their_fields(page):
    page.open(f"{page.address}#x=a:0:0.000005&y=b:0:20000000")
    page.until(lambda: page["x-high"].get_attribute("value") == "5e-6")
    assert page["y-high"].get_attribute("value") == "2e7"


def test_periods_keep_their_colours_and_data_is_exported_under_curves(page):
    visit(page, "show=period&x=a:0:1.4&y=b:0:0.3")
    whole = legend_of(page)
    assert set(whole.values()) == colours_in(pixels_of(page, "picture"))
    visit(page, "show=period&x=a:0.85:1&y=b:0.29:0.3&curves=1,2")
    near = legend_of(page)
    assert "period 1" not in near and "flip" in near
    assert [near[f"period {p}"] for p in (2, 4)] == [whole[f"period {p}"] for p in (2, 4)]
    page["open-export"].click()
    exported = colours_in(np.array(Image.open(export(page, "png")).convert("RGB")))
    assert {near["period 2"], near["period 4"]} <= exported and whole["period 1"] not in exported
    with h5py.File(export(page, "h5")) as file:
        assert {2, 4} <= set(np.unique(file["period"]))


def test_the_legend_and_the_colour_scale_leave_out_what_is_beyond_the_view(page):
    # The fixed point flips at a = 3(1 - b)^2/4, just beyond the upper right corner.
    visit(page, "show=period&x=a:0:0.36&y=b:0.2:0.3")
    assert list(legend_of(page)) == ["period 1"]
    # Chaos begins near a = 1.06. With no chaos in view, the positive side of the colour scale is
    # short.
    visit(page, "show=lyapunov&x=a:0:1.05&y=b:0.299:0.3")
    page["open-export"].click()
    low, high = page.until(lambda: re.search(r"--clim=(\S+):(\S+)", page["command"].text)).groups()
    assert float(high) < -float(low) / 10


def test_a_saddle_that_runs_off_to_infinity_is_dashed(page):
    visit(page, "show=diagram&x=a:0:1.4&y=x:-3:-1.4&curves=1")
    red, _, blue, opacity = np.moveaxis(pixels_of(page, "overlay").astype(int), -1, 0)
    is_drawn = ((opacity > 200) & (blue - red > 100)).any(axis=0)
    assert np.count_nonzero(np.diff(is_drawn)) > 20
    assert "unstable" in legend_of(page)
    visit(page, "show=diagram&x=a:0:1.4&y=x:2:3&curves=1")
    assert legend_of(page) == {}


def test_the_few_visits_of_a_close_view_are_dark(page):
    visit(page, "show=diagram&x=a:1.399:1.4&y=x:0.1:0.11&iterations=10000")
    red = pixels_of(page, "picture")[..., 0]
    assert 0.01 < np.mean(red < 255) < 0.2 and red[red < 255].max() < 100
