#pragma once

#include <SDL.h>
#include <doctest/doctest.h>
#include <imgui.h>
#include <imgui_internal.h>

#include <cmath>
#include <string>

#include "app.hpp"

namespace demo {

/// The share of pixels that clearly differ.
inline double change(const Picture& a, const Picture& b) {
  REQUIRE(a.size == b.size);
  double count = 0;
  for (std::size_t i = 0; i < a.pixels.size(); ++i) {
    const glm::ivec3 gap = glm::abs(glm::ivec3{a.pixels[i]} - glm::ivec3{b.pixels[i]});
    count += gap.r + gap.g + gap.b > 24;
  }
  return count / static_cast<double>(a.pixels.size());
}

/// The `change` between two ways of drawing one thing: rounding may move an edge across a sample.
inline constexpr double kSamePicture = 0.0005;

/// `SDL_Event{.type = type}` would leave the rest of the union undefined.
inline SDL_Event event_of(SDL_EventType type) {
  SDL_Event event{};
  event.type = type;
  return event;
}

/// Works the demo through SDL's event queue, as a user would.
struct User {
  User() { app.panels_shown = false; }

  /// Dear ImGui ignores the events of any other window.
  static Uint32 window_id() { return SDL_GetWindowID(SDL_GL_GetCurrentWindow()); }

  void send(SDL_Event event) {
    REQUIRE(SDL_PushEvent(&event) == 1);
    app.update(0);
  }
  void key(SDL_EventType type, SDL_Keycode code) {
    SDL_Event event = event_of(type);
    event.key.windowID = window_id();
    event.key.keysym = {SDL_GetScancodeFromKey(code), code, 0, 0};
    send(event);
  }
  void press(SDL_Keycode code) {
    key(SDL_KEYDOWN, code);
    key(SDL_KEYUP, code);
  }
  /// The path goes round the queue, since sdl2-compat loses it from an event that is pushed.
  void drop(const std::string& path) {
    SDL_Event event = event_of(SDL_DROPFILE);
    event.drop.file = SDL_strdup(path.c_str());
    app.handle(event);
    send(event_of(SDL_DROPCOMPLETE));
    app.finish_loading();
    app.update(0);
  }
  void click(int x, int y) {
    SDL_WarpMouseInWindow(SDL_GL_GetCurrentWindow(), x, y);
    app.update(0);
    app.settle_panels();
    for (const SDL_EventType type : {SDL_MOUSEBUTTONDOWN, SDL_MOUSEBUTTONUP}) {
      SDL_Event event = event_of(type);
      event.button.windowID = window_id();
      event.button.button = SDL_BUTTON_LEFT;
      send(event);
      app.settle_panels();
    }
  }
  /// Clicks a widget of a panel, at a share of the way `across` it. `path` is the IDs
  /// that are pushed around it, and then its label.
  void click_on(const char* panel, std::initializer_list<const char*> path, float across = 0.5F) {
    app.settle_panels();
    ImGuiWindow* window = ImGui::FindWindowByName(panel);
    REQUIRE(window != nullptr);
    ImGuiID id = window->ID;
    for (const char* part : path) id = ImHashStr(part, 0, id);
    // Dear ImGui keeps the rectangle of the widget that has the keyboard's focus, and of no other.
    ImGui::SetFocusID(id, window);
    window->NavRectRel[0] = {};
    app.settle_panels();
    const ImRect box = ImGui::WindowRectRelToAbs(window, window->NavRectRel[0]);
    REQUIRE_MESSAGE(box.GetWidth() > 0, "there is no ", std::string{*std::prev(path.end())});
    click(static_cast<int>(std::lerp(box.Min.x, box.Max.x, across)),
          static_cast<int>(box.GetCenter().y));
  }
  void resize(int width, int height) {
    SDL_SetWindowSize(SDL_GL_GetCurrentWindow(), width, height);
    SDL_SetWindowPosition(SDL_GL_GetCurrentWindow(), 0, 0);  // The mouse cannot leave the screen.
    app.update(0);
  }
  void wait(float seconds) {
    for (long i = std::lround(seconds * 60); i > 0; --i) app.update(1.0F / 60);
  }
  Picture look() {
    app.render();
    REQUIRE(glGetError() == GL_NO_ERROR);
    return app.picture();
  }
  /// How much of the picture a key changes.
  double effect_of(SDL_Keycode code) {
    const Picture before = look();
    press(code);
    return change(before, look());
  }

  App app{{}, {200, 160}, true};
};

}  // namespace demo
