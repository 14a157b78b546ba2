#pragma once

#include <memory>

#include "document.hpp"
#include "mode.hpp"
#include "window.hpp"

namespace demo {

class Viewer;
class AnimatorMode;
class Crowd;
class Steer;

enum class ModeId : std::uint8_t { kViewer, kPlay, kCrowd, kSteer };

/// Owns the window and the open files, and passes input and time to the current mode.
class App {
 public:
  /// With no files it opens the project's character. A window that is `visible` shows that
  /// while the files load; any other waits for them. Throws if there is no usable OpenGL.
  App(const std::vector<std::string>& files, glm::ivec2 size, bool visible,
      const tendon::importers::ImportOptions& options = {});
  ~App();

  /// Acts on one event, and frees the path of a dropped file.
  void handle(const SDL_Event& event);
  /// Handles the events that are waiting and moves time on.
  void update(float seconds);
  /// Waits for the files that are loading, and shows them.
  void finish_loading();
  /// Dear ImGui takes two frames to size a panel. This runs them without drawing.
  void settle_panels();
  void render();
  void present();
  [[nodiscard]] Picture picture() const { return stage_.picture(); }

  [[nodiscard]] const Document& document() const { return document_; }
  /// Each mode is made when it is first needed.
  Mode& mode();
  Viewer& viewer();
  /// The game if the model is the project's character, and otherwise a `Sandbox`.
  AnimatorMode& play();
  Crowd& crowd();
  Steer& steer();

  ModeId mode_id = ModeId::kViewer;
  bool panels_shown = true;
  bool running = true;

 private:
  void handle_key(SDL_Keycode key);
  void adopt_model();
  void ask_for_matching();
  void lay_out_panels();
  void show_panels(Mode& shown);
  const std::shared_ptr<const Model>& character();

  Window window_;
  Stage stage_;
  Document document_;
  std::shared_ptr<const Model> model_, character_;
  std::unique_ptr<Viewer> viewer_;
  std::unique_ptr<AnimatorMode> play_;
  std::unique_ptr<Crowd> crowd_;
  std::unique_ptr<Steer> steer_;
  bool has_asked_for_matching_ = false;  // For this model.
  std::vector<std::string> dropped_;
  float since_watch_ = 0;
};

}  // namespace demo
