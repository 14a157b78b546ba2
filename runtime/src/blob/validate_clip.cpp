#include <functional>
#include <limits>

#include "blob/clip_extras.hpp"
#include "blob/validate.hpp"

namespace tendon::format {
namespace {

template <class Element, class Seconds>
bool rises_within(const Array<Element>& array, float duration, Seconds seconds_of) {
  float previous = 0;
  for (const Element& element : array) {
    const float seconds = std::invoke(seconds_of, element);
    if (!(seconds >= previous && seconds <= duration)) return false;
    previous = seconds;
  }
  return true;
}

Fault validate_timing(const Clip& clip) {
  const bool rate_is_sound =
      clip.frame_count == 1 ? clip.frames_per_second == 0 && clip.duration == 0
                            : clip.frames_per_second >= 1e-9 && clip.frames_per_second <= 1e9 &&
                                  clip.duration > 0 && is_within(clip.duration);
  if (clip.frame_count == 0 || clip.frame_count > kMaxFrames || !rate_is_sound ||
      clip.frames_per_segment < 2 || clip.frames_per_segment > kLongestSegment ||
      clip.wrap > Wrap::kPingPong || !is_within(clip.max_error) || clip.mixing > Mixing::kByFrame) {
    return "clip: a header field is out of range";
  }
  if (clip.times.count != 0 && (clip.times.count != clip.frame_count || clip.times[0] != 0 ||
                                !rises_within(clip.times, clip.duration, std::identity{}))) {
    return "clip: its frame times are out of order";
  }
  if (!rises_within(clip.events, clip.duration, &Event::seconds) ||
      !rises_within(clip.markers, clip.duration, &Event::seconds) ||
      !rises_within(clip.root_keys, clip.duration, &RootKey::seconds) ||
      !all_within(clip.root_keys)) {
    return "clip: an event, marker or root key is out of order or out of range";
  }
  return nullptr;
}

constexpr float limit_of_row(std::size_t row) { return row < kShift ? kMaxTurn : kMaxScalar; }

Fault validate_blocks(const Clip& clip) {
  if (clip.blocks.count != blocks_for(clip.key.joint_count)) return "clip: wrong number of blocks";
  std::size_t animated = 0;
  std::size_t constant = 0;
  for (const Block& block : clip.blocks) {
    if (block.first_animated != animated || block.first_constant != constant) {
      return "clip: a block starts at the wrong scalar";
    }
    for (std::size_t row = 0; row < kScalarRows; ++row) {
      if ((block.animated[row] & block.constant[row]) != 0) return "clip: a scalar is of two kinds";
      animated += std::popcount(block.animated[row]);
      for (int left = std::popcount(block.constant[row]); left > 0; --left, ++constant) {
        if (constant >= clip.constants.count ||
            !is_within(clip.constants[constant], limit_of_row(row))) {
          return "clip: a constant is missing or out of range";
        }
      }
    }
  }
  return animated == clip.ranges.count ? nullptr : "clip: wrong number of ranges";
}

std::size_t width_of(const Clip& clip, const Segment& segment, std::size_t scalar) {
  return format::width_of(&clip.stream[segment.offset + std::size_t{2} * clip.ranges.count],
                          scalar);
}

Fault validate_segment(const Clip& clip, const Segment& segment, std::size_t frames) {
  const std::size_t scalars = clip.ranges.count;
  if (std::uint64_t{segment.offset} + segment_header_bytes(scalars) +
          std::uint64_t{segment.frame_bytes()} * frames >
      clip.stream.count) {
    return "clip: a segment leaves the stream";
  }
  if (std::abs(segment.boost()) > kMaxBoost) return "clip: a segment's boost is out of range";
  std::size_t bits = 0;
  for (std::size_t scalar = 0; scalar < scalars; ++scalar) bits += width_of(clip, segment, scalar);
  return (bits + 7) / 8 == segment.frame_bytes() ? nullptr : "clip: a frame has the wrong size";
}

bool stays_within(const Clip& clip, std::size_t scalar, float limit) {
  const Range& range = clip.ranges[scalar];
  const float line = to_float(range.coarse) * static_cast<float>(std::abs(range.base) + 255);
  return std::ranges::all_of(clip.segments, [&](const Segment& segment) {
    const auto largest = static_cast<float>((1 << width_of(clip, segment, scalar)) - 1);
    return line + to_float(range.fine, segment.boost()) * largest <= limit;
  });
}

Fault validate_scalars(const Clip& clip) {
  std::size_t scalar = 0;
  for (const Block& block : clip.blocks) {
    for (std::size_t row = 0; row < kScalarRows; ++row) {
      for (int left = std::popcount(block.animated[row]); left > 0; --left, ++scalar) {
        if (!stays_within(clip, scalar, limit_of_row(row))) return "clip: a scalar is out of range";
      }
    }
  }
  return nullptr;
}

Fault validate_segments(const Clip& clip) {
  const std::size_t length = clip.frames_per_segment;
  const std::size_t needed = clip.ranges.count == 0 ? 0 : (clip.frame_count + length - 1) / length;
  if (clip.segments.count != needed ||
      std::uint64_t{needed} * segment_header_bytes(clip.ranges.count) > clip.stream.count) {
    return "clip: wrong number of segments";
  }
  if (clip.mixing == Mixing::kByFrame && clip.stream.count < (clip.frame_count + 7) / 8) {
    return "clip: its frames' bits leave the stream";
  }
  for (std::size_t index = 0; index < needed; ++index) {
    const std::size_t frames = std::min(length, clip.frame_count - index * length);
    if (const Fault fault = validate_segment(clip, clip.segments[index], frames)) return fault;
  }
  return nullptr;
}

bool is_valid(const Span& span) {
  return is_within(span.start) && is_within(span.inverse_length, 1e18F) &&
         is_within(span.lead, 4) && is_within(span.lag, 4) &&
         std::ranges::all_of(span.cubic, [](float term) { return is_within(term, 1e12F); });
}

bool is_valid(const Cycles& cycles) {
  constexpr auto kLastMode = static_cast<std::uint8_t>(Infinity::kOscillate);
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    if (!is_within(cycles.first[lane]) || !is_within(cycles.rise[lane], 1e10F) ||
        !(cycles.length[lane] >= 1e-9F && cycles.length[lane] <= 1e10F) ||
        cycles.before[lane] > kLastMode || cycles.after[lane] > kLastMode) {
      return false;
    }
  }
  return true;
}

// Finite thresholds must rise and come first; each has a span after it.
bool has_valid_thresholds(const CurveGroup& group, std::size_t lane) {
  constexpr float kInfinity = std::numeric_limits<float>::infinity();
  std::uint64_t last_span = group.first_span[lane];
  float previous = -kMaxMagnitude;
  for (std::size_t at = lane; at < group.thresholds.count; at += kLanes) {
    if (!(group.thresholds[at] >= previous)) return false;
    previous = group.thresholds[at];
    last_span += previous == kInfinity ? 0 : 1;
  }
  return last_span < group.spans.count;
}

Fault validate_curves(const CurveGroup& group, Extent& extent, std::size_t channels) {
  if (!extent.holds(group.thresholds, group.spans, group.cycles)) {
    return "clip: a curve leaves its section";
  }
  if (group.curve_count > kLanes || group.input > CurveInput::kGame || group.cycles.count > 1 ||
      group.thresholds.count == 0 || group.thresholds.count % kLanes != 0 ||
      !std::ranges::all_of(group.spans, [](const Span& span) { return is_valid(span); }) ||
      (group.cycles.count == 1 && !is_valid(group.cycles[0]))) {
    return "clip: a curve's value is out of range";
  }
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    if (group.channels[lane] >= channels || group.drivers[lane] >= channels) {
      return "clip: a curve's channel does not exist";
    }
    if (!has_valid_thresholds(group, lane)) return "clip: a curve's keys are out of order";
  }
  return nullptr;
}

Fault validate_extras(const Clip& clip, Extent& extent) {
  if (clip.extras == 0) return nullptr;
  if (!extent.holds_at<ClipExtras>(&clip, clip.extras, 1))
    return "clip: its extras leave its section";
  const ClipExtras& extras = *extras_of(clip);
  const Array<EventDetail>& details = extras.event_details;
  const bool is_valid = extras.frames.count == 0 && extras.base.count == 0 &&
                        details.count == clip.events.count && extent.holds(details) &&
                        all_within(details);
  return is_valid ? nullptr : "clip: its events' durations or numbers are out of range";
}

}  // namespace

Fault validate(const Clip& clip, Extent extent, const Surroundings& blob) {
  const auto holds_name = [&](const Event& event) { return extent.holds_name(event.name); };
  if (!extent.holds(clip.times, clip.blocks, clip.ranges, clip.constants, clip.segments,
                    clip.stream, clip.curves, clip.events, clip.markers, clip.root_keys) ||
      !extent.holds_name(clip.name) || !std::ranges::all_of(clip.events, holds_name) ||
      !std::ranges::all_of(clip.markers, holds_name)) {
    return "clip: an array leaves its section";
  }
  for (const auto check : {validate_timing, validate_blocks, validate_segments, validate_scalars}) {
    if (const Fault fault = check(clip)) return fault;
  }
  if (const Fault fault = validate_extras(clip, extent)) return fault;
  for (const CurveGroup& group : clip.curves) {
    if (const Fault fault = validate_curves(group, extent, blob.key.channel_count)) return fault;
  }
  return nullptr;
}

Fault validate(const Aliases& aliases, Extent extent, const Surroundings& blob) {
  if (!extent.holds_names(aliases.names)) return "aliases: an array leaves its section";
  const std::size_t clips = sections_tagged(blob.header, Clip::kTag).size();
  return aliases.names.count == clips ? nullptr : "aliases: there is not one for each clip";
}

}  // namespace tendon::format
