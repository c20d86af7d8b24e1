#include "python/collect.h"

#include <pybind11/stl.h>

#include <array>
#include <cstdint>
#include <map>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "pipeline/outputs.h"
#include "pipeline/transcriber.h"
#include "python/arrays.h"
#include "python/interrupt.h"

namespace py = pybind11;

namespace jondo {
namespace {

// With any strides, so that the transpose of what soundfile reads needs no copy.
using Samples = py::array_t<float>;

// `samples` is laid out (channels, samples), and `padding` zeros follow it, as in a host's last
// block.
Transcription analyse(const Samples& samples, std::int64_t padding, int sample_rate,
                      const ParameterValues& values, SalienceSink on_salience = nullptr) {
  if (samples.ndim() != 2) throw std::invalid_argument("needs (channels, samples)");
  const auto channels = static_cast<int>(samples.shape(0));
  Transcriber transcriber(sample_rate, channels, resolve_options(values), interruptible_workers(0),
                          {}, std::move(on_salience));
  const auto stride = [&](int axis) { return samples.strides(axis) / samples.itemsize(); };
  const std::array<const float*, 2> rows = {samples.data(),
                                            samples.data() + (channels - 1) * stride(0)};
  const Block block = {rows.data(), stride(1), samples.shape(1)};
  const float zero = 0;
  const std::array<const float*, 2> zeros = {&zero, &zero};

  const py::gil_scoped_release unlocked;
  transcriber.push(block);
  transcriber.push({zeros.data(), 0, padding});
  return transcriber.finish();
}

FloatArray salience(const Samples& samples, std::int64_t padding, int sample_rate,
                    const ParameterValues& values) {
  std::vector<float> grid;
  const auto add = [&](const SalienceFrame& frame) {
    if (grid.empty()) {  // growing would hold it twice
      grid.reserve(((samples.shape(1) + padding) * kFrameRate / sample_rate + 1) * kSalienceBins);
    }
    grid.insert(grid.end(), frame.begin(), frame.end());
  };
  analyse(samples, padding, sample_rate, values, add);
  return to_array(std::move(grid));
}

// What has a fixed rate as one flat array, and anything else as a list of (time, duration, values,
// label).
py::object collect(const Samples& samples, std::int64_t padding, int sample_rate,
                   const ParameterValues& values, const Output& output) {
  if (output.is_salience()) return salience(samples, padding, sample_rate, values);
  Transcription found = analyse(samples, padding, sample_rate, values);
  if (output.curve != nullptr) return to_array(std::move(found.*output.curve));
  if (output.rate > 0) {
    std::vector<float> grid;
    for (const Event& event : output.events(found)) {
      grid.insert(grid.end(), event.values.begin(), event.values.end());
    }
    return to_array(std::move(grid));
  }
  py::list events;
  for (Event& event : output.events(found)) {
    events.append(
        py::make_tuple(event.time, event.duration, to_array(std::move(event.values)), event.label));
  }
  return events;
}

std::map<std::string, std::vector<Output>> outputs_by_plugin() {
  std::map<std::string, std::vector<Output>> outputs;
  for (const PluginEntry& plugin : plugins()) outputs[plugin.identifier] = plugin.outputs;
  return outputs;
}

}  // namespace

void bind_collect(py::module_& module) {
  module.attr("HOST_BLOCK") = kHostBlock;
  py::class_<Output>(module, "Output")
      .def_readonly("identifier", &Output::identifier)
      .def_readonly("has_duration", &Output::has_duration)
      .def_readonly("bins", &Output::bins)
      .def_readonly("rate", &Output::rate);
  module.def("outputs", outputs_by_plugin);
  module.def("collect", collect);
}

}  // namespace jondo
