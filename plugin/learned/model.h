// The learned method's weights. A *model* is one way of writing notes: the note decoder's file,
// which a user may teach and store. The other networks are the same for all.
//
// In: the bytes of safetensors files; those in models/ are built in. Out: networks that are ready
// to run, on any number of threads at once.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "learned/decoder/confidence.h"
#include "learned/tracker/network.h"
#include "nn/embedded.h"
#include "nn/network.h"

namespace jondo {

// The singer network reads the pitch layers' channels, so they share a file. Weights that are
// still being trained have none yet.
struct Tracker {
  static constexpr int kSingerOutputs = 2;  // as Melody's logits
  TrackerNetwork network;
  std::optional<SequenceNetwork> singer;
};

struct Model {
  SequenceNetwork network;
  float note_cost;  // see DecodeSettings
  Signs confidence_weights;
};
using SharedModel = std::shared_ptr<const Model>;

// Throws std::invalid_argument, with the cause, for a damaged, foreign, newer or huge file.
SharedModel read_model(std::string_view bytes);
Tracker read_tracker(std::string_view bytes);
SequenceNetwork read_speech_network(std::string_view bytes);

// The default's is first.
const std::vector<std::string>& built_in_model_names();

SharedModel default_model();
const Tracker& built_in_tracker();
const SequenceNetwork& built_in_speech_network();

}  // namespace jondo
