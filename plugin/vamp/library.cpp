// The library's one exported function.
#include <vamp-sdk/PluginAdapter.h>
#include <vamp/vamp.h>

#include <array>

#include "pipeline/outputs.h"
#include "vamp/plugin.h"

namespace {

class Adapter final : public Vamp::PluginAdapterBase {
 public:
  explicit Adapter(int index) : entry_(jondo::plugins()[index]) {}

 protected:
  Vamp::Plugin* createPlugin(float sample_rate) override {
    return new jondo::Plugin(entry_, sample_rate);
  }

 private:
  const jondo::PluginEntry& entry_;
};

}  // namespace

#ifdef _MSC_VER
#pragma comment(linker, "/EXPORT:vampGetPluginDescriptor")
#elif defined(_WIN32)
__declspec(dllexport)
#else
__attribute__((visibility("default")))
#endif
const VampPluginDescriptor* vampGetPluginDescriptor(unsigned int host_version, unsigned int index) {
  static std::array<Adapter, 3> adapters = {Adapter(0), Adapter(1), Adapter(2)};
  // Durations came with version 2 of the API.
  if (host_version < 2 || index >= adapters.size()) return nullptr;
  return adapters[index].getDescriptor();
}
