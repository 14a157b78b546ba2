#include <fmt/format.h>
#include <stb_image_write.h>

#include <CLI/CLI.hpp>
#include <chrono>
#include <cstdio>
#include <glm/trigonometric.hpp>

#include "app.hpp"
#include "crowd.hpp"
#include "viewer/viewer.hpp"

namespace demo {
namespace {

constexpr float kCaptureFramesPerSecond = 20;

struct Options {
  std::vector<std::string> files;
  tendon::importers::ImportOptions import;
  std::string mode;
  std::string screenshot;
  std::array<int, 2> size{1280, 720};
  std::string clip;
  std::string joint;
  float seconds = 0;
  std::vector<std::string> show;
  std::vector<float> view;
  int count = Crowd::kDefaultCount;
  int frames = 1;
  bool no_panels = false;
};

CLI::Validator between(float low, float high) {
  const std::string range = fmt::format("{} to {}", low, high);
  return {[=](const std::string& text) {
            float value = 0;
            const bool fits =
                CLI::detail::lexical_cast(text, value) && value >= low && value <= high;
            return fits ? std::string{} : fmt::format("{} is not a number from {}", text, range);
          },
          range};
}

void describe(CLI::App& command, Options& options) {
  command.add_option("files", options.files,
                     "Models, clips or .tendon files; none for Tendon's own character");
  command
      .add_option("--mode", options.mode,
                  "The mode to start in; play for a window on files that have an animator, and "
                  "otherwise viewer")
      ->check(CLI::IsMember({"viewer", "play", "crowd", "steer"}));
  auto* screenshot = command.add_option("--screenshot", options.screenshot,
                                        "Write this PNG and exit; needs no display");
  command.add_option("--frames", options.frames, "Write this many numbered PNGs, 20 to a second")
      ->check(between(1, 9999))
      ->needs(screenshot);
  command.add_option("--size", options.size, "Of the window, as WIDTHxHEIGHT")
      ->delimiter('x')
      ->check(between(16, 8192));
  command.add_option("--view", options.view, "The camera's YAW,PITCH in degrees, then its ZOOM")
      ->delimiter(',')
      ->expected(2, 3)
      ->allow_extra_args(false)
      ->check(between(-360, 360));
  command.add_option("--time", options.seconds, "Seconds into the clip, the game or the crowd")
      ->check(between(0, 100'000));
  command.add_option("--clip", options.clip, "The viewer's clip");
  command.add_option("--joint", options.joint, "The joint whose weights and curves are shown");
  command.add_option("--show", options.show, "The viewer's overlays, with commas between")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(CLI::IsMember({"skeleton", "bounds", "weights", "curves", "figure"}));
  command.add_option("--count", options.count, "Characters in the crowd")
      ->check(between(1, Crowd::kMaxCount));
  command
      .add_option("--search-path", options.import.search_paths,
                  "A folder of textures or references")
      ->allow_extra_args(false);
  command.add_option("--encoding", options.import.encoding,
                     "The code page of text that is not Unicode");
  command.add_flag("--retarget", options.import.retarget, "Retarget the clips of other skeletons");
  command.add_flag("--no-panels", options.no_panels, "Start with the panels hidden");
}

void set_up_viewer(Viewer& viewer, const Options& options) {
  if (options.clip.empty()) {
    viewer.transport.cut(viewer.transport.clip(), options.seconds);
  } else if (!viewer.choose_clip(options.clip, options.seconds)) {
    throw std::runtime_error{fmt::format("there is no clip \"{}\"", options.clip)};
  }
  if (!options.joint.empty() && !viewer.choose_joint(options.joint)) {
    throw std::runtime_error{fmt::format("there is no joint \"{}\"", options.joint)};
  }
  const auto shown = [&](const char* name) { return std::ranges::count(options.show, name) > 0; };
  viewer.overlays = {shown("skeleton"), shown("bounds"), shown("weights"), shown("curves"),
                     shown("figure")};
  viewer.frame_model();
}

// A screenshot stays the viewer's, so that a script's picture does not depend on a description.
std::string first_mode(const App& app, const Options& options) {
  if (!options.mode.empty()) return options.mode;
  const bool asks_for_viewer = !options.screenshot.empty() || !options.clip.empty() ||
                               !options.joint.empty() || !options.show.empty();
  const std::shared_ptr<const Model>& model = app.document().model();
  return !asks_for_viewer && model && tendon::Animator::of(model->asset()) ? "play" : "viewer";
}

void set_up(App& app, const Options& options) {
  const std::string mode = first_mode(app, options);
  app.panels_shown = !options.no_panels;
  if (mode == "viewer") {
    if (app.document().error().empty()) set_up_viewer(app.viewer(), options);
  } else if (mode == "play" || mode == "steer") {
    app.mode_id = mode == "play" ? ModeId::kPlay : ModeId::kSteer;
    const auto steps = static_cast<int>(options.seconds * kCaptureFramesPerSecond);
    for (int i = 0; i < steps; ++i) app.mode().update(1 / kCaptureFramesPerSecond);
  } else {
    app.mode_id = ModeId::kCrowd;
    app.crowd().count = options.count;
    app.crowd().frame_crowd();
    app.mode().update(options.seconds);
  }
  if (options.view.empty()) return;
  Camera& camera = app.mode().camera;
  camera.yaw = glm::radians(options.view[0]);
  camera.pitch = glm::radians(std::clamp(options.view[1], -85.0F, 85.0F));
  if (options.view.size() > 2) camera.distance /= std::max(options.view[2], 0.01F);
}

void write_png(const Picture& picture, const std::string& path) {
  if (stbi_write_png(path.c_str(), picture.size.x, picture.size.y, 3, picture.pixels.data(), 0) ==
      0) {
    throw std::runtime_error{fmt::format("cannot write {}", path)};
  }
}

void capture(App& app, const Options& options) {
  const std::string stem = std::filesystem::path{options.screenshot}.replace_extension().string();
  for (int frame = 0; frame < options.frames; ++frame) {
    app.update(frame == 0 ? 0 : 1 / kCaptureFramesPerSecond);
    app.settle_panels();
    app.render();
    write_png(app.picture(),
              options.frames == 1 ? options.screenshot : fmt::format("{}-{:04}.png", stem, frame));
  }
}

template <class Condition>
void interact_while(App& app, const Condition& goes_on) {
  using Clock = std::chrono::steady_clock;
  constexpr float kLongestStep = 0.25F;  // A stall is not played through.
  for (Clock::time_point last = Clock::now(); app.running && goes_on();) {
    const Clock::time_point now = Clock::now();
    const std::chrono::duration<float> passed = now - std::exchange(last, now);
    app.update(std::min(passed.count(), kLongestStep));
    app.render();
    app.present();
  }
}

int run(const Options& options) {
  const bool interactive = options.screenshot.empty();
  App app{options.files, {options.size[0], options.size[1]}, interactive, options.import};
  if (!interactive && !app.document().error().empty()) return 1;
  interact_while(app, [&] { return app.document().progress().has_value(); });
  if (!app.running) return 0;
  set_up(app, options);
  interactive ? interact_while(app, [] { return true; }) : capture(app, options);
  return 0;
}

int parse_and_run(int argc, char** argv) {
  Options options;
  CLI::App command{"Tendon's viewer and showcase", "tendon-demo"};
  describe(command, options);
  try {
    command.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return command.exit(error) == 0 ? 0 : 2;
  }
  options.import.motion_matching = options.mode == "steer";
  return run(options);
}

}  // namespace
}  // namespace demo

int main(int argc, char** argv) {
  try {
    return demo::parse_and_run(argc, argv);
  } catch (const tendon::importers::ImportError& error) {
    std::fprintf(stderr, "%s\n", error.what());
  } catch (const std::exception& error) {
    std::fprintf(stderr, "tendon-demo: error: %s\n", error.what());
  }
  return 1;
}
