#include "animator/machine.hpp"

namespace tendon {

Matching Machine::matching() const {
  require(static_cast<bool>(definition_.database()), "the animator has no matching state");
  return {definition_.database(), &bytes_[shape().matching_at()], definition_.match_overrides()};
}

std::optional<float> Machine::matching_share(std::size_t index, float faded_in) const {
  std::optional<float> share;
  for (std::size_t i = 0; definition_.database() && i < layers_[index].voice_count; ++i) {
    if (definition_.is_matching(index, layers_[index].voices[i].state))
      share = share.value_or(0) + layers_[index].share_of(i, faded_in);
  }
  return share;
}

std::optional<std::size_t> Machine::steered_layer() const {
  for (std::size_t index = 0; definition_.database() && index < definition_.layer_count();
       ++index) {
    if (definition_.extras()->layers[index].matching_state != format::kNone &&
        definition_.gives_root_motion(index))
      return index;
  }
  return std::nullopt;
}

LayerMotion Machine::advance_matching(std::size_t index, float seconds, Scratch& scratch,
                                      EventHandler on_event) {
  LayerMotion sum;
  const std::optional<float> share = matching_share(index, layers_[index].fade.mean_eased(seconds));
  if (!share) return sum;
  const auto relay = [&](const Event& event) { report_matched(index, event, on_event); };
  sum.add(matching().advance(seconds, scratch, relay), *share);
  return sum;
}

// The game moves its own position by the steering's velocity, so that must follow a lunge as well
// as the stick. If the game's position stays behind all the same, it holds the character back.
RootMotion Machine::advance_steered(std::size_t index, float seconds, Scratch& scratch,
                                    EventHandler on_event) {
  const Transform start = matching().placement();
  RootMotion motion = advance_in_pieces(seconds, scratch, on_event);
  motion = matching().keep_near_game(start, motion, matching_share(index, 0).has_value());
  const RootMotion steered{matching().steered_velocity()};
  const glm::vec3 carried =
      root_velocity(kVelocitySeconds, &steered).translation - steered.translation;
  notes(index).carried = glm::length(carried) < kMaxMagnitude ? carried : glm::vec3{0};
  return motion;
}

MatchStatus Machine::match_status() const {
  MatchStatus status = matching().status();
  if (const std::optional<std::size_t> index = steered_layer())
    status.velocity += transform_vector(to_matrix(matching().placement()), notes(*index).carried);
  return status;
}

}  // namespace tendon
