#include "form/networks.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#include "dsp/numbers.h"
#include "nn/embedded.h"

namespace jondo {
namespace {

constexpr double kLongestRestS = 30;
constexpr double kPauseS = 1.5;  // longer than any breath

double end_of(const Note& note) { return note.onset + note.duration; }

double rest_before(const std::vector<Note>& notes, int index) {
  if (index <= 0 || index >= count_of(notes)) return kLongestRestS;
  return std::clamp(notes[index].onset - end_of(notes[index - 1]), 0.0, kLongestRestS);
}

// Of the notes from `first`, forwards or backwards, until they have lasted `seconds`.
struct Means {
  double pitch = 0;  // semitones
  double loudness_db = 0;
  double lowest = 1000;  // of the notes that are held
  double highest = 0;
};

Means means_from(const std::vector<Note>& notes, int first, int step, double seconds) {
  Means means;
  first = std::clamp(first, 0, count_of(notes) - 1);
  double total = 0;
  for (int at = first; at >= 0 && at < count_of(notes) && total < seconds; at += step) {
    const Note& note = notes[at];
    const double weight = std::min(std::max(note.duration, 0.02), seconds - total + 1e-6);
    total += weight;
    means.pitch += weight * note.midi;
    means.loudness_db += weight * note.loudness_db;
    if (note.duration < 0.2) continue;
    means.lowest = std::min<double>(means.lowest, note.midi);
    means.highest = std::max<double>(means.highest, note.midi);
  }
  means.pitch /= total;
  means.loudness_db /= total;
  return {means.pitch, means.loudness_db, std::min(means.lowest, means.pitch),
          std::max(means.highest, means.pitch)};
}

// For each note, the seconds from the last rest of `rest_s` to its onset, and from there to the
// next.
std::vector<std::array<double, 2>> runs_between(const std::vector<Note>& notes, double rest_s) {
  std::vector<std::array<double, 2>> runs(notes.size());
  double edge = 0;
  for (int at = 0; at < count_of(notes); ++at) {
    if (rest_before(notes, at) >= rest_s) edge = notes[at].onset;
    runs[at][0] = notes[at].onset - edge;
  }
  for (int at = count_of(notes) - 1; at >= 0; --at) {
    if (rest_before(notes, at + 1) >= rest_s) edge = end_of(notes[at]);
    runs[at][1] = edge - notes[at].onset;
  }
  return runs;
}

// In the curve from `start` to `end`: the share with no pitch, and its lowest in semitones under
// `hz`.
std::array<double, 2> break_in(const Curve& pitch, double start, double end, float hz) {
  const int first = std::clamp(to_frames(start), 0, count_of(pitch));
  const int last = std::clamp(to_frames(end), first, count_of(pitch));
  int silent = 0;
  float lowest = hz;
  for (int frame = first; frame < last; ++frame) {
    if (pitch[frame] > 0) lowest = std::min(lowest, pitch[frame]);
    silent += pitch[frame] > 0 ? 0 : 1;
  }
  return {silent / (last - first + 1e-9), lowest > 0 ? to_cents(hz, lowest) / 100 : 0};
}

double semitones(double difference) { return std::tanh(difference / 6) * 2; }
double decibels(double difference) { return std::tanh(difference / 10) * 2; }

}  // namespace

std::vector<Span> breaths_of(const std::vector<Note>& notes) {
  std::vector<Span> breaths;
  for (int at = 0; at < count_of(notes); ++at) {
    if (rest_before(notes, at) >= kBreathS) breaths.push_back({at, at});
    breaths.back().end = at + 1;
  }
  return breaths;
}

std::vector<float> note_inputs(const Curve& pitch, const std::vector<Note>& notes) {
  const bool has_curve = std::any_of(pitch.begin(), pitch.end(), [](float hz) { return hz > 0; });
  const auto runs = runs_between(notes, kBreathS);
  const auto rest = [&](int at) { return std::log1p(std::min(rest_before(notes, at), 3.0) / 0.1); };
  std::vector<float> rows;
  for (int at = 0; at < count_of(notes); ++at) {
    const Note& note = notes[at];
    const Note& last = notes[std::max(at - 1, 0)];
    const Means before = means_from(notes, at - 1, -1, 2);
    const auto [silent, dip] =
        break_in(pitch, note.onset - 0.12, note.onset + 0.06, std::min(note.hz, last.hz));
    const double inside = break_in(pitch, note.onset + 0.06, end_of(note) - 0.12, note.hz)[0];
    const std::array<double, kNoteInputs> row = {
        std::log(std::clamp(note.duration, 0.05, 3.) / 0.25),
        rest(at),
        rest(at + 1),
        has_curve ? 2 * silent : 0,
        has_curve ? 4 * inside : 0,
        semitones(2 * dip),
        semitones(2 * (note.midi - last.midi)),
        note.midi == last.midi ? 1.0 : 0.0,
        semitones(note.midi - before.pitch),
        decibels(2 * (note.loudness_db - last.loudness_db)),
        decibels(note.loudness_db - before.loudness_db),
        std::log1p(std::min(runs[at][0], 10.0)) - 1,
        std::log1p(std::clamp(runs[at][1], 0.0, 10.0)) - 1};
    for (const double value : row) rows.push_back(static_cast<float>(value));
  }
  return rows;
}

std::vector<float> breath_inputs(const std::vector<Note>& notes, const std::vector<Span>& breaths) {
  const auto runs = runs_between(notes, kPauseS);
  const auto scaled = [](double seconds) { return std::log(std::clamp(seconds, 0.2, 40.0) / 3); };
  std::vector<float> rows;
  for (const auto [first, end] : breaths) {
    const int last = std::max(first - 1, 0);
    const Means ending = means_from(notes, last, -1, 1.5);
    const Means close = means_from(notes, last, -1, 5);
    const Means before = means_from(notes, last, -1, 18);
    const Means opening = means_from(notes, first, 1, 3);
    const Means after = means_from(notes, first, 1, 10);
    const std::array<double, kBreathInputs> row = {
        scaled(rest_before(notes, first)),
        scaled(end_of(notes[end - 1]) - notes[first].onset),
        scaled(runs[last][0]),
        scaled(runs[first][1]),
        semitones(ending.pitch - before.pitch),
        semitones(ending.pitch - before.lowest),
        semitones(close.pitch - before.pitch),
        semitones(close.highest - before.highest),
        semitones(opening.pitch - ending.pitch),
        semitones(after.pitch - close.pitch),
        semitones(opening.pitch - after.pitch),
        semitones(ending.pitch - after.lowest),
        decibels(ending.loudness_db - before.loudness_db),
        decibels(close.loudness_db - before.loudness_db),
        decibels(opening.loudness_db - close.loudness_db),
        first == 0 ? 1.0 : 0.0};
    for (const double value : row) rows.push_back(static_cast<float>(value));
  }
  return rows;
}

FormNetworks read_form_networks(std::string_view bytes) {
  return read_whole(bytes, "jondo-form", [](WeightsFile& file) {
    return FormNetworks{{file, "notes.", kNoteInputs, FormNetworks::kNoteOutputs},
                        {file, "breaths.", kBreathInputs, 1}};
  });
}

const FormNetworks& built_in_form_networks() {
  static const FormNetworks kNetworks = read_form_networks(built_in_file("form"));
  return kNetworks;
}

std::vector<float> outputs_for(const SequenceNetwork& network, const std::vector<float>& inputs,
                               int inputs_in_a_row) {
  const auto source = [&](std::ptrdiff_t first, std::ptrdiff_t count, float* rows) {
    std::copy_n(&inputs[first * inputs_in_a_row], count * inputs_in_a_row, rows);
  };
  return network.run(count_of(inputs) / inputs_in_a_row, source, Workers());
}

}  // namespace jondo
