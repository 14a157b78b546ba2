#include <SDL.h>
#include <doctest/doctest.h>
#include <fmt/format.h>

#include <cstring>

#include "app.hpp"
#include "crowd.hpp"
#include "play/play.hpp"
#include "steer.hpp"
#include "support/files.hpp"
#include "viewer/viewer.hpp"

namespace demo {
namespace {

using tendon::test::contains;

/// The share of pixels that clearly differ.
double change(const Picture& a, const Picture& b) {
  REQUIRE(a.size == b.size);
  double count = 0;
  for (std::size_t i = 0; i < a.pixels.size(); ++i) {
    const glm::ivec3 gap = glm::abs(glm::ivec3{a.pixels[i]} - glm::ivec3{b.pixels[i]});
    count += gap.r + gap.g + gap.b > 24;
  }
  return count / static_cast<double>(a.pixels.size());
}

/// Works the demo through SDL's event queue, as a user would.
struct User {
  User() { app.panels_shown = false; }

  void send(SDL_Event event) {
    SDL_PushEvent(&event);
    app.update(0);
  }
  void key(SDL_EventType type, SDL_Keycode code) {
    SDL_Event event{.type = type};
    event.key.keysym = {SDL_GetScancodeFromKey(code), code, 0, 0};
    send(event);
  }
  void press(SDL_Keycode code) {
    key(SDL_KEYDOWN, code);
    key(SDL_KEYUP, code);
  }
  void drop(const std::string& path) {
    SDL_Event event{.type = SDL_DROPFILE};
    event.drop.file = SDL_strdup(path.c_str());
    send(event);
    send({.type = SDL_DROPCOMPLETE});
    app.finish_loading();
    app.update(0);
  }
  void click(int x, int y) {
    SDL_WarpMouseInWindow(SDL_GL_GetCurrentWindow(), x, y);
    app.update(0);
    look();
    SDL_Event event{.type = SDL_MOUSEBUTTONDOWN};
    event.button.button = SDL_BUTTON_LEFT;
    send(event);
    look();
    look();
  }
  void resize(int width, int height) {
    SDL_SetWindowSize(SDL_GL_GetCurrentWindow(), width, height);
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

std::string two_bones(std::string_view tip, double scale) {
  return fmt::format(
      "HIERARCHY\nROOT Base {{ OFFSET 0 0 0 CHANNELS 3 Zrotation Xrotation Yrotation\n"
      "JOINT {0} {{ OFFSET 0 {1} 0 CHANNELS 3 Zrotation Xrotation Yrotation\n"
      "JOINT End {{ OFFSET 0 {1} 0 CHANNELS 3 Zrotation Xrotation Yrotation\n"
      "End Site {{ OFFSET 0 0 0 }} }} }} }}\nMOTION\nFrames: 2\nFrame Time: 1\n"
      "0 0 0 0 0 0 0 0 0\n0 0 0 60 0 0 0 0 0\n",
      tip, scale);
}

TEST_CASE_FIXTURE(User, "the viewer plays, pauses, steps and cross-fades") {
  const Transport& transport = app.viewer().transport;
  const Picture start = look();
  wait(0.25F);
  CHECK(transport.seconds() == doctest::Approx(0.25));
  CHECK(change(start, look()) > 0.01);

  press(SDLK_SPACE);
  const Picture paused = look();
  wait(0.5F);
  CHECK(change(paused, look()) == 0);
  CHECK(effect_of(SDLK_RIGHT) > 0);
  CHECK(transport.frame() == 16);
  press(SDLK_LEFT);
  CHECK(transport.frame() == 15);

  press(SDLK_SPACE);
  CHECK(effect_of(SDLK_DOWN) == 0);  // A fade starts from the pose on screen.
  wait(0.1F);
  CHECK(transport.clip().name() == "run");
  REQUIRE(transport.mix().size() == 2);
  CHECK(transport.mix()[1].weight == doctest::Approx(0.4));
  CHECK(effect_of(SDLK_DOWN) == 0);  // Even if it interrupts another.
  wait(0.3F);
  CHECK(transport.mix().size() == 1);
  press(SDLK_ESCAPE);
  CHECK_FALSE(app.running);
}

TEST_CASE_FIXTURE(User, "overlays come and go, and CPU skinning looks like the GPU's") {
  REQUIRE(app.viewer().choose_clip("run", 0.25F));
  app.update(0);
  const Picture plain = look();
  for (const SDL_Keycode overlay : {SDLK_s, SDLK_b, SDLK_w}) {
    CHECK(effect_of(overlay) > 0.002);
    press(overlay);
    CHECK(change(plain, look()) == 0);
  }
  CHECK(effect_of(SDLK_c) < 0.001);
  CHECK(app.viewer().skinning.on_cpu);
  CHECK(effect_of(SDLK_d) > 0);
  CHECK(effect_of(SDLK_c) < 0.001);
  press(SDLK_w);
  CHECK(effect_of(SDLK_RIGHTBRACKET) > 0.01);
}

TEST_CASE_FIXTURE(User, "the mouse moves the camera and works the panels") {
  const Camera before = app.mode().camera;
  const Picture start = look();
  SDL_Event drag{.type = SDL_MOUSEMOTION};
  drag.motion.state = SDL_BUTTON_LMASK;
  drag.motion.xrel = 40;
  send(drag);
  SDL_Event wheel{.type = SDL_MOUSEWHEEL};
  wheel.wheel.y = 2;
  send(wheel);
  CHECK(app.mode().camera.yaw < before.yaw);
  CHECK(app.mode().camera.distance < before.distance);
  CHECK(change(start, look()) > 0.02);

  resize(640, 300);
  press(SDLK_h);
  CHECK(look().size == glm::ivec2{640, 300});
  look();
  click(467, 208);  // The middle of the timeline.
  const Transport& transport = app.viewer().transport;
  CHECK_FALSE(transport.playing);
  CHECK(transport.seconds() == doctest::Approx(transport.clip().duration() / 2).epsilon(0.02));
  press(SDLK_p);
  const Picture without_plot = look();
  look();
  CHECK(change(without_plot, look()) > 0.05);
  app.crowd().count = 1;
  click(180, 32);
  CHECK(app.mode_id == ModeId::kCrowd);
}

// One bone, which carries a triangle or slides for a second.
std::string one_bone_fbx(bool with_mesh) {
  const std::string_view mesh = R"(Vertices: 0,0,0,1,0,0,0,1,0 PolygonVertexIndex: 0,1,-3)";
  const std::string_view take = R"(Take: "Take 001" { Model: "Model::bone" { Channel: "Transform" {
      Channel: "T" { Channel: "X" { Key: 0,0,L,46186158000,1,L } } } } })";
  return fmt::format(R"(; FBX 6.1.0
      Objects: {{ Model: "Model::bone", "Limb" {{ {} }} }} Connections: {{ }} Takes: {{ {} }})",
                     with_mesh ? mesh : "", with_mesh ? "" : take);
}

TEST_CASE_FIXTURE(User,
                  "a dropped FBX file of clips joins the model, and one with a mesh replaces it") {
  const tendon::test::Folder folder;
  drop(folder.write("hero.fbx", one_bone_fbx(true)));
  drop(folder.write("walk.fbx", one_bone_fbx(false)));
  drop(folder.write("run.FBX", one_bone_fbx(false)));
  REQUIRE(app.document().error().empty());
  CHECK(app.document().model()->clips().size() == 2);
  drop(folder.write("villain.fbx", one_bone_fbx(true)));
  CHECK(app.document().model()->clips().empty());
}

// A person in centimetres, with other names than the demo's character, whose left arm rises.
std::string raised_arm_bvh() {
  const auto chain = [](const std::vector<std::string>& joints) {
    std::string text;
    for (const std::string& joint : joints) {
      text += fmt::format("JOINT {} CHANNELS 1 Zrotation\n", joint);
    }
    return text + "End Site { OFFSET 0 0 1 }" + std::string(joints.size(), '}') + "\n";
  };
  const auto limbs = [&](char side, int sign) {
    const auto at = [&](const char* name, int x, int y) {
      return fmt::format("{}_{} {{ OFFSET {} {} 0", name, side, sign * x, y);
    };
    return std::pair{chain({at("upperarm", 20, 30), at("lowerarm", 30, 0), at("hand", 25, 0)}),
                     chain({at("thigh", 10, -5), at("calf", 0, -45), at("foot", 0, -42)})};
  };
  const auto [left_arm, left_leg] = limbs('l', 1);
  const auto [right_arm, right_leg] = limbs('r', -1);
  return "HIERARCHY\nROOT pelvis { OFFSET 0 100 0 CHANNELS 1 Zrotation\n"
         "JOINT spine_01 { OFFSET 0 15 0 CHANNELS 1 Zrotation\n" +
         left_arm + right_arm + chain({"neck_01 { OFFSET 0 35 0", "head { OFFSET 0 10 0"}) + "}\n" +
         left_leg + right_leg + "}\nMOTION\nFrames: 2\nFrame Time: 1\n" +
         "0 0 0 0 0 0 0 0 0 0 0 0 0 0 0 0\n0 0 90 0 0 0 0 0 0 0 0 0 0 0 0 0\n";
}

TEST_CASE_FIXTURE(User, "a clip of another skeleton plays on the character that it is dropped on") {
  const tendon::test::Folder folder;
  drop(folder.write("raise.bvh", raised_arm_bvh()));
  REQUIRE(app.document().error().empty());
  const tendon::Clip clip = app.viewer().transport.clip();
  CHECK(clip.name() == "raise");
  tendon::Pose pose{app.document().model()->asset().skeleton()};
  sample(clip, 1, pose);
  const auto position = [&](const char* joint) {
    return model_from_joint(pose, pose.skeleton().find_joint(joint).value()).translation();
  };
  CHECK(glm::normalize(position("LeftHand") - position("LeftArm")).z > 0.95F);
}

TEST_CASE("opening does not wait for the import, and a drop meanwhile waits its turn") {
  const tendon::test::Folder folder;
  Document document{{}};
  document.open({folder.write("hero.fbx", one_bone_fbx(true))});
  CHECK(document.progress().has_value());
  CHECK(document.model() == nullptr);
  document.drop({folder.write("walk.fbx", one_bone_fbx(false))});
  document.finish();
  CHECK_FALSE(document.progress().has_value());
  CHECK(document.model()->clips().size() == 1);
}

TEST_CASE_FIXTURE(User, "dropped files open, are framed whatever their units, and reload") {
  const tendon::test::Folder folder;
  drop(folder.write("tiny.bvh", two_bones("Tip", 0.001)));
  const Picture tiny = look();
  const std::string path = folder.write("arm.bvh", two_bones("Tip", 500));
  drop(path);
  REQUIRE(app.document().error().empty());
  CHECK(change(tiny, look()) < 0.001);
  wait(0.5F);
  CHECK(change(tiny, look()) > 0.003);

  const auto has_joint = [&](const char* name) {
    return app.document().model()->asset().skeleton().find_joint(name).has_value();
  };
  const auto save = [&](std::string_view text) {
    const auto earlier = std::filesystem::last_write_time(path);
    folder.write("arm.bvh", text);
    std::filesystem::last_write_time(path, earlier + std::chrono::seconds{2});
    wait(0.6F);
    app.finish_loading();
    app.update(0);
  };
  press(SDLK_SPACE);
  const Picture good = look();
  save("HIERARCHY\nnonsense");
  CHECK(contains(app.document().error(), "arm.bvh:2:1: error: "));
  CHECK(app.running);
  CHECK(has_joint("Tip"));
  CHECK(change(good, look()) == 0);

  save(two_bones("Renamed", 500));
  CHECK(app.document().error().empty());
  CHECK(has_joint("Renamed"));
  CHECK(app.viewer().transport.seconds() == doctest::Approx(0.5));
}

TEST_CASE_FIXTURE(User, "the error for a bad file is shown in the window") {
  const tendon::test::Folder folder;
  resize(640, 200);
  press(SDLK_h);
  look();
  look();
  const Picture before = look();
  drop(folder.write("broken.tendon", "not a blob"));
  CHECK(contains(app.document().error(), "broken.tendon: error: "));
  look();
  CHECK(change(before, look()) > 0.03);
  drop(character_path());
  look();
  CHECK(change(before, look()) == 0);
}

/// Metres along the ground in one second, once up to speed.
glm::vec2 velocity(User& user) {
  user.wait(1.5F);
  const glm::vec3 before = user.app.play().position();
  user.wait(1);
  const glm::vec3 moved = user.app.play().position() - before;
  return {moved.x, moved.z};
}

// The clips were made to cover 1.36 m in 62 frames and 2.66 m in 42, at 60 frames a second.
constexpr float kWalkSpeed = 1.316F;
constexpr float kRunSpeed = 3.8F;

TEST_CASE_FIXTURE(User, "keys and a gamepad steer the character at its clips' own speeds") {
  press(SDLK_2);
  Play& play = app.play();
  play.camera.yaw = 0;  // Ahead is -Z and right is +X.
  const Picture start = look();
  key(SDL_KEYDOWN, SDLK_w);
  CHECK(glm::distance(velocity(*this), {0, -kWalkSpeed}) < 0.03F);
  CHECK(play.state_name(0) == "move");
  CHECK(change(start, look()) > 0.05);
  key(SDL_KEYDOWN, SDLK_LSHIFT);
  CHECK(glm::distance(velocity(*this), {0, -kRunSpeed}) < 0.03F);
  press(SDLK_m);
  CHECK(glm::length(velocity(*this)) > kRunSpeed + 0.5F);
  press(SDLK_m);

  press(SDLK_1);
  key(SDL_KEYUP, SDLK_w);
  press(SDLK_2);
  CHECK(glm::length(velocity(*this)) < 0.01F);
  CHECK(play.state_name(0) == "idle");

  SDL_Event stick{.type = SDL_CONTROLLERAXISMOTION};
  stick.caxis.axis = SDL_CONTROLLER_AXIS_LEFTX;
  stick.caxis.value = 23'500;  // Between a walk and a run.
  send(stick);
  const glm::vec2 jog = velocity(*this);
  CHECK(jog.x > kWalkSpeed + 0.3F);
  CHECK(jog.x < kRunSpeed - 0.3F);
  press(SDLK_b);
  CHECK(glm::distance(velocity(*this), {kWalkSpeed, 0}) < 0.03F);
}

TEST_CASE_FIXTURE(User, "the wave moves only the upper body, and the head follows the firefly") {
  press(SDLK_2);
  const Play& play = app.play();
  key(SDL_KEYDOWN, SDLK_s);
  press(SDLK_SPACE);
  wait(1.2F);
  const glm::vec3 foot = play.joint_position("LeftFoot");
  CHECK(play.joint_position("RightHand").y > play.joint_position("Neck").y);
  CHECK(effect_of(SDLK_u) > 0.002);
  CHECK(play.joint_position("RightHand").y < play.joint_position("Spine1").y);
  CHECK(glm::distance(foot, play.joint_position("LeftFoot")) < 1e-4F);

  const glm::vec3 crown = play.joint_position("HeadTop_End");
  CHECK(effect_of(SDLK_l) > 0.001);
  CHECK(glm::distance(crown, play.joint_position("HeadTop_End")) > 0.02F);
  wait(2);
  CHECK(play.state_name(1) == "none");
}

TEST_CASE_FIXTURE(User, "the slot, the springs, foot locking and the warp each have their switch") {
  press(SDLK_2);
  const Play& play = app.play();
  const auto jump_and_miss = [&] {
    press(SDLK_j);
    wait(2);
    return glm::distance(play.position(), play.landing_place());
  };
  CHECK(jump_and_miss() < 0.01F);
  press(SDLK_t);
  CHECK(jump_and_miss() > 0.5F);

  const auto points = [&] {
    press(SDLK_e);
    wait(1);
    const bool is_raised = play.joint_position("RightHand").y > play.joint_position("Spine2").y;
    wait(1.5F);
    return is_raised;
  };
  CHECK(points());
  press(SDLK_o);
  CHECK_FALSE(points());

  const glm::vec3 hanging = play.joint_position("Plume4");
  press(SDLK_p);
  CHECK(play.joint_position("Plume4").y > hanging.y + 0.02F);

  // In each frame of a turn, the slower toe is the one that bears the weight.
  const auto slide_in_turns = [&] {
    float slide = 0;
    for (const SDL_Keycode direction : {SDLK_w, SDLK_d, SDLK_s, SDLK_a}) {
      key(SDL_KEYDOWN, direction);
      for (int frame = 0; frame < 50; ++frame) {
        const std::array before{play.joint_position("LeftToeBase"),
                                play.joint_position("RightToeBase")};
        app.update(1.0F / 60);
        slide += std::min(glm::distance(before[0], play.joint_position("LeftToeBase")),
                          glm::distance(before[1], play.joint_position("RightToeBase")));
      }
      key(SDL_KEYUP, direction);
    }
    return slide;
  };
  slide_in_turns();
  const float locked = slide_in_turns();
  press(SDLK_k);
  CHECK(locked < 0.7F * slide_in_turns());
}

TEST_CASE_FIXTURE(User, "foot IK keeps the supporting foot on the hills") {
  press(SDLK_2);
  key(SDL_KEYDOWN, SDLK_d);
  wait(1);
  const auto worst_gap = [&] {
    constexpr float kToeHeight = 0.025F;
    const auto gap = [&](const char* toe) {
      const glm::vec3 at = app.play().joint_position(toe);
      return at.y - kToeHeight - terrain_height({at.x, at.z});
    };
    float worst = 0;
    for (int i = 0; i < 150; ++i) {
      wait(0.05F);
      worst = std::max(worst, std::abs(std::min(gap("LeftToeBase"), gap("RightToeBase"))));
    }
    return worst;
  };
  CHECK(worst_gap() < 0.015F);
  CHECK(effect_of(SDLK_i) > 0);
  CHECK(worst_gap() > 0.07F);
}

TEST_CASE_FIXTURE(User, "motion matching follows the keys, and draws its paths") {
  press(SDLK_4);
  app.finish_loading();
  app.update(0);
  Steer& steer = app.steer();
  steer.camera.yaw = 0;
  key(SDL_KEYDOWN, SDLK_d);
  wait(3);
  CHECK(steer.position().x > 2);
  CHECK(glm::distance(steer.position(), steer.wanted_position()) < 0.25F);
  CHECK(effect_of(SDLK_p) > 0);
  key(SDL_KEYUP, SDLK_d);
  wait(3);
  const glm::vec3 stopped = steer.position();
  wait(1);
  CHECK(glm::distance(steer.position(), stopped) < 0.03F);
}

TEST_CASE_FIXTURE(User,
                  "the crowd grows, moves, thins with distance and ignores the thread count") {
  Crowd& crowd = app.crowd();
  crowd.count = 8;
  crowd.frame_crowd();
  press(SDLK_3);
  CHECK(effect_of(SDLK_UP) > 0.005);
  CHECK(crowd.count == 16);
  const Picture start = look();
  wait(0.3F);
  CHECK(change(start, look()) > 0.02);
  press(SDLK_SPACE);
  const Picture paused = look();
  wait(0.3F);
  CHECK(change(paused, look()) == 0);

  for (int i = 0; i < 12; ++i) press(SDLK_UP);
  CHECK(crowd.count == 10'000);
  for (const std::size_t characters : crowd.drawn()) CHECK(characters > 0);
  const std::vector threaded(crowd.palettes().begin(), crowd.palettes().end());
  press(SDLK_t);
  CHECK_FALSE(crowd.threaded);
  CHECK(std::memcmp(threaded.data(), crowd.palettes().data(), crowd.palettes().size_bytes()) == 0);
  press(SDLK_l);
  CHECK(crowd.drawn()[1] + crowd.drawn()[2] == 0);
  for (int i = 0; i < 15; ++i) press(SDLK_DOWN);
  CHECK(crowd.count == 1);
}

}  // namespace
}  // namespace demo
