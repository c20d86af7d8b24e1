#include <algorithm>
#include <vector>

#include "learned/tracker/guitar_veto.h"
#include "signals.h"

namespace jondo {
namespace {

struct Breath {
  float midi;             // of what the tracker follows in it
  float logit = 1.5F;     // its voicing
  int rest_frames = 10;   // on each side of that
  float backing = 0.05F;  // RMS; the melody's is 0.1
};

// Two sure phrases on 60 and 62, and 0.2 s of something else in the breath between them.
bool is_kept(Breath breath) {
  constexpr int kPhrase = 150;
  constexpr int kBetween = 20;
  const Held rest{kRest, breath.rest_frames};
  const Curve heard =
      melody({{60, kPhrase}, rest, {breath.midi, kBetween}, rest, {62, kPhrase}, {kRest, 30}});
  const int first = kPhrase + rest.frames;
  std::vector<float> logits;
  std::vector<float> level;
  for (const float hz : heard) {
    logits.push_back(hz > 0 ? 8 : -3);
    level.push_back(hz > 0 ? 0.1F : breath.backing);
  }
  std::fill_n(logits.begin() + first, kBetween, breath.logit);
  const Curve pitch =
      veto_guitar(heard, logits, std::vector<BarkVector>(heard.size()), level, {}, Workers());
  Curve without = heard;
  std::fill_n(without.begin() + first, kBetween, 0.0F);
  REQUIRE((pitch == heard || pitch == without));
  return pitch == heard;
}

TEST_CASE("a string that is caught in a breath goes, under or over the singer's register") {
  CHECK_FALSE(is_kept({48}));
  CHECK_FALSE(is_kept({72}));
  CHECK_FALSE(is_kept({48, 1.5F, 0}));  // with no rest to part it from the voice
}

TEST_CASE("a note stays if it is in the register, or sure, or has no guitar beside it") {
  CHECK(is_kept({58}));
  CHECK(is_kept({48, 5}));
  CHECK(is_kept({48, 1.5F, 10, 0.001F}));
}

}  // namespace
}  // namespace jondo
