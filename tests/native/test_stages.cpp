#include <algorithm>
#include <vector>

#include "signals.h"
#include "stages/channel_choice.h"
#include "stages/chroma.h"
#include "stages/expression.h"
#include "stages/onset_functions.h"
#include "stages/vocal_filter.h"

namespace jondo {
namespace {

int peak_of(const std::vector<float>& values) {
  return static_cast<int>(std::max_element(values.begin(), values.end()) - values.begin());
}

Channel chosen(const Sound& sound, Channel asked = Channel::kAuto) {
  ChannelChoice choice;
  choice.add(sound.section(), Workers());
  return choice.choice(asked);
}

TEST_CASE("the singer's channel is the brighter, though it is the quieter") {
  const std::vector<Partial> guitar = {{150, 0.8}, {1500, 0.05}};
  const std::vector<Partial> voice = {{150, 0.1}, {1500, 0.2}};
  CHECK(chosen(Sound(guitar, voice)) == Channel::kRight);
  CHECK(chosen(Sound(voice, guitar)) == Channel::kLeft);
  CHECK(chosen(Sound(voice, guitar), Channel::kRight) == Channel::kRight);
  CHECK(chosen(Sound(guitar, {})) == Channel::kLeft);
}

TEST_CASE("where the paper's mean all but ties, the loud passages choose the channel") {
  const auto choice_when_faint_left_is = [](double brighter) {
    ChannelChoice choice;
    choice.add(Sound({{150, 0.2}, {1500, 0.2}}, {{150, 0.2}, {1500, 0.4}}).section(), Workers());
    const Sound faint({{150, 0.002}, {1500, 0.002 * brighter}}, {{150, 0.002}, {1500, 0.002}});
    choice.add(faint.section(), Workers());
    return choice.choice(Channel::kAuto);
  };
  CHECK(choice_when_faint_left_is(1.95) == Channel::kRight);  // the mean favours it by 0.1 dB
  CHECK(choice_when_faint_left_is(2.05) == Channel::kRight);  // and here the left
  CHECK(choice_when_faint_left_is(3) == Channel::kLeft);      // by 1.8 dB, which is no tie
}

TEST_CASE("pitch classes are counted from A, on the recording's tuning") {
  FineChroma chroma;
  chroma.add({{360, 1, 0}, {1560, 1, 0}});  // 60 cents over C, in two octaves
  CHECK(chroma.pitch_classes(to_hz(40))[3] > 0.8);
  CHECK(chroma.pitch_classes(to_hz(-40))[4] > 0.8);
}

TEST_CASE("the envelope sees a step under a vibrato, and not the vibrato") {
  const std::vector<float> step = envelope_function(melody({{60, 100}, {62, 100}}, 120));
  CHECK(peak_of(step) == near(100, 11));  // half a cycle
  CHECK(step[peak_of(step)] == near(200, 10));
  const std::vector<float> steady = envelope_function(melody({{60, 200}}, 120));
  CHECK(steady[peak_of(steady)] < 5);
}

TEST_CASE("the slope peaks at a step, and does not reach across a rest") {
  CHECK(peak_of(slope_function(melody({{60, 50}, {57, 50}}))) == near(50, 1.5));
  const std::vector<float> apart = slope_function(melody({{60, 50}, {kRest, 1}, {67, 50}}));
  CHECK(apart[peak_of(apart)] < 0.01);
}

TEST_CASE("a drop in volume is measured against its surroundings, at any level") {
  for (const float loud : {1.0F, 0.001F}) {
    std::vector<float> level(100, loud);
    level[50] = loud / 10;
    CHECK(volume_function(level)[50] == near(-20, 0.5));
  }
}

TEST_CASE("a note's vibrato, loudness and cents are measured") {
  Note note{0, 1.5, 69, to_hz(20)};
  describe_expression(note, melody({{69.2F, 150}}, 60), std::vector<float>(150, 0.1F), 440);
  CHECK(note.vibrato_rate_hz == near(5, 0.2));
  CHECK(note.vibrato_extent_cents == near(60, 6));
  CHECK(note.loudness_db == near(-20, 0.1));
  CHECK(note.cents == near(20, 0.1));
}

TEST_CASE("a contour stays whole if any of it lies in a vocal region") {
  const Curve both = melody({{60, 20}, {kRest, 5}, {48, 20}});
  std::vector<float> share(both.size(), 0.2F);
  share[19] = 0.9F;
  CHECK(keep_vocal_contours(both, share, {}) == melody({{60, 20}, {kRest, 25}}));
}

}  // namespace
}  // namespace jondo
