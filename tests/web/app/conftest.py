import pytest
import soundfile
from playwright.sync_api import expect
from web.app.driving import PAGE
from web.app.school import master_files
from web.browsing import NO_SAVE_DIALOG

from jondo._synth import cante


@pytest.fixture(scope="session")
def song():
    return cante(seed=3, seconds=12)


@pytest.fixture
def solea(song, tmp_path):
    """In the folder where downloads go."""
    path = tmp_path / "downloads" / "solea.wav"
    path.parent.mkdir()
    soundfile.write(path, song.samples, song.sample_rate, "PCM_16")
    return path


@pytest.fixture(scope="session")
def master(tmp_path_factory):
    """A recording of two lines, and its words."""
    return master_files(tmp_path_factory.mktemp("master"))


@pytest.fixture(scope="module")
def microphone(tmp_path_factory):
    """The file that `chromium_with_microphone` plays."""
    return tmp_path_factory.mktemp("microphone") / "voice.wav"


@pytest.fixture
def attend(browser):
    """Opens the app offline, and fails the test on any error, request or unforeseen dialog."""
    if not PAGE.exists():
        pytest.skip("needs dist/jondo.html, which scripts/build-web writes with Emscripten")
    faults, contexts = [], []
    own = (PAGE.as_uri(), "data:", "blob:")

    def answer(dialog):
        if dialog.type == "beforeunload" or (visit.answers and visit.answers.pop(0)):
            dialog.accept()
        else:
            dialog.dismiss()
        (faults if dialog.type == "alert" else visit.dialogs).append(dialog.type)

    def visit(script="", **settings):
        usual = {"viewport": {"width": 1200, "height": 700}, "locale": "en"}
        contexts.append(browser.new_context(offline=True, **usual | settings))
        page = contexts[-1].new_page()
        page.add_init_script(NO_SAVE_DIALOG + script)
        page.on("pageerror", faults.append)
        page.on("dialog", answer)
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        contexts[-1].on("request", lambda it: it.url.startswith(own) or faults.append(it.url))
        page.goto(PAGE.as_uri())
        expect(page.locator("#choose")).to_be_visible()
        return page

    visit.answers, visit.dialogs = [], []
    yield visit
    for context in contexts:
        context.close()
    assert not faults


@pytest.fixture
def visit(attend):
    """The same, for someone who has chosen Correct before."""

    def visit(script="", **settings):
        page = attend(script, **settings)
        page.evaluate("localStorage.setItem('jondo-screen', 'editor')")
        return page

    visit.answers, visit.dialogs = attend.answers, attend.dialogs
    return visit
