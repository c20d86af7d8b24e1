// A Vamp host with no dependencies, for systems that we can only emulate. It prints the onset,
// duration and MIDI number of each note.
//
//   small_host LIBRARY SAMPLES METHOD
//
// SAMPLES holds 32-bit floats at 44.1 kHz: all of the left channel, then all of the right.
#include <vamp-hostsdk/PluginHostAdapter.h>

#include <cstdio>
#include <filesystem>
#include <fstream>
#include <string>
#include <vector>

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
  constexpr int kRate = 44100;
  constexpr int kBlock = 1050;  // divides a second
  constexpr int kNotesPlugin = 2;
  constexpr int kMidiOutput = 1;
  if (count != 4) return 2;
  const auto entry = reinterpret_cast<VampGetPluginDescriptorFunction>(find_entry(arguments[1]));
  if (entry == nullptr) return 1;

  const std::size_t bytes = std::filesystem::file_size(arguments[2]);
  std::vector<float> samples(bytes / sizeof(float));
  std::ifstream(arguments[2], std::ios::binary)
      .read(reinterpret_cast<char*>(samples.data()), bytes);
  const std::size_t length = samples.size() / 2;

  Vamp::PluginHostAdapter plugin(entry(VAMP_API_VERSION, kNotesPlugin), kRate);
  if (plugin.initialise(3, kBlock, kBlock)) return 1;  // an exception inside must stay inside
  plugin.setParameter("method", std::stof(arguments[3]));
  if (!plugin.initialise(2, kBlock, kBlock)) return 1;
  for (std::size_t at = 0; at + kBlock <= length; at += kBlock) {
    const float* channels[] = {&samples[at], &samples[length + at]};
    plugin.process(channels, Vamp::RealTime::frame2RealTime(at, kRate));
  }
  Vamp::Plugin::FeatureSet features = plugin.getRemainingFeatures();
  for (const Vamp::Plugin::Feature& note : features[kMidiOutput]) {
    std::printf("%s %s %g\n", note.timestamp.toString().c_str(), note.duration.toString().c_str(),
                note.values[0]);
  }
}
