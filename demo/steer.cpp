#include "steer.hpp"

#include <fmt/format.h>

#include "panels.hpp"

namespace demo {
namespace {

constexpr std::array<KeyHelp, 5> kSteerKeys{{{"W A S D, left stick", "steer"},
                                             {"Shift", "run"},
                                             {"Right stick", "orbit"},
                                             {"F", "strafe"},
                                             {"P", "paths"}}};

/// In the demo's metres a second. Running is as fast as the capture goes.
constexpr float kWalkingSpeed = 1.3F;
constexpr float kTrailSpacing = 0.2F;
constexpr std::size_t kTrailLength = 60;
const glm::vec3 kWantedColor{0.1F, 1.2F, 0.25F};
const glm::vec3 kMatchedColor{1.6F, 0.45F, 0.03F};

}  // namespace

bool Steer::suits(const Model& model) {
  return tendon::MotionDatabase::of(model.asset()).has_value();
}

Steer::Steer(std::shared_ptr<const Model> model)
    : model_{std::move(model)},
      database_{tendon::MotionDatabase::of(model_->asset()).value()},
      matcher_{database_},
      pose_{model_->asset().skeleton()},
      scratch_{pose_.skeleton()},
      springs_{model_->asset()},
      fit_{*model_, pose_.skeleton().up()},
      puppet_{*model_} {
  camera = {.yaw = 0.7F, .pitch = 0.42F, .distance = 7};
}

glm::vec3 Steer::to_world(const glm::vec3& point) const {
  const glm::vec3 place = fit_.world_from_model * glm::vec4{point, 1};
  return {place.x, 0, place.z};
}

glm::vec3 Steer::from_world(const glm::vec3& vector) const {
  return glm::inverse(glm::mat3{fit_.world_from_model}) * vector;
}

void Steer::update(float seconds) {
  const Intent intent = pilot_.steer(seconds, camera);
  const glm::vec3 way = from_world({intent.direction.x, 0, intent.direction.y});
  const float top_speed = database_.top_speed() / glm::length(from_world({1, 0, 0}));
  const float walking = std::min(kWalkingSpeed, top_speed);
  steering_.velocity = way * (intent.pace < 1 ? walking * intent.pace
                                              : std::lerp(walking, top_speed, intent.pace - 1));
  steering_.facing = strafes_ ? std::optional{from_world(camera.forward())} : std::nullopt;
  steering_.position = game_position_ += matcher_.status().velocity * seconds;

  matcher_.steer(steering_, placement_);
  placement_ =
      tendon::apply(matcher_.advance(seconds, scratch_), placement_, pose_.skeleton().up());
  tendon::sample(matcher_, pose_);
  springs_.update(seconds, tendon::to_matrix(placement_), pose_);
  puppet_.set_pose(pose_, fit_.world_from_model * tendon::to_mat4(tendon::to_matrix(placement_)));

  camera.target = wanted_position() + glm::vec3{0, 0.8F, 0};
  if (trail_.empty() || glm::distance(trail_.back(), position()) > kTrailSpacing)
    trail_.push_back(position());
  if (trail_.size() > kTrailLength) trail_.pop_front();
}

// Each point has a pointer, which shows the facing there.
void Steer::sketch_path(std::span<const tendon::RootMotion> path, const glm::vec3& start,
                        const glm::vec3& color) {
  const glm::vec3 lift{0, 0.04F, 0};
  glm::vec3 before = start + lift;
  props_.marker(before, 0.05F, color);
  for (const tendon::RootMotion& move : path) {
    const tendon::Transform there = tendon::apply(move, placement_, pose_.skeleton().up());
    const glm::vec3 point = to_world(there.translation) + lift;
    const glm::vec3 facing =
        glm::mat3{fit_.world_from_model} * (there.rotation * database_.forward());
    constexpr int kDots = 6;
    for (int dot = 1; dot < kDots; ++dot)
      props_.marker(glm::mix(before, point, static_cast<float>(dot) / kDots), 0.018F, color);
    props_.marker(point, 0.05F, color);
    props_.bone(point, point + 0.3F * glm::normalize(facing), color);
    before = point;
  }
}

void Steer::draw(Pass pass) {
  props_.clear();
  if (shows_paths_) {
    const tendon::MatchQuery query = matcher_.status().query;
    std::vector<tendon::RootMotion> matched;
    for (const float ahead : database_.path_seconds())
      matched.push_back(tendon::root_motion({query.clip, query.seconds, query.seconds + ahead}));
    sketch_path(std::span{query.path}.first(matched.size()), wanted_position(), kWantedColor);
    sketch_path(matched, position(), kMatchedColor);
    for (const glm::vec3& place : trail_) props_.marker(place, 0.02F, glm::vec3{0.25F});
  }
  if (fit_.needs_bones) puppet_.sketch_bones(props_);
  props_.draw(pass);
  if (pass == Pass::kColor) ground_.draw(camera);
  puppet_.draw(pass);
}

void Steer::handle(const SDL_Event& event) {
  pilot_.handle(event);
  if (pressed_key(event) == SDLK_f) toggle(strafes_);
  if (pressed_key(event) == SDLK_p) toggle(shows_paths_);
}

void Steer::show_controls() {
  heading("Steering");
  ImGui::SliderFloat("##response", &steering_.response_seconds, 0.1F, 1, "Response %.2f s");
  ImGui::SliderFloat("##bias", &steering_.filter.bias, 0, 2, "Bias %.2f");
  ImGui::Checkbox("Strafe", &strafes_);
  ImGui::Checkbox("Paths", &shows_paths_);
  ImGui::TextColored({0.3F, 0.9F, 0.4F, 1}, "Wanted path");
  ImGui::SameLine();
  ImGui::TextColored({1, 0.65F, 0.2F, 1}, "Matched path");

  const tendon::MatchStatus status = matcher_.status();
  const tendon::Clip playing = status.query.clip;
  heading("Playing");
  ImGui::TextWrapped("%s", playing.name().data());
  ImGui::ProgressBar(
      status.query.seconds / std::max(playing.duration(), 1e-6F), {-1, 0},
      fmt::format("{:.1f} of {:.1f} s", status.query.seconds, playing.duration()).c_str());
  fact("Jumps", std::to_string(status.jump_count));
  fact("From the wanted place",
       fmt::format("{:.2f} m", glm::distance(position(), wanted_position())));
  fact("Frames to search", std::to_string(database_.frame_count()));
  if (pilot_.touring()) ImGui::TextDisabled("On a tour: steer to take over.");
}

std::span<const KeyHelp> Steer::keys() const { return kSteerKeys; }

}  // namespace demo
