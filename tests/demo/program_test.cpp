#include <doctest/doctest.h>
#include <fmt/format.h>
#include <stb_image.h>
#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>

#include "demo/user.hpp"
#include "model.hpp"
#include "support/files.hpp"

namespace demo {
namespace {

using tendon::test::contains;

// sdl2-compat copies SDL_VIDEODRIVER to SDL 3's name for it, in this program's own environment.
constexpr const char* kNoDisplay =
    "-u DISPLAY -u WAYLAND_DISPLAY -u SDL_VIDEODRIVER -u SDL_VIDEO_DRIVER";

struct Shell : tendon::test::Folder {
  /// Runs the demo in this folder, and returns its exit code.
  int run(std::string_view environment, std::string_view arguments) {
    const int status = std::system(
        fmt::format("cd '{}' && env {} '{}' {} 2>errors", path(), environment, program, arguments)
            .c_str());
    errors = tendon::test::read_bytes(path("errors"));
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }

  std::string program = DEMO_PROGRAM;
  std::string errors;
};

TEST_CASE_FIXTURE(Shell, "a moved demo with no display takes a screenshot of its character") {
  program = write("bin/tendon-demo", tendon::test::read_bytes(DEMO_PROGRAM));
  std::filesystem::permissions(program, std::filesystem::perms::owner_all);
  write("share/tendon/character.tendon", tendon::test::read_bytes(character_path()));
  REQUIRE(run(kNoDisplay, "--screenshot out.png --size 160x120 --no-panels --clip wave --time 1") ==
          0);

  int width = 0;
  int height = 0;
  stbi_uc* rgb = stbi_load(path("out.png").c_str(), &width, &height, nullptr, 3);
  REQUIRE(rgb != nullptr);
  int orange = 0;  // Nothing but the character is.
  for (int i = 0; i < width * height; ++i) orange += rgb[3 * i] > rgb[3 * i + 2] + 80;
  stbi_image_free(rgb);
  CHECK(width == 160);
  CHECK(height == 120);
  CHECK(orange > 20);
}

TEST_CASE_FIXTURE(Shell, "OpenGL 3.3, which has no compute shaders, gives the same screenshot") {
  const auto screenshot = [&](std::string_view environment) {
    REQUIRE(run(environment, "--screenshot out.png --size 160x120 --no-panels --clip run") == 0);
    Picture picture;
    stbi_uc* rgb = stbi_load(path("out.png").c_str(), &picture.size.x, &picture.size.y, nullptr, 3);
    REQUIRE(rgb != nullptr);
    const auto* pixels = reinterpret_cast<const glm::u8vec3*>(rgb);
    picture.pixels.assign(pixels, pixels + picture.size.x * picture.size.y);
    stbi_image_free(rgb);
    return picture;
  };
  CHECK(change(screenshot(""), screenshot("MESA_GL_VERSION_OVERRIDE=3.3")) < kSamePicture);
}

TEST_CASE_FIXTURE(Shell, "with no usable OpenGL the demo says so and exits 1") {
  for (const char* environment : {"SDL_VIDEODRIVER=dummy", "MESA_GL_VERSION_OVERRIDE=2.1"}) {
    for (const char* arguments : {"", "--screenshot out.png"}) {
      CHECK(run(environment, arguments) == 1);
      CHECK(contains(errors, "no usable OpenGL"));
    }
  }
}

TEST_CASE_FIXTURE(Shell, "a window with no display is refused, with advice") {
  CHECK(run(kNoDisplay, "") == 1);
  CHECK(contains(errors, "--screenshot"));
}

TEST_CASE_FIXTURE(Shell, "a screenshot of bad input exits 1, and bad usage exits 2") {
  write("bad.md5mesh", "MD5Version 10\nnonsense");
  CHECK(run("", "bad.md5mesh --screenshot out.png") == 1);
  CHECK(contains(errors, "bad.md5mesh:2:1: error: "));
  CHECK(run("", "--clip fly --screenshot out.png") == 1);
  CHECK(contains(errors, "no clip \"fly\""));
  CHECK(run("", "--mode nonsense") == 2);
  CHECK(run("", "--time nan") == 2);
  CHECK_FALSE(std::filesystem::exists(path("out.png")));
}

}  // namespace
}  // namespace demo
