"""The lesson's reader and writer in a real browser, and what they say in each language."""

import subprocess

import pytest
from formats.lessons import FIXTURE, lesson_of
from web.twin import ESBUILD

import jondo

ENTRY = 'export * from "./formats/lesson.ts"; export * from "./formats/lesson-words.ts";'
AGAIN = """async ({ files: [file] }) => {
  try {
    const written = await lessons.writeLesson(await lessons.readLesson(file));
    return [...new Uint8Array(await written.arrayBuffer())];
  } catch (error) {
    return lessons.explainLesson(error, file.name)();
  }
}"""
REFUSED = [
    (b"<html>", "a.bin is not a jondo lesson.", "a.bin no es una lección"),
    (FIXTURE.read_bytes()[:9000], "a.bin is cut off.", "a.bin está cortado."),
    (lesson_of({"set": {"format_version": 2}}), "a newer jondo", "más nueva"),
    (lesson_of({"set": {"takes/1/key": 20}}), "at lesson.json: takes[1].key.", "dañado, en lesson"),
    (lesson_of({"set": {"takes": [0] * 1001}}), "limit is 1000 takes.", "de 1000 tomas."),
    (lesson_of({"set": {"a": " " * 20_000_000}}), "20 MB (lesson.json).", "20 MB (lesson.json)."),
]


@pytest.mark.skipif(not ESBUILD.exists(), reason="needs `npm ci` in web/")
@pytest.mark.parametrize("locale", ["en", "es"])
def test_a_lesson_is_saved_again_or_explained(browser, locale, tmp_path):
    command = [ESBUILD, "--bundle", "--global-name=lessons"]
    script = subprocess.check_output(command, input=ENTRY.encode(), cwd=ESBUILD.parents[2])
    (tmp_path / "page.html").write_text('<input type="file">')
    with browser.new_context(locale=locale, offline=True) as context:
        page = context.new_page()
        page.goto((tmp_path / "page.html").as_uri())
        page.add_script_tag(content=script.decode())

        def again(content):
            file = {"name": "a.bin", "mimeType": "", "buffer": content}
            page.set_input_files("input", file)
            return page.locator("input").evaluate(AGAIN)

        (tmp_path / "again.jondo").write_bytes(bytes(again(FIXTURE.read_bytes())))
        assert jondo.load_lesson(tmp_path / "again.jondo") == jondo.load_lesson(FIXTURE)
        for content, english, spanish in REFUSED:
            assert (english if locale == "en" else spanish) in again(content)
