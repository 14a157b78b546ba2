#pragma once

/// @file
/// A state machine before it is compiled. Everything is referred to by name, and an empty name
/// means none. docs/animator.md says what each part does.

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

struct SceneAnimator {
  struct Parameter {
    std::string name{};
    double initial = 0;
    bool is_trigger = false;  ///< Goes back to 0 in every `advance`.
  };

  struct Point {
    std::string clip{};
    glm::dvec2 position{0};
  };

  struct State {
    std::string name{};
    std::vector<Point> clips{};  ///< None: the layers below show. Several: a blend space.
    std::string x_parameter{};
    std::string y_parameter{};
    double speed = 1;
    std::string speed_parameter{};  ///< Multiplies `speed`.
  };

  struct Condition {
    std::string parameter{};
    Comparison comparison = Comparison::kNotEqual;
    double value = 0;
  };

  struct Transition {
    std::string from{};  ///< Empty for any state but `to`.
    std::string to{};
    std::vector<Condition> conditions{};  ///< All must hold.
    double after_cycles = 0;              ///< That `from` must have played.
    double duration = 0.2;
    bool inertial = false;  ///< Inertialization instead of a cross-fade.
    bool keep_phase = false;
  };

  struct Layer {
    std::string name{};
    std::vector<State> states{};            ///< It starts in the first.
    std::vector<Transition> transitions{};  ///< The first that applies is taken.
    std::string mask{};
    double weight = 1;
    std::string weight_parameter{};  ///< Multiplies `weight`.
  };

  std::vector<Parameter> parameters{};
  std::vector<Layer> layers{};  ///< From the bottom up.
};

}  // namespace tendon::importers
