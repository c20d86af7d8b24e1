#include "pipeline/intake.h"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <utility>

#include "dsp/numbers.h"

namespace jondo {
namespace {

constexpr int kMarginSamples = Section::kMargin * kHop;
constexpr int kResampleRun = 32768;  // output samples in one task

// Powers of powers must stay finite, and denormal numbers are slow.
constexpr float kLoudest = 1e10F;
constexpr float kFaintest = 1e-15F;

float sanitised(float sample) {
  const float size = std::abs(sample);
  return size >= kFaintest && size <= FLT_MAX ? std::min(std::max(sample, -kLoudest), kLoudest) : 0;
}

std::int64_t sounding_length(const Block& block, int channels) {
  for (std::int64_t length = block.length; length > 0; --length) {
    for (int channel = 0; channel < channels; ++channel) {
      if (sanitised(block.channels[channel][(length - 1) * block.stride]) != 0) return length;
    }
  }
  return 0;
}

std::int64_t section_end(int first_frame, int frames) {  // in resampled samples
  return (std::int64_t{first_frame} + frames + Section::kMargin) * kHop;
}

}  // namespace

Intake::Intake(int sample_rate, int channels, const Workers& workers,
               std::function<void(const Section&)> on_section)
    : resampler_(sample_rate, kAnalysisRate),
      channels_(channels),
      workers_(workers),
      on_section_(std::move(on_section)),
      input_start_(resampler_.first_input(0)) {
  for (int channel = 0; channel < channels_; ++channel) {
    input_[channel].reserve(input_needed(Section::kFrames));
    input_[channel].resize(-input_start_);
    resampled_[channel].resize(kMarginSamples);
  }
}

void Intake::push(const Block& block) {
  const std::int64_t length = sounding_length(block, channels_);
  if (length > 0) {
    append(nullptr, std::exchange(held_zeros_, 0));
    append(&block, length);
  }
  held_zeros_ += block.length - length;
}

void Intake::finish() {
  const auto total = static_cast<int>((resampler_.outputs_before(sounding_) + kHop - 1) / kHop);
  while (next_frame_ < total) emit(std::min(Section::kFrames, total - next_frame_));
}

// How much of input_ the next section reads.
std::int64_t Intake::input_needed(int frames) const {
  const std::int64_t last = section_end(next_frame_, frames) - 1;
  return resampler_.first_input(last) + resampler_.length() - input_start_;
}

// Appends the block's first `length` samples, or that many zeros where there is no block.
void Intake::append(const Block* block, std::int64_t length) {
  for (std::int64_t done = 0; done < length;) {
    const std::int64_t held = count_of(input_[0]);
    const std::int64_t room = input_needed(Section::kFrames) - held;
    const std::int64_t take = std::min(room, length - done);
    for (int channel = 0; channel < channels_; ++channel) {
      input_[channel].resize(held + take);
      if (block == nullptr) continue;
      const std::ptrdiff_t stride = block->stride;
      const float* from = block->channels[channel] + done * stride;
      float* to = input_[channel].data() + held;
      for (std::int64_t i = 0; i < take; ++i) to[i] = sanitised(from[i * stride]);
    }
    done += take;
    sounding_ += take;
    if (take == room) emit(Section::kFrames);
  }
}

void Intake::emit(int frames) {
  workers_.stage("resampling");
  const int kept = count_of(resampled_[0]);
  const int size = frames * kHop + 2 * kMarginSamples;
  const std::int64_t end = section_end(next_frame_, frames);
  const std::int64_t needed = std::max<std::int64_t>(input_needed(frames), count_of(input_[0]));
  Section section{next_frame_, frames, channels_, {}};
  for (int channel = 0; channel < channels_; ++channel) {
    std::vector<float>& input = input_[channel];
    if (next_frame_ == 0) {
      std::fill_n(input.begin(), -input_start_, input[-input_start_]);
      std::fill_n(resampled_[channel].begin(), kMarginSamples, input.front());
    }
    if (sounding_ > input_start_) last_[channel] = input[sounding_ - input_start_ - 1];
    input.resize(needed, last_[channel]);
    resampled_[channel].resize(size);
    section.samples[channel] = resampled_[channel].data() + kMarginSamples;
  }
  workers_.for_runs(size - kept, kResampleRun, [&](int offset, int count) {
    const std::int64_t first = end - size + kept + offset;
    for (int channel = 0; channel < channels_; ++channel) {
      resampler_.run(&input_[channel][resampler_.first_input(first) - input_start_], first, count,
                     &resampled_[channel][kept + offset]);
    }
  });

  on_section_(section);
  workers_.stage("reading");

  const std::int64_t spent = resampler_.first_input(end) - input_start_;
  for (int channel = 0; channel < channels_; ++channel) {
    input_[channel].erase(input_[channel].begin(), input_[channel].begin() + spent);
    resampled_[channel].erase(resampled_[channel].begin(),
                              resampled_[channel].begin() + std::ptrdiff_t{frames} * kHop);
  }
  input_start_ += spent;
  next_frame_ += frames;
}

}  // namespace jondo
