// What release 1.1.0 wrote must still open and give the poses that it gave then.
// usage: stored FOLDER [--record]. The other programs check the same blobs against independent
// values.

#include <cstring>
#include <tendon/tendon.hpp>

#include "../poses.hpp"

using namespace tendon;

namespace {

std::string folder;

void clips(const std::string& name, const Skeleton& skeleton = {}) {
  const auto bytes = read_file(folder + "/" + name + ".tendon");
  const auto asset = Asset::open(bytes, {skeleton});
  CHECK(asset);
  for (std::size_t i = 0; asset && i < asset->clip_count(); ++i) {
    Pose pose{asset->skeleton()};
    for (const int percent : {13, 58, 97}) {  // All between frames.
      sample(asset->clip(i), asset->clip(i).duration() * (float(percent) + 0.1F) / 100, pose);
      compare(name + "/" + std::to_string(i) + "@" + std::to_string(percent), pose);
    }
  }
}

struct Game {
  Asset asset;
  AnimatorState state{*Animator::of(asset)};
  Scratch scratch{asset.skeleton()};
  Transform placement{};

  void set(const char* name, float value) {
    state.set(*state.animator().find_parameter(name), value);
  }
  void slot(std::size_t layer, const char* name, float fade) {
    state.play_slot(layer, {*asset.find_clip(name), fade});
  }
  /// Returns the way that it went.
  glm::vec3 run(int frames, glm::vec3 velocity = {0, 0, 1}) {
    const glm::vec3 before = placement.translation;
    for (int i = 0; i < frames; ++i) {
      if (state.animator().has_matching()) state.steer({velocity}, placement);
      placement = apply(state.advance(0.02F, scratch), placement, UpAxis::kY);
    }
    return placement.translation - before;
  }
};

/// A saved game: `script` made it, and it must go on as it did then for so many steps of 0.2 s.
Game save(const Asset& asset, const std::string& name, int steps, void (*script)(Game&)) {
  const std::string path = folder + "/" + name + ".state";
  if (recording) {
    Game played{asset};
    script(played);
    std::FILE* file = std::fopen(path.c_str(), "wb");
    std::fwrite(played.state.bytes().data(), 1, played.state.bytes().size(), file);
    std::fclose(file);
  }
  Game game{asset};
  CHECK(game.state.restore(read_file(path)));
  Pose pose{asset.skeleton()};
  for (int step = 0; step <= steps; ++step) {
    const glm::vec3 way = game.run(step == 0 ? 0 : 10);
    const AnimatorState& state = game.state;
    std::vector<float> numbers{way.x, way.z, float(state.current_state(0)),
                               state.transition_progress(0), float(state.slot(0).elapsed)};
    if (state.animator().has_matching()) {
      const MatchStatus status = state.match_status();
      numbers.insert(numbers.end(), {status.query.seconds, status.velocity.x, status.velocity.z,
                                     float(status.jump_count)});
    }
    sample(state, pose, game.scratch);
    compare(name + "+" + std::to_string(step), pose, numbers);
  }
  return game;
}

/// A velocity blend fades out under a mask, while a slot fades in on the layer above.
void mid_fade(Game& game) {
  game.set("x", 0.5F);
  game.set("z", 1.5F);
  game.set("dodge", 0.25F);
  game.state.play(0, 1);
  game.run(20);
  game.set("go", 1);
  game.slot(1, "wave", 0.5F);
  game.run(15);
}
/// A tree gives way by inertialization, while one slot takes over from another.
void mid_slots(Game& game) {
  game.set("z", 2);
  game.set("hurt", 0.25F);
  game.state.play(0, 3);
  game.slot(0, "bow", 0.6F);
  game.run(15);
  game.set("stop", 1);
  game.slot(0, "slide", 0.6F);
  game.run(5);
}
/// The matcher is hiding a jump that it made to turn.
void mid_jump(Game& game) {
  game.run(150);
  const auto jumps = game.state.match_status().jump_count;
  while (game.state.match_status().jump_count == jumps) game.run(1, {1, 0, 0});
  game.run(2, {1, 0, 0});
}
/// The matching state fades out, while a slot fades in.
void mid_leaving(Game& game) {
  mid_jump(game);
  game.set("go", 1);
  game.slot(0, "wave", 0.5F);
  game.run(10, {1, 0, 0});
}

}  // namespace

int main(int argc, char** argv) {
  folder = argc > 1 ? argv[1] : "stored";
  recording = argc > 2 && std::strcmp(argv[2], "--record") == 0;
  poses = std::fopen((folder + "/poses.txt").c_str(), recording ? "w" : "r");
  const std::array bytes{read_file(folder + "/figure.tendon"),
                         read_file(folder + "/runner.tendon")};
  const auto figure = Asset::open(bytes[0]), runner = Asset::open(bytes[1]);
  CHECK(poses != nullptr && figure && runner);
  if (poses == nullptr || !figure || !runner) return summary();

  for (const char* name : {"figure", "runner", "flail"}) clips(name);
  clips("nod", figure->skeleton());
  CHECK(save(*figure, "mid_fade", 3, mid_fade).state.slot(1).clip == figure->find_clip("wave"));
  CHECK(save(*figure, "mid_slots", 3, mid_slots).state.slot(0).clip == figure->find_clip("slide"));

  // A later matcher may choose other frames, so it is held only to the saved moment, and to walking
  // on.
  for (Game game :
       {save(*runner, "mid_jump", 0, mid_jump), save(*runner, "mid_leaving", 0, mid_leaving)}) {
    game.run(250);
    CHECK(at(game.run(50), kZ, 0.3));
  }
  std::fclose(poses);
  return summary();
}
