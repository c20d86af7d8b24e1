// Reads bytes as a model file. One that is accepted must also transcribe, and give sane notes.
//
//   fuzz_model FILE...    prints, for each file, "accepted" or the cause of its refusal
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "pipeline/transcriber.h"

namespace jondo {
namespace {

constexpr int kFrames = 24;

void transcribe_with(const SharedModel& model) {
  Given given;
  given.model = model;
  given.curve = {GivenCurve::Role::kPitch, Curve(kFrames, 220)};  // so that the model has a say
  std::vector<float> samples(std::size_t{kFrames} * kHop);
  for (int i = 0; i < count_of(samples); ++i) {
    samples[i] = static_cast<float>(std::sin(2 * kPi * 220 * i / kAnalysisRate));
  }
  Transcriber transcriber(kAnalysisRate, 1, resolve_options({}), Workers(), given);
  const float* channel = samples.data();
  transcriber.push({&channel, 1, count_of(samples)});
  for (const Note& note : transcriber.finish().notes) {
    const bool sane = note.onset >= 0 && note.duration > 0 && note.midi >= 0 && note.midi < 128 &&
                      std::isfinite(note.hz) && note.confidence >= 0 && note.confidence <= 1;
    if (sane) continue;
    std::fprintf(stderr, "a note at %g s for %g s: MIDI %d, %g Hz, confidence %g\n", note.onset,
                 note.duration, note.midi, note.hz, note.confidence);
    std::abort();
  }
}

std::string verdict(std::string_view bytes) {
  SharedModel model;
  try {
    model = read_model(bytes);
  } catch (const std::invalid_argument& error) {
    return error.what();
  }
  transcribe_with(model);
  return "accepted";
}

}  // namespace
}  // namespace jondo

#ifdef JONDO_LIBFUZZER

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  jondo::verdict({reinterpret_cast<const char*>(bytes), size});
  return 0;
}

#else

int main(int count, char** arguments) {
  for (int i = 1; i < count; ++i) {
    std::ifstream file(arguments[i], std::ios::binary | std::ios::ate);
    std::vector<char> bytes(file.tellg());  // with no slack, so that a read past the end is seen
    file.seekg(0).read(bytes.data(), static_cast<std::streamsize>(bytes.size()));
    std::puts(jondo::verdict({bytes.data(), bytes.size()}).c_str());
    std::fflush(stdout);
  }
}

#endif
