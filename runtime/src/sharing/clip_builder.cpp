#include "sharing/clip_builder.hpp"

#include "core/access.hpp"

namespace tendon {

std::size_t ClipBuilder::room_for_all_but_motion(const format::Clip& clip) {
  const auto room = []<class Element>(const format::Array<Element>& array) {
    return room_for<Element>(array.count);
  };
  std::size_t size = room(clip.times) + room(clip.root_keys) + room(clip.name) + room(clip.curves);
  for (const format::CurveGroup& group : clip.curves)
    size += room(group.thresholds) + room(group.spans) + room(group.cycles);
  for (const auto* events : {&clip.events, &clip.markers}) {
    size += room(*events);
    for (const format::Event& event : *events) size += room(event.name);
  }
  return size + room_for<format::EventDetail>(clip.events.count);
}

ClipBuilder::ClipBuilder(const format::Clip& source, std::size_t more,
                         std::pmr::memory_resource* memory)
    : size_{sizeof(format::Clip) + sizeof(format::ClipExtras) + room_for_all_but_motion(source) +
            more + format::kTailPadding},
      owned_{detail::Access::make<OwnedClip>(size_, memory)},
      start_{reinterpret_cast<std::byte*>(const_cast<format::Clip*>(&data_of(owned_.clip())))},
      used_{sizeof(format::Clip) + sizeof(format::ClipExtras)} {
  format::Clip& made = clip();
  made = source;
  made.size = size_;
  made.extras = sizeof(format::Clip);
  copy(made.times, source.times);
  copy(made.root_keys, source.root_keys);
  copy(made.name, source.name);
  copy_events(made.events, source.events);
  copy_events(made.markers, source.markers);
  const std::span<format::EventDetail> details =
      allocate(extras().event_details, source.events.count);
  for (std::size_t i = 0; i < details.size(); ++i) details[i] = detail_of_event(source, i);
  curves_ = copy(made.curves, source.curves);
  for (std::size_t i = 0; i < curves_.size(); ++i) {
    copy(curves_[i].thresholds, source.curves[i].thresholds);
    copy(curves_[i].spans, source.curves[i].spans);
    copy(curves_[i].cycles, source.curves[i].cycles);
  }
}

std::byte* ClipBuilder::take(std::size_t size, std::size_t alignment) {
  const std::size_t offset = (used_ + alignment - 1) / alignment * alignment;
  used_ = offset + size;
  require(used_ + format::kTailPadding <= size_, "a loaded clip outgrew the room made for it");
  return start_ + offset;
}

void ClipBuilder::copy_events(format::Array<format::Event>& array,
                              const format::Array<format::Event>& source) {
  const std::span<format::Event> events = copy(array, source);
  for (std::size_t i = 0; i < events.size(); ++i) copy(events[i].name, source[i].name);
}

}  // namespace tendon
