#pragma once

/// @file
/// A character's whole frame in one call: its Animator, its place in the world, its feet, gazes and
/// hands, its springs and its palette. Places and directions are in the world.

#include <concepts>

#include "tendon/animator.hpp"
#include "tendon/springs.hpp"

namespace tendon {

/// What a ray found under a place.
struct Ground {
  float height = 0;     ///< Along the world's up axis, which is the skeleton's.
  glm::vec3 normal{0};  ///< With it, a foot tilts to match the slope.
};

/// Refers to a callable that gives the ground under a place, for the character of that index. It
/// gives nothing where there is none, or while the character is in the air. It does not keep a
/// lambda alive, so use it only as a parameter.
class GroundFinder {
 public:
  using Function = std::optional<Ground>(const glm::vec3& place, std::size_t character);

  GroundFinder() = default;
  GroundFinder(Function* function) noexcept : function_{function} {}

  template <std::invocable<const glm::vec3&, std::size_t> Callable,
            class Object = std::remove_reference_t<Callable>>
  requires(std::is_class_v<Object> && !std::is_same_v<const Object, const GroundFinder>)
      // NOLINTNEXTLINE(bugprone-forwarding-reference-overload): the constraint sees to that.
      GroundFinder(Callable&& callable)
  noexcept
      : object_{&callable},
        call_{[](const void* object, const glm::vec3& place, std::size_t character) {
          return std::optional<Ground>{
              (*static_cast<Object*>(const_cast<void*>(object)))(place, character)};
        }} {}

  explicit operator bool() const noexcept { return call_ != nullptr || function_ != nullptr; }
  std::optional<Ground> operator()(const glm::vec3& place, std::size_t character) const {
    return call_ != nullptr ? call_(object_, place, character) : function_(place, character);
  }

 private:
  Function* function_ = nullptr;
  const void* object_ = nullptr;
  std::optional<Ground> (*call_)(const void*, const glm::vec3&, std::size_t) = nullptr;
};

/// The parts of a frame, in the order in which they run.
enum class FrameStage : std::uint8_t {
  kMove,      ///< Advances the Animator, collects its events, and moves the character.
  kSample,    ///< Writes the pose that the Animator shows.
  kLockFeet,  ///< Finds where each foot will be, which is where to look for its ground.
  kLegs,      ///< Moves the pelvis and bends the legs.
  kGazes,
  kHands,
  kSprings,
  kPalette,
};

/// What one call does.
struct Frame {
  float seconds = 0;
  /// Character `i` owns the `skin.palette_size()` entries from `i * skin.palette_size()`, and its
  /// placement is multiplied in. If this is empty, no palette is written.
  std::span<Matrix3x4> palettes{};
  Skin skin{};  ///< Without it, that of the asset that the `FrameScratch` was made from.
  /// To step in between two stages, cut the frame into calls that have the same `seconds`. That
  /// needs a character that keeps its pose, unless the cut is just after `kMove`.
  FrameStage first = FrameStage::kMove;
  FrameStage last = FrameStage::kPalette;
};

/// Working memory for one thread's frames. Only construction allocates.
class FrameScratch {
 public:
  /// Serves any number of characters that have this asset's skeleton. Those of another asset, with
  /// more springs, are slower.
  explicit FrameScratch(const Asset& asset,
                        std::pmr::memory_resource* memory = std::pmr::get_default_resource());

 private:
  friend class CharacterBatch;
  Skin skin_;
  Scratch scratch_;
  std::pmr::vector<Pose> poses_;
  std::pmr::vector<detail::Row> joints_;
  std::pmr::vector<std::uint8_t> joint_flags_;
  std::pmr::vector<detail::Row> springs_;
};

/// How many of its poses a character keeps. Each costs memory, and time to reach it.
enum class KeptPoses : std::uint8_t {
  kNone,     ///< For a crowd, of which the game wants only the palettes.
  kLast,     ///< For `AnimatedCharacter::pose`.
  kLastTwo,  ///< For `AnimatedCharacter::interpolate` too.
};

struct CharacterSetup {
  /// In place of the asset's own, such as that of a `ClipOverrides`. It has the asset's skeleton.
  std::optional<Animator> animator{};
  KeptPoses kept_poses = KeptPoses::kLast;
  /// If so, only the game places the character. If not, it follows its root motion and its ground.
  bool is_moved_by_game = false;
  /// In one frame. Any more are lost, and the misuse handler is told.
  std::size_t most_events = 16;
};

/// A level of detail. Characters run fastest among others that have the same one.
struct CharacterDetail {
  std::size_t active_joints = kMaxJoints;  ///< As in `Pose::set_active_joints`.
  bool has_feet = true;
  bool has_gazes = true;
  bool has_hands = true;
  bool has_springs = true;
  /// If not, it only moves and has events. Its pose and its palette stay as they are.
  bool is_shown = true;

  bool operator==(const CharacterDetail&) const noexcept = default;
};

/// Where a hand should be. The fields are as in `TwoBoneIk`, but in the world.
struct HandTarget {
  glm::vec3 position{0};
  std::optional<glm::quat> rotation{};
  std::optional<glm::vec3> pole{};
  float weight = 1;
};

/// Everything that changes in one character. Its feet, gazes and hands are those that the asset's
/// description declares, numbered in that order. Copy it to roll back. Only construction allocates;
/// assigning a character of the same asset and setup does not.
class AnimatedCharacter {
 public:
  /// It stands at the world's origin. The asset needs a skeleton, and its bytes must outlive this.
  explicit AnimatedCharacter(const Asset& asset, const CharacterSetup& setup = {},
                             std::pmr::memory_resource* memory = std::pmr::get_default_resource());
  /// A copy in this memory.
  AnimatedCharacter(const AnimatedCharacter& other, std::pmr::memory_resource* memory);

  [[nodiscard]] const Asset& asset() const noexcept { return asset_; }

  /// Without an animator, `kSample` gives the rest pose. The game can then write the pose itself,
  /// between `kMove` and `kLockFeet`.
  [[nodiscard]] bool has_animator() const noexcept { return animator_.has_value(); }
  /// For parameters, slots and steering. The frame advances it.
  [[nodiscard]] AnimatorState& animator() noexcept;
  [[nodiscard]] const AnimatorState& animator() const noexcept;

  /// Runs a frame for this character alone. It is character 0 of the palettes.
  void animate(const Frame& frame, FrameScratch& scratch, GroundFinder find_ground = {}) noexcept;

  /// Those of the last `kMove`, in order.
  [[nodiscard]] std::span<const Event> events() const noexcept {
    return {events_.data(), event_count_};
  }
  /// How the clips carried it in the last `kMove`, or would have.
  [[nodiscard]] const RootMotion& root_motion() const noexcept;

  [[nodiscard]] const Transform& placement() const noexcept;
  /// It has gone there: planted feet stay behind, and springs swing.
  void set_placement(const Transform& placement) noexcept;
  /// The same for a move in its own space, such as a turn. Far from the origin, this keeps steps
  /// that are too small for a float to hold.
  void move(const RootMotion& motion) noexcept;
  /// It is there at once: feet and springs start again, and nothing is interpolated from before.
  void teleport(const Transform& placement) noexcept;

  [[nodiscard]] std::size_t foot_count() const noexcept;
  /// Where the ankle is, as of the last `kLockFeet`, and so before it is put on its ground.
  [[nodiscard]] glm::vec3 foot_position(std::size_t foot) const noexcept;
  [[nodiscard]] bool is_planted(std::size_t foot) const noexcept;
  /// For a game that casts its own rays and gives no `GroundFinder`. It holds until it is set
  /// again. Without a ground, or with one more than half a leg away, the foot stays as it was
  /// animated. On more than two legs, it may also be as far away as the foot is from the middle.
  void set_ground(std::size_t foot, const std::optional<Ground>& ground) noexcept;

  [[nodiscard]] std::size_t gaze_count() const noexcept;
  /// It holds until it is set again. A weight of 0 lets go.
  void look_at(const glm::vec3& target, float weight = 1, std::size_t gaze = 0) noexcept;

  [[nodiscard]] std::size_t hand_count() const noexcept;
  /// It holds until it is set again. A weight of 0 lets go.
  void reach_for(std::size_t hand, const HandTarget& target) noexcept;

  [[nodiscard]] const CharacterDetail& detail() const noexcept { return detail_; }
  void set_detail(const CharacterDetail& detail) noexcept;

  /// As far as the frame has got, in model space. It must keep one. The game may edit it between
  /// stages.
  [[nodiscard]] Pose& pose() noexcept;
  [[nodiscard]] const Pose& pose() const noexcept;
  /// For a game with a fixed time step: writes the pose that is `amount` of the way from the frame
  /// before last to the last, and returns the placement for it. It must keep two poses.
  Transform interpolate(float amount, Pose& pose) const noexcept;

  /// For saves. The bytes hold no pointers, and neither the poses, the events nor the detail.
  [[nodiscard]] std::size_t saved_size() const noexcept;
  /// Writes `saved_size()` bytes.
  void save(std::span<std::byte> bytes) const noexcept;
  /// The next frame is then what it would have been after the save; one of no seconds gives the
  /// pose at once. It fails, and survives a changed description, as `AnimatorState::restore` does.
  /// If the skeleton, the IK or the springs have changed, targets are let go and it is teleported.
  [[nodiscard]] bool restore(std::span<const std::byte> saved, EventHandler on_loss = {}) noexcept;

 private:
  friend class CharacterParts;
  std::uint64_t rig_;  // A hash of its skeleton, IK and springs. Those of one rig run together.
  CharacterDetail detail_;
  bool is_moved_by_game_;
  std::uint8_t frames_shown_ = 0;  // In a row, up to two.
  Asset asset_;
  const format::Ik* ik_;
  std::pmr::vector<float> floats_;
  std::optional<AnimatorState> animator_;
  Springs springs_;
  std::pmr::vector<Pose> poses_;  // The last comes first.
  std::pmr::vector<Event> events_;
  std::size_t event_count_ = 0;
};

/// Runs a frame for `characters[begin]` to `characters[end - 1]`, which have the scratch's
/// skeleton. It works on up to 16 at once, so give it at least that many. Threads may run disjoint
/// ranges at once, each with its own scratch; how they are split never changes the result.
void animate_characters(std::span<AnimatedCharacter> characters, std::size_t begin, std::size_t end,
                        const Frame& frame, FrameScratch& scratch,
                        GroundFinder find_ground = {}) noexcept;
/// The same for characters that do not lie together. None is null, and none is there twice.
void animate_characters(std::span<AnimatedCharacter* const> characters, std::size_t begin,
                        std::size_t end, const Frame& frame, FrameScratch& scratch,
                        GroundFinder find_ground = {}) noexcept;

}  // namespace tendon
