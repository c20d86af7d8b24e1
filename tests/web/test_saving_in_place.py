"""Save, in a browser that can write a file again."""

import json

import pytest
from playwright.sync_api import expect
from web.browsing import press

# Stands in for the person at the system's dialog, who picks among real files of the page's own.
DIALOG = """
window.asked = 0;
window.file = async (name, create) =>
  (await navigator.storage.getDirectory()).getFileHandle(name, { create });
window.showSaveFilePicker = async ({ suggestedName }) => {
  asked++;
  if (!window.refusal) return file(window.choice ?? suggestedName, true);
  const { now } = performance;
  performance.now = () => now.call(performance) + 5000;
  throw new DOMException("", refusal);
};
"""


@pytest.fixture
def page(browser, result, tmp_path):
    """At an address, since a page from a file has no files of its own. Nothing is requested."""
    path = result.save(tmp_path / "x.html")
    context = browser.new_context(locale="en")
    context.route("**/*", lambda route: route.fulfill(path=path))
    page = context.new_page()
    page.add_init_script(DIALOG)
    page.downloads = []
    page.on("download", lambda it: page.downloads.append(it.suggested_filename))
    page.goto("https://jondo.invalid/")
    expect(page.locator("#time")).to_contain_text(" / ")
    yield page
    context.close()


def delete_and_save(page, key="Control+s"):
    press(page, "Enter", "Delete")
    expect(page.locator("#save")).to_have_class("primary")
    press(page, key)
    expect(page.locator("#save")).not_to_have_class("primary")


def notes_in(page, name):
    text = page.evaluate("async (name) => (await (await file(name)).getFile()).text()", name)
    return len(json.loads(text)["notes"])


def test_it_asks_once_and_then_writes_the_same_file(page):
    for count in (3, 2):
        delete_and_save(page)
        assert notes_in(page, "solea.json") == count
    expect(page.get_by_role("status")).to_have_text("Saved solea.json.")
    assert (page.evaluate("asked"), page.downloads) == (1, [])
    page.evaluate("choice = 'other.json'")
    delete_and_save(page, "Control+Shift+s")
    assert (notes_in(page, "solea.json"), notes_in(page, "other.json")) == (2, 1)


def test_it_asks_again_before_it_writes_over_what_someone_else_wrote(page):
    delete_and_save(page)
    page.evaluate("""async () => {
      await new Promise((done) => setTimeout(done, 50));
      const stream = await (await file("solea.json")).createWritable();
      await stream.write('{"notes": []}');
      await stream.close();
      window.choice = "mine.json";
    }""")
    delete_and_save(page)
    assert (notes_in(page, "solea.json"), notes_in(page, "mine.json")) == (0, 2)


def test_a_save_that_is_called_off_is_none_and_one_that_fails_is_a_download(page):
    page.evaluate("refusal = 'AbortError'")
    press(page, "Enter", "Delete", "Control+s")
    page.wait_for_function("asked == 1")
    expect(page.locator("#save")).to_have_class("primary")
    page.evaluate("refusal = 'NotAllowedError'")
    with page.expect_download():
        press(page, "Control+s")
    expect(page.locator("#save")).not_to_have_class("primary")
    assert page.downloads == ["solea.json"]
