#include "tendon/springs.hpp"

#include <utility>

#include "core/access.hpp"
#include "springs/spring_state.hpp"

namespace tendon {

Springs::Springs(const Asset& asset, std::pmr::memory_resource* memory)
    : data_{format::find_section<format::Springs>(data_of(asset))},
      centres_{format::find_section<format::SpringCentres>(data_of(asset))},
      floats_(data_ != nullptr ? kernels::SpringLayout{*data_, centres_}.size() : 0, memory) {}

Springs::Springs(const Springs& other, std::pmr::memory_resource* memory)
    : data_{other.data_},
      centres_{other.centres_},
      origin_{other.origin_},
      floats_{other.floats_, memory} {}

std::size_t Springs::size() const noexcept { return data_ != nullptr ? data_->springs.count : 0; }

void Springs::reset() noexcept {
  if (data_ != nullptr) floats_[kernels::SpringLayout::kHasStarted] = 0;
}

void Springs::update(float seconds, const Matrix3x4& world_from_model, Pose& pose) noexcept {
  if (data_ == nullptr) return;
  require_skeleton(pose, data_->key);
  if (!accept_placement(world_from_model)) return;
  const SpringState state{*this};
  const glm::vec3 origin = world_from_model.translation();
  state.add_travel(origin - std::exchange(origin_, origin));
  float* const floats = floats_.data();
  kernels::swing(alone(pose), state.layout(), accept_step(seconds) ? seconds : 0, &world_from_model,
                 &floats, nullptr);
}

std::optional<JointCapsule> spring_shape(const Asset& asset, std::size_t index) noexcept {
  const auto* data = format::find_section<format::Springs>(data_of(asset));
  if (data == nullptr || index >= data->springs.count) return std::nullopt;
  const format::Spring& spring = data->springs[index];
  return {{spring.joint, glm::vec3{0}, spring.tip, spring.radius}};
}

std::optional<JointCapsule> collider_shape(const Asset& asset, std::size_t index) noexcept {
  const auto* data = format::find_section<format::Springs>(data_of(asset));
  if (data == nullptr || index >= data->colliders.count) return std::nullopt;
  const auto& [joint, from, to, radius] = data->colliders[index];
  return {{joint, from, to, radius}};
}

}  // namespace tendon
