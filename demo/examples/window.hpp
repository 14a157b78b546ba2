#pragma once

// A window with OpenGL 3.3, and a clock. Nothing here is about Tendon.

#include <SDL.h>

#include <glm/vec2.hpp>
#include <stdexcept>
#include <string>

class Window {
 public:
  explicit Window(const char* title) {
    check(SDL_Init(SDL_INIT_VIDEO) == 0);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
    SDL_GL_SetAttribute(SDL_GL_DEPTH_SIZE, 24);
    window_ = SDL_CreateWindow(title, SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, 800, 600,
                               SDL_WINDOW_OPENGL | SDL_WINDOW_RESIZABLE);
    check(window_ != nullptr);
    context_ = SDL_GL_CreateContext(window_);
    check(context_ != nullptr);
    SDL_GL_SetSwapInterval(1);
    milliseconds_ = SDL_GetTicks64();
  }
  ~Window() {
    SDL_GL_DeleteContext(context_);
    SDL_DestroyWindow(window_);
    SDL_Quit();
  }
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;

  /// False once the window is closed or Escape is pressed.
  bool next_frame() {
    for (SDL_Event event; SDL_PollEvent(&event) != 0;) {
      const bool escape = event.type == SDL_KEYDOWN && event.key.keysym.sym == SDLK_ESCAPE;
      if (event.type == SDL_QUIT || escape) return false;
    }
    const Uint64 now = SDL_GetTicks64();
    frame_seconds_ = static_cast<float>(now - milliseconds_) / 1000;
    milliseconds_ = now;
    return true;
  }

  /// The time since the frame before.
  [[nodiscard]] float frame_seconds() const { return frame_seconds_; }

  /// In pixels.
  [[nodiscard]] glm::ivec2 size() const {
    glm::ivec2 size{0};
    SDL_GL_GetDrawableSize(window_, &size.x, &size.y);
    return size;
  }

  void show() { SDL_GL_SwapWindow(window_); }

 private:
  static void check(bool succeeded) {
    if (!succeeded) throw std::runtime_error{std::string{"no window: "} + SDL_GetError()};
  }

  SDL_Window* window_ = nullptr;
  SDL_GLContext context_ = nullptr;
  Uint64 milliseconds_ = 0;
  float frame_seconds_ = 0;
};
