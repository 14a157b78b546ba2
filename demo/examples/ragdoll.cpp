// A walking character is knocked down by Bullet's physics, and then blends back to its animation.
//
//   example-ragdoll character.tendon
//
// It prints the height of the head as it goes. The character must be in metres, with the joints of
// `kBones`.

#include <btBulletDynamicsCommon.h>

#include <cstdio>
#include <deque>
#include <tendon/tendon.hpp>

#include "read_file.hpp"

namespace {

struct Bone {
  const char* joint;
  const char* tip;
  int parent;  // Among these bones, which have their parents first.
  float radius;
  float mass;
};

constexpr std::array<Bone, 11> kBones{{{"Hips", "Spine1", -1, 0.12F, 16},
                                       {"Spine1", "Neck", 0, 0.13F, 22},
                                       {"Head", "HeadTop_End", 1, 0.1F, 5},
                                       {"LeftArm", "LeftForeArm", 1, 0.05F, 2},
                                       {"LeftForeArm", "LeftHand", 3, 0.04F, 2},
                                       {"RightArm", "RightForeArm", 1, 0.05F, 2},
                                       {"RightForeArm", "RightHand", 5, 0.04F, 2},
                                       {"LeftUpLeg", "LeftLeg", 0, 0.07F, 8},
                                       {"LeftLeg", "LeftFoot", 7, 0.05F, 4},
                                       {"RightUpLeg", "RightLeg", 0, 0.07F, 8},
                                       {"RightLeg", "RightFoot", 9, 0.05F, 4}}};

constexpr float kStep = 1.0F / 60;

btVector3 to_bullet(const glm::vec3& v) { return {v.x, v.y, v.z}; }

btTransform to_bullet(const tendon::Matrix3x4& matrix) {
  const auto [translation, q, scale] = tendon::to_transform(matrix);
  return btTransform{btQuaternion{q.x, q.y, q.z, q.w}, to_bullet(translation)};
}

tendon::Matrix3x4 from_bullet(const btTransform& transform) {
  const btVector3& t = transform.getOrigin();
  const btQuaternion q = transform.getRotation();
  return tendon::to_matrix({{t.x(), t.y(), t.z()}, {q.w(), q.x(), q.y(), q.z()}});
}

/// A capsule for each bone, on a floor. Here model space is the world.
class Ragdoll {
 public:
  /// Starts where `pose` is, and as fast as it came from `earlier`, one step before.
  Ragdoll(const tendon::Pose& pose, const tendon::Pose& earlier, const btVector3& up)
      : floor_shape_{up, 0} {
    world_.setGravity(-9.81F * up);
    world_.addRigidBody(&floor_);
    for (const Bone& bone : kBones) add_bone(bone, pose, earlier);
  }
  Ragdoll(const Ragdoll&) = delete;
  Ragdoll& operator=(const Ragdoll&) = delete;

  void push_chest(const btVector3& impulse) { bodies_[1].applyCentralImpulse(impulse); }
  void step() { world_.stepSimulation(kStep, 2, kStep / 2); }

  /// The joints between and below the bones keep what `pose` has.
  void write(tendon::Pose& pose) const {
    for (std::size_t i = 0; i < joints_.size(); ++i) {
      const btTransform model_from_joint = bodies_[i].getWorldTransform() * body_from_joints_[i];
      tendon::set_model_from_joint(pose, joints_[i], from_bullet(model_from_joint));
    }
  }

 private:
  void add_bone(const Bone& bone, const tendon::Pose& pose, const tendon::Pose& earlier) {
    const tendon::JointId joint =
        joints_.emplace_back(pose.skeleton().find_joint(bone.joint).value());
    const tendon::JointId tip = pose.skeleton().find_joint(bone.tip).value();
    const btTransform model_from_joint = to_bullet(tendon::model_from_joint(pose, joint));
    const btVector3 start = model_from_joint.getOrigin();
    const btVector3 along = to_bullet(tendon::model_from_joint(pose, tip).translation()) - start;
    // The capsule lies along its own x, which is also the axis that a cone joint twists about.
    const btTransform model_from_body{shortestArcQuat({1, 0, 0}, along.normalized()),
                                      start + along / 2};
    body_from_joints_.push_back(model_from_body.inverse() * model_from_joint);

    btCapsuleShapeX& shape =
        shapes_.emplace_back(bone.radius, std::max(along.length() - 2 * bone.radius, 0.01F));
    btVector3 inertia;
    shape.calculateLocalInertia(bone.mass, inertia);
    btRigidBody& body = bodies_.emplace_back(bone.mass, nullptr, &shape, inertia);
    body.setWorldTransform(model_from_body);
    body.setDamping(0.05F, 0.8F);
    body.setLinearVelocity(
        (start - to_bullet(tendon::model_from_joint(earlier, joint).translation())) / kStep);
    world_.addRigidBody(&body);
    if (bone.parent < 0) return;

    btRigidBody& parent = bodies_[bone.parent];
    const btTransform model_from_socket{model_from_body.getRotation(), start};
    btConeTwistConstraint& socket = sockets_.emplace_back(
        parent, body, parent.getWorldTransform().inverse() * model_from_socket,
        model_from_body.inverse() * model_from_socket);
    socket.setLimit(0.9F, 0.9F, 0.3F);
    world_.addConstraint(&socket, true);
  }

  std::vector<tendon::JointId> joints_;
  std::vector<btTransform> body_from_joints_;
  btStaticPlaneShape floor_shape_;
  btRigidBody floor_{0, nullptr, &floor_shape_};
  std::deque<btCapsuleShapeX> shapes_;
  std::deque<btRigidBody> bodies_;
  std::deque<btConeTwistConstraint> sockets_;
  // The world comes last, so that it lets go of the bodies before they go.
  btDefaultCollisionConfiguration configuration_;
  btCollisionDispatcher dispatcher_{&configuration_};
  btDbvtBroadphase broadphase_;
  btSequentialImpulseConstraintSolver solver_;
  btDiscreteDynamicsWorld world_{&dispatcher_, &broadphase_, &solver_, &configuration_};
};

void fall_and_rise(const tendon::Asset& asset, const tendon::Clip& walk) {
  const tendon::Skeleton skeleton = asset.skeleton();
  const glm::vec3 up =
      skeleton.up() == tendon::UpAxis::kY ? glm::vec3{0, 1, 0} : glm::vec3{0, 0, 1};
  const tendon::JointId head = skeleton.find_joint("Head").value();
  tendon::AnimatedCharacter character{asset, {.is_moved_by_game = true}};
  tendon::FrameScratch scratch{asset};
  tendon::Playback playback{walk};
  tendon::Pose& pose = character.pose();
  tendon::Pose limp{skeleton};
  tendon::sample(playback, limp);
  playback.advance(kStep);
  tendon::sample(playback, pose);
  Ragdoll ragdoll{pose, limp, to_bullet(up)};
  ragdoll.push_chest({60, 0, 0});

  for (int frame = 0; frame <= 240; ++frame) {
    const float seconds = static_cast<float>(frame) * kStep;
    playback.advance(kStep);
    tendon::sample(playback, pose);
    ragdoll.step();
    limp = pose;
    ragdoll.write(limp);
    // Blending local poses keeps the bones at their lengths, on the way in and on the way out.
    const float weight =
        glm::smoothstep(0.0F, 0.15F, seconds) - glm::smoothstep(3.0F, 4.0F, seconds);
    tendon::blend(pose, limp, weight, pose);
    // The pose is the game's own, so the frame starts at the springs, which follow the fall.
    character.animate({.seconds = kStep, .first = tendon::FrameStage::kSprings}, scratch);
    if (frame % 30 != 0) continue;
    std::printf("%.1f s: physics %.2f, head at %.2f m\n", seconds, weight,
                glm::dot(tendon::model_from_joint(pose, head).translation(), up));
  }
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 2) {
    std::fputs("usage: example-ragdoll CHARACTER.tendon\n", stderr);
    return 2;
  }
  const std::vector<std::byte> bytes = read_file(argv[1]);
  const auto asset = tendon::Asset::open(bytes);
  if (!asset) {
    std::fprintf(stderr, "%s: %s\n", argv[1], asset.error().message());
    return 1;
  }
  for (const Bone& bone : kBones) {
    const tendon::Skeleton skeleton = asset->skeleton();
    if (skeleton && asset->clip_count() > 0 && skeleton.find_joint(bone.joint) &&
        skeleton.find_joint(bone.tip))
      continue;
    std::fprintf(stderr, "%s: this needs a clip, and the joints %s and %s\n", argv[1], bone.joint,
                 bone.tip);
    return 1;
  }
  fall_and_rise(*asset, asset->clip(0));
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s: %s\n", argv[1], error.what());
  return 1;
}
