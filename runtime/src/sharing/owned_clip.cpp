#include "tendon/owned_clip.hpp"

#include <limits>
#include <utility>

#include "core/access.hpp"
#include "kernels/decode.hpp"
#include "sharing/clip_builder.hpp"

namespace tendon {

OwnedClip::OwnedClip(std::size_t size, std::pmr::memory_resource* memory) : memory_{memory} {
  require(size <= std::numeric_limits<std::uint32_t>::max(), "a loaded clip would exceed 4 GiB");
  void* bytes = std::memset(memory->allocate(size, format::kSectionAlignment), 0, size);
  auto& data = *static_cast<format::Clip*>(bytes);
  data.size = size;
  clip_ = view_of<Clip>(data);
}

OwnedClip::OwnedClip(OwnedClip&& other) noexcept
    : clip_{std::exchange(other.clip_, {})}, memory_{other.memory_} {}

OwnedClip& OwnedClip::operator=(OwnedClip&& other) noexcept {
  OwnedClip taken{std::move(other)};
  std::swap(clip_, taken.clip_);
  std::swap(memory_, taken.memory_);
  return *this;
}

OwnedClip::~OwnedClip() {
  if (!clip_) return;
  memory_->deallocate(const_cast<format::Clip*>(&data_of(clip_)), clip_.size_in_bytes(),
                      format::kSectionAlignment);
}

OwnedClip decode(const Clip& clip, std::pmr::memory_resource* memory) {
  constexpr std::uint64_t kMostFloats = (1ULL << 31) / sizeof(float);
  const format::Clip& source = data_of(clip);
  const std::size_t frame_size = decoded_frame_size(source, source.blocks.count);
  const std::uint64_t needed = std::uint64_t{frame_size} * source.frame_count;
  const std::size_t floats = needed <= kMostFloats ? needed : 0;
  const format::ClipExtras* extras = extras_of(source);
  const std::size_t base_floats = extras != nullptr ? extras->base.count : 0;
  // The packed frames are kept too, so that the result can be bound or decoded like any clip.
  ClipBuilder builder{source,
                      ClipBuilder::room_for<float>(floats) +
                          ClipBuilder::room_for<float>(base_floats) +
                          ClipBuilder::room_for<format::Block>(source.blocks.count) +
                          ClipBuilder::room_for<float>(source.constants.count) +
                          ClipBuilder::room_for<format::Range>(source.ranges.count) +
                          ClipBuilder::room_for<format::Segment>(source.segments.count) +
                          ClipBuilder::room_for<std::uint8_t>(source.stream.count),
                      memory};
  format::Clip& made = builder.clip();
  builder.copy(made.blocks, source.blocks);
  builder.copy(made.constants, source.constants);
  builder.copy(made.ranges, source.ranges);
  builder.copy(made.segments, source.segments);
  builder.copy(made.stream, source.stream);
  if (extras != nullptr) builder.copy(builder.extras().base, extras->base);

  builder.extras().frame_size = frame_size;
  const std::span<float> frames = builder.allocate(builder.extras().frames, floats);
  for (std::uint32_t frame = 0; frame * frame_size < frames.size(); ++frame)
    kernels::decode_frame(source, frame, &frames[frame * frame_size]);
  return builder.finish();
}

}  // namespace tendon
