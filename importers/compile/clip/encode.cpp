#include "compile/clip/encode.hpp"

#include "compile/clip/calibrate.hpp"
#include "compile/clip/tuning.hpp"

namespace tendon::importers {
namespace {

using format::kLanes;
using format::kWidths;

/// Fills in the blocks, ranges and constants. Returns the tracks in the blob's order.
std::vector<std::size_t> lay_out(const Tracks& tracks, const Calibration& calibration,
                                 Encoded& encoded) {
  std::vector<std::size_t> order;
  for (std::size_t first = 0; first < tracks.rig.size(); first += kLanes) {
    format::Block& block = encoded.blocks.emplace_back();
    block.first_animated = order.size();
    block.first_constant = encoded.constants.size();
    for (std::size_t row = 0; row < format::kScalarRows; ++row) {
      for (std::size_t joint = first; joint < std::min(first + kLanes, tracks.rig.size());
           ++joint) {
        const std::span<const Track> own = tracks.of_joint(joint);
        if (const auto track = std::ranges::find(own, row, &Track::row); track != own.end()) {
          block.animated[row] |= 1U << (joint - first);
          order.push_back(&*track - tracks.animated.data());
          encoded.ranges.push_back(calibration.ranges[order.back()]);
        } else if (tracks.constants[joint][row] != 0) {
          block.constant[row] |= 1U << (joint - first);
          encoded.constants.push_back(static_cast<float>(tracks.constants[joint][row]));
        }
      }
    }
  }
  return order;
}

// The error is not monotonic in the boost, so the search comes down from above: it is the luckiest
// rounding that is wanted. Most tries fail early, and cost little.
std::optional<int> coarsest_boost(WindowQuantiser& quantiser, const Window& window,
                                  const Calibration& calibration, int guess) {
  int tries = 0;
  for (int boost = std::min(guess + tuning::kBoostOptimism, tuning::kCoarsestBoost);
       boost >= -format::kMaxBoost; ++tries) {
    if (quantiser.try_boost(window, calibration.ranges, calibration.segment_length, boost))
      return boost;
    const int haste = tries / tuning::kTriesPerStride;
    boost -= 1 + haste * haste;
  }
  return std::nullopt;
}

void append_segment(const WindowQuantiser& quantiser, int boost, std::size_t frames,
                    std::span<const std::size_t> order, Encoded& encoded) {
  std::vector<std::uint8_t>& stream = encoded.stream;
  const std::size_t offset = stream.size();
  std::uint64_t pending = 0;
  std::size_t pending_bits = 0;
  const auto write_row = [&](auto field_of) {
    for (const std::size_t track : order) {
      const auto [value, bits] = field_of(quantiser.line(track));
      pending |= std::uint64_t{value} << pending_bits;
      for (pending_bits += bits; pending_bits >= 8; pending_bits -= 8, pending >>= 8)
        stream.push_back(pending & 255);
    }
    if (pending_bits > 0) stream.push_back(pending);
    pending = pending_bits = 0;
  };
  write_row([](const Line& line) { return std::pair{line.start, 8}; });
  write_row([](const Line& line) { return std::pair{line.end, 8}; });
  write_row([](const Line& line) { return std::pair{line.width_code, 4}; });
  const std::size_t header_end = stream.size();
  for (std::size_t frame = 0; frame < frames; ++frame) {
    write_row([&](const Line& line) {
      return std::pair{line.residuals[frame], kWidths[line.width_code]};
    });
  }
  encoded.segments.push_back(
      format::Segment::of(offset, boost, (stream.size() - header_end) / frames));
}

void start_stream(std::span<const Frame> frames, Encoded& encoded) {
  if (encoded.ranges.empty() || std::ranges::all_of(frames, &Frame::leads_by_arcs)) return;
  encoded.mixing = format::Mixing::kByFrame;
  encoded.stream.resize((frames.size() + 7) / 8);
  for (std::size_t frame = 0; frame < frames.size(); ++frame) {
    if (frames[frame].leads_by_arcs) encoded.stream[frame / 8] |= 1U << frame % 8;
  }
}

}  // namespace

std::optional<Encoded> encode(const Tracks& tracks,
                              const std::function<void(double done)>& progress) {
  const Calibration calibration = calibrate(tracks);
  const std::size_t length = calibration.segment_length;
  const std::vector<Frame>& frames = tracks.frames.list;
  Encoded encoded{length};
  const std::vector<std::size_t> order = lay_out(tracks, calibration, encoded);
  start_stream(frames, encoded);
  WindowQuantiser quantiser{tracks};
  auto tried = calibration.windows.begin();
  Window untried;
  int guess = tuning::kBoostDrift;
  for (std::size_t first = 0; first < frames.size(); first += length) {
    progress(static_cast<double>(first) / static_cast<double>(frames.size()));
    const std::size_t count = std::min(length, frames.size() - first);
    const bool is_ready = tried != calibration.windows.end() && tried->first_frame == first;
    if (!is_ready) {
      untried.set_frames(tracks, first, count);
      untried.solve(tracks, calibration.weights);
    }
    const auto boost = coarsest_boost(quantiser, is_ready ? *tried++ : untried, calibration, guess);
    if (!boost) return std::nullopt;
    guess = std::max(*boost, guess - tuning::kBoostDrift);
    for (std::size_t frame = 0; frame < count; ++frame) {
      double squared = 0;
      for (std::size_t joint = 0; joint < tracks.rig.size(); ++joint)
        squared = std::max(squared, quantiser.squared_errors()[joint * count + frame]);
      encoded.error =
          std::max(encoded.error, std::sqrt(squared) + frames[first + frame].mixing_error);
    }
    if (!order.empty()) append_segment(quantiser, *boost, count, order, encoded);
  }
  return encoded;
}

}  // namespace tendon::importers
