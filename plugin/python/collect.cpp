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
                      const ParameterValues& values) {
  if (samples.ndim() != 2) throw std::invalid_argument("needs (channels, samples)");
  const auto channels = static_cast<int>(samples.shape(0));
  Transcriber transcriber(sample_rate, channels, resolve_options(values), interruptible_workers(0));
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

// A curve as one array, and anything else as a list of (time, duration, values, label).
py::object collect(const Samples& samples, std::int64_t padding, int sample_rate,
                   const ParameterValues& values, const Output& output) {
  Transcription found = analyse(samples, padding, sample_rate, values);
  if (output.curve != nullptr) return to_array(std::move(found.*output.curve));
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
      .def_property_readonly("is_curve",
                             [](const Output& output) { return output.curve != nullptr; });
  module.def("outputs", outputs_by_plugin);
  module.def("collect", collect);
}

}  // namespace jondo
