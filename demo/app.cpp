#include "app.hpp"

#include <array>
#include <utility>

#include "crowd.hpp"
#include "panels.hpp"
#include "play/play.hpp"
#include "play/sandbox.hpp"
#include "steer.hpp"
#include "viewer/viewer.hpp"

namespace demo {
namespace {

constexpr float kWatchSeconds = 0.25F;

void move_camera(Camera& camera, const SDL_Event& event, int window_height) {
  if (event.type == SDL_MOUSEWHEEL) camera.zoom(event.wheel.preciseY);
  if (event.type != SDL_MOUSEMOTION) return;
  const glm::vec2 drag =
      glm::vec2{event.motion.xrel, event.motion.yrel} / static_cast<float>(window_height);
  if ((event.motion.state & SDL_BUTTON_LMASK) != 0) camera.orbit(drag);
  if ((event.motion.state & (SDL_BUTTON_MMASK | SDL_BUTTON_RMASK)) != 0) camera.pan(drag);
}

void show_mode_buttons(ModeId& current) {
  constexpr std::array kNames{"Viewer", "Play", "Crowd", "Steer"};
  const float width = (ImGui::GetContentRegionAvail().x - 3 * ImGui::GetStyle().ItemSpacing.x) / 4;
  for (const ModeId id : {ModeId::kViewer, ModeId::kPlay, ModeId::kCrowd, ModeId::kSteer}) {
    if (id != ModeId::kViewer) ImGui::SameLine();
    if (lit_button(kNames[static_cast<std::size_t>(id)], id == current, {width, ems(1.8F)}))
      current = id;
  }
}

}  // namespace

App::App(const std::vector<std::string>& files, glm::ivec2 size, bool visible,
         const tendon::importers::ImportOptions& options)
    : window_{size, visible}, document_{options} {
  if (!files.empty()) document_.open(files);
  if (!visible) document_.finish();
  model_ = document_.model() ? document_.model() : character();
}

App::~App() = default;

const std::shared_ptr<const Model>& App::character() {
  tendon::importers::Report report;
  if (!character_) character_ = std::make_shared<const Model>(std::array{character_path()}, report);
  return character_;
}

Viewer& App::viewer() {
  if (!viewer_) viewer_ = std::make_unique<Viewer>(model_);
  return *viewer_;
}

AnimatorMode& App::play() {
  if (!play_ && Play::suits(*model_)) play_ = std::make_unique<Play>(model_);
  if (!play_) play_ = std::make_unique<Sandbox>(model_);
  return *play_;
}

Crowd& App::crowd() {
  if (!crowd_) crowd_ = std::make_unique<Crowd>(Crowd::suits(*model_) ? model_ : character());
  return *crowd_;
}

Steer& App::steer() {
  tendon::importers::Report report;
  if (!steer_) {
    steer_ = std::make_unique<Steer>(
        Steer::suits(*model_) ? model_
                              : std::make_shared<const Model>(std::array{steering_path()}, report));
  }
  return *steer_;
}

Mode& App::mode() {
  if (mode_id == ModeId::kSteer) return steer();
  if (mode_id == ModeId::kPlay) return play();
  if (mode_id == ModeId::kCrowd) return crowd();
  return viewer();
}

void App::adopt_model() {
  if (!document_.model() || document_.model() == model_) return;
  model_ = document_.model();
  steer_.reset();
  has_asked_for_matching_ = false;
  if (const auto earlier = std::exchange(viewer_, nullptr)) viewer().carry_on_from(*earlier);
  if (!document_.dropped_clip().empty()) viewer().choose_clip(document_.dropped_clip(), 0);
  if (const auto earlier = std::exchange(play_, nullptr);
      earlier && earlier->session.model().name() == model_->name()) {
    play().carry_on_from(*earlier);
  }
  if (const auto earlier = std::exchange(crowd_, nullptr)) {
    crowd().count = earlier->count;
    crowd().camera = earlier->camera;
  }
}

void App::ask_for_matching() {
  if (mode_id != ModeId::kSteer || !document_.model() || Steer::suits(*model_)) return;
  if (!document_.progress() && !std::exchange(has_asked_for_matching_, true))
    document_.add_matching();
}

void App::finish_loading() {
  document_.finish();
  adopt_model();
}

void App::handle_key(SDL_Keycode key) {
  if (key == SDLK_ESCAPE) running = false;
  if (key == SDLK_h) toggle(panels_shown);
  if (key == SDLK_r) document_.reload();
  if (key >= SDLK_1 && key <= SDLK_4) mode_id = static_cast<ModeId>(key - SDLK_1);
}

void App::handle(const SDL_Event& event) {
  if (event.type == SDL_QUIT) running = false;
  if (event.type == SDL_DROPFILE) {
    dropped_.emplace_back(event.drop.file);
    SDL_free(event.drop.file);
  }
  if (event.type == SDL_DROPCOMPLETE && !dropped_.empty())
    document_.drop(std::exchange(dropped_, {}));
  // SDL closes it when it quits.
  if (event.type == SDL_CONTROLLERDEVICEADDED) SDL_GameControllerOpen(event.cdevice.which);
  // A key that is let go in another mode must not go on steering.
  if (event.type == SDL_KEYUP && play_) play_->handle(event);
  if (event.type == SDL_KEYUP && steer_) steer_->handle(event);
  if (window_.panels_take(event)) return;
  handle_key(pressed_key(event));
  move_camera(mode().camera, event, window_.size().y);
  mode().handle(event);
}

void App::update(float seconds) {
  for (SDL_Event event; SDL_PollEvent(&event) != 0;) handle(event);
  since_watch_ += seconds;
  if (since_watch_ >= kWatchSeconds) {
    since_watch_ = 0;
    document_.watch();
  }
  document_.update();
  adopt_model();
  ask_for_matching();
  const glm::vec2 size = window_.size();
  mode().camera.aspect = size.x / size.y;
  mode().update(seconds);
}

void App::lay_out_panels() {
  Mode& shown = mode();
  shown.camera.covered = shown.camera.covered_left = shown.camera.covered_right = 0;
  window_.begin_panels();
  if (panels_shown) show_panels(shown);
  if (const std::optional<Progress> progress = document_.progress()) show_progress(*progress);
  ImGui::Render();
}

void App::show_panels(Mode& shown) {
  const bool keys_are_folded = mode_id == ModeId::kPlay;  // The Animator's panel has their place.
  begin_panel("Controls", {ems(kMarginEms), ems(kMarginEms)}, {0, 0}, ems(kSidePanelEms),
              ImGui::GetIO().DisplaySize.y - ems(2 * kMarginEms));
  show_mode_buttons(mode_id);
  shown.show_controls();
  if (keys_are_folded && section("Keys", false)) list_keys(shown.keys());
  ImGui::End();
  shown.show_panels();
  const ImVec2 window = ImGui::GetIO().DisplaySize;
  if (!keys_are_folded && free_width() > ems(kKeysEms + 14))
    show_keys(shown.keys(), (1 - shown.camera.covered) * window.y - ems(3 * kMarginEms));
  show_messages(document_, shown.remark(),
                std::max(shown.camera.covered_right * window.x, ems(kKeysEms + kMarginEms)));
}

void App::settle_panels() {
  lay_out_panels();
  lay_out_panels();
}

void App::render() {
  Mode& shown = mode();
  stage_.render(shown.camera, window_.size_in_pixels(), shown.horizon(),
                [&](Pass pass) { shown.draw(pass); });
  lay_out_panels();
  window_.draw_panels();
}

void App::present() {
  stage_.copy_to_window();
  window_.swap();
}

}  // namespace demo
