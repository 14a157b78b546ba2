#pragma once

#include <SDL_events.h>
#include <SDL_video.h>

#include <glm/vec2.hpp>

namespace demo {

/// SDL, an OpenGL 4.3 or 3.3 context, and Dear ImGui. There can be one at a time.
class Window {
 public:
  /// A window that is not `visible` needs no display. Throws if there is no usable OpenGL.
  Window(glm::ivec2 size, bool visible);
  ~Window();
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;

  /// In the units of mouse events, which on a high-DPI screen are larger than pixels.
  [[nodiscard]] glm::ivec2 size() const;
  [[nodiscard]] glm::ivec2 size_in_pixels() const;

  /// Shows an event to the panels, and returns whether they keep it to themselves.
  bool panels_take(const SDL_Event& event);
  void begin_panels();
  void draw_panels();
  void swap();

 private:
  bool open(const char* driver, glm::ivec2 size, bool visible);
  void close();
  /// Returns the factor.
  float enlarge_for_small_pixels();
  void style_panels(float scale) const;

  SDL_Window* window_ = nullptr;
  SDL_GLContext context_ = nullptr;
};

}  // namespace demo
