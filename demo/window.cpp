#include "window.hpp"

#include <SDL.h>
#include <fmt/format.h>
#include <glad/gl.h>
#include <imgui.h>

#include <algorithm>
#include <filesystem>
#include <glm/common.hpp>
#include <stdexcept>
#include <string_view>
#include <utility>

// Dear ImGui 1.89.3 renamed this back end, and some packages keep them all beside imgui.h.
#if __has_include(<backends/imgui_impl_sdl2.h>)
#include <backends/imgui_impl_opengl3.h>
#include <backends/imgui_impl_sdl2.h>
#elif __has_include(<imgui_impl_sdl2.h>)
#include <imgui_impl_opengl3.h>
#include <imgui_impl_sdl2.h>
#else
#include <backends/imgui_impl_opengl3.h>
#include <backends/imgui_impl_sdl.h>
#endif

namespace demo {
namespace {

void set_colors(ImGuiStyle& style) {
  const auto set = [&](std::initializer_list<ImGuiCol> parts, ImVec4 color) {
    for (const ImGuiCol part : parts) style.Colors[part] = color;
  };
  set({ImGuiCol_WindowBg, ImGuiCol_PopupBg}, {0.07F, 0.08F, 0.11F, 0.9F});
  set({ImGuiCol_TextDisabled}, {0.58F, 0.63F, 0.71F, 1});
  set({ImGuiCol_ScrollbarBg}, {0, 0, 0, 0});
  set({ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_TableHeaderBg, ImGuiCol_Separator},
      {0.17F, 0.2F, 0.26F, 1});
  set({ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive, ImGuiCol_ButtonHovered,
       ImGuiCol_HeaderHovered},
      {0.26F, 0.3F, 0.39F, 1});
  set({ImGuiCol_Header, ImGuiCol_HeaderActive, ImGuiCol_ButtonActive, ImGuiCol_SliderGrab,
       ImGuiCol_PlotHistogram},
      {0.66F, 0.3F, 0.1F, 1});
  set({ImGuiCol_CheckMark, ImGuiCol_SliderGrabActive}, {0.96F, 0.48F, 0.17F, 1});
}

// With no display, SDL 2 starts its offscreen driver, and sdl2-compat starts none.
bool has_display() {
  const char* driver = SDL_GetCurrentVideoDriver();
  return driver != nullptr && std::string_view{driver} != "offscreen";
}

}  // namespace

Window::Window(glm::ivec2 size, bool visible) {
  const bool is_open =
      open(nullptr, size, visible) || (!visible && open("offscreen", size, visible));
  if (visible && !has_display()) {
    close();
    throw std::runtime_error{"there is no display; --screenshot FILE works without one"};
  }
  if (!is_open) throw std::runtime_error{fmt::format("no usable OpenGL 3.3: {}", SDL_GetError())};
  SDL_GL_SetSwapInterval(1);
  SDL_InitSubSystem(SDL_INIT_GAMECONTROLLER);  // The keyboard will do if this fails.
  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  style_panels(visible ? enlarge_for_small_pixels() : 1);
  ImGui_ImplSDL2_InitForOpenGL(window_, context_);
  ImGui_ImplOpenGL3_Init("#version 330 core");
}

Window::~Window() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplSDL2_Shutdown();
  ImGui::DestroyContext();
  close();
}

bool Window::open(const char* driver, glm::ivec2 size, bool visible) {
  close();
  if (driver != nullptr) SDL_SetHint(SDL_HINT_VIDEODRIVER, driver);
  if (SDL_Init(SDL_INIT_VIDEO) != 0) return false;
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_MINOR_VERSION, 3);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_CORE);
  SDL_GL_SetAttribute(SDL_GL_CONTEXT_FLAGS, SDL_GL_CONTEXT_FORWARD_COMPATIBLE_FLAG);
  const Uint32 flags = SDL_WINDOW_OPENGL | SDL_WINDOW_RESIZABLE |
                       (visible ? SDL_WINDOW_ALLOW_HIGHDPI : SDL_WINDOW_HIDDEN);
  window_ = SDL_CreateWindow("Tendon", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, size.x,
                             size.y, flags);
  // 4.3 has compute shaders. Some drivers give no more than is asked for, and macOS stops at 4.1.
  for (const int major : {4, 3}) {
    SDL_GL_SetAttribute(SDL_GL_CONTEXT_MAJOR_VERSION, major);
    if (window_ != nullptr && context_ == nullptr) context_ = SDL_GL_CreateContext(window_);
  }
  if (context_ == nullptr) return false;
  const auto find = [](const char* name) {
    return reinterpret_cast<GLADapiproc>(SDL_GL_GetProcAddress(name));
  };
  if (gladLoadGL(find) >= GLAD_MAKE_VERSION(3, 3)) return true;
  SDL_SetError("the driver's version is older");
  return false;
}

void Window::close() {
  if (context_ != nullptr) SDL_GL_DeleteContext(std::exchange(context_, nullptr));
  if (window_ != nullptr) SDL_DestroyWindow(std::exchange(window_, nullptr));
  SDL_Quit();
}

// Wayland and macOS give a window more pixels than points. X11 and Windows give it the same number,
// and only report how small they are.
float Window::enlarge_for_small_pixels() {
  const int display = SDL_GetWindowDisplayIndex(window_);
  float dots_per_inch = 0;
  SDL_Rect room{};
  if (size_in_pixels() != size() ||
      SDL_GetDisplayDPI(display, nullptr, &dots_per_inch, nullptr) != 0 ||
      SDL_GetDisplayUsableBounds(display, &room) != 0) {
    return 1;
  }
  const float scale = std::clamp(std::floor(dots_per_inch / 48 + 0.2F) / 2, 1.0F, 3.0F);
  if (scale > 1) {
    const glm::ivec2 larger = glm::min(glm::vec2{size()} * scale, 0.9F * glm::vec2{room.w, room.h});
    SDL_SetWindowSize(window_, larger.x, larger.y);
    SDL_SetWindowPosition(window_, SDL_WINDOWPOS_CENTERED_DISPLAY(display),
                          SDL_WINDOWPOS_CENTERED_DISPLAY(display));
  }
  return scale;
}

void Window::style_panels(float scale) const {
  const float density = static_cast<float>(size_in_pixels().y) / static_cast<float>(size().y);
  ImGuiIO& io = ImGui::GetIO();
  ImFontConfig font;
  font.SizePixels = 15 * scale * density;
  io.FontGlobalScale = 1 / density;
  if (std::filesystem::exists(TENDON_DEMO_FONT)) {
    io.Fonts->AddFontFromFileTTF(TENDON_DEMO_FONT, font.SizePixels, nullptr,
                                 io.Fonts->GetGlyphRangesCyrillic());
  } else {
    io.Fonts->AddFontDefault(&font);
  }

  ImGuiStyle& style = ImGui::GetStyle();
  style.WindowRounding = 7;
  style.FrameRounding = style.GrabRounding = style.PopupRounding = 4;
  style.WindowBorderSize = 0;
  style.WindowPadding = {12, 10};
  style.FramePadding = {7, 3};
  style.ItemSpacing = {8, 5};
  style.ScaleAllSizes(scale);
  set_colors(style);
}

glm::ivec2 Window::size() const {
  glm::ivec2 result;
  SDL_GetWindowSize(window_, &result.x, &result.y);
  return glm::max(result, 1);
}

glm::ivec2 Window::size_in_pixels() const {
  glm::ivec2 result;
  SDL_GL_GetDrawableSize(window_, &result.x, &result.y);
  return glm::max(result, 1);
}

bool Window::panels_take(const SDL_Event& event) {
  ImGui_ImplSDL2_ProcessEvent(&event);
  const ImGuiIO& io = ImGui::GetIO();
  if (event.type == SDL_KEYDOWN) return io.WantTextInput;
  return (event.type == SDL_MOUSEMOTION || event.type == SDL_MOUSEWHEEL) && io.WantCaptureMouse;
}

void Window::begin_panels() {
  ImGui_ImplOpenGL3_NewFrame();
  ImGui_ImplSDL2_NewFrame();
  ImGui::NewFrame();
}

void Window::draw_panels() { ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData()); }

void Window::swap() { SDL_GL_SwapWindow(window_); }

}  // namespace demo
