"""The what-if panel in headless Chromium, against a server on the loopback address."""

import shutil
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import ezdxf
import pytest
from meeting_runs import MARKUP, STRESS
from served_runs import serving

import hingeopt


@pytest.fixture
def meeting(own_copy, browser):
    run, faults = own_copy("titanium"), []
    with (
        serving(run.folder) as server,
        browser.new_context(viewport={"width": 1366, "height": 768}) as context,
    ):
        context.on("weberror", lambda error: faults.append(str(error.error)))
        page = context.new_page()
        page.goto(server.url)
        page.wait_for_selector("main")
        yield run, page
    assert faults == []


def change(page, selector, text):
    (page.select_option if selector.startswith("select") else page.fill)(selector, text)
    page.wait_for_selector("#what-if[aria-busy=false]")


def after(page, name):
    return float(page.inner_text(f"#what-if-result [data-row={name}] td >> nth=1"))


def downloaded(page, selector, folder):
    with page.expect_download() as started:
        page.click(selector)
    started.value.save_as(path := folder / started.value.suggested_filename)
    return path


def test_change_pin_save_and_export(meeting, visit, tmp_path):
    run, page = meeting
    chosen = hingeopt.select(run).iloc[0]
    assert page.inner_text("#what-if-title").startswith(f"#{chosen['id']} ")

    change(page, "[name=angle_deg]", "12")
    assert after(page, STRESS) == pytest.approx(3 * chosen[STRESS], rel=1e-3)
    assert "breaks the limit" in page.inner_text("#verdict")
    assert "Not met" in page.inner_text("#what-if-result [data-row=fatigue_safety_factor]")

    def height(selector):
        box = page.locator(selector).bounding_box()
        return box["y"] + box["height"] / 2

    assert height("#scatter .trial.broken") < height("#scatter .target") - 20
    change(page, "[name=angle_deg]", "1")
    assert height("#scatter .trial:not(.broken)") > height("#scatter .target") + 20

    change(page, "[name=thickness_mm]", "-1")
    assert "must be greater than 0" in page.inner_text("#what-if-result")
    assert page.locator("#scatter .trial").count() == 0
    assert page.is_disabled("#save")

    change(page, "[name=thickness_mm]", "0.4")
    change(page, "select[name=material]", "7075-T6")
    design = run.design(chosen["id"]).replace(angle_deg=1, thickness_mm=0.4, material="7075-T6")
    assert after(page, STRESS) == pytest.approx(hingeopt.evaluate([design.to_row()])[STRESS][0], rel=1e-3)
    assert page.inner_text("#verdict") == "This design meets every limit."

    page.click("#pin-trial")
    page.click(".card .pin >> nth=0")
    assert "What-if 1" in page.inner_text("#comparison thead")
    assert "7075-T6" in page.inner_text("#comparison tbody")

    (outline,) = ezdxf.readfile(downloaded(page, "[data-name='export.dxf']", tmp_path)).modelspace()
    assert min(abs(y) for _, y in outline.get_points("xy")) == pytest.approx(0.2)
    assert hingeopt.evaluate(downloaded(page, "[data-name='export.toml']", tmp_path))["angle_deg"][0] == 1
    sheet = downloaded(page, "[data-name='export.pdf']", tmp_path)
    page.fill("#reason", "Aluminium is in stock.")
    record = downloaded(page, "#decide", tmp_path)
    for path, words in ((sheet, "7075-T6"), (record, "Aluminium is in stock.")):
        assert path.read_bytes().startswith(b"%PDF")
        if shutil.which("pdftotext"):
            assert words in subprocess.check_output(["pdftotext", path, "-"], text=True)

    page.click("#save")
    assert "name" in page.inner_text("#action-result .failed")
    page.fill("#save-name", MARKUP)
    page.click("#save")
    assert MARKUP in page.inner_text("#action-result .passed")
    saved = hingeopt.open_run(run.folder)
    assert saved.references["name"].iloc[-1] == MARKUP
    assert saved.design(saved.references["id"].iloc[-1]) == design
    assert MARKUP in page.text_content("#reference")
    page.reload()
    for each in (page, visit(run.folder / "report.html")):
        each.wait_for_selector("main")
        assert MARKUP in each.text_content("#reference")
        assert each.locator("img").count() == 0


def test_rounding_and_the_sensitivities_of_any_design(meeting):
    run, page = meeting
    change(page, "#round", "0.1")
    assert 10 * after(page, "length_mm") == pytest.approx(round(10 * after(page, "length_mm")))
    change(page, "[name=cycles]", "")
    change(page, "#round", "")
    change(page, "[name=angle_deg]", str(4 * 1.1 * hingeopt.select(run)["fatigue_safety_factor"][0]))
    assert "but its fatigue safety factor is below 1" in page.inner_text("#verdict")
    page.click("#reset")
    assert page.locator("#scatter .trial").count() == 0
    page.select_option("#axis-x", "length_mm")
    page.locator("#scatter .star.broken").click(force=True)
    assert page.inner_text("#what-if-title") == "Sharp (breaks a constraint)"
    page.click("[data-name=solve-sensitivity]")
    assert page.text_content(f"[data-metric={STRESS}] [data-input=angle_deg] .value") == "+1.00"


def test_another_origin_cannot_save_and_another_host_name_gets_no_page(meeting, monkeypatch):
    run, page = meeting
    url = page.url.partition("#")[0]
    # The browser hides the answer from the other site, so it is read where it is sent.
    answers = []
    monkeypatch.setattr(
        BaseHTTPRequestHandler, "log_request", lambda handler, status: answers.append((handler.path, status))
    )

    class OtherSite(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.end_headers()

    with ThreadingHTTPServer(("127.0.0.1", 0), OtherSite) as other:
        threading.Thread(target=other.serve_forever, args=(0.02,), daemon=True).start()
        page.goto(f"http://127.0.0.1:{other.server_port}/")
        page.evaluate(
            """url => fetch(url + "save", {method: "POST", mode: "no-cors", body: '{"id": 3, "name": "x"}'})
                .catch(() => null)""",
            url,
        )
        other.shutdown()
    assert [status for path, status in answers if path == "/save"] == [403]
    # Chromium sends every name under .localhost to the loopback address itself.
    assert page.goto(url.replace("127.0.0.1", "other.localhost")).status == 403
    assert len(hingeopt.open_run(run.folder).references) == len(run.references)
