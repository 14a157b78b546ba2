#pragma once

#include <SDL_events.h>

#include <span>
#include <string_view>

#include "graphics/stage.hpp"

namespace demo {

struct KeyHelp {
  const char* keys;
  const char* action;
};

/// What the window shows: the viewer, the game, the crowd or motion matching.
class Mode {
 public:
  virtual ~Mode() = default;

  virtual void handle(const SDL_Event& event) = 0;
  virtual void update(float seconds) = 0;
  virtual void draw(Pass pass) = 0;

  /// Fills the side panel.
  virtual void show_controls() = 0;
  /// Opens any panels along the bottom or the right of the window, and tells the camera.
  virtual void show_panels() {}
  [[nodiscard]] virtual std::span<const KeyHelp> keys() const = 0;
  /// A line to show with the importer's messages. May be empty.
  [[nodiscard]] virtual std::string_view remark() const { return {}; }

  /// How far from the camera's target the fog closes in.
  [[nodiscard]] virtual float horizon() const { return 26 + 2 * camera.distance; }

  Camera camera;
};

/// The key that an event presses, or `SDLK_UNKNOWN`.
inline SDL_Keycode pressed_key(const SDL_Event& event) {
  return event.type == SDL_KEYDOWN ? event.key.keysym.sym : SDLK_UNKNOWN;
}

inline void toggle(bool& flag) { flag = !flag; }

}  // namespace demo
