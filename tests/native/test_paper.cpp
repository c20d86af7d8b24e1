#include <string>
#include <vector>

#include "dsp/stft.h"
#include "paper/labels.h"
#include "paper/melodia/contours.h"
#include "paper/melodia/salience.h"
#include "paper/melodia/selection.h"
#include "paper/range_rule.h"
#include "paper/segmentation.h"
#include "signals.h"

namespace jondo {
namespace {

std::vector<Segment> segments_of(const Curve& pitch, std::vector<float> level = {}) {
  level.resize(pitch.size(), 1);
  return segment_contours(pitch, level, {}, Workers()).segments;
}

TEST_CASE("salience finds a fundamental that is missing from the spectrum") {
  const Stft stft(1024, 1024, 4000);
  std::vector<float> power;
  const Sound sound({{440, 0.2}, {660, 0.2}, {880, 0.2}, {1100, 0.2}, {1540, 0.2}});
  stft.power(sound.section(), {}, 0, 1, 1, power);
  Salience salience(stft.bins(), stft.bin_hz(), {});
  CHECK(salience.candidates(power.data())[0].cents == near(-1200, 10));
}

TEST_CASE("of two contours an octave apart, the much stronger is the melody") {
  std::vector<Candidates> frames(100);
  for (int frame = 0; frame < 100; ++frame) frames[frame][0] = {1, -300, 20};
  for (int frame = 40; frame < 60; ++frame) frames[frame][1] = {0.95F, 900, 20};
  const std::vector<Contour> contours = track_contours(frames, {}, Workers());
  CHECK(contours.size() == 2);
  CHECK(select_melody(contours, 100, {}, Workers()) == Curve(100, to_hz(-300)));
}

TEST_CASE("a wide vibrato is one note") { CHECK(segments_of(melody({{60, 200}}, 80)).size() == 1); }

TEST_CASE("a step of a semitone is two notes") {
  const std::vector<Segment> segments = segments_of(melody({{60, 50}, {61, 50}}));
  REQUIRE(segments.size() == 2);
  CHECK(segments[1].span.begin == near(50, 3.5));
}

TEST_CASE("a drop in volume repeats a note") {
  std::vector<float> level(100, 1);
  level[50] = 0.1F;
  const std::vector<Segment> segments = segments_of(melody({{60, 100}}), level);
  REQUIRE(segments.size() == 2);
  CHECK(segments[1].span.begin == 50);
  CHECK(std::string(segments[1].cue) == "volume");
}

TEST_CASE("the shortest note is 50 ms") {
  CHECK(segments_of(melody({{60, 5}})).size() == 1);
  CHECK(segments_of(melody({{60, 4}})).empty());
}

TEST_CASE("the piece's pitch classes decide a note between two semitones, and only that") {
  PitchClasses classes{};
  classes[1] = 1;  // A sharp
  CHECK(label_note(melody({{69, 26}, {70, 24}}), {0, 50}, classes, {}).midi == 70);
  CHECK(label_note(melody({{69, 26}, {70, 24}}), {0, 50}, classes, {440, false}).midi == 69);
  CHECK(label_note(melody({{69, 50}}), {0, 50}, classes, {}).midi == 69);
}

TEST_CASE("past eight semitones from the median, a low note goes and a high one drops") {
  const PitchRange range = range_of(melody({{60, 50}, {kRest, 200}}), 440);
  CHECK(fit_to_range({0, 1, 52}, range).has_value());
  CHECK_FALSE(fit_to_range({0, 1, 51}, range).has_value());
  CHECK(fit_to_range({0, 1, 68}, range).value().midi == 68);
  CHECK(fit_to_range({0, 1, 69}, range).value().midi == 57);
}

}  // namespace
}  // namespace jondo
