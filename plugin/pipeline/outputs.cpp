#include "pipeline/outputs.h"

#include <string>
#include <utility>
#include <vector>

#include "dsp/numbers.h"

namespace jondo {
namespace {

using Events = std::vector<Event>;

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

Events phrases(const Transcription& found) {
  Events events;
  for (const Span span : found.phrases) {
    const std::string number = std::to_string(events.size() + 1);
    events.push_back({to_seconds(span.begin), to_seconds(span.size()), {}, number});
  }
  return events;
}

Events onsets(const Transcription& found) {
  Events events;
  for (const Onset& onset : found.onsets) events.push_back({onset.time, 0, {}, onset.cue});
  return events;
}

Events notes_as_midi(const Transcription& found) {
  Events events;
  for (const Note& note : found.notes) {
    const auto midi = static_cast<float>(note.midi);
    events.push_back({note.onset, note.duration, {midi}, note_name(note.midi)});
  }
  return events;
}

Events notes_in_hz(const Transcription& found) {
  Events events = notes_as_midi(found);
  for (Event& event : events) {
    event.values[0] = to_hz(100 * (event.values[0] - kMidiA4), found.tuning_hz);
  }
  return events;
}

Events tuning(const Transcription& found) {
  const int tenths = round_to_int(10 * found.tuning_hz);  // printf would follow the host's locale
  const std::string hz = std::to_string(tenths / 10) + "." + std::to_string(tenths % 10);
  return {{0, 0, {found.tuning_hz}, "A4 = " + hz + " Hz"}};
}

Events pitch_classes(const Transcription& found) {
  return {{0, 0, {found.pitch_classes.begin(), found.pitch_classes.end()}, ""}};
}

Output curve(const char* identifier, const char* name, const char* description, const char* unit,
             std::vector<float> Transcription::* values, Scale scale = {}) {
  return {identifier, name, description, unit, scale, values, nullptr, 1, false, {}};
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
      spans("phrases", "Phrases", "The stretches in which someone sings, numbered from 1.", "",
            phrases, 0),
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
  return {
      spans("notes", "Notes in Hz",
            "Each note at its semitone on the recording's tuning, labelled with its name.", "Hz",
            notes_in_hz, 1),
      spans("midi", "Notes in MIDI numbers", "The same notes with whole MIDI numbers.",
            "MIDI units", notes_as_midi, 1, kMidi),
      instants("tuning", "Tuning", "The frequency of A4 in the recording.", "Hz", tuning, 1,
               kTunings),
      instants("pitchclasses", "Pitch classes",
               "How much the whole piece uses each of the 12 pitch classes, from A.", "",
               pitch_classes, 12, kProbability,
               {"A", "A#", "B", "C", "C#", "D", "D#", "E", "F", "F#", "G", "G#"}),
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
