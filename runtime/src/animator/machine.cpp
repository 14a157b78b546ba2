#include "animator/machine.hpp"

#include <memory>

#include "play/gap.hpp"
#include "tendon/blend_space.hpp"

namespace tendon {
namespace {

/// In the order of `StateShape::names`.
template <class Visit>
void for_each_name(const Animator& animator, const Visit& visit) {
  for (const format::Parameter& parameter : data_of(animator).parameters)
    visit(text(parameter.name));
  for (std::size_t mask = 0; mask < animator.asset().mask_count(); ++mask)
    visit(animator.asset().mask(mask).name);
  for (const format::Layer& layer : data_of(animator).layers) {
    visit(text(layer.name));
    for (const format::State& state : layer.states) visit(text(state.name));
  }
}

/// Shares each blend's weight out among its clips and the blends below it. Returns the rate to play
/// at, which only a blend by velocity changes.
float weigh_tree(const format::State& state, const format::StateExtras& tree, const Voice& voice,
                 std::span<WeightedClip> clips) {
  constexpr std::size_t kMostParts = kMaxStateClips + kMaxStateBlends;
  std::array<float, kMaxStateBlends> blend_weights{1};
  float rate = 1;
  for (std::size_t index = 0; index < tree.blends.count; ++index) {
    ClipStorage<kMostParts> storage;
    std::array<glm::vec2, kMostParts> positions;
    std::array<float*, kMostParts> weights;
    std::size_t count = 0;
    const auto add = [&](const WeightedClip& clip, const glm::vec2& position, float& weight) {
      std::construct_at(&storage.clips[count], clip);
      positions[count] = position;
      weights[count++] = &weight;
    };
    for (std::size_t clip = 0; clip < clips.size(); ++clip) {
      if (tree.blend_of_clips[clip] == index)
        add(clips[clip], state.positions[clip], clips[clip].weight);
    }
    for (std::size_t below = index + 1; below < tree.blends.count; ++below) {
      if (tree.blends[below].parent == index)
        add({}, tree.blends[below].position, blend_weights[below]);
    }

    const std::span parts{storage.clips, count};
    const glm::vec2 at = voice.positions[index];
    if (const format::Blend& blend = tree.blends[index]; blend.by_velocity != 0) {
      const float own_rate = blend.axes[1] == format::kNone ? set_weights_for_velocity(parts, at.x)
                                                            : set_weights_for_velocity(parts, at);
      rate += (own_rate - 1) * blend_weights[index];
    } else {
      set_weights(parts, std::span{positions}.first(count), at);
    }
    for (std::size_t part = 0; part < count; ++part)
      *weights[part] = parts[part].weight * blend_weights[index];
  }
  return rate;
}

}  // namespace

StateShape Machine::shape_of(const Animator& animator) {
  const Definition definition{animator};
  StateShape shape{};
  shape.skeleton_hash = definition.key().hash;
  shape.layers = definition.data().layers.count;
  shape.parameters = definition.data().parameters.count;
  shape.masks = animator.asset().mask_count();
  for_each_name(animator, [&](std::string_view name) {
    ++shape.names;
    shape.text_bytes += name.size() + 1;
  });
  if (definition.has_inertia()) shape.gap_rows = gap_size(definition.key()) / format::kLanes;
  if (definition.database()) {
    shape.matching_rows = Matching::size_in_rows(definition.key());
    shape.database_hash = format::hash(std::as_bytes(data_of(definition.database()).ranges.span()));
  }
  shape.magic = StateShape::kMagic;
  return shape;
}

// The gap's place is worked out again, since the shape is in memory that few frames touch.
Machine::Machine(const AnimatorState& state)
    : state_{state},
      asset_{state.animator().asset()},
      definition_{state.animator()},
      bytes_{std::as_writable_bytes(std::span{const_cast<AnimatorState&>(state).rows_})},
      header_{reinterpret_cast<StateHeader*>(bytes_.data())},
      layers_{reinterpret_cast<LayerState*>(header_ + 1)},
      parameters_{reinterpret_cast<float*>(layers_ + definition_.layer_count())},
      gap_{&part_at<float>(
          StateShape::whole_rows(StateShape::layer_at(definition_.layer_count()) +
                                 definition_.data().parameters.count * sizeof(float)))},
      slot_clips_{const_cast<Clip*>(state.slot_clips_.data())} {}

LayerState& Machine::layer(std::size_t index) const {
  require(index < definition_.layer_count(), "the animator has no such layer");
  return layers_[index];
}

float& Machine::parameter(ParameterId id) const {
  require(id < definition_.data().parameters.count, "the animator has no such parameter");
  return parameters_[id];
}

std::uint64_t Machine::signature() const {
  constexpr std::uint64_t kLayout = 2;  // Release 1.0's states start with the bare hash.
  const std::array parts{definition_.hash(), definition_.key().hash, kLayout};
  return format::hash(std::as_bytes(std::span{parts}));
}

void Machine::set_up(const StateShape& own) {
  shape() = own;
  std::size_t count = 0;
  std::uint32_t end = 0;
  for_each_name(state_.animator(), [&](std::string_view name) {
    std::ranges::copy(name, &part_at<char>(own.text_at() + end));
    part_at<std::uint32_t>(own.name_end_at(count++)) = end += name.size() + 1;
  });
  for (std::size_t index = 0; index < own.layers; ++index)
    notes(index).state_count = definition_.layer(index).states.count;
  reset();
}

void Machine::reset() {
  *header_ = {.signature = signature(), .gap = {}, .gap_mask = format::kNone, .ended_count = 0};
  for (ParameterId id = 0; id < definition_.data().parameters.count; ++id)
    put(id, definition_.data().parameters[id].initial);
  if (definition_.database()) matching().reset();
  for (std::size_t index = 0; index < definition_.layer_count(); ++index) reset_layer(index);
  std::fill_n(&ended_clip(0), EndedSlot::kMost, Clip{});
}

void Machine::reset_layer(std::size_t index) {
  layers_[index] = {};
  notes(index).carried = glm::vec3{0};
  std::fill_n(&slot_clip(index, 0), LayerState::kSlotVoices, Clip{});
  start(index, 0, 0);
}

void Machine::follow_parameters(std::size_t index, Voice& voice) const {
  const auto position_on = [&](const std::array<std::uint16_t, 2>& axes) {
    return glm::vec2{value_or(axes[0], 0), value_or(axes[1], 0)};
  };
  const format::StateExtras* tree = definition_.tree(index, voice.state);
  if (tree == nullptr) {
    voice.positions[0] = position_on(definition_.layer(index).states[voice.state].axes);
    return;
  }
  for (std::size_t blend = 0; blend < tree->blends.count; ++blend)
    voice.positions[blend] = position_on(tree->blends[blend].axes);
}

Playing Machine::playing(std::size_t index, const Voice& voice, WeightedClip* storage) const {
  const format::State& state = definition_.layer(index).states[voice.state];
  const std::span clips{storage, state.clips.count};
  for (std::size_t i = 0; i < clips.size(); ++i) {
    const Clip clip = definition_.clip(state.clips[i]);
    std::construct_at(&clips[i], WeightedClip{clip, 0, 1, data_of(clip).wrap});
  }
  float speed = state.speed * value_or(state.speed_parameter, 1);
  if (const format::StateExtras* tree = definition_.tree(index, voice.state)) {
    speed *= weigh_tree(state, *tree, voice, clips);
  } else if (clips.size() > 1) {
    set_weights(clips, state.positions.span(), voice.positions[0]);
  }
  return {clips, std::clamp(speed, -kMaxMagnitude, kMaxMagnitude)};
}

}  // namespace tendon
