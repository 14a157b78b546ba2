#include "sharing/reorder_stream.hpp"

#include <algorithm>
#include <cstring>

namespace tendon {
namespace {

std::uint32_t read_field(const std::uint8_t* from, std::uint64_t bit, std::size_t width) {
  std::uint32_t word = 0;
  std::memcpy(&word, from + bit / 8, sizeof word);  // A clip's padding allows for this.
  return (word >> bit % 8) % (1U << width);
}

/// Appends fields of up to 24 bits to zeroed bytes, lowest bit first.
class BitWriter {
 public:
  BitWriter(std::span<std::uint8_t> bytes, std::size_t start) : bytes_{bytes}, bit_{8 * start} {}

  void write(std::uint32_t field, std::size_t width) {
    field <<= bit_ % 8;
    for (std::size_t at = bit_ / 8; field != 0; field >>= 8) bytes_[at++] |= field & 0xFF;
    bit_ += width;
  }

  /// Goes on to the next whole byte, and returns its index.
  std::size_t align() {
    bit_ = (bit_ + 7) / 8 * 8;
    return bit_ / 8;
  }

 private:
  std::span<std::uint8_t> bytes_;
  std::uint64_t bit_;
};

std::size_t frames_in_segment(const format::Clip& clip, std::size_t index) {
  return std::min<std::size_t>(clip.frames_per_segment,
                               clip.frame_count - index * clip.frames_per_segment);
}

std::size_t bytes_before_segments(const format::Clip& clip) {
  return clip.mixing == format::Mixing::kByFrame ? (clip.frame_count + 7) / 8 : 0;
}

// A range's steps are too few to be multiplied by just any factor. A scalar that has one is stored
// again, with no line and the widest residual, which is as fine as a float.
constexpr std::uint8_t kWidestCode = 15;
constexpr std::size_t kWidest = format::kWidths[kWidestCode];

/// One segment of the source.
class SegmentReader {
 public:
  SegmentReader(const format::Clip& clip, std::size_t index, std::pmr::memory_resource* memory)
      : clip_{clip},
        segment_{clip.segments[index]},
        header_{&clip.stream[segment_.offset]},
        starts_(clip.ranges.count + 1, memory) {
    for (std::size_t scalar = 0; scalar < clip.ranges.count; ++scalar)
      starts_[scalar + 1] = starts_[scalar] + format::kWidths[code(scalar)];
  }

  [[nodiscard]] std::uint8_t start(std::size_t scalar) const { return header_[scalar]; }
  [[nodiscard]] std::uint8_t end(std::size_t scalar) const {
    return header_[clip_.ranges.count + scalar];
  }
  [[nodiscard]] std::uint32_t code(std::size_t scalar) const {
    return read_field(header_ + 2 * std::size_t{clip_.ranges.count}, 4 * scalar, 4);
  }
  [[nodiscard]] std::uint32_t residual(std::size_t scalar, std::size_t frame) const {
    return read_field(
        header_ + format::segment_header_bytes(clip_.ranges.count) + frame * segment_.frame_bytes(),
        starts_[scalar], format::kWidths[code(scalar)]);
  }
  [[nodiscard]] double scaled_value(const Scalar& scalar, std::size_t frame) const {
    const format::Range& range = clip_.ranges[scalar.source];
    const double along = static_cast<double>(frame) / std::max(clip_.frames_per_segment - 1.0, 1.0);
    const double line = glm::mix<double>(start(scalar.source), end(scalar.source), along);
    return scalar.factor * (format::to_float(range.coarse) * (range.base + line) +
                            double{format::to_float(range.fine, segment_.boost())} *
                                residual(scalar.source, frame));
  }

 private:
  const format::Clip& clip_;
  const format::Segment& segment_;
  const std::uint8_t* header_;
  std::pmr::vector<std::uint32_t> starts_;
};

format::Tiny tiny_at_least(double value) {
  format::Tiny tiny = 0;
  while (tiny < 255 && format::to_float(tiny) < value) ++tiny;
  return tiny;
}

}  // namespace

// A blob's segments could share bytes, so the size of its stream is no bound for this.
std::size_t most_stream_bytes(const format::Clip& clip, std::span<const Scalar> order) {
  const auto scaled =
      std::ranges::count_if(order, [](const Scalar& scalar) { return scalar.factor != 1; });
  std::size_t bytes = bytes_before_segments(clip);
  for (std::size_t index = 0; index < clip.segments.count; ++index) {
    bytes += format::segment_header_bytes(clip.ranges.count) +
             (clip.segments[index].frame_bytes() + scaled * kWidest / 8) *
                 frames_in_segment(clip, index);
  }
  return bytes;
}

void reorder_ranges(const format::Clip& clip, const std::pmr::vector<Scalar>& order,
                    std::span<format::Range> ranges) {
  std::pmr::vector<double> largest(order.size(), order.get_allocator());
  for (std::size_t index = 0; index < clip.segments.count; ++index) {
    const SegmentReader old{clip, index, order.get_allocator().resource()};
    for (std::size_t at = 0; at < order.size(); ++at) {
      for (std::size_t frame = 0; order[at].factor != 1 && frame < frames_in_segment(clip, index);
           ++frame)
        largest[at] = std::max(largest[at], std::abs(old.scaled_value(order[at], frame)));
    }
  }
  for (std::size_t at = 0; at < order.size(); ++at) {
    const format::Tiny coarse = tiny_at_least(largest[at]);
    const format::Tiny fine = tiny_at_least(2.0 * format::to_float(coarse) / (1 << kWidest));
    ranges[at] =
        order[at].factor != 1 ? format::Range{fine, coarse, -1} : clip.ranges[order[at].source];
  }
}

void reorder_stream(const format::Clip& clip, const std::pmr::vector<Scalar>& order,
                    std::span<const format::Range> ranges, std::span<format::Segment> segments,
                    std::span<std::uint8_t> stream) {
  std::copy_n(clip.stream.begin(), bytes_before_segments(clip), stream.begin());
  BitWriter out{stream, bytes_before_segments(clip)};
  for (std::size_t index = 0; index < segments.size(); ++index) {
    const SegmentReader old{clip, index, order.get_allocator().resource()};
    const int boost = clip.segments[index].boost();
    const std::size_t offset = out.align();
    for (const auto& [source, factor] : order) out.write(factor == 1 ? old.start(source) : 0, 8);
    for (const auto& [source, factor] : order) out.write(factor == 1 ? old.end(source) : 0, 8);
    for (const auto& [source, factor] : order)
      out.write(factor == 1 ? old.code(source) : kWidestCode, 4);
    const auto write_residual = [&](const Scalar& scalar, const format::Range& range,
                                    std::size_t frame) {
      if (scalar.factor == 1)
        return out.write(old.residual(scalar.source, frame),
                         format::kWidths[old.code(scalar.source)]);
      const double steps = (old.scaled_value(scalar, frame) + format::to_float(range.coarse)) /
                           format::to_float(range.fine, boost);
      out.write(
          static_cast<std::uint32_t>(std::clamp(std::round(steps), 0.0, (1 << kWidest) - 1.0)),
          kWidest);
    };
    std::size_t frame_bytes = 0;
    for (std::size_t frame = 0; frame < frames_in_segment(clip, index); ++frame) {
      const std::size_t frame_start = out.align();
      for (std::size_t at = 0; at < order.size(); ++at)
        write_residual(order[at], ranges[at], frame);
      frame_bytes = out.align() - frame_start;
    }
    segments[index] = format::Segment::of(offset, boost, frame_bytes);
  }
}

}  // namespace tendon
