// A Vamp host with no dependencies, for systems that we can only emulate. It prints the onset,
// duration and MIDI number of each note.
//
//   small_host LIBRARY SAMPLES PROGRAM
//
// SAMPLES holds 32-bit floats at 44.1 kHz: all of the left channel, then all of the right.
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <string_view>
#include <vector>

#include "vamp/abi.h"

#ifdef _WIN32
#include <windows.h>
void* find_entry(const char* path) {
  return reinterpret_cast<void*>(GetProcAddress(LoadLibraryA(path), "vampGetPluginDescriptor"));
}
#else
#include <dlfcn.h>
void* find_entry(const char* path) {
  return dlsym(dlopen(path, RTLD_NOW), "vampGetPluginDescriptor");
}
#endif

int main(int count, char** arguments) {
  namespace vamp = jondo::vamp;
  constexpr int kRate = 44100;
  constexpr int kBlock = 1050;  // divides a second
  constexpr int kNotesPlugin = 2;
  constexpr int kMidiOutput = 1;
  if (count != 4) return 2;
  const auto entry = reinterpret_cast<vamp::Entry>(find_entry(arguments[1]));
  if (entry == nullptr) return 1;

  const std::size_t bytes = std::filesystem::file_size(arguments[2]);
  std::vector<float> samples(bytes / sizeof(float));
  std::ifstream(arguments[2], std::ios::binary)
      .read(reinterpret_cast<char*>(samples.data()), static_cast<std::streamsize>(bytes));
  const std::size_t length = samples.size() / 2;

  const vamp::PluginDescriptor& api = *entry(vamp::kApiVersion, kNotesPlugin);
  const vamp::Handle plugin = api.instantiate(&api, kRate);
  if (api.initialise(plugin, 3, kBlock, kBlock)) return 1;  // an exception inside must stay inside
  unsigned program = 0;
  while (api.programs[program] != std::string_view(arguments[3])) {
    if (++program == api.program_count) return 1;
  }
  api.select_program(plugin, program);
  if (!api.initialise(plugin, 2, kBlock, kBlock)) return 1;
  for (std::size_t at = 0; at + kBlock <= length; at += kBlock) {
    const float* channels[] = {&samples[at], &samples[length + at]};
    const auto nanoseconds = static_cast<int>(1e9 * static_cast<double>(at % kRate) / kRate);
    api.process(plugin, channels, static_cast<int>(at / kRate), nanoseconds);
  }
  const vamp::FeatureList notes = api.remaining_features(plugin)[kMidiOutput];
  for (unsigned i = 0; i < notes.count; ++i) {
    const vamp::Feature& note = notes.items[i].feature;
    const vamp::Duration& duration = notes.items[notes.count + i].duration;
    std::printf("%d.%09d %d.%09d %g\n", note.seconds, note.nanoseconds, duration.seconds,
                duration.nanoseconds, note.values[0]);
  }
  api.clean_up(plugin);
}
