#include <string>

#include "opened.hpp"

namespace tendon::test {
namespace {

struct Watched {
  Opened opened{"format2.tendon"};
  Animator animator = Animator::of(opened.asset).value();
  AnimatorState state{animator};
  Scratch scratch{opened.asset.skeleton()};
  decltype(own(tendon_animator_create(nullptr), tendon_animator_destroy)) owner =
      own(tendon_animator_create(opened.c_asset.get()), tendon_animator_destroy);
  TendonAnimator* handle = owner.get();
};

TEST_CASE("C reads the graph that C++ does") {
  Watched watched;
  const auto& [opened, animator, state, scratch, owner, handle] = watched;
  TendonParameterInfo parameter{};
  REQUIRE(tendon_animator_parameter_info(handle, 0, &parameter));
  CHECK(parameter.high == parameter_info(animator, 0).high);
  TendonLayerInfo layer{};
  REQUIRE(tendon_animator_layer_info(handle, 0, &layer));
  REQUIRE((layer.mask == TENDON_NONE && layer.transition_count > 0));
  TendonStateInfo of_state{};
  TendonBlendPoint point{};
  REQUIRE(tendon_animator_state_info(handle, 0, 1, &of_state));
  REQUIRE(tendon_animator_blend_point(handle, 0, 1, of_state.clip_count - 1, &point));
  CHECK(tendon_clip_info(point.clip).name ==
        blend_point(animator, 0, 1, of_state.clip_count - 1).clip.name());
  CHECK_FALSE(tendon_animator_blend_point(handle, 0, 1, of_state.clip_count, &point));

  TendonTransitionInfo transition{};
  TendonConditionInfo condition{};
  TendonTransitionCheck check{};
  REQUIRE(tendon_animator_transition_info(handle, 0, 0, &transition));
  REQUIRE(tendon_animator_condition_info(handle, 0, 0, 0, &condition));
  REQUIRE(tendon_animator_check_transition(handle, 0, 0, &check));
  CHECK(transition.duration == transition_info(animator, 0, 0).duration);
  CHECK(condition.comparison == static_cast<int>(condition_info(animator, 0, 0, 0).comparison));
  CHECK(check.obstacle == static_cast<int>(check_transition(state, 0, 0).obstacle));
  CHECK_FALSE(tendon_animator_condition_info(handle, 0, 0, transition.condition_count, &condition));
  CHECK_FALSE(tendon_animator_check_transition(handle, 0, layer.transition_count, &check));

  TendonLayerStatus status{};
  TendonPlayingClip playing{};
  REQUIRE(tendon_animator_layer_status(handle, 0, &status));
  CHECK((status.weight == 1 && status.transition == TENDON_NONE));
  REQUIRE(tendon_animator_playing_clips(handle, 1, &playing, 1) == 1);
  CHECK((playing.weight == 1 && playing.state == 0));
}

TEST_CASE("C steers a slot, and hears of states and of losses") {
  Watched watched;
  TendonAnimator* handle = watched.handle;
  std::vector<TendonEventKind> kinds;
  const auto hear = [](void* context, const TendonEvent* event) {
    static_cast<std::vector<TendonEventKind>*>(context)->push_back(event->kind);
  };
  const TendonSlot slot = tendon_slot(tendon_clip(watched.opened.c_asset.get(), 0));
  REQUIRE(tendon_animator_report_states(handle, true));
  REQUIRE(tendon_animator_play_slot_from(handle, 0, &slot, 0.125F, true));
  REQUIRE(tendon_animator_set_slot_speed(handle, 0, 0.5F));
  tendon_animator_advance_with(handle, 0.125F, hear, &kinds);
  CHECK(kinds.at(0) == kTendonStateEntered);
  CHECK(tendon_animator_layer(handle, 0).slot.elapsed == 0.1875);
  CHECK_FALSE(tendon_animator_jump_slot(handle, 0, "no such", 0));
  CHECK(tendon_animator_loop_slot(handle, 0, nullptr));

  size_t size = 0;
  const auto* bytes = static_cast<const char*>(tendon_animator_bytes(handle, &size));
  std::string saved{bytes, size};
  saved[saved.rfind(watched.animator.parameter_name(0))] = '?';
  kinds.clear();
  REQUIRE(tendon_animator_restore_with(handle, saved.data(), size, hear, &kinds));
  CHECK(kinds == std::vector{kTendonParameterLost});
}

TEST_CASE("C gets the shapes of springs and colliders") {
  const Opened opened{"format2.tendon"};
  const std::size_t springs = Springs{opened.asset}.size();
  TendonJointCapsule shape{};
  REQUIRE(tendon_spring_shape(opened.c_asset.get(), springs - 1, &shape));
  CHECK(glm::vec3{shape.to[0], shape.to[1], shape.to[2]} ==
        spring_shape(opened.asset, springs - 1).value().to);
  CHECK_FALSE(tendon_spring_shape(opened.c_asset.get(), springs, &shape));
  REQUIRE(tendon_collider_shape(opened.c_asset.get(), 0, &shape));
  CHECK(shape.radius > 0);
}

}  // namespace
}  // namespace tendon::test
