#include "viewer/viewer.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "viewer/first_clip.hpp"

namespace demo {
namespace {

constexpr std::array<KeyHelp, 12> kViewerKeys{{{"Space", "play, pause"},
                                               {"Left, right", "step a frame"},
                                               {"Up, down", "change clip"},
                                               {"S  B  W", "skeleton, bounds, weights"},
                                               {"A", "parts of the figure"},
                                               {"P", "plot curves"},
                                               {"[  ]", "change joint"},
                                               {"C", "skin on the CPU"},
                                               {"D", "dual quaternions"},
                                               {"F  U", "frame, up axis"},
                                               {"Right drag", "pan"},
                                               {"Drop files, R", "open, reload"}}};

/// Steps through `count` things and then, at index `count`, none of them.
std::size_t cycle(std::size_t index, int places, std::size_t count) {
  return (index + count + 1 + places) % (count + 1);
}

}  // namespace

Viewer::Viewer(std::shared_ptr<const Model> model)
    : transport{model->asset().skeleton().up()},
      model_{std::move(model)},
      skeleton_{model_->asset().skeleton()},
      pose_{skeleton_},
      scratch_{skeleton_},
      up_{skeleton_.up()},
      placement_{*model_, up_},
      puppet_{*model_} {
  if (!model_->clips().empty()) transport.cut(first_clip_to_show(*model_), 0);
  frame_model();
}

void Viewer::carry_on_from(const Viewer& earlier) {
  overlays = earlier.overlays;
  skinning = earlier.skinning;
  following_ = earlier.following_;
  travelling_ = earlier.travelling_;
  if (earlier.model_->name() != model_->name()) return;

  const tendon::Clip first = transport.clip();
  transport = earlier.transport;
  transport.cut(first, 0);
  if (const tendon::Clip& clip = earlier.transport.clip()) {
    choose_clip(clip.name(), earlier.transport.seconds());
  }
  transport.travelled = earlier.transport.travelled;
  if (earlier.joint_) choose_joint(earlier.skeleton_.joint_name(*earlier.joint_));
  plot_.transform_part = earlier.plot_.transform_part;
  if (earlier.plot_.channel) {
    plot_.channel = skeleton_.find_channel(earlier.skeleton_.channel_name(*earlier.plot_.channel));
  }
  if (earlier.up_ != earlier.skeleton_.up()) turn_up_axis();
  camera = earlier.camera;
  origin_ = earlier.origin_;
  followed_ = earlier.followed_;
}

bool Viewer::choose_clip(std::string_view name, float seconds) {
  const auto named = std::ranges::find(model_->clips(), name, &tendon::Clip::name);
  const std::optional<tendon::Clip> clip =
      named != model_->clips().end() ? *named : model_->asset().find_clip(name);
  if (!clip) return false;
  transport.cut(*clip, seconds);
  return true;
}

bool Viewer::choose_joint(std::string_view name) {
  joint_ = skeleton_.find_joint(name);
  return joint_.has_value();
}

void Viewer::change_clip(int places) {
  const std::vector<tendon::Clip>& clips = model_->clips();
  const std::size_t next =
      cycle(std::ranges::find(clips, transport.clip()) - clips.begin(), places, clips.size());
  transport.play(next < clips.size() ? clips[next] : tendon::Clip{});
}

void Viewer::change_joint(int places) {
  const std::size_t count = skeleton_.joint_count();
  const std::size_t next = cycle(joint_ ? *joint_ : count, places, count);
  joint_ = next < count ? std::optional{static_cast<tendon::JointId>(next)} : std::nullopt;
  plot_.channel.reset();
}

void Viewer::turn_up_axis() {
  up_ = up_ == tendon::UpAxis::kY ? tendon::UpAxis::kZ : tendon::UpAxis::kY;
  placement_ = Placement{*model_, up_};
  frame_model();
}

void Viewer::frame_model() {
  pose_puppet();
  const tendon::Bounds box = placement_.extent(model_->asset(), pose_, world_from_model());
  const float size = std::max(glm::distance(box.min, box.max), 1.1F * Placement::kSize);
  camera.target = (box.min + box.max) / 2.0F;
  camera.distance = 0.6F * size / std::tan(Camera::kFieldOfView / 2);
  origin_ = world_from_model()[3];
  followed_ = puppet_.joint_centre() - origin_;
}

// The camera moves with root motion. It follows the pose on a leash, so that it keeps up with one
// that wanders and ignores one that sways.
void Viewer::follow() {
  const glm::vec3 slack = glm::vec3{0.4F, 0.7F, 0.4F} * (skeleton_.joint_count() < 8 ? 3.0F : 1.0F);
  const glm::vec3 origin = world_from_model()[3];
  const glm::vec3 away = puppet_.joint_centre() - origin - followed_;
  const glm::vec3 pull = away - glm::clamp(away, -slack, slack);
  followed_ += pull;
  camera.target += pull + origin - std::exchange(origin_, origin);
}

void Viewer::handle(const SDL_Event& event) {
  switch (pressed_key(event)) {
    case SDLK_SPACE:
      return toggle(transport.playing);
    case SDLK_LEFT:
      return transport.step(-1);
    case SDLK_RIGHT:
      return transport.step(1);
    case SDLK_UP:
      return change_clip(-1);
    case SDLK_DOWN:
      return change_clip(1);
    case SDLK_LEFTBRACKET:
      return change_joint(-1);
    case SDLK_RIGHTBRACKET:
      return change_joint(1);
    case SDLK_s:
      return toggle(overlays.skeleton);
    case SDLK_a:
      return toggle(overlays.figure);
    case SDLK_b:
      return toggle(overlays.bounds);
    case SDLK_w:
      return toggle(overlays.weights);
    case SDLK_p:
      return toggle(overlays.curves);
    case SDLK_c:
      return toggle(skinning.on_cpu);
    case SDLK_d:
      return toggle(skinning.dual_quaternion);
    case SDLK_f:
      return frame_model();
    case SDLK_u:
      return turn_up_axis();
    default:
      return;
  }
}

glm::mat4 Viewer::world_from_model() const {
  return placement_.world_from_model * tendon::to_mat4(tendon::to_matrix(transport.travelled));
}

void Viewer::pose_puppet() {
  transport.sample(pose_, scratch_);
  placement_.lengthen(pose_);
  // Far from the origin, floats are too coarse to draw with.
  constexpr float kFurthest = 500;
  if (!travelling_ ||
      glm::length(world_from_model()[3] - placement_.world_from_model[3]) > kFurthest) {
    transport.travelled = {};
  }
  puppet_.set_pose(pose_, world_from_model(), skinning);
}

void Viewer::update(float seconds) {
  transport.advance(seconds);
  pose_puppet();
  if (following_) follow();

  if (const std::pair wanted{overlays.weights, joint_}; wanted != painted_) {
    painted_ = wanted;
    overlays.weights ? puppet_.paint_weights(joint_) : puppet_.restore_materials();
  }
  bones_.clear();
  bounds_.clear();
  if (overlays.skeleton || placement_.needs_bones) puppet_.sketch_bones(bones_, joint_);
  if (overlays.figure) puppet_.sketch_anatomy(bones_, model_->anatomy());
  if (overlays.bounds) puppet_.sketch_bounds(bounds_);
}

void Viewer::draw(Pass pass) {
  if (pass == Pass::kColor) ground_.draw_under_scene(camera);
  puppet_.draw(pass);
  if (pass == Pass::kColor) {
    bounds_.draw(pass);
    glClear(GL_DEPTH_BUFFER_BIT);  // Bones show through the mesh.
  }
  bones_.draw(pass);
}

std::span<const KeyHelp> Viewer::keys() const { return kViewerKeys; }

}  // namespace demo
