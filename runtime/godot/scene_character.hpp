#pragma once

// One character as a script controls it: by names, and in Godot's axes and metres. Whatever the
// runtime would take for misuse throws here instead.

#include "binding/variant.hpp"
#include "clip_player.hpp"

namespace tendon::godot {

/// The script's `Wrap`.
enum class WrapChoice : std::uint8_t { kAsCompiled, kClamp, kLoop, kPingPong };

/// Something for a script to hear of, once the frame is done.
struct Happening {
  Event event;
  bool is_from_player = false;  ///< Rather than from the Animator.
};

class SceneCharacter {
 public:
  /// The blob must outlive it.
  explicit SceneCharacter(const Blob& blob);

  void play(const std::string& clip, float fade, float speed, int wrap);
  void blend(const Dictionary& weights, float fade, float speed, int wrap);
  void stop(float fade);
  void skip(float seconds);

  void set_parameter(const std::string& name, float value);
  [[nodiscard]] float get_parameter(const std::string& name) const;
  /// What it was last set to, which a damped parameter takes time to reach.
  [[nodiscard]] float given_value(ParameterId parameter) const { return given_values_[parameter]; }
  [[nodiscard]] std::string get_state(int layer) const;
  void play_state(const std::string& state, int layer, float fade);
  void play_slot(const std::string& clip, int layer, float fade, float speed, int wrap);
  void stop_slot(int layer, float fade);
  void steer(glm::vec3 velocity, glm::vec3 facing, const std::vector<std::string>& tags);

  void gaze_at(glm::vec3 target, float weight, int gaze);
  void reach_for(int hand, glm::vec3 target, float weight, const Variant& rotation);
  void set_ground(int foot, glm::vec3 point, glm::vec3 normal);
  [[nodiscard]] glm::vec3 get_foot_position(int foot) const;
  /// At the next frame, feet and springs start afresh wherever it then stands.
  void reset_physics() { is_teleported_ = true; }

  [[nodiscard]] Matrix3x4 get_joint_transform(const std::string& joint) const;
  [[nodiscard]] float get_channel(const std::string& channel) const;
  /// The last frame's move, in the character's own space.
  [[nodiscard]] Matrix3x4 get_root_motion() const;

  [[nodiscard]] Dictionary save() const;
  /// Says in the log what the asset no longer has.
  bool restore(const Dictionary& saved);
  /// The same, but a save of another character gives false and is no error.
  bool try_to_restore(const Dictionary& saved);

  /// Its place, in Godot's axes and metres.
  [[nodiscard]] Matrix3x4 transform() const;
  void set_transform(const Matrix3x4& transform);

  // The rest is for the frame, and in the character's world.

  [[nodiscard]] AnimatedCharacter& animated() noexcept { return animated_; }
  [[nodiscard]] const AnimatedCharacter& animated() const noexcept { return animated_; }
  [[nodiscard]] const ClipPlayer& player() const noexcept { return player_; }
  [[nodiscard]] const RootMotion& root_motion() const noexcept { return motion_; }

  /// It has gone there, as in `AnimatedCharacter::set_placement`.
  void place(const Transform& placement);
  void before_move();
  /// Moves the clips on, and adds what has happened to the list.
  void after_move(float seconds, std::vector<Happening>& happenings);

 private:
  AnimatedCharacter animated_;
  ClipPlayer player_;
  RootMotion motion_;
  bool is_teleported_ = true;
  bool has_moved_ = false;
  std::optional<Steering> steering_;
  const Blob* blob_;
  std::vector<float> given_values_;
  glm::vec3 scale_at_teleport_{1};

  [[nodiscard]] const Animator& animator() const;
  [[nodiscard]] ParameterId parameter(const std::string& name) const;
  [[nodiscard]] std::size_t checked_layer(int layer) const;
  void start(Mix mix, float fade);
  void read_given_values();
};

/// Throws unless `index` is from 0 to `count - 1`. `kind` is what they count, such as "layer".
std::size_t checked_index(std::int64_t index, std::size_t count, const char* kind);

}  // namespace tendon::godot
