import re

import pytest
import soundfile
from formats.examples import RATE, make_result, make_samples
from playwright.sync_api import expect
from web.browsing import LISTEN, NO_SAVE_DIALOG


@pytest.fixture
def result(tmp_path):
    """Four known notes: see formats/examples.py."""
    soundfile.write(tmp_path / "solea.wav", make_samples(), RATE)
    return make_result(source=tmp_path / "solea.wav")


@pytest.fixture
def show(browser, tmp_path):
    """Opens a result's page offline, and fails the test on any error, dialog or request.

    A warning on leaving is accepted, and counted in `show.warnings`.
    """
    path, faults, contexts = tmp_path / "x.html", [], []
    own = (path.as_uri(), "data:", "blob:")

    def answer(dialog):
        (show.warnings if dialog.type == "beforeunload" else faults).append(dialog)
        dialog.accept()

    def show(result=None, edit=str, **settings):
        """Each call opens another tab of one browser. With no result, it is the same file."""
        if not contexts:
            usual = {"viewport": {"width": 1200, "height": 700}, "locale": "en"}
            contexts.append(browser.new_context(offline=True, **usual | settings))
            contexts[0].add_init_script(LISTEN + NO_SAVE_DIALOG)
        if result is not None:
            path.write_text(edit(result.save(path).read_text("utf-8")), "utf-8")
        page = contexts[0].new_page()
        page.on("pageerror", faults.append)
        page.on("dialog", answer)
        page.on("console", lambda message: message.type == "error" and faults.append(message))
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request))
        page.goto(path.as_uri())
        expect(page.locator("#time")).to_contain_text(" / ")
        return page

    show.warnings = []
    yield show
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture
def visit(browser):
    """Opens a page offline, and fails the test on any error, dialog or request."""
    faults, contexts = [], []

    def visit(path, ready="output.a", **settings):
        contexts.append(browser.new_context(offline=True, **{"locale": "en"} | settings))
        contexts[-1].add_init_script(LISTEN)
        page, own = contexts[-1].new_page(), (path.as_uri(), "data:", "blob:")
        page.on("pageerror", faults.append)
        page.on("dialog", faults.append)
        page.on("request", lambda request: request.url.startswith(own) or faults.append(request))
        page.goto(path.as_uri())
        expect(page.locator(ready)).to_contain_text(re.compile(r"\d"))
        return page

    yield visit
    for context in contexts:
        context.close()
    assert not faults
