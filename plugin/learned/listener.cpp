#include "learned/listener.h"

#include <algorithm>
#include <cstddef>
#include <cstring>

#include "dsp/level.h"
#include "dsp/spectral_peaks.h"

namespace jondo {
namespace {

constexpr int kContext = 48;  // strides around a section: the network's reach, and the level's
static_assert(kContext > TrackerNetwork::kReach + LogSpectrum::kLevelReach);
static_assert((kContext + 2) * kTrackerStride < Section::kMargin);

// One task measures the strides of three chroma vectors, so no two tasks share one. With fewer,
// the last vector of frames in the FFT would be mostly empty.
constexpr int kPerChroma = kChromaFrames / kTrackerStride;
constexpr int kRun = 3 * kPerChroma;
static_assert(kContext % kRun == 0 && Section::kFrames % kChromaFrames == 0);
constexpr int kChromaStride = 4;  // strides

constexpr std::ptrdiff_t kBandValues = std::ptrdiff_t{LogSpectrum::kBins} * LogSpectrum::kWindows;
constexpr std::ptrdiff_t kTimbreBins = 256;  // 4 kHz

static_assert(kSalienceBins == TrackerNetwork::kAllBins.count &&
              kSalienceLowestMidi == TrackerNetwork::kLowestMidi &&
              kSalienceBinsPerSemitone == kBinsPerSemitone);

int strides_in(int frames) { return (frames + kTrackerStride - 1) / kTrackerStride; }

// A power has no sign, so 16 bits hold its exponent and 8 bits more: it is within 0.01 dB.
constexpr unsigned kDroppedBits = 15;

std::vector<std::uint16_t> packed(const std::vector<float>& powers) {
  std::vector<std::uint16_t> codes(powers.size());
  std::transform(powers.begin(), powers.end(), codes.begin(), [](float power) {
    std::uint32_t bits = 0;
    std::memcpy(&bits, &power, sizeof bits);
    return static_cast<std::uint16_t>((bits + (1U << (kDroppedBits - 1))) >> kDroppedBits);
  });
  return codes;
}

std::vector<float> unpacked(const std::vector<std::uint16_t>& codes) {
  std::vector<float> powers(codes.size());
  std::transform(codes.begin(), codes.end(), powers.begin(), [](std::uint16_t code) {
    const std::uint32_t bits = std::uint32_t{code} << kDroppedBits;
    float power = 0;
    std::memcpy(&power, &bits, sizeof power);
    return power;
  });
  return powers;
}

}  // namespace

LearnedListener::LearnedListener(const TrackerNetwork& network, float min_hz, float max_hz,
                                 const Curve* given)
    : network_(network),
      min_hz_(min_hz),
      max_hz_(max_hz),
      given_(given),
      bark_(spectrum_.stft().bin_hz()) {}

void LearnedListener::add(const Section& section, Blend blend, const Workers& workers,
                          SalienceFrame* salience) {
  const int first_stride = section.first_frame / kTrackerStride;
  const int strides = strides_in(section.frames);
  features_.level.resize(section.first_frame + section.frames);
  features_.bands.resize(section.first_frame + section.frames);
  features_.chroma.resize((first_stride + strides + kPerChroma - 1) / kPerChroma);
  bands_.resize((strides + 2 * kContext) * kBandValues);
  totals_.resize(strides + 2 * kContext);
  fine_power_.resize(strides * kTimbreBins);

  workers.for_runs(strides + 2 * kContext, kRun,
                   [&](int first, int count) { measure(section, blend, first - kContext, count); });
  if (keeps_spectra_) kept_power_.push_back(packed(fine_power_));

  if (given_ == nullptr) {
    workers.stage("pitch network");
    features_.timbre.resize(first_stride + strides);
    features_.guesses.resize(first_stride + strides);
    features_.summaries.resize(first_stride + strides);
    features_.partials.resize(first_stride + strides);
    // Each run works through its own context, so few and long runs are the cheapest.
    const int run = std::max((strides + workers.threads() - 1) / workers.threads(), 64);
    workers.for_runs(strides, run,
                     [&](int first, int count) { track(section, first, count, salience); });
    return;
  }
  read_timbre(fine_power_, *given_, features_.timbre);
}

std::vector<Timbre> LearnedListener::timbre_along(const Curve& pitch) const {
  std::vector<Timbre> timbre;
  for (const auto& power : kept_power_) read_timbre(unpacked(power), pitch, timbre);
  return timbre;
}

// Appends one section's strides.
void LearnedListener::read_timbre(const std::vector<float>& power, const Curve& pitch,
                                  std::vector<Timbre>& timbre) const {
  for (std::size_t first = 0; first < power.size(); first += kTimbreBins) {
    const int frame = count_of(timbre) * kTrackerStride;
    timbre.push_back(measure_timbre(&power[first], spectrum_.stft().bin_hz(),
                                    frame < count_of(pitch) ? pitch[frame] : 0));
  }
}

void LearnedListener::measure(const Section& section, Blend blend, int first, int count) {
  LogSpectrum::Powers powers;
  spectrum_.measure(section, blend, first, count, &bands_[(kContext + first) * kBandValues],
                    &totals_[kContext + first], powers);
  const int frames = std::min(count * kTrackerStride, section.frames - first * kTrackerStride);
  if (first < 0 || frames <= 0) return;

  const int start = section.first_frame / kTrackerStride + first;
  float* level = &features_.level[static_cast<std::size_t>(start) * kTrackerStride];
  measure_level(section, blend, first * kTrackerStride, frames, level);
  const std::ptrdiff_t bins = spectrum_.stft().bins();
  PeakFinder peaks(static_cast<int>(kTimbreBins / 2), spectrum_.stft().bin_hz());
  for (std::ptrdiff_t i = 0; i < strides_in(frames); ++i) {
    std::copy_n(&powers.fine[i * bins], kTimbreBins, &fine_power_[(first + i) * kTimbreBins]);
    if (level[i * kTrackerStride] == 0) continue;
    std::fill_n(&features_.bands[(start + i) * kTrackerStride],
                std::min<std::ptrdiff_t>(kTrackerStride, frames - i * kTrackerStride),
                bark_.measure(&powers.fast[i * bins]));
    if (i % kChromaStride == 0) {
      features_.chroma[(start + i) / kPerChroma].add(
          peaks.find(&powers.fine[i * bins], kChromaRangeDb));
    }
  }
}

void LearnedListener::show(const TrackerNetwork::Softmax& softmax, float weight,
                           SalienceFrame& frame) const {
  const int last = std::min(nearest_salience_bin(to_cents(max_hz_)), kSalienceBins - 1);
  for (int bin = std::max(nearest_salience_bin(to_cents(min_hz_)), 0); bin <= last; ++bin) {
    frame[bin] = std::min(frame[bin] + weight * softmax[bin], 1.0F);
  }
}

void LearnedListener::track(const Section& section, int first, int count, SalienceFrame* salience) {
  const int first_stride = section.first_frame / kTrackerStride;
  // A frame between two strides has their mean, so the salience takes one stride more.
  const int scored = salience == nullptr ? count : count + 1;
  const int end_frame = std::min((first + count) * kTrackerStride, section.frames);
  const auto source = [&](int stride, float* input) {
    LogSpectrum::compress(&bands_[(kContext + stride) * kBandValues], &totals_[kContext + stride],
                          input);
  };
  const auto sink = [&](int stride, const TrackerNetwork::Softmax& softmax,
                        const TrackerNetwork::Summary& summary) {
    if (salience != nullptr) {
      const int centre = stride * kTrackerStride;
      for (int frame = std::max(centre - 1, first * kTrackerStride);
           frame < std::min(centre + 2, end_frame); ++frame) {
        if (features_.level[section.first_frame + frame] == 0) continue;
        show(softmax, frame == centre ? 1 : 0.5F, salience[frame]);
      }
    }
    if (stride == first + count) return;
    PitchGuesses guesses = strongest_pitches(softmax, min_hz_, max_hz_);
    const float* bands = &bands_[(kContext + stride) * kBandValues];
    add_octaves(guesses, clearness_db(bands, guesses[0].cents), min_hz_, max_hz_);
    features_.guesses[first_stride + stride] = guesses;
    features_.summaries[first_stride + stride] = summary;
    features_.partials[first_stride + stride] = measure_partials(bands, guesses[0].cents);
    features_.timbre[first_stride + stride] = measure_timbre(
        &fine_power_[stride * kTimbreBins], spectrum_.stft().bin_hz(), to_hz(guesses[0].cents));
  };
  network_.score_pitches(TrackerNetwork::bins_for(min_hz_, max_hz_), first, scored, source, sink);
}

}  // namespace jondo
