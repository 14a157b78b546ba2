#include "controls.hpp"

namespace tendon::godot {
namespace {

constexpr float kDefaultFadeSeconds = 0.2F;  // As in a `Slot`.

class Controls {
 public:
  Controls(const Class& its_class, bool is_crowd) : class_{its_class}, is_crowd_{is_crowd} {}

  template <class Result, class... Arguments>
  void method(const char* name, Result (SceneCharacter::*function)(Arguments...),
              std::vector<Parameter> parameters = {}) const {
    add(name, std::function<Result(SceneCharacter&, Arguments...)>{function},
        std::move(parameters));
  }
  template <class Result, class... Arguments>
  void method(const char* name, Result (SceneCharacter::*function)(Arguments...) const,
              std::vector<Parameter> parameters = {}) const {
    add(name, std::function<Result(SceneCharacter&, Arguments...)>{function},
        std::move(parameters));
  }

  void signal(const char* name, std::vector<Property> parameters) const {
    if (is_crowd_) parameters.insert(parameters.begin(), {"member", GDEXTENSION_VARIANT_TYPE_INT});
    class_.signal(name, parameters);
  }

 private:
  const Class& class_;
  bool is_crowd_;

  template <class Result, class... Arguments>
  void add(const char* name, std::function<Result(SceneCharacter&, Arguments...)> function,
           std::vector<Parameter> parameters) const {
    if (is_crowd_) {
      parameters.insert(parameters.begin(), "member");
      class_.method(
          name,
          callback([function](CharacterNode& node, std::int64_t member, Arguments... arguments) {
            return function(node.character(member), arguments...);
          }),
          parameters);
    } else {
      class_.method(name, callback([function](CharacterNode& node, Arguments... arguments) {
                      return function(node.character(0), arguments...);
                    }),
                    parameters);
    }
  }
};

}  // namespace

void add_controls(const Class& its_class, bool is_crowd) {
  using Self = SceneCharacter;
  const Parameter fade{"fade", kDefaultFadeSeconds};
  const Parameter speed{"speed", 1.0};
  const Parameter wrap{"wrap", WrapChoice::kAsCompiled};
  const Parameter layer{"layer", 0};
  const Parameter weight{"weight", 1.0};
  its_class.enumeration("Wrap", {"WRAP_AS_COMPILED", "WRAP_CLAMP", "WRAP_LOOP", "WRAP_PING_PONG"});

  const Controls controls{its_class, is_crowd};
  controls.method("play", &Self::play, {"clip", fade, speed, wrap});
  controls.method("blend", &Self::blend, {"weights", fade, speed, wrap});
  controls.method("stop", &Self::stop, {fade});
  controls.method("skip", &Self::skip, {"seconds"});
  controls.method("set_parameter", &Self::set_parameter, {"name", "value"});
  controls.method("get_parameter", &Self::get_parameter, {"name"});
  controls.method("get_state", &Self::get_state, {layer});
  controls.method("play_state", &Self::play_state, {"state", layer, fade});
  controls.method("play_slot", &Self::play_slot, {"clip", layer, fade, speed, wrap});
  controls.method("stop_slot", &Self::stop_slot, {layer, fade});
  controls.method("steer", &Self::steer,
                  {"velocity", {"facing", glm::vec3{0}}, {"tags", std::vector<std::string>{}}});
  controls.method("gaze_at", &Self::gaze_at, {"target", weight, {"gaze", 0}});
  controls.method("reach_for", &Self::reach_for,
                  {"hand", "target", weight, {"rotation", Variant{}}});
  controls.method("set_ground", &Self::set_ground,
                  {"foot", "point", {"normal", glm::vec3{0, 1, 0}}});
  controls.method("get_foot_position", &Self::get_foot_position, {"foot"});
  controls.method("reset_physics", &Self::reset_physics);
  controls.method("get_joint_transform", &Self::get_joint_transform, {"joint"});
  controls.method("get_channel", &Self::get_channel, {"channel"});
  controls.method("get_root_motion", &Self::get_root_motion);
  controls.method("save", &Self::save);
  controls.method("restore", &Self::restore, {"saved"});

  constexpr Type kText = GDEXTENSION_VARIANT_TYPE_STRING;
  constexpr Type kNumber = GDEXTENSION_VARIANT_TYPE_FLOAT;
  constexpr Type kIndex = GDEXTENSION_VARIANT_TYPE_INT;
  controls.signal("clip_event", {{"name", kText}, {"value", kNumber}, {"weight", kNumber}});
  controls.signal("clip_finished", {{"clip", kText}});
  controls.signal(
      "slot_finished",
      {{"clip", kText}, {"layer", kIndex}, {"was_interrupted", GDEXTENSION_VARIANT_TYPE_BOOL}});
  controls.signal("state_entered", {{"state", kText}, {"layer", kIndex}});
}

void emit_signal(const CharacterNode& node, std::size_t member, const Happening& happening) {
  // A handler of an earlier signal may have made the crowd smaller.
  if (member >= node.characters().size()) return;
  const auto emit = [&](const char* signal, const auto&... arguments) {
    if (node.is_crowd()) {
      node.self().call("emit_signal", signal, member, arguments...);
    } else {
      node.self().call("emit_signal", signal, arguments...);
    }
  };
  const Event& event = happening.event;
  if (event.kind == EventKind::kInClip) {
    emit("clip_event", event.name, event.value, event.weight);
  } else if (happening.is_from_player) {
    emit("clip_finished", event.name);
  } else if (event.kind == EventKind::kSlotFinished || event.kind == EventKind::kSlotInterrupted) {
    emit("slot_finished", event.name, event.layer, event.kind == EventKind::kSlotInterrupted);
  } else if (event.kind == EventKind::kStateEntered) {
    emit("state_entered", event.name, event.layer);
  }
}

}  // namespace tendon::godot
