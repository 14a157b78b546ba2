#include <doctest/doctest.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <sstream>
#include <vector>

#include "support/files.hpp"

namespace tendon::test {
namespace {

// In one second the shoulder moves 3 along x and turns a right angle about z. The hand is 2 up y.
constexpr std::string_view kSwing = R"(HIERARCHY
ROOT shoulder { OFFSET 0 0 0 CHANNELS 2 Xposition Zrotation
  JOINT hand { OFFSET 0 2 0 CHANNELS 0 End Site { OFFSET 0 1 0 } } }
MOTION
Frames: 2
Frame Time: 1
0 0
3 90
)";

// A flag 1 wide and 4 high, Z up and far from the origin. Its upper edge follows the joint "top".
constexpr std::string_view kFlag = R"(MD5Version 10 commandline "" numJoints 2 numMeshes 1
joints { "foot" -1 ( 50 0 0 ) ( 0 0 0 ) "top" 0 ( 50 0 4 ) ( 0 0 0 ) }
mesh {
  shader "flag.tga"
  numverts 4 vert 0 ( 0 1 ) 0 1 vert 1 ( 1 1 ) 1 1 vert 2 ( 1 0 ) 2 1 vert 3 ( 0 0 ) 3 1
  numtris 2 tri 0 0 2 1 tri 1 0 3 2
  numweights 4
  weight 0 0 1 ( 0 0 0 ) weight 1 0 1 ( 1 0 0 ) weight 2 1 1 ( 1 0 0 ) weight 3 1 1 ( 0 0 0 )
}
)";

// In one second "top" moves 2 along x.
constexpr std::string_view kLean = R"(MD5Version 10 commandline ""
numFrames 2 numJoints 2 frameRate 1 numAnimatedComponents 1
hierarchy { "foot" -1 0 0 "top" 0 1 0 }
bounds { ( 0 0 0 ) ( 0 0 0 ) ( 0 0 0 ) ( 0 0 0 ) }
baseframe { ( 50 0 0 ) ( 0 0 0 ) ( 0 0 4 ) ( 0 0 0 ) }
frame 0 { 0 }
frame 1 { 2 }
)";

// Red above blue. A TGA's rows go upward, and its bytes are blue, green, red.
std::string flag_image() {
  constexpr char kHeight = 16;
  std::string tga{0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, kHeight, 0, 24, 0};
  for (int row = 0; row < kHeight; ++row) {
    tga += row < kHeight / 2 ? std::string{'\xff', 0, 0} : std::string{0, 0, '\xff'};
  }
  return tga;
}

struct Shell : Folder {
  Shell() {
    write("swing.bvh", kSwing);
    write("flag.md5mesh", kFlag);
    write("lean.md5anim", kLean);
    write("flag.tga", flag_image());
    write("hero.tendon", read_bytes(CHARACTER));
  }

  /// Runs one of the built programs in this folder, and returns its exit code.
  int run(const std::string& command, const std::string& environment = {}) {
    const std::string line = "cd '" + path() + "' && timeout 120 env " + environment +
                             " '" PROGRAMS "'/" + command + " >output 2>errors";
    const int status = std::system(line.c_str());
    output = read_bytes(path("output"));
    errors = read_bytes(path("errors"));
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  }

  void succeed(const std::string& command, const std::string& environment = {}) {
    const int code = run(command, environment);
    INFO(command, ": ", errors);
    REQUIRE(code == 0);
  }

  void check_refuses(const std::string& command, std::string_view reason) {
    const int code = run(command, "SDL_VIDEODRIVER=none");
    INFO(command, ": ", errors);
    CHECK(code == 1);
    CHECK(contains(errors, reason));
    CHECK(output.empty());
  }

  std::string output;
  std::string errors;
};

using Point = std::array<double, 3>;

Point read_point(std::istream& in) {
  Point point{NAN, NAN, NAN};
  in >> point[0] >> point[1] >> point[2];
  return point;
}

bool is_near(const Point& a, const Point& b) {
  return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]) < 1e-3;
}

#ifdef HAS_RAGDOLL
TEST_CASE_FIXTURE(Shell, "the ragdoll example falls to the floor, and stands again") {
  succeed("example-ragdoll hero.tendon");
  const auto head_at = [&](const std::string& seconds) {
    return std::stod(output.substr(output.find("head at ", output.find(seconds + " s:")) + 8));
  };
  CHECK(head_at("0.0") > 1.5);
  CHECK(head_at("3.0") > 0);
  CHECK(head_at("3.0") < 0.6);
  CHECK(head_at("4.0") > 1.5);
  succeed("tendon import swing.bvh -o swing.tendon");
  check_refuses("example-ragdoll swing.tendon", "the joints Hips and Spine1");
}
#endif

TEST_CASE_FIXTURE(Shell, "the position example prints where the hand has swung to") {
  succeed("tendon import swing.bvh -o swing.tendon");
  const auto check_hand = [&](const std::string& seconds, const Point& expected) {
    succeed("example-joint-position swing.tendon swing " + seconds + " hand");
    INFO(output);
    std::istringstream in{output};
    CHECK(is_near(read_point(in), expected));
  };
  check_hand("0", {0, 2, 0});
  check_hand("0.5", {1.5 - std::sqrt(2.0), std::sqrt(2.0), 0});
  check_hand("1", {1, 0, 0});
}

TEST_CASE_FIXTURE(Shell, "the C example writes the leaning flag's corners and faces") {
  succeed("tendon import flag.md5mesh lean.md5anim -o flag.tendon");
  succeed("example-write-obj flag.tendon lean 0.5");
  INFO(output);
  std::vector<Point> vertices;
  double area = 0;  // As seen from the front, which is -y.
  std::istringstream in{output};
  for (std::string word; in >> word;) {
    if (word == "v") vertices.push_back(read_point(in));
    if (word != "f") continue;
    std::array<std::size_t, 3> corners{};
    in >> corners[0] >> corners[1] >> corners[2];
    const Point a = vertices.at(corners[0] - 1);
    const Point b = vertices.at(corners[1] - 1);
    const Point c = vertices.at(corners[2] - 1);
    area += ((b[0] - a[0]) * (c[2] - a[2]) - (b[2] - a[2]) * (c[0] - a[0])) / 2;
  }
  const std::vector<Point> expected{{50, 0, 0}, {51, 0, 0}, {51, 0, 4}, {52, 0, 4}};
  CHECK(std::ranges::is_permutation(vertices, expected, is_near));
  CHECK(std::abs(area - 4) < 0.01);
}

TEST_CASE_FIXTURE(Shell, "the examples that print say what is wrong with their arguments") {
  succeed("tendon import swing.bvh -o swing.tendon");
  succeed("tendon import swing.bvh --clips-only -o clips.tendon");
  for (const char* unreadable : {"missing", "."}) {
    const std::string name = unreadable;
    check_refuses("example-joint-position " + name + " run 0 Head", name + ": cannot be read");
    check_refuses("example-write-obj " + name + " run 0", name + ": cannot be read");
  }
  check_refuses("example-joint-position swing.bvh swing 0 hand", "not a Tendon blob");
  check_refuses("example-joint-position clips.tendon swing 0 hand", "no skeleton");
  check_refuses("example-joint-position swing.tendon fly 0 hand", "fly: no such clip");
  check_refuses("example-joint-position swing.tendon swing 0 tail", "tail: no such joint");
  check_refuses("example-joint-position swing.tendon swing soon hand", "soon: is not a number");
  check_refuses("example-write-obj swing.bvh swing 0", "not a Tendon blob");
  check_refuses("example-write-obj clips.tendon swing 0", "has no mesh");
  check_refuses("example-write-obj hero.tendon fly 0", "fly: no such clip");
  CHECK(run("example-joint-position") == 2);
  CHECK(run("example-write-obj") == 2);
}

#ifdef FILM

TEST_CASE_FIXTURE(Shell, "the examples that draw say why they cannot") {
  succeed("tendon import swing.bvh -o swing.tendon");
  succeed("tendon import flag.md5mesh lean.md5anim -o flag.tendon");
  for (const char* name : {"example-draw-character", "example-drive-animator"}) {
    const std::string program = name;
    check_refuses(program + " missing", "missing: the file cannot be read");
    check_refuses(program + " swing.bvh", "not a Tendon blob");
    check_refuses(program + " swing.tendon", "no mesh");
    check_refuses(program + " hero.tendon", "no window");
    CHECK(run(program) == 2);
  }
  check_refuses("example-draw-character hero.tendon fly", "no such clip");
  check_refuses("example-drive-animator flag.tendon", "no animator");
}

// Some of a picture's pixels. y goes down.
struct Patch {
  int count = 0;
  int left = 1 << 20;
  int right = -1;
  int top = 1 << 20;
  int bottom = -1;

  void add(int x, int y) {
    ++count;
    left = std::min(left, x);
    right = std::max(right, x);
    top = std::min(top, y);
    bottom = std::max(bottom, y);
  }
  [[nodiscard]] int width() const { return right - left; }
  [[nodiscard]] int height() const { return bottom - top; }
};

struct Picture {
  explicit Picture(const std::string& path) {
    std::istringstream in{read_bytes(path)};
    std::string skipped;
    REQUIRE(static_cast<bool>(in >> skipped >> width >> height >> skipped));
    rgb = in.str().substr(static_cast<std::size_t>(in.tellg()) + 1);
    const auto* const corner = reinterpret_cast<const unsigned char*>(rgb.data());
    const unsigned char* pixel = corner;
    for (int i = 0; i < width * height; ++i, pixel += 3) {
      if (pixel[0] == corner[0] && pixel[1] == corner[1] && pixel[2] == corner[2]) continue;
      figure.add(i % width, i / width);
      if (pixel[0] > 100 && pixel[2] < 20) red.add(i % width, i / width);
      if (pixel[2] > 100 && pixel[0] < 20) blue.add(i % width, i / width);
    }
  }

  /// All of the figure is in view, and it is not lost in the distance.
  void check_framed() const {
    CHECK(figure.count > 5000);
    CHECK(figure.height() > height / 2);
    CHECK(std::min(figure.left, figure.top) > 0);
    CHECK(figure.right < width - 1);
    CHECK(figure.bottom < height - 1);
  }

  int width = 0;
  int height = 0;
  std::string rgb;
  Patch figure;  // All that is not background.
  Patch red;
  Patch blue;
};

// See film.cpp.
struct Studio : Shell {
  /// Returns the last frame.
  Picture film(const std::string& command, int frames, const std::string& keys = {}) {
    succeed(command,
            "LD_PRELOAD='" FILM "' FILM_KEYS='" + keys + "' FILM_FRAMES=" + std::to_string(frames));
    CHECK(!contains(errors, "OpenGL reported an error"));
    return frame(frames - 1);
  }

  [[nodiscard]] Picture frame(int index) const {
    return Picture{path(std::to_string(index) + ".ppm")};
  }
};

TEST_SUITE_BEGIN("window");

TEST_CASE_FIXTURE(Studio, "a model is drawn upright, framed and textured, at any size, Y or Z up") {
  for (const char* flags : {"", "--up y", "--scale 0.0001", "--up y --scale 10000"}) {
    INFO(std::string{flags});
    succeed(std::string{"tendon import flag.md5mesh -o flag.tendon "} + flags);
    const Picture picture = film("example-draw-character flag.tendon", 1);
    picture.check_framed();
    CHECK(picture.figure.height() > 3 * picture.figure.width());
    CHECK(picture.red.count > picture.figure.count / 3);
    CHECK(picture.blue.count > picture.figure.count / 3);
    CHECK(picture.red.top < picture.blue.top - picture.figure.height() / 3);
  }
}

TEST_CASE_FIXTURE(Studio, "the drawn flag leans as its clip plays, and then starts again") {
  succeed("tendon import flag.md5mesh lean.md5anim -o flag.tendon");
  const Picture again = film("example-draw-character flag.tendon", 11);
  const Picture upright = frame(0);
  const Picture halfway = frame(5);
  halfway.check_framed();
  // Its top has then moved by its own width, to the right.
  const double widening = static_cast<double>(halfway.figure.width()) / upright.figure.width();
  CHECK(std::abs(widening - 2) < 0.25);
  CHECK(halfway.red.right > halfway.blue.right + upright.figure.width() / 4);
  CHECK(again.figure.width() <= upright.figure.width() + 2);
}

TEST_CASE_FIXTURE(Studio, "the project's character is drawn running") {
  const Picture later = film("example-draw-character hero.tendon run", 3);
  later.check_framed();
  const Picture first = frame(0);
  REQUIRE(first.rgb.size() == later.rgb.size());
  int changed = 0;
  for (std::size_t i = 0; i < first.rgb.size(); i += 3) changed += first.rgb[i] != later.rgb[i];
  CHECK(changed > first.figure.count / 2);
}

TEST_CASE_FIXTURE(Studio, "the keys drive the Animator, and the camera keeps up") {
  const std::string command = "example-drive-animator hero.tendon";
  const Picture standing = film(command, 10);
  standing.check_framed();
  CHECK(output.empty());

  const Picture waving = film(command, 10, "Space");
  CHECK(waving.figure.left < standing.figure.left - 20);

  const Picture running = film(command, 16, "Up,Left Shift");
  running.check_framed();
  CHECK(contains(output, "left step\nright step\n"));
}

TEST_SUITE_END();

#endif

}  // namespace
}  // namespace tendon::test
