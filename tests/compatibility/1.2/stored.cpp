// The saves that release 1.2.0 wrote must still restore, and go on as they did then.
// usage: stored FOLDER [--record]. The other programs check the same blobs against independent
// values.

#include <cstring>

#include "../poses.hpp"

using namespace tendon;

namespace {

constexpr ParameterId kSpeed = 0, kMoving = 1, kAttack = 2;  // In the order of guard.json.
// Seconds. No clip or fade ends just as a step does, where rounding would choose the frame.
constexpr float kStep = 0.021F;

std::string folder;
Asset guard, patched;

void run(AnimatedCharacter& character, int frames) {
  FrameScratch scratch{character.asset()};
  for (int i = 0; i < frames; ++i) character.animate({kStep}, scratch);
}

/// The bytes that the release saved. When recording, they are those given.
std::vector<std::byte> stored(const std::string& name, std::span<const std::byte> bytes) {
  const std::string path = folder + "/" + name;
  if (recording) {
    std::FILE* file = std::fopen(path.c_str(), "wb");
    std::fwrite(bytes.data(), 1, bytes.size(), file);
    std::fclose(file);
  }
  return read_file(path);
}

/// The save goes on for two seconds. The solvers may improve, so they are left out of its poses.
void go_on(const std::string& name, AnimatedCharacter& character) {
  character.set_detail(
      {.has_feet = false, .has_gazes = false, .has_hands = false, .has_springs = false});
  for (int step = 0; step < 10; ++step) {
    run(character, step == 0 ? 1 : 11);
    const AnimatorState& state = character.animator();
    const glm::vec3 place = character.placement().translation;
    compare(name + "+" + std::to_string(step), character.pose(),
            {place.x, place.z, float(state.current_state(0)), state.get(kSpeed), state.get(kAttack),
             float(state.slot(1).elapsed)});
  }
}

/// A fade that may not be interrupted, a number on its way, a buffered press that will start a
/// second blow, and a slot that repeats a section.
void mid_blow() {
  AnimatedCharacter played{guard}, restored{guard};
  AnimatorState& state = played.animator();
  state.set(kMoving, 1);
  run(played, 10);
  state.set(kSpeed, 3);
  state.set(kAttack, 1);
  state.play_slot(1, {.clip = *guard.find_clip("wave"), .speed = 0.5F, .start = 0.1F});
  state.loop_slot(1, "charge");
  run(played, 22);
  state.set(kAttack, 1);
  run(played, 1);
  const auto saved = stored("mid_blow.state", state.bytes());
  CHECK(restored.animator().restore(saved));
  go_on("mid_blow", restored);

  std::string lost;
  AnimatorState later{*Animator::of(patched)};
  CHECK(later.restore(saved, [&](const Event& event) { lost += event.name; }));
  CHECK(later.animator().state_name(0, later.current_state(0)) == "blow" &&
        near(layer_status(later, 0).cycles_played, 0.25 + 23 * kStep));
  for (const char* name : {"gesture", "move", "bowing"})
    CHECK(lost.find(name) != std::string::npos);
}

/// Far from the origin and turned, it is stopping by inertialization under a slot that will hold.
/// It stands on a step, looks and reaches, and its springs swing.
void mid_stop() {
  AnimatedCharacter played{guard}, restored{guard};
  played.teleport({{20, 0, 0}});
  played.move({.yaw = float(kPi / 2)});
  played.animator().set(kMoving, 1);
  run(played, 40);
  played.animator().set(kMoving, 0);
  played.animator().play_slot(1, {.clip = *guard.find_clip("wave"), .holds = true});
  played.look_at({25, 2, 2});
  played.reach_for(0, {{21.1F, 1.3F, -0.3F}});
  played.set_ground(0, Ground{0.1F});
  played.set_ground(1, Ground{0});
  run(played, 5);
  std::vector<std::byte> saved(played.saved_size());
  played.save(saved);
  saved = stored("mid_stop.character", saved);
  CHECK(restored.restore(saved));

  // With the solvers, it is held loosely to the same moment, reached by playing.
  AnimatedCharacter whole = restored;
  for (const int frames : {1, 10}) {
    run(played, frames);
    run(whole, frames);
    float furthest = 0;
    for (JointId joint = 0; joint < guard.skeleton().joint_count(); ++joint)
      furthest =
          std::max(furthest, glm::distance(model_from_joint(played.pose(), joint).translation(),
                                           model_from_joint(whole.pose(), joint).translation()));
    CHECK(furthest < 0.02);
  }

  AnimatedCharacter later{patched};
  CHECK(later.restore(saved) && later.placement().translation == restored.placement().translation);
  go_on("mid_stop", restored);
}

}  // namespace

int main(int argc, char** argv) {
  folder = argc > 1 ? argv[1] : "stored";
  recording = argc > 2 && std::strcmp(argv[2], "--record") == 0;
  poses = std::fopen((folder + "/poses.txt").c_str(), recording ? "w" : "r");
  if (poses == nullptr) return 1;
  const std::array bytes{read_file(folder + "/guard.tendon"),
                         read_file(folder + "/patched.tendon")};
  guard = *Asset::open(bytes[0]);
  patched = *Asset::open(bytes[1]);
  mid_blow();
  mid_stop();
  std::fclose(poses);
  return summary();
}
