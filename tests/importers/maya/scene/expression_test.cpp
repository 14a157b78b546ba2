#include "scenes.hpp"

namespace tendon::test {
namespace {

// The expression's first output moves the joint "j" along x. Its inputs are 3 and 4.
std::string expression_scene(std::string_view text) {
  return node("joint", "j", {}, "tx 99") + node("transform", "dial", {}, "t 3 4 0") +
         node("expression", "e") +
         fmt::format("setAttr \".ixp\" -type \"string\" \"{}\";\n", text) +
         link("dial.tx", "e.in[0]") + link("dial.ty", "e.in[1]") + link(":time1.o", "e.tim") +
         link("e.out[0]", "j.tx");
}

void check_expression(std::string_view text, double expected, double seconds = 0) {
  INFO(std::string{text});
  const MaScene ma{expression_scene(text), {}, {.frames = importers::FrameRange{0, 24}}};
  check_warnings(ma.report, {});
  check_near(ma.at("j", seconds), {expected, 0, 0});
}

TEST_CASE("an expression computes with MEL's operators, by their precedence") {
  check_expression(".O[0] = 1 + .I[0] * .I[1] - -2;", 15);
  check_expression(".O[0]=(1+.I[0])*2.5e-1", 1);
  check_expression(".O[0] = 20 - 5 - 3 + 7 % 4;", 15);
  check_expression(".O[0] = .I[0] < .I[1] && !(1 == 2) || 0 ? 5 : 6;", 5);
  check_expression(R"(// A remark.\r\n.O[0] = /* another */ .5;)", 0.5);
}

TEST_CASE("an expression's integers divide and convert without a remainder") {
  check_expression(".O[0] = 7 / 2;", 3);
  check_expression(".O[0] = 7 / 2.;", 3.5);
  check_expression("int $n = 2.9; float $x = 7; .O[0] = $x / $n;", 3.5);
  check_expression("$n = 1; $n = 2.5; .O[0] = $n + (int) -1.5 + (float) 1 / 2;", 1.5);
}

TEST_CASE("an expression has variables, branches and scopes") {
  check_expression("float $a = 1, $b; $a += 2; $a *= 3; $b--; .O[0] = $a + $b;", 8);
  check_expression("if (.I[0] > 5) .O[0] = 1; else if (.I[0] > 2) { .O[0] = 2; } else .O[0] = 3;",
                   2);
  check_expression("$a = 1; if (0) { $a = 5; } if (1) { float $a = 7; } .O[0] = $a;", 1);
  check_expression(".O[1] = .O[0] = 2; .O[0] += .O[1];", 4);
  check_expression(R"(print(\"a;b\"); .O[0] = 1;)", 1);
}

TEST_CASE("an expression has the maths functions") {
  check_expression(".O[0] = hypot(.I[0], .I[1]) + sqrt(16) + pow(2, 3) + abs(-1);", 18);
  check_expression(".O[0] = sind(30) + cos(deg_to_rad(60)) + atan2d(1, 1);", 46);
  check_expression(".O[0] = clamp(0, 2, 5) + min(1, 2) + max(1, 2) + sign(-3) + floor(-0.5);", 3);
  check_expression(".O[0] = linstep(2, 6, 3) + smoothstep(0, 4, 1);", 0.25 + 0.15625);
}

TEST_CASE("an expression reads the time and the frame") {
  check_expression(".O[0] = time * 10 + frame;", 17, 0.5);
  for (int frame = 0; frame < 24; ++frame) {
    check_expression(".O[0] = frame == floor(frame);", 1, frame / 24.0);
  }
}

TEST_CASE("an expression that is more than arithmetic is named, and is not run") {
  for (const auto& [text, why] : std::vector<std::pair<std::string, std::string_view>>{
           {R"(system(\"ls\"); .O[0] = 1;)", R"(uses "system")"},
           {".O[0] = `getAttr a.tx`;", R"(uses "`")"},
           {"while (1) .O[0] = 1;", R"(uses "while")"},
           {".O[0] = rand(1);", R"(uses "rand")"},
           {".O[0] = $elsewhere;", "reads the unset variable"},
           {"if (1) { .O[0] = 1", "ends too early"},
           {".O[0] = " + std::string(100'000, '('), "is nested too deeply"},
           {".O[0] = " + std::string(100'000, '!'), "is nested too deeply"},
           {std::string(100'000, '{'), "is nested too deeply"}}) {
    const MaScene ma{expression_scene(text)};
    check_warnings(ma.report, {why});
    check_near(ma.at("j"), {99, 0, 0});
  }
}

TEST_CASE("a long sum takes an expression no deeper") {
  std::string sum = ".O[0] = 0";
  for (int i = 0; i < 50'000; ++i) sum += "+1";
  check_expression(sum, 50'000);
}

TEST_CASE("an expression is doubted only at frames where it remembers or fails") {
  const auto report = [](std::string_view text) {
    return MaScene{expression_scene(text), {}, {.frames = importers::FrameRange{0, 24}}}.report;
  };
  check_warnings(report("if (frame < 30) .O[0] = frame;"), {});
  check_warnings(report("if (frame < 20) .O[0] = frame;"), {"from an earlier frame"});
  check_warnings(report(".O[0] = .O[0] + 1;"), {"from an earlier frame"});
  check_warnings(report(".O[0] = frame == 7 ? 0 : 1 / (frame - 7);"), {});
  check_warnings(report(".O[0] = 1 / (frame - 7);"), {"not always a number"});
}

}  // namespace
}  // namespace tendon::test
