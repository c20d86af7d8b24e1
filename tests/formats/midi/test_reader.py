import contextlib
import io
import tracemalloc

import mido
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from mido import Message, MetaMessage

from jondo import FormatError, JondoWarning
from jondo._formats.annotation import read_notes, read_pitch
from jondo._formats.midi import events


def midi(*tracks, **header):
    file = io.BytesIO()
    mido.MidiFile(tracks=list(map(mido.MidiTrack, tracks)), **header).save(file=file)
    return file.getvalue()


def note(number, ticks=480, wait=0, channel=0):
    on = Message("note_on", note=number, channel=channel, time=wait)
    return [on, on.copy(velocity=0, time=ticks)]


def controls(*pairs):
    return [Message("control_change", control=c, value=v) for c, v in pairs]


def test_tempo_changes_in_another_track_and_within_a_note(saved):
    tempi = [MetaMessage("set_tempo", tempo=1_000_000, time=720)]
    notes = read_notes(saved(midi(tempi, note(60) + note(62) + note(64), note(36, channel=9))))
    assert notes == pytest.approx(np.array([[0, 0.5, 60], [0.5, 0.75, 62], [1.25, 1, 64]]))


def test_time_in_film_frames(saved):
    content = midi(note(60, 500, wait=1000), ticks_per_beat=-25 * 256 + 40)
    assert read_notes(saved(content))[0] == pytest.approx([1, 0.5, 60])


@pytest.mark.parametrize(
    ("before", "pitch"),
    [
        ([Message("pitchwheel", pitch=1024)], 60.25),
        ([Message("pitchwheel", pitch=1024, channel=1)], 60),
        ([*controls((101, 0), (100, 0), (6, 12)), Message("pitchwheel", pitch=-1024)], 58.5),
        (controls((101, 0), (100, 1), (6, 80)), 60.25),
        (controls((101, 0), (100, 1), (99, 1), (98, 8), (6, 80)), 60),
    ],
)
def test_bends_and_tuning(saved, before, pitch):
    assert read_notes(saved(midi(before + note(60))))[0, 2] == pitch


def test_a_scoop_does_not_move_the_note(saved):
    on, off = note(60, 400)
    track = [Message("pitchwheel", pitch=-8000), on, Message("pitchwheel", time=80), off]
    assert read_notes(saved(midi(track)))[0, 2] == 60


def test_a_repeated_note_that_starts_before_the_last_ends(saved):
    on, off = note(60)
    notes = read_notes(saved(midi([on, on.copy(time=480), off.copy(time=0), off])))
    assert notes.tolist() == [[0, 0.5, 60], [0.5, 0.5, 60]]


def test_chords_and_endless_notes_are_pointed_out(saved):
    low, high = note(60), note(64, ticks=0)
    with pytest.warns(JondoWarning, match="sound at once"):
        assert len(read_notes(saved(midi([low[0], high[0], low[1], high[1]])))) == 2
    with pytest.warns(JondoWarning, match="never end"):
        content = midi([note(60)[0], MetaMessage("end_of_track", time=960)])
        assert read_notes(saved(content)).tolist() == [[0, 1, 60]]


def test_refusals(saved):
    for content, message in (
        (midi(note(60))[:-6], "damaged"),
        (midi(note(60), note(62), type=2), "separate pieces"),
        (midi(note(60, 200_000_000)), "12 hours"),
    ):
        with pytest.raises(FormatError, match=message):
            read_notes(saved(content))
    with pytest.raises(FormatError, match="no pitch curve"):
        read_pitch(saved(midi(note(60))))


@pytest.mark.filterwarnings("ignore::jondo.JondoWarning")
@given(st.lists(st.tuples(st.integers(4, 45), st.integers(0, 255)), min_size=1, max_size=3))
def test_damage_gives_notes_or_our_error(tmp_path_factory, damage):
    content = bytearray(midi([MetaMessage("set_tempo"), *note(60), *note(62)]))
    for place, byte in damage:
        content[place] = byte
    path = tmp_path_factory.getbasetemp() / "damaged.mid"
    path.write_bytes(content)
    with contextlib.suppress(FormatError):
        assert (read_notes(path)[:, 1] > 0).all()


def raw(track):
    return b"MThd\0\0\0\6\0\0\0\1\1\xf4MTrk" + len(track).to_bytes(4, "big") + track


def test_a_flood_of_bends_takes_little_memory(saved):
    bends = 50_000
    path = saved(raw(b"\0\x90\x3c\x40\0\xe0\0\x50" + b"\1\0\x50" * bends + b"\0\x80\x3c\0"))
    read_notes(saved(midi(note(60)), "first.mid"))  # so that imports do not count
    tracemalloc.start()
    notes = read_notes(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert notes.tolist() == [[0, 50, 60.5]]
    assert peak < 60 * bends


def test_a_flood_of_notes_is_refused(saved, monkeypatch):
    monkeypatch.setattr(events, "MAX_EVENTS", 10)
    with pytest.raises(FormatError, match="more than the limit"):
        read_notes(saved(midi(note(60) * 6)))


def test_a_lack_of_memory_names_the_file(saved, monkeypatch):
    monkeypatch.setattr(events, "Events", lambda *_: bytes(1 << 60))
    with pytest.raises(FormatError, match=r"take\.csv: is too large for the memory"):
        read_notes(saved(midi(note(60))))


OTHER_EVENTS = [
    Message("program_change", program=5),
    Message("aftertouch", value=3),
    Message("polytouch", note=60, value=3),
    Message("control_change", control=7, value=90),
    Message("sysex", data=range(100)),
    MetaMessage("lyrics", text="ay" * 100),
    MetaMessage("set_tempo", tempo=345_678),
    MetaMessage("set_tempo", tempo=800_000),
]


@given(st.lists(st.tuples(st.sampled_from(OTHER_EVENTS), st.integers(1, 40_000)), max_size=12))
def test_times_agree_with_midos_among_any_other_events(tmp_path_factory, steps):
    track = [it for other, wait in steps for it in (other.copy(time=wait), *note(60, wait))]
    path = tmp_path_factory.getbasetemp() / "any.mid"
    path.write_bytes(midi(track))
    messages = list(mido.MidiFile(path))
    times = np.cumsum([message.time for message in messages])
    edges = times[[message.type == "note_on" for message in messages]].reshape(-1, 2)
    assert read_notes(path)[:, :2] == pytest.approx(np.c_[edges[:, 0], np.diff(edges)])
