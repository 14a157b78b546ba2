// Is loaded into an example with LD_PRELOAD, so that the examples need no code for being tested.
// It stands in for three of SDL's functions: each frame takes a tenth of a second and is saved as
// N.ppm, the keys named in FILM_KEYS are held, and the window is closed after FILM_FRAMES frames.

#include <SDL.h>
#include <SDL_opengl.h>

#include <array>
#include <fstream>
#include <sstream>
#include <string>
#include <vector>

namespace {

int frames_shown = 0;

std::string setting(const char* name) {
  const char* value = SDL_getenv(name);
  return value == nullptr ? "" : value;
}

void save_frame(SDL_Window* window) {
  int width = 0;
  int height = 0;
  SDL_GL_GetDrawableSize(window, &width, &height);
  std::ofstream file{std::to_string(frames_shown) + ".ppm", std::ios::binary};
  file << "P6 " << width << ' ' << height << " 255\n";
  const std::streamsize row_bytes = std::streamsize{3} * width;
  std::vector<char> rgb(row_bytes * height);
  glPixelStorei(GL_PACK_ALIGNMENT, 1);
  glReadPixels(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE, rgb.data());
  for (int row = height - 1; row >= 0; --row) file.write(&rgb[row * row_bytes], row_bytes);
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming): the names are SDL's.

Uint64 SDL_GetTicks64() { return Uint64{100} * frames_shown; }

const Uint8* SDL_GetKeyboardState(int* /*numkeys*/) {
  static std::array<Uint8, SDL_NUM_SCANCODES> held{};
  std::istringstream names{setting("FILM_KEYS")};
  for (std::string name; std::getline(names, name, ',');) {
    held[SDL_GetScancodeFromName(name.c_str())] = 1;
  }
  return held.data();
}

void SDL_GL_SwapWindow(SDL_Window* window) {
  if (glGetError() != GL_NO_ERROR) SDL_Log("OpenGL reported an error");
  save_frame(window);
  if (++frames_shown < std::stoi(setting("FILM_FRAMES"))) return;
  SDL_Event quit{};
  quit.type = SDL_QUIT;
  SDL_PushEvent(&quit);
}

// NOLINTEND(readability-identifier-naming)
