#include "core/fetch_ahead.hpp"

#include "base/prefetch.hpp"
#include "blob/clip_extras.hpp"
#include "core/access.hpp"
#include "core/frames_at.hpp"
#include "core/timeline.hpp"

namespace tendon {
namespace {

/// The processor follows a longer read by itself, and little of a long table is read.
constexpr std::size_t kMostBytes = 512;

template <class Element>
void fetch_start(const format::Array<Element>& array) {
  if (array.count != 0) prefetch(array.begin(), std::min(array.span().size_bytes(), kMostBytes));
}

}  // namespace

void fetch_header(const Clip& clip) { prefetch(&data_of(clip), sizeof(format::Clip)); }

void fetch_tables(const Clip& clip) {
  const format::Clip& data = data_of(clip);
  fetch_start(data.blocks);
  fetch_start(data.segments);
  fetch_start(data.curves);
  prefetch(data.stream.begin(), 1);
}

void fetch_frames(const WeightedClip& input) {
  const format::Clip& clip = data_of(input.clip);
  fetch_start(clip.ranges);
  fetch_start(clip.constants);
  if (clip.curves.count != 0) {
    fetch_start(clip.curves[0].thresholds);
    fetch_start(clip.curves[0].spans);
  }
  if (clip.segments.count == 0 || is_decoded(clip)) return;
  const std::uint32_t frame =
      frames_at(clip, find_lap(clip, input.seconds, input.wrap).seconds).first;
  const format::Segment& segment = clip.segments[frame / clip.frames_per_segment];
  const std::uint8_t* header = &clip.stream[segment.offset];
  const std::size_t header_bytes = format::segment_header_bytes(clip.ranges.count);
  prefetch(header, std::min(header_bytes, kMostBytes));
  prefetch(header + header_bytes + frame % clip.frames_per_segment * segment.frame_bytes(),
           std::min(2 * segment.frame_bytes(), kMostBytes));
}

}  // namespace tendon
