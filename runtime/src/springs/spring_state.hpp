#pragma once

#include "springs/simulation.hpp"
#include "tendon/springs.hpp"

namespace tendon {

/// The library's own way into a `Springs`. A view, like a span.
class SpringState {
 public:
  explicit SpringState(const Springs& springs) : springs_{const_cast<Springs&>(springs)} {}

  [[nodiscard]] bool exists() const { return springs_.data_ != nullptr; }
  /// Only if it exists.
  [[nodiscard]] kernels::SpringLayout layout() const {
    return {*springs_.data_, springs_.centres_};
  }
  [[nodiscard]] std::span<float> floats() const { return springs_.floats_; }
  [[nodiscard]] std::span<float> kept() const {
    return floats().first(exists() ? layout().kept_size() : 0);
  }

  void add_travel(const glm::vec3& travel) const {
    for (int axis = 0; exists() && axis < 3; ++axis)
      floats()[kernels::SpringLayout::kTravel + axis] += travel[axis];
  }

 private:
  Springs& springs_;
};

}  // namespace tendon
