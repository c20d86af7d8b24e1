#include "learned/model.h"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "learned/decoder/network.h"
#include "learned/singer_inputs.h"
#include "nn/embedded.h"

namespace jondo {
namespace {

constexpr const char* kDefaultModel = "cante";
constexpr const char* kModelFormat = "jondo-model";

}  // namespace

SharedModel read_model(std::string_view bytes) {
  return read_whole(bytes, kModelFormat, [](WeightsFile& file) {
    Model model{SequenceNetwork(file, "", kDecoderInputs, kDecoderOutputs),
                file.take("note_cost", {1}).values[0],
                {}};
    const std::vector<float> weights = file.take("confidence", {kSigns}).values;
    std::copy(weights.begin(), weights.end(), model.confidence_weights.begin());
    return std::make_shared<const Model>(std::move(model));
  });
}

Tracker read_tracker(std::string_view bytes) {
  return read_whole(bytes, "jondo-tracker", [](WeightsFile& file) {
    Tracker tracker{TrackerNetwork(file), {}};
    if (!file.metadata("singer.dilations").empty()) {
      tracker.singer.emplace(file, "singer.", SingerInputs::kSize, Tracker::kSingerOutputs);
    }
    return tracker;
  });
}

SequenceNetwork read_speech_network(std::string_view bytes) {
  return read_whole(bytes, "jondo-speech",
                    [](WeightsFile& file) { return SequenceNetwork(file, "", kDecoderInputs, 1); });
}

const std::vector<std::string>& built_in_model_names() {
  static const std::vector<std::string> kNames = [] {
    std::vector<std::string> names = {kDefaultModel};
    for (const EmbeddedFile& file : embedded_files()) {
      const bool model = WeightsFile(built_in_file(file.name)).metadata("format") == kModelFormat;
      if (model && file.name != names.front()) names.emplace_back(file.name);
    }
    return names;
  }();
  return kNames;
}

SharedModel default_model() {
  static const SharedModel kModel = read_model(built_in_file(kDefaultModel));
  return kModel;
}

const Tracker& built_in_tracker() {
  static const Tracker kTracker = read_tracker(built_in_file("tracker"));
  return kTracker;
}

const SequenceNetwork& built_in_speech_network() {
  static const SequenceNetwork kNetwork = read_speech_network(built_in_file("speech"));
  return kNetwork;
}

}  // namespace jondo
