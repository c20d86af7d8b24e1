"""A lesson from hearing a line to sending a take, in Firefox and in WebKit."""

import numpy as np
import soundfile
from selenium.webdriver.support.select import Select
from web.app.school import RATE, TUNES, WORDS, master_files, pupil
from web.engines.desktop import SPEAKER_RATE

import jondo


def test_a_line_is_heard_sung_remarked_on_and_sent(app, tmp_path):
    app.drop(*master_files(tmp_path))
    app.wait(lambda: WORDS[0] in app.text("#contents"), "the words")
    Select(app.find("#pupil-key")).select_by_value("-5")
    with app.listening() as heard:
        app.click("#line-1")
        app.wait(lambda: app.text("#time").startswith("0:04"), "the line to be played")
        sound = heard()
    # A busy machine leaves gaps, which may give some more notes.
    labels = {note.midi for note in jondo.transcribe(sound, SPEAKER_RATE).notes}
    assert labels >= {midi - 5 for midi, _ in TUNES[0]}

    app.click("#add-remark")
    app.find("#remarks textarea").send_keys("Respira.")
    # The microphone hears this over and over, and the take may start anywhere in it.
    line = pupil(TUNES[0], stretch=1.1)[: round(4.8 * RATE)]
    soundfile.write(tmp_path / "voice.wav", np.tile(line, 8), RATE)
    with app.singing(tmp_path / "voice.wav"):
        app.click("#sing-line")
        points = "return document.querySelector('#sung').getAttribute('d').split('L').length"
        app.wait(lambda: app.run(points) > 800, "the pupil's curve")
        app.click("#sing-line")
    app.wait(lambda: "a fourth lower" in app.text("#verdict"), "the verdict")

    app.click("#save-lesson")
    app.find("#singer").send_keys("Ana")
    sent = app.download("#send", tmp_path)
    lesson = jondo.load_lesson(sent)
    assert [it.text for it in lesson.remarks] == ["Respira."]
    assert [(it.line, it.key, it.singer) for it in lesson.takes] == [(1, -5, "Ana")]
    app.reload()
    app.find("#choose")
    app.drop(sent)
    app.wait(lambda: "%" in app.text("#takes"), "the take's score")
    assert app.find("#remarks textarea").get_property("value") == "Respira."
