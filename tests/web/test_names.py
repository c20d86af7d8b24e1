"""The key, the spelling of notes, and the two languages."""

from dataclasses import replace

import numpy as np
import pytest
from formats.examples import make_result
from playwright.sync_api import expect
from web.browsing import press, saved

from jondo._base.spelling import key_name, spelled, with_signs

# For each key: its name, and the names on the axis from the lowest up.
IN_EVERY_KEY = """async () => {
  const found = [];
  let names = [];
  keys.getContext("2d").fillText = (text, x, y) => names.push([y, text]);
  for (const { value: ofTonic } of tonic.options) {
    for (const { value: ofMode } of [...mode.options].reverse()) {
      names = [];
      [tonic.value, mode.value] = [ofTonic, ofMode];
      for (const menu of [tonic, mode]) menu.dispatchEvent(new Event("input"));
      await new Promise(requestAnimationFrame);
      const upwards = names.sort((a, b) => b[0] - a[0]).map(([, text]) => text);
      found.push([ofTonic ? Number(ofTonic) : null, ofMode || null, key.textContent, upwards]);
    }
  }
  return found;
}"""


def test_every_key_is_spelled_as_the_core_spells_it(show):
    rows = [(0, 1, 58, 0.0, -12.0), (1, 0.5, 71, 0.0, -12.0)]
    result = make_result(rows, samples=np.zeros(9))
    result.pitch.hz[:] = 0
    found = show(result).evaluate(IN_EVERY_KEY)
    assert len(found) == 13 * 4
    for tonic, mode, name, names in found:
        assert name == key_name(tonic, mode, signs=True)
        assert names == [with_signs(spelled(midi, tonic, mode)) for midi in range(57, 73)]


def test_the_key_and_the_degree_are_shown_and_the_user_can_override_them(show, result, tmp_path):
    page = show(replace(result, tonic=9, mode="phrygian"))
    press(page, "ArrowDown", "ArrowDown")
    expect(page.locator("#key")).to_have_text("A Phrygian")
    expect(page.locator("#note-name")).to_have_text("B♭3")
    expect(page.locator("#note")).to_contain_text("degree ♭II (1)")
    page.get_by_label("Tonic").select_option("6")
    page.get_by_label("Mode").select_option("minor")
    expect(page.locator("#key")).to_have_text("F♯ minor")
    expect(page.locator("#note-name")).to_have_text("A♯3")
    chosen = saved(page, tmp_path)
    assert (chosen.tonic, chosen.mode, [n.degree for n in chosen.notes]) == (
        6,
        "minor",
        [3, 4, 4, 10],
    )
    assert (chosen.options["tonic"], chosen.options["mode"]) == ("F#", "minor")
    press(page, "Control+z", "Control+z")
    expect(page.get_by_label("Tonic")).to_have_value("9")


@pytest.mark.parametrize(("locale", "summary"), [("es-MX", "4 notas"), ("de", "4 notes")])
def test_the_language_is_the_browsers(show, result, locale, summary):
    expect(show(result, locale=locale).locator("#summary")).to_contain_text(summary)


def test_the_switch_changes_every_word_and_is_remembered(show, result):
    def texts():
        press(page, "?")
        found = page.locator("button, label, dd, li, h3").all_text_contents()
        press(page, "Escape")
        return set(found)

    page = show(replace(result, tonic=9, mode="phrygian"))
    press(page, "ArrowDown", "ArrowDown")
    english = texts()
    page.get_by_role("button", name="Español").click()
    expect(page.locator("#summary")).to_have_text("4 notas · La4 = 446,0 Hz")
    expect(page.locator("#key")).to_have_text("La frigio")
    expect(page.locator("#note-name")).to_have_text("Si♭3")
    assert len(english) > 100
    assert english & texts() == {"CSV", "MIDI"}
    page.reload()
    expect(page.locator("html")).to_have_attribute("lang", "es")
