// Lets the keyboard drive a character through its Animator: the state machine that was compiled
// into the blob from a description file. The program sets parameters, and never names a clip.
//
//   example-drive-animator character.tendon
//
// The Animator needs a parameter "pace": 0 stands, 1 walks and 2 runs. A trigger "wave" is
// optional.

#include <algorithm>
#include <cstdio>
#include <tendon/tendon.hpp>

#include "read_file.hpp"
#include "renderer.hpp"
#include "window.hpp"

namespace {

constexpr float kPaceChangePerSecond = 3;  // From standing to running in two thirds of a second.
constexpr float kTurnRadiansPerSecond = 2.5F;

bool is_held(SDL_Scancode key) { return SDL_GetKeyboardState(nullptr)[key] != 0; }

// Eases towards the pace that the keys ask for, so that the walk blends into the run.
float next_pace(float pace, float seconds) {
  float wanted = 0;
  if (is_held(SDL_SCANCODE_UP)) wanted = is_held(SDL_SCANCODE_LSHIFT) ? 2 : 1;
  const float most = kPaceChangePerSecond * seconds;
  return std::clamp(wanted, pace - most, pace + most);
}

// Here a game would play the sound of a footstep. A zero byte follows each name.
void print_event(const tendon::Event& event) { std::puts(event.name.data()); }

void play(const char* path) {
  // The asset points into these bytes, so they must live as long as it is used.
  const std::vector<std::byte> bytes = read_file(path);
  const auto asset = tendon::Asset::open(bytes);
  if (!asset) throw std::runtime_error{asset.error().message()};
  if (asset->mesh_count() == 0) throw std::runtime_error{"it has no mesh to draw"};

  // One Animator serves any number of characters. Find its parameters once.
  const auto animator = tendon::Animator::of(*asset);
  if (!animator) throw std::runtime_error{"it has no animator; import it with a description file"};
  const auto pace = animator->find_parameter("pace");
  const auto wave = animator->find_parameter("wave");
  if (!pace) throw std::runtime_error{"its animator has no parameter \"pace\""};

  Window window{"Up walks, Shift+Up runs, Left and Right turn, Space waves"};
  Renderer renderer{*asset};

  // A character holds all that changes. The scratch can be shared within a thread.
  tendon::AnimatedCharacter character{*asset};
  tendon::AnimatorState& state = character.animator();
  tendon::FrameScratch scratch{*asset};
  std::vector<tendon::Matrix3x4> palette(asset->skin().palette_size());

  while (window.next_frame()) {
    const float seconds = window.frame_seconds();
    state.set(*pace, next_pace(state.get(*pace), seconds));
    if (wave && is_held(SDL_SCANCODE_SPACE)) state.set(*wave, 1);
    if (is_held(SDL_SCANCODE_LEFT)) character.move({.yaw = kTurnRadiansPerSecond * seconds});
    if (is_held(SDL_SCANCODE_RIGHT)) character.move({.yaw = -kTurnRadiansPerSecond * seconds});

    // It goes as far as its clips carry it, with its feet held and its springs swinging.
    character.animate({seconds, palette}, scratch);
    for (const tendon::Event& event : character.events()) print_event(event);
    renderer.draw(palette, window.size());
    window.show();
  }
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 2) {
    std::fputs("usage: example-drive-animator BLOB\n", stderr);
    return 2;
  }
  try {
    play(argv[1]);
    return 0;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s: %s\n", argv[1], error.what());
    return 1;
  }
}
