#include "load/description/animator.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "blob/limits.hpp"
#include "load/description/animator_notes.hpp"
#include "load/description/state_groups.hpp"
#include "scene/transform.hpp"
#include "text/reader.hpp"

namespace tendon::importers::description {
namespace {

using Kind = Json::Kind;

constexpr std::string_view kOperatorLetters = "<>=!&|";

/// What the names in a layer may refer to.
struct Scope {
  Names clips;
  Names masks;
  Names parameters;
  std::span<const std::uint8_t> has_root_motion;
  std::span<const std::uint8_t> travels;
  bool can_match;
  Report& report;
};

std::span<const Json> members_up_to(const Json& json, std::size_t limit, std::string_view what) {
  if (json.members().empty()) json.fail(fmt::format("there are no {} here", what));
  if (json.members().size() > limit) {
    json.members()[limit].key().fail(fmt::format("too many {}; the limit is {}", what, limit));
  }
  return json.members();
}

std::string_view trimmed(std::string_view text) {
  while (text.starts_with(' ')) text.remove_prefix(1);
  while (text.ends_with(' ')) text.remove_suffix(1);
  return text;
}

SceneAnimator::Parameter parse_parameter(const Json& json) {
  const std::string name = json.key().string();
  if (name.find_first_of(kOperatorLetters) != std::string::npos || trimmed(name) != name) {
    json.key().fail("a parameter's name cannot hold < > = ! & | or start or end with a space");
  }
  if (json.is(Kind::kObject)) {
    json.allow_keys({"value", "half_life", "trigger"});
    if (const Json* buffer = json.find("trigger")) {
      if (json.members().size() > 1) json.fail(R"(a parameter with "trigger" has no other key)");
      return {.name = name, .is_trigger = true, .buffer_seconds = buffer->number(0)};
    }
    const Json* value = json.find("value");
    return {.name = name,
            .initial = value != nullptr ? value->number() : 0,
            .half_life = json.at("half_life").number(0)};
  }
  if (json.is(Kind::kNumber)) return {name, json.number()};
  if (json.is(Kind::kBoolean)) return {name, json.boolean() ? 1.0 : 0.0};
  if (!json.is(Kind::kString) || json.string() != "trigger") {
    json.fail_expecting(R"(a number, true, false or "trigger", or an object)");
  }
  return {.name = name, .is_trigger = true};
}

// A number, a parameter, or both in a list.
void parse_product(const Json* json, const Scope& scope, double& number, std::string& parameter) {
  if (json == nullptr) return;
  if (json->is(Kind::kArray)) {
    const std::span<const Json> both = json->items(2, "[number, parameter]");
    number = both[0].number();
    parameter = both[1].name_in(scope.parameters);
  } else if (json->is(Kind::kString)) {
    parameter = json->name_in(scope.parameters);
  } else {
    number = json->number();
  }
}

/// Reads a blend, and those nested in it, into a state.
class BlendParser {
 public:
  BlendParser(const Scope& scope, SceneAnimator::State& state) : scope_{scope}, state_{state} {}

  void parse_root(const Json& json) {
    const SceneAnimator::Blend root = parse_axes(json);
    state_.x_parameter = root.x_parameter;
    state_.y_parameter = root.y_parameter;
    state_.by_velocity = root.by_velocity;
    parse_points(json.at("clips"), root, -1);
  }

 private:
  [[nodiscard]] SceneAnimator::Blend parse_axes(const Json& json) const {
    const Json* velocity = json.find("velocity");
    if (velocity != nullptr && json.find("blend") != nullptr) {
      velocity->key().fail(R"(a blend goes either by "blend" or by "velocity")");
    }
    const Json& names = velocity != nullptr ? *velocity : json.at("blend");
    const std::span<const Json> axes =
        names.items(names.items().size() == 2 ? 2 : 1, "one parameter or two");
    return {.x_parameter = axes[0].name_in(scope_.parameters),
            .y_parameter = axes.size() == 2 ? axes[1].name_in(scope_.parameters) : "",
            .by_velocity = velocity != nullptr};
  }

  void add_clip(const Json& name, const glm::dvec2& position, int blend) {
    if (state_.clips.size() == kMaxStateClips) {
      name.fail(fmt::format("too many clips; the limit is {}", kMaxStateClips));
    }
    state_.clips.push_back({name.name_in(scope_.clips), position, blend});
  }

  void parse_gaits(const Json& list, int index) {
    if (list.is(Kind::kObject))
      list.fail_expecting("a list of clips, whose velocities are measured");
    bool has_root_motion = false;
    bool travels = false;
    for (const Json& name : list.items()) {
      add_clip(name, glm::dvec2{0}, index);
      has_root_motion |= scope_.has_root_motion[name.index_in(scope_.clips)] != 0;
      travels |= scope_.travels[name.index_in(scope_.clips)] != 0;
    }
    if (!has_root_motion)
      list.fail(R"(none of these clips has a velocity; give them "root_motion")");
    if (travels) return;
    scope_.report.warn(
        list.place(),
        R"(none of these clips travels, so their velocities are only drift; for clips )"
        R"(that move on the spot, use "blend" and give each its speed)");
  }

  void parse_points(const Json& points, const SceneAnimator::Blend& blend, int index) {
    if (blend.by_velocity) return parse_gaits(points, index);
    const bool is_plane = !blend.y_parameter.empty();
    std::map<std::pair<double, double>, std::string> taken;
    for (const Json& point : members_up_to(points, kMaxStateClips, "clips")) {
      const bool is_nested = point.is(Kind::kObject);
      const Json& place = is_nested ? point.at("at") : point;
      const std::span<const Json> at =
          place.items(is_plane ? 2 : 1, is_plane ? "[x, y]" : "a number");
      const glm::dvec2 position{at[0].number(), is_plane ? at[1].number() : 0};
      const auto [first, is_new] =
          taken.emplace(std::pair{position.x, position.y}, point.key().string());
      if (!is_new) place.fail(fmt::format("\"{}\" is there already", first->second));
      is_nested ? parse_nested(point, position, index) : add_clip(point.key(), position, index);
    }
  }

  void parse_nested(const Json& json, const glm::dvec2& position, int parent) {
    json.allow_keys({"at", "blend", "velocity", "clips"});
    if (state_.blends.size() + 1 == kMaxStateBlends) {
      json.key().fail(
          fmt::format("too many blends in one state; the limit is {}", kMaxStateBlends));
    }
    SceneAnimator::Blend blend = parse_axes(json);
    blend.parent = parent;
    blend.position = position;
    state_.blends.push_back(blend);
    parse_points(json.at("clips"), blend, static_cast<int>(state_.blends.size()) - 1);
  }

  const Scope& scope_;
  SceneAnimator::State& state_;
};

SceneAnimator::State parse_state(const Json& json, const Scope& scope) {
  SceneAnimator::State state{json.key().string()};
  if (json.is(Kind::kNull)) return state;
  if (!json.is(Kind::kObject)) {
    state.clips.push_back({json.name_in(scope.clips)});
    return state;
  }
  json.allow_keys({"clip", "blend", "velocity", "clips", "speed", "matching"});
  if (json.boolean_or("matching", false)) {
    if (json.members().size() > 1) json.fail(R"(a state with "matching" has no other key)");
    if (!scope.can_match) json.fail(R"(this needs a "motion_matching" beside the animator)");
    state.is_matching = true;
    return state;
  }
  if (json.find("blend") == nullptr && json.find("velocity") == nullptr &&
      json.find("clips") == nullptr) {
    state.clips.push_back({json.at("clip").name_in(scope.clips)});
  } else if (const Json* clip = json.find("clip")) {
    clip->key().fail(R"(a state has either "clip", or "blend" and "clips")");
  } else {
    BlendParser{scope, state}.parse_root(json);
  }
  parse_product(json.find("speed"), scope, state.speed, state.speed_parameter);
  return state;
}

// `name`, `!name` or `name < number`.
std::optional<SceneAnimator::Condition> parse_condition(std::string_view text) {
  constexpr std::array<std::pair<std::string_view, Comparison>, 6> kOperators{
      {{"<=", Comparison::kLessOrEqual},
       {">=", Comparison::kGreaterOrEqual},
       {"==", Comparison::kEqual},
       {"!=", Comparison::kNotEqual},
       {"<", Comparison::kLess},
       {">", Comparison::kGreater}}};
  const bool negated = text.starts_with('!');
  if (negated) text.remove_prefix(1);
  const std::size_t end = std::min(text.find_first_of(kOperatorLetters), text.size());
  const std::string name{trimmed(text.substr(0, end))};
  text.remove_prefix(end);
  if (text.empty()) return {{name, negated ? Comparison::kEqual : Comparison::kNotEqual}};
  for (const auto& [spelling, comparison] : kOperators) {
    if (negated || !text.starts_with(spelling)) continue;
    const std::optional<double> value = parse_real(trimmed(text.substr(spelling.size())));
    if (value && std::abs(*value) <= kMaxMagnitude) return {{name, comparison, *value}};
  }
  return std::nullopt;
}

std::vector<SceneAnimator::Condition> parse_conditions(const Json& json, const Scope& scope) {
  constexpr std::size_t kMostConditions = 64;
  constexpr std::string_view kForm =
      R"(conditions such as "speed > 0.1", "jump" or "!armed", joined by &&)";
  if (!json.is(Kind::kString)) json.fail_expecting(kForm);
  const std::string_view text = json.string();
  std::vector<SceneAnimator::Condition> conditions;
  for (std::size_t start = 0; start <= text.size();) {
    const std::size_t end = std::min(text.find("&&", start), text.size());
    const auto condition = parse_condition(trimmed(text.substr(start, end - start)));
    if (!condition || condition->parameter.empty()) json.fail_expecting(kForm);
    if (!scope.parameters.find(condition->parameter)) {
      json.fail(scope.parameters.explain_missing(condition->parameter));
    }
    if (conditions.size() == kMostConditions) {
      json.fail(fmt::format("too many conditions; the limit is {}", kMostConditions));
    }
    conditions.push_back(*condition);
    start = end + 2;
  }
  return conditions;
}

void add_transitions(const Json& json, const Scope& scope, const StateGroups& groups,
                     SceneAnimator::Layer& layer) {
  json.allow_keys({"from", "to", "when", "after", "duration", "fade_mask", "inertial", "keep_phase",
                   "offset", "interruptible"});
  const std::size_t to = groups.one_state(json.at("to"));
  SceneAnimator::Transition transition{.to = layer.states[to].name,
                                       .inertial = json.boolean_or("inertial", false),
                                       .keep_phase = json.boolean_or("keep_phase", false),
                                       .interruptible = json.boolean_or("interruptible", true)};
  if (const Json* offset = json.find("offset")) {
    if (transition.keep_phase)
      offset->key().fail(R"(a state starts either at an "offset" or by "keep_phase")");
    if (layer.states[to].is_matching)
      offset->key().fail(
          R"(a state with "matching" chooses where it starts; it takes no "offset")");
    transition.offset_cycles = offset->number(0);
  }
  const Json* when = json.find("when");
  const Json* after = json.find("after");
  if (when == nullptr && after == nullptr) json.fail(R"(a transition needs "when" or "after")");
  if (when != nullptr) transition.conditions = parse_conditions(*when, scope);
  if (after != nullptr) transition.after_cycles = after->number(0);
  if (const Json* duration = json.find("duration")) transition.duration = duration->number(0);
  if (const Json* mask = json.find("fade_mask")) transition.fade_mask = mask->name_in(scope.masks);

  const Json* from = json.find("from");
  if (from == nullptr) return layer.transitions.push_back(transition);
  for (const std::size_t state : groups.sources(*from, to)) {
    transition.from = layer.states[state].name;
    layer.transitions.push_back(transition);
  }
}

/// `origins` gets the entry that each of the layer's transitions comes from.
SceneAnimator::Layer parse_layer(const Json& json, const Scope& scope, Origins& origins) {
  json.allow_keys({"states", "groups", "transitions", "mask", "weight", "root_motion"});
  SceneAnimator::Layer layer{json.key().string()};
  for (const Json& state : members_up_to(json.at("states"), kMaxAnimatorParts, "states")) {
    layer.states.push_back(parse_state(state, scope));
  }
  const StateGroups groups{layer.states, json.find("groups")};
  if (const Json* transitions = json.find("transitions")) {
    for (const Json& transition : transitions->items()) {
      add_transitions(transition, scope, groups, layer);
      if (layer.transitions.size() > StateGroups::kMostExpanded) {
        transition.fail(
            fmt::format("too many transitions, counting one for each state that they "
                        "are from; the limit is {}",
                        StateGroups::kMostExpanded));
      }
      origins.resize(layer.transitions.size(), &transition);
    }
  }
  if (const Json* mask = json.find("mask")) layer.mask = mask->name_in(scope.masks);
  if (const Json* gives = json.find("root_motion")) layer.root_motion = gives->boolean();
  parse_product(json.find("weight"), scope, layer.weight, layer.weight_parameter);
  return layer;
}

}  // namespace

AnimatorScope AnimatorScope::of(const Scene& scene) {
  AnimatorScope scope{.clips = labels_of(scene.clips),
                      .masks = labels_of(scene.masks),
                      .can_match = scene.motion_database != nullptr};
  // In sizes of the figure a second. The slowest walk does 0.2, and a clip on the spot drifts by a
  // few thousandths.
  constexpr double kLeastSpeed = 0.02;
  const std::vector<glm::dmat4> rest = model_pose(scene.joints, rest_pose(scene.joints));
  double size = 0;
  for (const glm::dmat4& joint : rest)
    size = std::max(size, glm::distance(joint[3], rest.back()[3]));
  for (const SceneClip& clip : scene.clips) {
    const bool has_root_motion = !clip.root_motion.empty();
    scope.has_root_motion.push_back(has_root_motion ? 1 : 0);
    const SceneRootKey end = root_at(clip.root_motion, clip.motion.frames.back());
    const bool travels = has_root_motion && glm::length(end.translation) >=
                                                kLeastSpeed * size * clip.motion.frames.back();
    scope.travels.push_back(travels ? 1 : 0);
  }
  return scope;
}

SceneAnimator parse_animator(const Json& json, const AnimatorScope& known, Report& report) {
  json.allow_keys({"parameters", "layers"});
  SceneAnimator animator;
  const Json* parameters = json.find("parameters");
  if (parameters != nullptr && !parameters->members().empty()) {
    for (const Json& parameter : members_up_to(*parameters, kMaxAnimatorParts, "parameters")) {
      animator.parameters.push_back(parse_parameter(parameter));
    }
  }
  const Scope scope{{"clip", known.clips},
                    {"mask", known.masks},
                    {"parameter", animator.parameters},
                    known.has_root_motion,
                    known.travels,
                    known.can_match,
                    report};
  std::vector<Origins> origins;
  for (const Json& layer : members_up_to(json.at("layers"), kMaxAnimatorParts, "layers")) {
    animator.layers.push_back(parse_layer(layer, scope, origins.emplace_back()));
  }
  note_likely_mistakes(animator, json, origins, report);
  return animator;
}

}  // namespace tendon::importers::description
