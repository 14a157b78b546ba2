#pragma once

#include <chrono>
#include <memory>
#include <tendon/tendon.hpp>

#include "graphics/figure.hpp"
#include "graphics/ground.hpp"
#include "mode.hpp"
#include "placement.hpp"

namespace demo {

/// Many whole characters, animated by one batch call on all cores and drawn by instancing. An
/// Animator with the parameter "pace" drives them. Without one, each plays clips of its own.
class Crowd : public Mode {
 public:
  static constexpr int kDefaultCount = 1000;
  static constexpr int kMaxCount = 10'000;

  /// The model must have a mesh, and a clip that is more than a pose.
  static bool suits(const Model& model);
  explicit Crowd(std::shared_ptr<const Model> model);
  ~Crowd() override;

  void frame_crowd();
  /// How many characters the last frame drew at each level of detail.
  [[nodiscard]] std::array<std::size_t, Figure::kDetailLevels> drawn() const;
  /// How many of the nearest of those a compute shader skinned.
  [[nodiscard]] std::size_t computed() const { return computed_; }
  [[nodiscard]] std::span<const tendon::Matrix3x4> palettes() const { return palettes_; }

  void handle(const SDL_Event& event) override;
  void update(float seconds) override;
  void draw(Pass pass) override;
  void show_controls() override;
  [[nodiscard]] std::span<const KeyHelp> keys() const override;
  [[nodiscard]] float horizon() const override;

  int count = kDefaultCount;
  bool threaded = true;
  bool level_of_detail = true;
  bool compute_shader = true;  ///< If the context has them.
  bool paused = false;

 private:
  /// One character. It circles the origin if its clips travel, and otherwise stands.
  struct Member {
    std::array<tendon::WeightedClip, 2> clips{};
    float radius = 0;
    float start_angle = 0;
    float start_phase = 0;
    float cycles_per_second = 0;
    float radians_per_cycle = 0;
    float facing = 0;  ///< Radians from straight outward.
    float pace = 0;
    double cycles = 0;  ///< Since the start.
  };
  struct Workers;

  void populate();
  void add_ring(std::size_t ring, std::span<const tendon::Clip> clips);
  void add_character();
  [[nodiscard]] tendon::Transform place_of(const Member& member) const;
  void direct(float seconds);
  void animate(float seconds);

  std::shared_ptr<const Model> model_;
  Placement placement_;
  Figure figure_;
  Ground ground_;
  std::unique_ptr<Workers> workers_;
  std::optional<tendon::ParameterId> pace_;
  std::vector<Member> members_;
  std::vector<tendon::AnimatedCharacter> characters_;  // Their world has the model's axes.
  std::vector<tendon::Matrix3x4> palettes_;
  std::array<std::vector<std::uint32_t>, Figure::kDetailLevels> visible_;
  std::vector<std::uint32_t> draw_list_;
  std::size_t computed_ = 0;
  float animation_ms_ = 0;
  float drawing_ms_ = 0;
  std::chrono::steady_clock::time_point drawing_start_;
};

}  // namespace demo
