#include "pipeline/outputs.h"

#include <array>
#include <string>
#include <utility>
#include <vector>

#include "dsp/numbers.h"
#include "music/spelling.h"
#include "pipeline/tonics.h"
#include "stages/salience_grid.h"

namespace jondo {
namespace {

using Events = std::vector<Event>;

constexpr int kUnsure = -1;
constexpr Scale kSemitones = {kUnsure, 11, true};
constexpr Scale kModes = {kUnsure, 2, true};
constexpr Scale kProbability = {0, 1};
constexpr Scale kMidi = {0, 127, true};
constexpr Scale kTunings = {380, 500};  // Hz

Events sung_frames(const Transcription& found) {
  Events events;
  for (int frame = 0; frame < count_of(found.pitch); ++frame) {
    if (found.pitch[frame] > 0) events.push_back({to_seconds(frame), 0, {found.pitch[frame]}, ""});
  }
  return events;
}

// Labelled "2.3" for the third line of the second verse.
Events lines(const Transcription& found) {
  Events events;
  const TextLayer& verses = found.form.verses;
  int verse = 0;
  int number = 0;
  for (const TimedText& line : found.form.lines) {
    for (; verse < count_of(verses) && verses[verse].start <= line.start; ++verse) number = 0;
    const std::string label = std::to_string(verse) + "." + std::to_string(++number);
    events.push_back({line.start, line.end - line.start, {}, label});
  }
  return events;
}

Events phrases(const Transcription& found) {
  Events events;
  for (const auto& [start, end] : found.phrases) {
    const std::string number = std::to_string(events.size() + 1);
    events.push_back({start, end - start, {}, number});
  }
  return events;
}

Events onsets(const Transcription& found) {
  Events events;
  for (const Onset& onset : found.onsets) events.push_back({onset.time, 0, {}, onset.cue});
  return events;
}

// One event for each note, so that the outputs can be read side by side.
template <typename Describe>
Events for_each_note(const Transcription& found, const Describe& describe) {
  Events events;
  for (const Note& note : found.notes) {
    auto [value, label] = describe(note);
    events.push_back({note.onset, note.duration, {static_cast<float>(value)}, std::move(label)});
  }
  return events;
}

// For a value that is not negative. printf would follow the host's locale.
std::string with_one_decimal(float value) {
  const int tenths = round_to_int(10 * value);
  return std::to_string(tenths / 10) + "." + std::to_string(tenths % 10);
}

// 0 is the tonic, so no value is left to stand for a rest. Each verse's first is labelled.
Events cents_from_tonic(const Transcription& found) {
  Events events;
  for (const auto& [frames, key, tonic_hz] : find_tonics(found)) {
    if (!tonic_hz || !key.tonic) continue;
    std::string label =
        "from " + spelled_class(*key.tonic, key) + " at " + with_one_decimal(*tonic_hz) + " Hz";
    for (int frame = frames.begin; frame < frames.end; ++frame) {
      if (found.pitch[frame] == 0) continue;
      const float cents = to_cents(found.pitch[frame], *tonic_hz);
      events.push_back({to_seconds(frame), 0, {cents}, std::exchange(label, "")});
    }
  }
  return events;
}

// "220.0 Hz A3", "224.3 Hz A3+33", "228.6 Hz A#3-33".
std::vector<std::string> salience_names() {
  std::vector<std::string> names;
  for (int bin = 0; bin < kSalienceBins; ++bin) {
    const float cents = salience_cents(bin);
    const int semitones = round_to_int(cents / 100);
    const int off = round_to_int(cents) - 100 * semitones;
    std::string name = with_one_decimal(to_hz(cents)) + " Hz " + note_name(kMidiA4 + semitones);
    if (off != 0) name += (off > 0 ? "+" : "") + std::to_string(off);
    names.push_back(std::move(name));
  }
  return names;
}

Events notes_as_midi(const Transcription& found) {
  return for_each_note(found,
                       [](const Note& note) { return std::pair(note.midi, note_name(note.midi)); });
}

Events notes_in_hz(const Transcription& found) {
  return for_each_note(found, [&](const Note& note) {
    const auto cents = static_cast<float>(100 * (note.midi - kMidiA4));
    return std::pair(to_hz(cents, found.tuning_hz), note_name(note.midi));
  });
}

// Sonic Visualiser writes out the labels of points, and not those of notes.
Events note_names(const Transcription& found) {
  Events events = notes_in_hz(found);
  for (int note = 0; note < count_of(events); ++note) {
    events[note].label = spelled(found.notes[note].midi, found.key);
  }
  return events;
}

Events notes_as_sung(const Transcription& found) {
  return for_each_note(found, [&](const Note& note) {
    const int cents = round_to_int(note.cents);
    const std::string off = (cents < 0 ? " " : " +") + std::to_string(cents);
    return std::pair(note.hz, spelled(note.midi, found.key) + off);
  });
}

Events confidences(const Transcription& found) {
  return for_each_note(found, [&](const Note& note) {
    const std::string percent = std::to_string(round_to_int(100 * note.confidence));
    return std::pair(note.confidence, spelled(note.midi, found.key) + " " + percent + "%");
  });
}

std::string vibrato_label(const Note& note) {
  if (note.vibrato_rate_hz == 0) return "";
  return with_one_decimal(note.vibrato_rate_hz) + " Hz, " +
         std::to_string(round_to_int(note.vibrato_extent_cents)) + " cents";
}

Events vibrato_extents(const Transcription& found) {
  return for_each_note(found, [](const Note& note) {
    return std::pair(note.vibrato_extent_cents, vibrato_label(note));
  });
}

Events vibrato_rates(const Transcription& found) {
  return for_each_note(
      found, [](const Note& note) { return std::pair(note.vibrato_rate_hz, vibrato_label(note)); });
}

Events degrees(const Transcription& found) {
  static constexpr std::array kNames = {"1",  "b2", "2",  "b3", "3",  "4",
                                        "b5", "5",  "b6", "6",  "b7", "7"};
  return for_each_note(found, [&](const Note& note) {
    if (!found.key.tonic) return std::pair(kUnsure, "unsure");
    const int degree = wrapped(note.midi - *found.key.tonic, 12);
    return std::pair(degree, kNames[degree]);
  });
}

// "D Phrygian", "A minor"; "D, mode unsure".
std::string key_name(const Key& key) {
  if (!key.tonic && !key.mode) return "unsure";
  if (!key.mode) return spelled_class(*key.tonic, key) + ", mode unsure";
  std::string mode(kModeNames[static_cast<int>(*key.mode)]);
  if (key.mode == Mode::kPhrygian) mode = "Phrygian";
  return key.tonic ? spelled_class(*key.tonic, key) + " " + mode : mode + ", tonic unsure";
}

Events verses(const Transcription& found) {
  Events events;
  for (const TimedText& verse : found.form.verses) {
    const std::string number = std::to_string(events.size() + 1);
    events.push_back({verse.start, verse.end - verse.start, {}, number});
  }
  return events;
}

Events tonic(const Transcription& found) {
  return {{0, 0, {static_cast<float>(found.key.tonic.value_or(kUnsure))}, key_name(found.key)}};
}

Events mode(const Transcription& found) {
  const int number = found.key.mode ? static_cast<int>(*found.key.mode) : kUnsure;
  return {{0, 0, {static_cast<float>(number)}, key_name(found.key)}};
}

Events tuning(const Transcription& found) {
  return {{0, 0, {found.tuning_hz}, "A4 = " + with_one_decimal(found.tuning_hz) + " Hz"}};
}

Events pitch_classes(const Transcription& found) {
  return {{0, 0, {found.pitch_classes.begin(), found.pitch_classes.end()}, ""}};
}

// Sonic Visualiser draws several bins only at a fixed rate, and only as far as they go on.
Events pitch_classes_each_second(const Transcription& found) {
  Events events((count_of(found.pitch) + kFrameRate - 1) / kFrameRate, pitch_classes(found)[0]);
  for (int second = 0; second < count_of(events); ++second) events[second].time = second;
  return events;
}

Output curve(const char* identifier, const char* name, const char* description, const char* unit,
             std::vector<float> Transcription::* values, Scale scale = {}) {
  return {identifier, name, description, unit, scale, values, nullptr, 1, false, {}, kFrameRate};
}

Output grid(const char* identifier, const char* name, const char* description,
            Events (*events)(const Transcription&), int rate, std::vector<std::string> names) {
  const int bins = count_of(names);
  return {identifier, name,  description,      "",  kProbability, nullptr, events,
          bins,       false, std::move(names), rate};
}

Output instants(const char* identifier, const char* name, const char* description, const char* unit,
                Events (*events)(const Transcription&), int bins, Scale scale = {},
                std::vector<std::string> names = {}) {
  return {identifier, name,   description, unit,  scale,
          nullptr,    events, bins,        false, std::move(names)};
}

Output spans(const char* identifier, const char* name, const char* description, const char* unit,
             Events (*events)(const Transcription&), int bins, Scale scale = {}) {
  return {identifier, name, description, unit, scale, nullptr, events, bins, true, {}};
}

std::vector<Output> pitch_outputs() {
  return {
      curve("pitch", "Sung pitch, every frame",
            "The singer's pitch in every frame; 0 where no one sings.", "Hz",
            &Transcription::pitch),
      instants("voiced", "Sung pitch, without silences",
               "The singer's pitch in the sung frames only: the clean curve for display.", "Hz",
               sung_frames, 1),
      curve("melody", "Predominant melody",
            "The strongest melody before the vocal filter; 0 where there is none.", "Hz",
            &Transcription::melody),
      curve("voicing", "Voicing", "How likely it is that someone sings, from 0 to 1.", "",
            &Transcription::voicing, kProbability),
      spans("phrases", "Phrases", "The singing from breath to breath, numbered from 1.", "",
            phrases, 0),
      spans("verses", "Verses", "Each verse, or letra, numbered from 1.", "", verses, 0),
      spans("lines", "Lines", "Each sung line, or tercio: 2.3 is the third of the second verse.",
            "", lines, 0),
      instants(
          "cents", "Sung pitch, in cents from the tonic",
          "The sung frames, from each verse's tonic as it is sung; none where the tonic is unsure.",
          "cents", cents_from_tonic, 1),
      grid("salience", "Salience",
           "The evidence for each pitch, from 0 to 1, in bins a third of a semitone apart.",
           nullptr, kFrameRate, salience_names()),
  };
}

std::vector<Output> onset_outputs() {
  return {
      instants("onsets", "Onsets", "The start of each note, labelled with the cue that fired.", "",
               onsets, 0),
      curve("envelope", "Step under vibrato",
            "The paper's first cue: how far neighbouring vibrato peaks differ.", "cents",
            &Transcription::envelope),
      curve("slope", "Steepness of a step",
            "The paper's second cue: how far the smoothed pitch moves in 2.9 ms.", "cents",
            &Transcription::slope),
      curve("volume", "Drop in volume",
            "The paper's third cue: the volume against its surroundings.", "dB",
            &Transcription::volume),
      curve("dip", "Dip in pitch",
            "The paper's fourth cue: the pitch against the note's mean, in standard deviations.",
            "", &Transcription::dip),
      curve("probability", "Onset probability", "How likely it is that a note starts, from 0 to 1.",
            "", &Transcription::probability, kProbability),
  };
}

std::vector<Output> note_outputs() {
  const std::vector<std::string> classes = {"A",  "A#", "B", "C",  "C#", "D",
                                            "D#", "E",  "F", "F#", "G",  "G#"};
  return {
      spans("notes", "Notes in Hz",
            "Each note at its semitone on the recording's tuning, labelled with its name.", "Hz",
            notes_in_hz, 1),
      spans("midi", "Notes in MIDI numbers", "The same notes with whole MIDI numbers.",
            "MIDI units", notes_as_midi, 1, kMidi),
      instants("tuning", "Tuning", "The frequency of A4 in the recording.", "Hz", tuning, 1,
               kTunings),
      instants("pitchclasses", "Pitch classes, as numbers",
               "How much the whole piece uses each of the 12 pitch classes, from A.", "",
               pitch_classes, 12, kProbability, classes),
      spans("sung", "Notes as sung",
            "Each note at the pitch that was sung, labelled with its name and its cents from it.",
            "Hz", notes_as_sung, 1),
      spans("confidence", "Confidence of each note",
            "How sure each note is, from 0 to 1: check the lowest first.", "", confidences, 1,
            kProbability),
      spans("vibrato", "Vibrato extent",
            "Half of each note's swing from trough to peak; 0 where it has no vibrato.", "cents",
            vibrato_extents, 1),
      // Not "Hz", which hosts would draw and play as a pitch.
      spans("vibratorate", "Vibrato rate", "Each note's rate of vibrato; 0 where it has none.",
            "cycles/s", vibrato_rates, 1),
      instants("tonic", "Tonic",
               "The tonic's pitch class, with C as 0, labelled with the key; -1 where unsure.", "",
               tonic, 1, kSemitones),
      instants("mode", "Mode", "0 for Phrygian, 1 for major, 2 for minor; -1 where unsure.", "",
               mode, 1, kModes),
      spans("degree", "Degrees",
            "Each note's semitones above the tonic, from 0 to 11; -1 where the tonic is unsure.",
            "semitones", degrees, 1, kSemitones),
      instants("names", "Note names",
               "The start of each note, labelled with its name in the key: to lay over the notes.",
               "Hz", note_names, 1),
      grid("profile", "Pitch classes, as a picture",
           "The same 12 pitch classes, repeated each second so that a host can draw them.",
           pitch_classes_each_second, 1, classes),
  };
}

}  // namespace

const std::vector<PluginEntry>& plugins() {
  static const std::vector<PluginEntry> kTable = {
      {"pitch", "Jondo Pitch",
       "Follows the pitch of a flamenco singer, and leaves out the accompaniment.",
       pitch_outputs()},
      {"onsets", "Jondo Onsets",
       "Finds where each sung note starts in flamenco, also inside a melisma.", onset_outputs()},
      {"notes", "Jondo Notes", "Transcribes flamenco singing, with or without guitar, into notes.",
       note_outputs()},
  };
  return kTable;
}

}  // namespace jondo
