#include "crowd.hpp"

#include <fmt/format.h>
#include <tbb/blocked_range.h>
#include <tbb/enumerable_thread_specific.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <algorithm>
#include <cmath>
#include <glm/ext/matrix_transform.hpp>

#include "panels.hpp"

namespace demo {
namespace {

using Clock = std::chrono::steady_clock;

constexpr std::array<KeyHelp, 6> kCrowdKeys{{{"Up, down", "double, halve"},
                                             {"Space", "pause"},
                                             {"T", "all cores"},
                                             {"L", "level of detail"},
                                             {"F", "frame the crowd"},
                                             {"Right drag", "pan"}}};

constexpr float kRingSpacing = 1.3F;
constexpr float kSpacingAlongRing = 1.9F;
constexpr std::size_t kCharactersPerJob = 64;
constexpr float kCuriosity = 0.6F;  // The weight of each gaze, which is at the camera.

/// Each level of detail serves as far as its distance, with its share of the joints.
struct Detail {
  float metres;
  float joints;
  bool has_solvers;
};
constexpr std::array<Detail, Figure::kDetailLevels> kDetails{
    {{12, 1, true}, {36, 0.45F, true}, {1e9F, 0.24F, false}}};

/// Evenly scattered over [0, 1).
float scatter(std::size_t index, double step) {
  return static_cast<float>(glm::fract(static_cast<double>(index) * step));
}

bool moves(const tendon::Clip& clip) { return clip.duration() > 0 && !clip.is_additive(); }

glm::vec3 travel(const tendon::Clip& clip) {
  return clip.root_keys().empty() ? glm::vec3{0} : clip.root_keys().back().translation;
}

/// Another clip with the same footfalls, with which this one can blend in step; or itself.
tendon::Clip partner(const tendon::Clip& clip, std::span<const tendon::Clip> clips) {
  const auto other = std::ranges::find_if(clips, [&](const tendon::Clip& candidate) {
    return candidate != clip && clip.marker_count() > 0 &&
           candidate.marker_count() == clip.marker_count();
  });
  return other == clips.end() ? clip : *other;
}

/// The margin keeps a character that only reaches in, or whose shadow does.
bool in_view(const glm::mat4& clip_from_world, glm::vec3 position) {
  constexpr float kMargin = 7;
  const glm::vec4 clip = clip_from_world * glm::vec4{position, 1};
  return std::max(std::abs(clip.x), std::abs(clip.y)) < clip.w + kMargin;
}

/// Steadies a reading enough for it to be read.
void record_time(float& milliseconds, Clock::time_point start) {
  const float now = std::chrono::duration<float, std::milli>{Clock::now() - start}.count();
  milliseconds =
      now < milliseconds / 2 || milliseconds == 0 ? now : std::lerp(milliseconds, now, 0.1F);
}

}  // namespace

struct Crowd::Workers {
  explicit Workers(const tendon::Asset& asset) : clips(asset.skeleton()), frames(asset) {}

  tbb::enumerable_thread_specific<tendon::Scratch> clips;
  tbb::enumerable_thread_specific<tendon::FrameScratch> frames;
};

bool Crowd::suits(const Model& model) {
  return model.asset().mesh_count() > 0 && std::ranges::any_of(model.clips(), moves);
}

Crowd::Crowd(std::shared_ptr<const Model> model)
    : model_{std::move(model)},
      placement_{*model_, model_->asset().skeleton().up()},
      figure_{model_->asset(), model_->textures()},
      workers_{std::make_unique<Workers>(model_->asset())} {
  if (const auto animator = tendon::Animator::of(model_->asset()))
    pace_ = animator->find_parameter("pace");
  figure_.simplify();
  populate();
  camera.pitch = 0.26F;
  frame_crowd();
}

Crowd::~Crowd() = default;

void Crowd::populate() {
  std::vector<tendon::Clip> clips;
  std::ranges::copy_if(model_->clips(), std::back_inserter(clips), moves);
  const std::size_t most = std::clamp<std::size_t>(figure_.capacity(), 1, kMaxCount);
  for (std::size_t ring = 0; members_.size() < most; ++ring) add_ring(ring, clips);
  members_.resize(most);
}

// A ring's members share a gait, so that they keep their distance.
void Crowd::add_ring(std::size_t ring, std::span<const tendon::Clip> clips) {
  const tendon::Clip first = clips[ring % clips.size()];
  const tendon::Clip second = partner(first, clips);
  const float weight = first == second ? 0 : 0.05F + 0.35F * scatter(ring, 0.618);
  const float period = std::lerp(first.duration(), second.duration(), weight);
  const glm::vec3 stride =
      glm::mat3{placement_.world_from_model} * glm::mix(travel(first), travel(second), weight);
  const float metres = std::hypot(stride.x, stride.z);
  const bool travels = metres > 0.1F;
  const float pace = travels ? 0.8F + 1.2F * scatter(ring, 0.618) : 0;
  const float direction = ring % 3 == 0 ? -1 : 1;

  const float radius = kRingSpacing * static_cast<float>(ring + 1);
  const auto places = static_cast<int>(kTurn * radius / kSpacingAlongRing);
  for (int place = 0; place < places; ++place) {
    const std::size_t index = members_.size();
    const float whim = scatter(index, 0.755) - 0.5F;
    members_.push_back(
        {.clips = {{{.clip = first, .weight = 1 - weight}, {.clip = second, .weight = weight}}},
         .radius = radius + 0.5F * (scatter(index, 0.570) - 0.5F),
         .start_angle =
             kTurn * (static_cast<float>(place) + 0.4F * whim) / static_cast<float>(places),
         .start_phase = scatter(index, 0.414),
         .cycles_per_second = (travels ? 1 : 1 + 0.3F * whim) / period,
         .radians_per_cycle = travels ? direction * metres / radius : 0,
         .facing = travels ? direction * kTurn / 4 - std::atan2(stride.x, stride.z) : 2 * whim,
         .pace = pace});
  }
}

void Crowd::frame_crowd() {
  count = std::clamp(count, 1, static_cast<int>(members_.size()));
  camera.target = {0, 0.6F, 0};
  camera.distance = std::min(6 + 1.1F * members_[count - 1].radius, 24.0F);
}

float Crowd::horizon() const {
  return Mode::horizon() + 2 * members_[characters_.size() - 1].radius;
}

void Crowd::add_character() {
  const Member& member = members_[characters_.size()];
  tendon::AnimatedCharacter& character = characters_.emplace_back(
      model_->asset(), tendon::CharacterSetup{.kept_poses = pace_ ? tendon::KeptPoses::kNone
                                                                  : tendon::KeptPoses::kLast,
                                              .is_moved_by_game = true});
  character.teleport(place_of(member));
  if (!pace_) return;
  character.animator().set(*pace_, member.pace);
  character.animator().advance(1 + 2 * member.start_phase, workers_->clips.local());
}

tendon::Transform Crowd::place_of(const Member& member) const {
  const auto angle = static_cast<float>(
      kTurn * glm::fract((member.start_angle + member.cycles * member.radians_per_cycle) / kTurn));
  const glm::vec3 position = member.radius * glm::vec3{std::sin(angle), 0, std::cos(angle)};
  const glm::mat4 matrix =
      glm::transpose(y_up_from(model_->asset().skeleton().up())) *
      glm::rotate(glm::translate(glm::mat4{1}, position), angle + member.facing, {0, 1, 0}) *
      placement_.world_from_model;
  const float scale = glm::length(matrix[0]);
  return {.translation = matrix[3],
          .rotation = glm::quat_cast(glm::mat3{matrix} / scale),
          .scale = glm::vec3{scale}};
}

// The game's share of the work: where everyone is, what they look at, and how closely they are
// seen.
void Crowd::direct(float seconds) {
  const glm::mat4 clip_from_world = camera.clip_from_world();
  const glm::mat3 axes{y_up_from(model_->asset().skeleton().up())};
  const glm::vec3 eye = camera.eye();
  const auto joint_count = static_cast<float>(model_->asset().skeleton().joint_count());
  for (std::vector<std::uint32_t>& list : visible_) list.clear();
  for (std::uint32_t i = 0; i < characters_.size(); ++i) {
    Member& member = members_[i];
    tendon::AnimatedCharacter& character = characters_[i];
    if (!pace_) {
      member.cycles += seconds * member.cycles_per_second;
      const auto phase = static_cast<float>(glm::fract(member.cycles + member.start_phase));
      for (tendon::WeightedClip& layer : member.clips)
        layer.seconds = phase * layer.clip.duration();
    } else if (member.radians_per_cycle != 0 && seconds > 0) {
      // It goes as far round its ring as its Animator carried it in the last frame.
      const float metres =
          glm::length(character.root_motion().translation * character.placement().scale);
      member.cycles += metres / std::abs(member.radians_per_cycle * member.radius);
    }
    if (seconds > 0) character.set_placement(place_of(member));
    if (character.gaze_count() > 0) character.look_at(eye * axes, kCuriosity);

    const glm::vec3 position = axes * character.placement().translation;
    std::size_t level = 0;
    while (level_of_detail && glm::distance(eye, position) > kDetails[level].metres) ++level;
    if (in_view(clip_from_world, position)) visible_[level].push_back(i);
    const Detail& detail = kDetails[level];
    character.set_detail(
        {.active_joints = static_cast<std::size_t>(std::ceil(detail.joints * joint_count)),
         .has_feet = detail.has_solvers,
         .has_gazes = detail.has_solvers,
         .has_springs = detail.has_solvers});
  }
}

// Tendon's share. Everyone is animated, in view or not.
void Crowd::animate(float seconds) {
  const tendon::Frame frame{
      .seconds = seconds,
      .palettes = palettes_,
      .first = pace_ ? tendon::FrameStage::kMove : tendon::FrameStage::kLockFeet};
  const auto job = [&](const tbb::blocked_range<std::size_t>& range) {
    for (std::size_t i = range.begin(); i < range.end() && !pace_; ++i)
      tendon::sample(members_[i].clips, characters_[i].pose(), workers_->clips.local());
    tendon::animate_characters(characters_, range.begin(), range.end(), frame,
                               workers_->frames.local());
  };
  const tbb::blocked_range<std::size_t> everyone{0, characters_.size(), kCharactersPerJob};
  threaded ? tbb::parallel_for(everyone, job) : job(everyone);
}

void Crowd::update(float seconds) {
  if (paused) seconds = 0;
  count = std::clamp(count, 1, static_cast<int>(members_.size()));
  while (std::ssize(characters_) > count) characters_.pop_back();
  while (std::ssize(characters_) < count) add_character();
  palettes_.resize(characters_.size() * model_->asset().skin().palette_size());
  direct(seconds);
  const Clock::time_point start = Clock::now();
  animate(seconds);
  record_time(animation_ms_, start);
}

void Crowd::draw(Pass pass) {
  if (pass == Pass::kShadow) {
    drawing_start_ = Clock::now();
    draw_list_.clear();
    for (const auto& list : visible_) draw_list_.insert(draw_list_.end(), list.begin(), list.end());
    figure_.set_draw_list(draw_list_);
    figure_.set_palettes(std::as_bytes(std::span{palettes_}));
    // A compute shader skins every vertex, and the coarser levels draw only a few of them.
    computed_ = compute_shader ? figure_.compute(GpuSkinning::kLinear, visible_[0]) : 0;
  }
  if (pass == Pass::kColor) ground_.draw(camera);
  const glm::mat4 axes = y_up_from(model_->asset().skeleton().up());
  figure_.draw(pass, {GpuSkinning::kComputed, axes, 0, 0, computed_});
  std::size_t first = computed_;
  std::size_t end = 0;
  for (std::size_t detail = 0; detail < visible_.size(); ++detail, first = end) {
    end += visible_[detail].size();
    figure_.draw(pass, {GpuSkinning::kLinear, axes, detail, first, end - first});
  }
  if (pass == Pass::kColor) {
    glFinish();  // Only so that the GPU's time is counted. A game would not wait.
    record_time(drawing_ms_, drawing_start_);
  }
}

std::array<std::size_t, Figure::kDetailLevels> Crowd::drawn() const {
  return {visible_[0].size(), visible_[1].size(), visible_[2].size()};
}

void Crowd::handle(const SDL_Event& event) {
  const SDL_Keycode key = pressed_key(event);
  if (key == SDLK_UP) count = std::min(2 * count, kMaxCount);
  if (key == SDLK_DOWN) count = std::max(count / 2, 1);
  if (key == SDLK_SPACE) toggle(paused);
  if (key == SDLK_t) toggle(threaded);
  if (key == SDLK_l) toggle(level_of_detail);
  if (key == SDLK_f) frame_crowd();
}

void Crowd::show_controls() {
  heading(model_->name().c_str());
  ImGui::SetNextItemWidth(-1);
  ImGui::SliderInt("##count", &count, 1, static_cast<int>(members_.size()), "%d characters",
                   ImGuiSliderFlags_Logarithmic | ImGuiSliderFlags_AlwaysClamp);
  ImGui::Checkbox("All cores", &threaded);
  ImGui::Checkbox("Level of detail", &level_of_detail);
  if (gl::has_compute()) ImGui::Checkbox("Compute shader", &compute_shader);
  ImGui::Checkbox("Pause", &paused);

  heading("Each frame");
  fact("Animation", fmt::format("{:.2f} ms", animation_ms_));
  fact("   for one character",
       fmt::format("{:.0f} ns", 1e6F * animation_ms_ / static_cast<float>(characters_.size())));
  fact("   threads, kernels",
       fmt::format("{}, {}", threaded ? tbb::this_task_arena::max_concurrency() : 1,
                   tendon::simd_target()));
  fact("Drawing", fmt::format("{:.2f} ms", drawing_ms_));
  fact("   near, middle, far", fmt::format("{}, {}, {}", drawn()[0], drawn()[1], drawn()[2]));
  fact("   by compute shader", fmt::format("{}", computed_));
  fact("   triangles of each", fmt::format("{}, {}, {}", figure_.triangle_count(0),
                                           figure_.triangle_count(1), figure_.triangle_count(2)));
  fact("   palettes", fmt::format("{:.1f} MB", static_cast<double>(palettes().size_bytes()) / 1e6));
}

std::span<const KeyHelp> Crowd::keys() const { return kCrowdKeys; }

}  // namespace demo
