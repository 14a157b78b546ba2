#include "c/checks.hpp"

namespace tendon::c {
namespace {

const AnimatedCharacter& object_of(const TendonAnimatedCharacter* character) {
  return character->value.object;
}
AnimatedCharacter& object_of(TendonAnimatedCharacter* character) { return character->value.object; }

const Key& skeleton_key_of(const TendonAnimatedCharacter* character) {
  return c::key_of(object_of(character).asset().skeleton());
}

bool has_part(const TendonAnimatedCharacter* character, size_t index,
              size_t (AnimatedCharacter::*count)() const noexcept) {
  return are_given(character) &&
         accept(index < (object_of(character).*count)(),
                "the character has no such foot, gaze or hand; its description declares them");
}

bool keeps_pose(const TendonAnimatedCharacter* character) {
  return are_given(character) && accept(character->value.origin.kept_poses != kTendonKeepNone,
                                        "the character keeps no pose: set kept_poses in its setup");
}

Ground to_ground(const TendonGround& ground) { return {ground.height, to_vec3(ground.normal)}; }

/// Nothing, and an error, if it is wrong for characters up to `end`.
std::optional<Frame> to_frame(const TendonFrame& given, size_t end, const Asset& asset) {
  constexpr size_t kStages = kTendonStagePalette + 1;
  if (!is_up_to(given.first, kTendonStagePalette, "there is no such stage") ||
      !accept(given.stage_count <= kStages - given.first, "there are not so many stages") ||
      !accept_step(given.seconds))
    return std::nullopt;
  const size_t stages_end = given.stage_count != 0 ? given.first + given.stage_count : kStages;
  Frame frame{.seconds = given.seconds,
              .first = static_cast<FrameStage>(given.first),
              .last = static_cast<FrameStage>(stages_end - 1)};
  if (given.palettes == nullptr) return frame;
  frame.skin = given.skin != nullptr ? skin_of(given.skin) : asset.skin();
  if (!accept(frame.skin && data_of(frame.skin).key == c::key_of(asset.skeleton()),
              "there is no skin for the scratch's skeleton"))
    return std::nullopt;
  // In whole palettes, since a count of matrices could overflow.
  const size_t size = frame.skin.palette_size();
  if (size != 0 && !has_room(given.palettes, given.capacity / size, end)) return std::nullopt;
  frame.palettes = to_matrices(given.palettes, end * size);
  return frame;
}

}  // namespace

extern "C" {

TendonAnimatedCharacter* tendon_character_create(const TendonAsset* asset,
                                                 const TendonCharacterSetup* setup,
                                                 const TendonAllocator* allocator) {
  constexpr size_t kMostEvents = 1 << 20;
  if (!has_skeleton(asset) || (setup != nullptr && !is_up_to(setup->kept_poses, kTendonKeepLastTwo,
                                                             "there is no such kept_poses")))
    return nullptr;
  const TendonCharacterSetup given = setup != nullptr ? *setup : TendonCharacterSetup{};
  constexpr std::array kKept{KeptPoses::kLast, KeptPoses::kNone, KeptPoses::kLastTwo};
  CharacterSetup own{.kept_poses = kKept[given.kept_poses],
                     .is_moved_by_game = given.is_moved_by_game};
  if (!accept(given.most_events <= kMostEvents, "most_events is above 1,048,576")) return nullptr;
  if (given.most_events != 0) own.most_events = given.most_events;
  if (given.overrides != nullptr) {
    own.animator = given.overrides->value.animator();
    if (!accept(c::key_of(own.animator->skeleton()) == c::key_of(asset->value.skeleton()),
                "the overrides belong to another skeleton"))
      return nullptr;
  }
  auto* made = create<TendonAnimatedCharacter>(allocator, [&](Memory* memory) {
    return MadeFor<AnimatedCharacter, TendonCharacterSetup>{
        AnimatedCharacter{asset->value, own, memory}, given};
  });
  if (made != nullptr && object_of(made).has_animator()) {
    made->animator.emplace(made->memory.allocator(), [&](Memory* /*memory*/) {
      return AnimatorParts{std::nullopt, &object_of(made).animator(), given.overrides, nullptr,
                           std::nullopt};
    });
  }
  return made;
}

void tendon_character_destroy(TendonAnimatedCharacter* character) { destroy(character); }

bool tendon_character_copy(const TendonAnimatedCharacter* from, TendonAnimatedCharacter* to) {
  if (!are_given(from, to) || !is_same_blob(object_of(from).asset(), object_of(to).asset()))
    return false;
  const auto fields_of = [](const TendonCharacterSetup& setup) {
    return std::tuple{setup.overrides, setup.kept_poses, setup.is_moved_by_game, setup.most_events};
  };
  if (!accept(fields_of(from->value.origin) == fields_of(to->value.origin),
              "the two have different setups"))
    return false;
  to->value = from->value;
  return true;
}

TendonAnimator* tendon_character_animator(TendonAnimatedCharacter* character) {
  return are_given(character) && character->animator ? &*character->animator : nullptr;
}

TendonFrameScratch* tendon_frame_scratch_create(const TendonAsset* asset,
                                                const TendonAllocator* allocator) {
  if (!has_skeleton(asset)) return nullptr;
  return create<TendonFrameScratch>(allocator, [&](Memory* memory) {
    return MadeFor<FrameScratch, Asset>{FrameScratch{asset->value, memory}, asset->value};
  });
}

void tendon_frame_scratch_destroy(TendonFrameScratch* scratch) { destroy(scratch); }

bool tendon_animate_characters(TendonAnimatedCharacter* const* characters, size_t begin, size_t end,
                               const TendonFrame* frame, TendonFrameScratch* scratch) {
  if (!are_given(frame, scratch) || !accept(begin <= end, "the range ends before it begins") ||
      !is_array(characters, end))
    return false;
  const std::optional<Frame> whole = to_frame(*frame, end, scratch->value.origin);
  if (!whole) return false;
  const bool needs_pose = whole->last != FrameStage::kMove && (whole->first > FrameStage::kSample ||
                                                               whole->last != FrameStage::kPalette);
  const auto can_run = [&](const TendonAnimatedCharacter* each) {
    return are_given(each) && (!needs_pose || keeps_pose(each)) &&
           accept(skeleton_key_of(each) == c::key_of(scratch->value.origin.skeleton()),
                  "the scratch belongs to another skeleton");
  };
  if (!std::all_of(characters + begin, characters + end, can_run)) return false;

  constexpr size_t kRun = 256;  // As many as the frame groups at once.
  for (size_t first = begin; first < end; first += kRun) {
    std::array<AnimatedCharacter*, kRun> run;
    const size_t count = std::min(kRun, end - first);
    for (size_t i = 0; i < count; ++i) run[i] = &object_of(characters[first + i]);
    Frame part = *whole;
    if (!part.palettes.empty())
      part.palettes = part.palettes.subspan(first * part.skin.palette_size());
    const auto find_ground = [&](const glm::vec3& place, size_t index) {
      TendonGround ground{};
      const bool is_found = frame->find_ground(frame->context, &place.x, first + index, &ground);
      return is_found ? std::optional{to_ground(ground)} : std::nullopt;
    };
    animate_characters(std::span{run}.first(count), 0, count, part, scratch->value.object,
                       frame->find_ground != nullptr ? GroundFinder{find_ground} : GroundFinder{});
  }
  return true;
}

TendonCharacterStatus tendon_character_status(const TendonAnimatedCharacter* character) {
  if (!are_given(character)) return {};
  const AnimatedCharacter& own = object_of(character);
  return {std::bit_cast<TendonTransform>(own.placement()),
          std::bit_cast<TendonRootMotion>(own.root_motion()),
          own.events().size(),
          own.foot_count(),
          own.gaze_count(),
          own.hand_count()};
}

TendonEvent tendon_character_event(const TendonAnimatedCharacter* character, size_t event) {
  if (!are_given(character) ||
      !accept(event < object_of(character).events().size(), "the frame had no such event"))
    return {};
  return to_c(object_of(character).events()[event]);
}

bool tendon_character_set_placement(TendonAnimatedCharacter* character,
                                    const TendonTransform* placement) {
  return are_given(character, placement) && is_accepted([&] {
           object_of(character).set_placement(std::bit_cast<Transform>(*placement));
         });
}

bool tendon_character_move(TendonAnimatedCharacter* character, const TendonRootMotion* motion) {
  return are_given(character, motion) &&
         is_accepted([&] { object_of(character).move(std::bit_cast<RootMotion>(*motion)); });
}

bool tendon_character_teleport(TendonAnimatedCharacter* character,
                               const TendonTransform* placement) {
  return are_given(character, placement) &&
         is_accepted([&] { object_of(character).teleport(std::bit_cast<Transform>(*placement)); });
}

TendonCharacterFoot tendon_character_foot(const TendonAnimatedCharacter* character, size_t foot) {
  if (!has_part(character, foot, &AnimatedCharacter::foot_count)) return {};
  const glm::vec3 place = object_of(character).foot_position(foot);
  return {{place.x, place.y, place.z}, object_of(character).is_planted(foot)};
}

bool tendon_character_set_ground(TendonAnimatedCharacter* character, size_t foot,
                                 const TendonGround* ground) {
  return has_part(character, foot, &AnimatedCharacter::foot_count) && is_accepted([&] {
           object_of(character).set_ground(
               foot, ground != nullptr ? std::optional{to_ground(*ground)} : std::nullopt);
         });
}

bool tendon_character_look_at(TendonAnimatedCharacter* character, size_t gaze,
                              const float target[3], float weight) {
  return has_part(character, gaze, &AnimatedCharacter::gaze_count) && are_given(target) &&
         is_accepted([&] { object_of(character).look_at(to_vec3(target), weight, gaze); });
}

bool tendon_character_reach_for(TendonAnimatedCharacter* character, size_t hand,
                                const TendonHandTarget* target, float weight) {
  return has_part(character, hand, &AnimatedCharacter::hand_count) && are_given(target) &&
         is_accepted([&] {
           object_of(character).reach_for(hand,
                                          {to_vec3(target->position), rotation_of(target->rotation),
                                           position_if(target->has_pole, target->pole), weight});
         });
}

bool tendon_character_set_detail(TendonAnimatedCharacter* character,
                                 const TendonCharacterDetail* detail) {
  if (!are_given(character, detail)) return false;
  object_of(character).set_detail({detail->active_joints != 0 ? detail->active_joints : kMaxJoints,
                                   !detail->skips_feet, !detail->skips_gazes, !detail->skips_hands,
                                   !detail->skips_springs, !detail->is_hidden});
  return true;
}

bool tendon_character_get_pose(const TendonAnimatedCharacter* character, TendonPose* pose) {
  if (!keeps_pose(character) || !fits(pose, skeleton_key_of(character))) return false;
  pose->value = object_of(character).pose();
  return true;
}

bool tendon_character_set_pose(TendonAnimatedCharacter* character, const TendonPose* pose) {
  if (!keeps_pose(character) || !fits(pose, skeleton_key_of(character))) return false;
  object_of(character).pose() = pose->value;
  return true;
}

bool tendon_character_interpolate(const TendonAnimatedCharacter* character, float amount,
                                  TendonPose* pose, TendonTransform* placement) {
  if (!are_given(character, placement) || !fits(pose, skeleton_key_of(character)) ||
      !accept(character->value.origin.kept_poses == kTendonKeepLastTwo,
              "to interpolate, a character must keep its last two poses"))
    return false;
  *placement =
      std::bit_cast<TendonTransform>(object_of(character).interpolate(amount, pose->value));
  return true;
}

size_t tendon_character_save(const TendonAnimatedCharacter* character, void* bytes,
                             size_t capacity) {
  if (!are_given(character)) return 0;
  const size_t size = object_of(character).saved_size();
  if (bytes == nullptr) return size;
  if (!has_room(bytes, capacity, size)) return 0;
  object_of(character).save({static_cast<std::byte*>(bytes), size});
  return size;
}

bool tendon_character_restore(TendonAnimatedCharacter* character, const void* bytes, size_t size,
                              TendonEventCallback on_loss, void* context) {
  const EventCallback callback{on_loss, context};
  return are_given(character) && is_array(bytes, size) &&
         accept(object_of(character).restore({static_cast<const std::byte*>(bytes), size},
                                             callback.handler()),
                "the bytes are not a save of such a character");
}

}  // extern "C"
}  // namespace tendon::c
