// The tip of each spring's bone is a particle. It is pulled to where the animation has it, held at
// the bone's length, and pushed out of the colliders. Time goes in steps of one length, to which
// the body is interpolated, so every frame rate gives the same swing. What is left of a frame is
// stepped only to be shown. Each step is implicit, and so cannot gain energy however stiff the
// spring is.

#include "tendon/springs.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

#include "base/axes.hpp"
#include "base/weights.hpp"
#include "blob/pose_layout.hpp"
#include "blob/spring_format.hpp"
#include "core/access.hpp"
#include "tendon/palette.hpp"

namespace tendon {
namespace {

constexpr float kStep = 1.0F / 120;
/// After a hitch, steps get longer instead of more.
constexpr float kMostSteps = 8;
/// A longer frame is a pause, in which nobody saw the springs move.
constexpr float kLongestFrame = 0.5F;
/// Of a step. A frame that is this much too short for its last step takes it all the same.
constexpr float kSlack = 0.01F;

Matrix3x4 mixed(const Matrix3x4& from, const Matrix3x4& to, float amount) {
  return {{glm::mix(from.rows[0], to.rows[0], amount), glm::mix(from.rows[1], to.rows[1], amount),
           glm::mix(from.rows[2], to.rows[2], amount)}};
}

glm::vec3 carry_vector(const Matrix3x4& matrix, const glm::vec3& vector) {
  const glm::vec4 padded{vector, 0};
  return {glm::dot(matrix.rows[0], padded), glm::dot(matrix.rows[1], padded),
          glm::dot(matrix.rows[2], padded)};
}

/// `fallback` if the vector is too short or too long to have a direction.
glm::vec3 with_length(const glm::vec3& vector, float length, const glm::vec3& fallback) {
  const float own = glm::length(vector);
  return own > 1e-15F && own < 1e18F ? vector * (length / own) : fallback;
}

/// The matrix, turned about its origin by the smallest turn between two vectors of one length.
Matrix3x4 swung_to(const Matrix3x4& matrix, const glm::vec3& from, const glm::vec3& to) {
  Matrix3x4 turned =
      product(matrix_of({.rotation = glm::quat{rotation_between(from, to)}}), matrix);
  for (std::size_t row = 0; row < 3; ++row) turned.rows[row].w = matrix.rows[row].w;
  return turned;
}

}  // namespace

class Springs::Simulation {
 public:
  Simulation(Springs& springs, const Matrix3x4& world_from_model, Pose& pose)
      : self_{springs},
        data_{*springs.data_},
        pose_{pose},
        world_{limited(world_from_model)},
        scale_{std::min(glm::length(world_.column(0)), kMaxMagnitude)} {}

  void run(float seconds) {
    read_pose();
    if (!self_.has_started_) start();
    moved_ = limited(product(world_, limited(inverse(self_.world_from_model_))));
    const float due = self_.unstepped_seconds_ + seconds;
    const float steps = seconds > 0 ? std::floor(due / kStep + kSlack) : 0;
    const float length = steps > kMostSteps ? due / kMostSteps : kStep;
    float stepped = 0;
    for (int done = 0; done < static_cast<int>(std::min(steps, kMostSteps)); ++done) {
      stepped += length;
      step(length, saturate((stepped - self_.unstepped_seconds_) / seconds), true);
    }
    self_.unstepped_seconds_ = due - stepped;
    if (done_ < 1 - kSlack) step(positive_part(self_.unstepped_seconds_), 1, false);
    write_pose();
    self_.world_from_model_ = world_;
  }

 private:
  // Up to the spring above, or else to the world.
  [[nodiscard]] Matrix3x4 animated(const format::Spring& spring) const {
    const auto& joints = data_of(pose_.skeleton()).joints;
    const JointId top =
        spring.above == format::kNone ? format::kNone : data_.springs[spring.above].joint;
    Matrix3x4 matrix = matrix_of(read_joint(floats_of(pose_), spring.joint));
    for (JointId joint = joints[spring.joint].parent; joint != top && joint != format::kNone;
         joint = joints[joint].parent) {
      matrix = limited(product(matrix_of(read_joint(floats_of(pose_), joint)), matrix));
    }
    return top == format::kNone ? limited(product(world_, matrix)) : matrix;
  }

  void read_pose() {
    for (std::size_t index = 0; index < self_.tips_.size(); ++index) {
      Tip& tip = self_.tips_[index];
      tip.animated_before = std::exchange(tip.animated, animated(data_.springs[index]));
    }
    Matrix3x4 matrix;
    for (std::size_t index = 0; index < self_.capsules_.size(); ++index) {
      const format::Collider& collider = data_.colliders[index];
      if (index == 0 || collider.joint != data_.colliders[index - 1].joint)
        matrix = limited(product(world_, model_from_joint(pose_, collider.joint)));
      Capsule& capsule = self_.capsules_[index];
      capsule = {{transform_point(matrix, collider.from), transform_point(matrix, collider.to)},
                 capsule.ends,
                 collider.radius * glm::length(matrix.column(0))};
    }
  }

  [[nodiscard]] Matrix3x4 unswung(std::size_t index, float amount) const {
    const Tip& tip = self_.tips_[index];
    const Matrix3x4 own = mixed(tip.animated_before, tip.animated, amount);
    const std::uint16_t above = data_.springs[index].above;
    return above == format::kNone ? own : limited(product(self_.tips_[above].swung, own));
  }

  void start() {
    for (std::size_t index = 0; index < self_.tips_.size(); ++index) {
      Tip& tip = self_.tips_[index];
      tip.animated_before = tip.animated;
      tip.swung = unswung(index, 1);
      tip.position = transform_point(tip.swung, data_.springs[index].tip);
      tip.velocity = glm::vec3{0};
    }
    for (Capsule& capsule : self_.capsules_) capsule.ends_before = capsule.ends;
    self_.world_from_model_ = world_;
    self_.unstepped_seconds_ = 0;
    self_.has_started_ = true;
  }

  // `amount` is how far through the frame it ends.
  void step(float seconds, float amount, bool is_kept) {
    const float share = amount - std::exchange(done_, amount);
    for (std::size_t index = 0; index < self_.tips_.size(); ++index) {
      const format::Spring& spring = data_.springs[index];
      Tip& tip = self_.tips_[index];
      const Matrix3x4 matrix = unswung(index, amount);
      const glm::vec3 head = matrix.translation();
      const glm::vec3 bone = carry_vector(matrix, spring.tip);
      const float length = glm::length(bone);
      // What a spring does not feel of the character's own movement carries it along.
      const glm::vec3 carried = carry_vector(moved_, tip.position) + moved_.translation();
      const glm::vec3 from = glm::mix(tip.position, carried, (1 - spring.inertia) * share);

      const float turning = 2 * std::numbers::pi_v<float> * spring.frequency;
      const float pull = turning * turning * seconds;
      const glm::vec3 velocity =
          (tip.velocity + (head + bone - from) * pull + spring.gravity * (scale_ * seconds)) /
          (1 + (spring.drag + pull) * seconds);
      glm::vec3 swung = with_length(from + velocity * seconds - head, length, bone);
      for (const std::uint16_t collider : spring.colliders) {
        const float radius = spring.radius * glm::length(matrix.column(0));
        swung = kept_out(swung, head, length, radius, self_.capsules_[collider], amount);
      }
      // Only a pose that is beyond what floats can hold fails this.
      if (!(glm::length(swung) < kMaxModel)) swung = glm::vec3{0};
      tip.shown_bone = swung;
      tip.position = is_kept ? head + swung : from;
      if (is_kept) tip.velocity = with_limit((tip.position - from) / seconds);
      tip.swung = swung_to(matrix, bone, swung);
    }
  }

  static glm::vec3 with_limit(const glm::vec3& velocity) {
    return glm::length(velocity) < kMaxModel ? velocity : glm::vec3{0};
  }

  // The nearest way to lie with the tip on the collider's surface, and the bone at its length.
  static glm::vec3 kept_out(const glm::vec3& bone, const glm::vec3& head, float length,
                            float radius, const Capsule& capsule, float amount) {
    const glm::vec3 start = glm::mix(capsule.ends_before[0], capsule.ends[0], amount) - head;
    const glm::vec3 axis = glm::mix(capsule.ends_before[1], capsule.ends[1], amount) - head - start;
    const float along = glm::dot(bone - start, axis);
    const glm::vec3 centre =
        along > 0 ? start + axis * std::min(along / glm::dot(axis, axis), 1.0F) : start;
    const float clearance = radius + capsule.radius;
    if (!(glm::distance(bone, centre) < clearance)) return bone;
    const float distance = glm::length(centre);
    if (!(distance * length > 0)) return bone;
    const glm::vec3 inward = centre / distance;
    const float ahead =
        std::clamp((length * length + distance * distance - clearance * clearance) / (2 * distance),
                   -length, length);
    const float aside = std::sqrt(length * length - ahead * ahead);
    return inward * ahead + with_length(bone - inward * glm::dot(bone, inward), aside,
                                        glm::vec3{any_perpendicular(inward)} * aside);
  }

  void write_pose() {
    for (std::size_t index = 0; index < self_.tips_.size(); ++index) {
      const format::Spring& spring = data_.springs[index];
      if (spring.joint >= pose_.active_joints()) return;
      const Matrix3x4 matrix = unswung(index, 1);
      const Transform local = read_joint(floats_of(pose_), spring.joint);
      const glm::dvec3 wanted = carry_vector(inverse(matrix), self_.tips_[index].shown_bone);
      const glm::dvec3 scale = local.scale;
      const glm::dquat turned = glm::dquat{local.rotation} *
                                rotation_between(glm::dvec3{spring.tip} * scale, wanted * scale);
      if (std::abs(glm::length(turned) - 1) < 0.5)
        write_rotation(floats_of(pose_), spring.joint, glm::normalize(turned));
    }
  }

  Springs& self_;
  const format::Springs& data_;
  Pose& pose_;
  Matrix3x4 world_;
  float scale_;
  Matrix3x4 moved_;  // How the character's placement changed over the frame.
  float done_ = 0;   // The share of the frame that has been stepped through.
};

Springs::Springs(const Asset& asset, std::pmr::memory_resource* memory)
    : data_{format::find_section<format::Springs>(data_of(asset))},
      tips_(data_ != nullptr ? data_->springs.count : 0, memory),
      capsules_(data_ != nullptr ? data_->colliders.count : 0, memory) {}

Springs::Springs(const Springs& other, std::pmr::memory_resource* memory)
    : data_{other.data_},
      has_started_{other.has_started_},
      unstepped_seconds_{other.unstepped_seconds_},
      world_from_model_{other.world_from_model_},
      tips_{other.tips_, memory},
      capsules_{other.capsules_, memory} {}

void Springs::update(float seconds, const Matrix3x4& world_from_model, Pose& pose) noexcept {
  if (data_ == nullptr) return;
  require_skeleton(pose, data_->key);
  Simulation{*this, world_from_model, pose}.run(
      accept_step(seconds) ? std::min(seconds, kLongestFrame) : 0);
}

}  // namespace tendon
