#include "tendon/clip.hpp"

#include "blob/clip_extras.hpp"
#include "core/access.hpp"
#include "kernels/curves.hpp"

namespace tendon {

float Curve::evaluate(float input) const noexcept {
  return kernels::evaluate_curve(data_of(*this), lane_, input);
}

std::string_view Clip::name() const noexcept { return text(data_of(*this).name); }

float Clip::duration() const noexcept { return data_of(*this).duration; }

float Clip::frame_interval() const noexcept {
  const double rate = data_of(*this).frames_per_second;
  return rate > 0 ? static_cast<float>(1 / rate) : 0;
}

Wrap Clip::wrap() const noexcept { return data_of(*this).wrap; }

bool Clip::is_additive() const noexcept { return data_of(*this).additive != 0; }

bool Clip::is_additive_in_model_space() const noexcept {
  return data_of(*this).additive == format::kAdditiveInModelSpace;
}

bool Clip::fits(const Skeleton& skeleton) const noexcept {
  return data_of(*this).key == data_of(skeleton).key;
}

std::size_t Clip::size_in_bytes() const noexcept { return data_of(*this).size; }

float Clip::max_error() const noexcept { return data_of(*this).max_error; }

std::optional<Curve> Clip::find_curve(ChannelId channel) const noexcept {
  for (const format::CurveGroup& group : data_of(*this).curves) {
    for (std::size_t lane = 0; lane < group.curve_count; ++lane) {
      if (group.channels[lane] != channel) continue;
      auto curve = view_of<Curve>(group);
      curve.lane_ = lane;
      return curve;
    }
  }
  return std::nullopt;
}

std::size_t Clip::event_count() const noexcept { return data_of(*this).events.count; }

Event Clip::event(std::size_t index) const noexcept {
  const format::Event& event = element_at(data_of(*this).events, index);
  const auto [duration, value] = detail_of_event(data_of(*this), index);
  return {event.seconds, text(event.name), duration, value, *this};
}

std::size_t Clip::marker_count() const noexcept { return data_of(*this).markers.count; }

Event Clip::marker(std::size_t index) const noexcept {
  const format::Event& marker = element_at(data_of(*this).markers, index);
  return {.seconds = marker.seconds, .name = text(marker.name), .clip = *this};
}

std::span<const RootKey> Clip::root_keys() const noexcept {
  return data_of(*this).root_keys.span();
}

}  // namespace tendon
