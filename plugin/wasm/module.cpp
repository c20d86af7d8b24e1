// The core as the page's worker calls it. web/app/core/worker.ts declares its types.
#include <emscripten/bind.h>

#include <array>
#include <exception>
#include <memory>
#include <new>
#include <string>
#include <utility>
#include <vector>

#include "dsp/numbers.h"
#include "learned/model.h"
#include "pipeline/transcriber.h"
#include "wasm/comparing.h"
#include "wasm/ridges.h"
#include "wasm/values.h"

namespace jondo {
namespace {

// A C++ exception would reach JavaScript as an opaque pointer.
template <typename Work>
auto with_javascript_errors(Work work) {
  Value error = Value::undefined();
  try {
    return work();
  } catch (const std::bad_alloc&) {
    error = Value::global("RangeError").new_(std::string("out of memory"));
  } catch (const std::exception& failure) {
    error = Value::global("Error").new_(std::string(failure.what()));
  }
  error.throw_();
  std::terminate();  // not reached, which older Emscriptens do not declare
}

std::vector<float> to_samples(const Value& typed_array) {
  std::vector<float> samples = to_floats(typed_array);
  if (typed_array.instanceof(Value::global("Int16Array"))) {
    for (float& sample : samples) sample /= 32768;
  }
  return samples;
}

// One recording, whose notes can be written again and again.
class Analysis {
 public:
  Analysis(int sample_rate, int channels, const Value& keywords) {
    with_javascript_errors([&] {
      Options options = resolve_options(to_parameters(keywords));
      options.revisable = true;
      options.keeps_words = true;
      core_ = std::make_unique<Transcriber>(sample_rate, channels, options, Workers(1));
    });
  }

  // For one channel, both are the same.
  void push(const Value& left, const Value& right) {
    with_javascript_errors([&] {
      const std::array samples = {to_samples(left), to_samples(right)};
      const std::array<const float*, 2> starts = {samples[0].data(), samples[1].data()};
      core_->push({starts.data(), 1, count_of(samples[0])});
    });
  }

  Value finish() {
    return with_javascript_errors([&] { return to_object(core_->finish()); });
  }

  // `pitch` is null for the tracker's own curve.
  Value revise(const Value& keywords, const std::string& model, const Value& pitch) {
    return with_javascript_errors([&] {
      Given given;
      given.model = read_model(model);
      if (!pitch.isNull()) given.curve = {GivenCurve::Role::kPitch, to_floats(pitch)};
      return to_object(core_->revise(resolve_options(to_parameters(keywords)), std::move(given)));
    });
  }

  // See WordsRequest in worker.ts.
  Value place_words(const Value& request) {
    return with_javascript_errors([&] {
      Lyrics lyrics{read_lyrics(request["text"].as<std::string>()),
                    {},
                    request["within"][0].as<double>(),
                    request["within"][1].as<double>()};
      for (const Value& pin : emscripten::vecFromJSArray<Value>(request["pins"])) {
        lyrics.pins[pin[0].as<int>()] = pin[1].as<double>();
      }
      std::vector<Note> notes;
      for (const float onset : to_floats(request["onsets"])) notes.push_back({onset});
      return to_object(core_->place(lyrics, to_floats(request["pitch"]), notes));
    });
  }

 private:
  std::unique_ptr<Transcriber> core_;
};

Value with_defaults(const Value& keywords) {
  return with_javascript_errors([&] { return to_keywords(to_parameters(keywords)); });
}

void check_model(const std::string& bytes) {
  with_javascript_errors([&] { read_model(bytes); });
}

Value built_in_models() {
  Value models = Value::object();
  for (const std::string& name : built_in_model_names()) {
    const std::string_view file = built_in_file(name);
    const auto* bytes = reinterpret_cast<const unsigned char*>(file.data());
    models.set(name, Value(emscripten::typed_memory_view(file.size(), bytes)).call<Value>("slice"));
  }
  return models;
}

Value ridges_of(const Value& windows, const Value& grid) {
  return with_javascript_errors([&] {
    return to_typed_array(
        ridges(to_floats(windows),
               {grid["rate"].as<int>(), grid["windowSize"].as<int>(), grid["lowHz"].as<float>(),
                grid["highHz"].as<float>(), grid["rows"].as<int>()}));
  });
}

Value compare_takes(const Value& a, const Value& b) {
  return with_javascript_errors([&] { return to_object(compare(to_take(a), to_take(b))); });
}

}  // namespace

EMSCRIPTEN_BINDINGS(jondo) {
  emscripten::class_<Analysis>("Analysis")
      .constructor<int, int, const Value&>()
      .function("push", &Analysis::push)
      .function("finish", &Analysis::finish)
      .function("revise", &Analysis::revise)
      .function("placeWords", &Analysis::place_words);
  emscripten::function("withDefaults", with_defaults);
  emscripten::function("checkModel", check_model);
  emscripten::function("builtInModels", built_in_models);
  emscripten::function("ridges", ridges_of);
  emscripten::function("compare", compare_takes);
}

}  // namespace jondo
