#pragma once

/// @file
/// A state machine before it is compiled. Everything is referred to by name, and an empty name
/// means none. docs/description.md says what each part does.

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

struct SceneAnimator {
  struct Parameter {
    std::string name{};
    double initial = 0;
    bool is_trigger = false;  ///< Goes back to 0 in every `advance`.
    /// A trigger stays set for so long instead, unless a transition that tests it is taken first.
    double buffer_seconds = 0;
    double half_life = 0;  ///< Seconds in which any other gets half way to the value that was set.
  };

  struct Point {
    std::string clip{};
    glm::dvec2 position{0};
    int blend = -1;  ///< Which of its state's `blends` it is in, or -1 for the state's own.
  };

  /// A blend space that is itself a point of another.
  struct Blend {
    int parent = -1;  ///< An earlier one, or -1 for the state's own.
    glm::dvec2 position{0};
    std::string x_parameter{};
    std::string y_parameter{};
    bool by_velocity = false;
  };

  struct State {
    std::string name{};
    std::vector<Point> clips{};  ///< None: the layers below show. Several: a blend space.
    std::string x_parameter{};
    std::string y_parameter{};
    double speed = 1;
    std::string speed_parameter{};  ///< Multiplies `speed`.
    /// The parameters are a velocity, which the clips' root motion is blended to give. Their
    /// positions are then not used, and no blend may be nested among them.
    bool by_velocity = false;
    std::vector<Blend> blends{};
    /// It has no clips, and plays the scene's motion database. Only one state may.
    bool is_matching = false;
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
    std::string fade_mask{};    ///< Gives each joint its share of `duration`.
    double offset_cycles = 0;   ///< At which `to` starts.
    bool interruptible = true;  ///< If not, its layer takes no other until `duration` is over.
  };

  struct Layer {
    std::string name{};
    std::vector<State> states{};            ///< It starts in the first.
    std::vector<Transition> transitions{};  ///< The first that applies is taken.
    std::string mask{};
    double weight = 1;
    std::string weight_parameter{};  ///< Multiplies `weight`.
    /// Whether its root motion replaces that of the layers below. If unset, only the first gives
    /// any.
    std::optional<bool> root_motion{};
  };

  std::vector<Parameter> parameters{};
  std::vector<Layer> layers{};  ///< From the bottom up.
};

}  // namespace tendon::importers
