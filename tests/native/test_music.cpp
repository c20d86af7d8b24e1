#include <limits>
#include <vector>

#include "music/phrases.h"
#include "music/sung_pitch.h"
#include "music/tuning.h"
#include "signals.h"

namespace jondo {
namespace {

TEST_CASE("a consonant ends a contour, and only a breath ends a phrase") {
  const Curve hz = melody({{60, 30}, {kRest, 19}, {60, 30}, {kRest, 20}, {62, 30}});
  CHECK(voiced_spans(hz).size() == 3);
  const std::vector<Phrase> phrases = find_phrases(hz, {{0, 0.3}, {1, 0.2}});
  REQUIRE(phrases.size() == 2);
  CHECK(phrases[0].end == 0.79);
  CHECK(phrases[1].start == 0.99);
  CHECK(find_phrases(hz, {{1, 0.2}}).size() == 1);    // singing with no note is no phrase
  CHECK(find_phrases(hz, {{0.8, 0.1}}).size() == 1);  // a note bridges the breath
}

TEST_CASE("what is no audible pitch becomes a rest") {
  using Limits = std::numeric_limits<float>;
  CHECK(plausible({220, -220, Limits::quiet_NaN(), Limits::infinity()}) == Curve{220, 0, 0, 0});
}

TEST_CASE("the pitch as sung is the centre of a vibrato, without the scoop into it") {
  const Curve hz = melody({{66, 4}, {69, 80}}, 70);
  CHECK(sung_cents(hz, {0, count_of(hz)}) == near(0, 10));
}

TEST_CASE("the tuning is found under a vibrato that dwells a quarter tone off") {
  const Curve hz = melody({{60.2F, 100}, {62.2F, 100}}, 60);
  CHECK(to_cents(estimate_tuning(hz, {{0, 100}, {100, 200}})) == near(20, 3));
  CHECK(estimate_tuning(hz, {}) == 440);
}

TEST_CASE("notes on both sides of a quarter tone do not average to concert pitch") {
  const Curve hz = melody({{60.45F, 50}, {61.55F, 50}});
  CHECK(std::abs(to_cents(estimate_tuning(hz, {{0, 50}, {50, 100}}))) == near(50, 1));
}

}  // namespace
}  // namespace jondo
