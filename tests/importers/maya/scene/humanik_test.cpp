#include "scenes.hpp"

namespace tendon::test {
namespace {

struct HikPart {
  std::string_view role{};
  int parent = -1;
  glm::dvec3 stance{0};
};

const std::array kHikParts{
    HikPart{"Hips", -1, {0, 11, 0}},       HikPart{"LeftUpLeg", 0, {1, 10, 0}},
    HikPart{"LeftLeg", 1, {1, 5, 0}},      HikPart{"LeftFoot", 2, {1, 0, 0}},
    HikPart{"RightUpLeg", 0, {-1, 10, 0}}, HikPart{"Spine", 0, {0, 13, 0}}};

std::string hik_offset(const HikPart& part, double size) {
  const glm::dvec3 above = part.parent < 0 ? glm::dvec3{0} : kHikParts.at(part.parent).stance;
  const glm::dvec3 offset = (part.stance - above) * size;
  return fmt::format("t {} {} {}", offset.x, offset.y, offset.z);
}

// One node for each part, called `prefix` and its role, in the stance.
std::string hik_chain(std::string_view type, const std::string& prefix, double size = 1) {
  std::string text;
  for (const HikPart& part : kHikParts) {
    text += node(type, prefix + std::string{part.role},
                 part.parent < 0 ? "" : prefix + std::string{kHikParts.at(part.parent).role},
                 hik_offset(part, size));
  }
  return text;
}

// A skeleton and its definition, `name`. The spine's x axis points up, as a bone's usually does.
std::string hik_character(const std::string& name, double size = 1) {
  std::string text = hik_chain("joint", name, size) +
                     fmt::format("setAttr \"{}Spine.jo\" 0 0 90;\n", name) +
                     node("HIKCharacterNode", name, {}, "SpineRz 90");
  for (const HikPart& part : kHikParts) {
    text += fmt::format("setAttr \".{0}Tx\" {1}; setAttr \".{0}Ty\" {2};\n", part.role,
                        part.stance.x * size, part.stance.y * size);
    text += link(fmt::format("{}{}.msg", name, part.role), fmt::format("{}.{}", name, part.role));
  }
  return text;
}

// The nodes from the solver to the joints of the character "a".
std::string hik_output(double size = 1) {
  std::string text = hik_character("a", size) + node("HIKSolverNode", "solver") +
                     node("HIKState2SK", "out") +
                     link("a.OutputCharacterDefinition", "out.InputCharacterDefinition") +
                     link("solver.OutputCharacterState", "out.InputCharacterState");
  for (const HikPart& part : kHikParts) {
    for (const auto& [from, to] : {std::pair{"T", "t"}, {"R", "r"}, {"Sx", "sx"}}) {
      text += link(fmt::format("out.{}{}", part.role, from), fmt::format("a{}.{}", part.role, to));
    }
  }
  return text;
}

std::string hik_matrices(std::string_view type, std::string_view prefix, std::string_view to) {
  std::string text = node(type, "state") +
                     link("state.OutputCharacterState", fmt::format("{}.InputCharacterState", to));
  for (const HikPart& part : kHikParts) {
    text += link(fmt::format("{}{}.wm", prefix, part.role), fmt::format("state.{}GX", part.role));
  }
  return text;
}

std::string hik_control_rig() {
  return hik_output() + hik_chain("hikFKJoint", "fk") +
         hik_matrices("HIKFK2State", "fk", "solver") + node("HIKEffector2State", "effectors") +
         node("HIKPinning2State", "pins") + link("effectors.EFF", "pins.InputEffectorState") +
         link("pins.OutputEffectorState", "solver.InputEffectorState");
}

std::string hik_effector(std::string_view name, std::string_view values) {
  std::string text = node("hikIKEffector", name, {}, values) + "instanceable -a 0;\n";
  for (const auto& [from, to] : {std::pair{"wm", "GX"}, {"rt", "ReachT"}, {"rr", "ReachR"}}) {
    text +=
        link(fmt::format("{}.{}", name, from), fmt::format("effectors.{}Effector{}[0]", name, to));
  }
  return text;
}

TEST_CASE(
    "HumanIK joints follow the FK controls, keep their own axes, and are called approximate") {
  const MaScene ma{hik_control_rig() + ramp("TA", "c", "fkHips.rx", 0, 90)};
  check_warnings(ma.report, {"\"out\" is HumanIK, whose solver is not public"});
  check_near(ma.at("aLeftFoot"), {1, 0, 0});
  check_near(ma.axis("aSpine", {1, 0, 0}), {0, 1, 0});
  check_near(ma.at("aLeftFoot", 1), {1, 11, -11});
  check_near(ma.axis("aSpine", {1, 0, 0}, 1), {0, 0, 1});
}

TEST_CASE("a HumanIK leg bends forwards to its ankle's effector, as far as that reaches") {
  const auto reaching = [](std::string_view values, const std::string& more = {}) {
    return MaScene{hik_control_rig() + hik_effector("LeftAnkle", values) + more};
  };
  const MaScene full = reaching("t 1 4 0; rt 1; ry 90; rr 1");
  check_warnings(full.report, {"is HumanIK"});
  check_near(full.at("aLeftFoot"), {1, 4, 0});
  check_near(full.at("aLeftLeg"), {1, 7, 4});
  check_near(full.axis("aLeftFoot", {0, 0, 1}), {1, 0, 0});
  check_near(reaching("t 1 4 0; rt 0.5").at("aLeftFoot"), {1, 2, 0});
  check_near(reaching("t 1 4 0").at("aLeftFoot"), {1, 0, 0});
  check_near(reaching("t 1 10 50; rt 1").at("aLeftFoot"), {1, 10, 10});
  check_near(reaching("t 1 4 0; rt 1", hik_effector("LeftKnee", "t 90 7 0; rt 1")).at("aLeftLeg"),
             {5, 7, 0}, 0.01);
}

TEST_CASE("a HumanIK knee that its FK control overstretches still bends forwards") {
  const MaScene ma{hik_control_rig() + R"(setAttr "fkLeftLeg.rx" -5;)" +
                   hik_effector("LeftAnkle", "t 1 4 0; rt 1")};
  check_near(ma.at("aLeftLeg"), {1, 7, 4});
  check_near(ma.axis("aLeftUpLeg", {1, 0, 0}), {1, 0, 0});
}

TEST_CASE("the effector of the hips lies between the legs, and an effector has an orient") {
  const MaScene ma{hik_control_rig() +
                   hik_effector("Hips", "t 0 20 0; rt 1; rr 1; jo 0 0 -90; ra 0 0 90; ry 90")};
  check_near(ma.at("aHips"), {0, 20, 1});
  check_near(ma.at("aLeftUpLeg"), {1, 20, 0});
}

TEST_CASE("an attribute that an ordinary control calls jo is no orient") {
  const MaScene ma{node("transform", "face") +
                   R"(addAttr -sn "jo" -ln "jawOpen"; setAttr ".jo" 1;)" +
                   node("joint", "j", "face", "ty 1")};
  check_near(ma.at("j"), {0, 1, 0});
}

TEST_CASE("a HumanIK character without a source, or told to, keeps its stance") {
  check_near(MaScene{hik_output()}.at("aLeftLeg"), {1, 5, 0});
  const MaScene ma{hik_control_rig() +
                   R"(setAttr "fkHips.tx" 7; setAttr "solver.InputStance" yes;)"};
  check_near(ma.at("aHips"), {0, 11, 0});
}

TEST_CASE("a HumanIK character follows another in proportion to its legs") {
  const MaScene ma{hik_output(2) + hik_character("b") + node("HIKRetargeterNode", "retarget") +
                   hik_matrices("HIKSK2State", "b", "retarget") +
                   link("b.OutputCharacterDefinition", "retarget.InputCharacterDefinitionSrc") +
                   link("retarget.OutputCharacterState", "solver.InputCharacterState") +
                   R"(setAttr "bHips.tz" 3; setAttr "bLeftLeg.rx" 90; setAttr "bSpine.rz" 90;)"};
  check_near(ma.at("aHips"), {0, 22, 6});
  check_near(ma.at("aLeftFoot"), {2, 10, -4});
  check_near(ma.axis("aSpine", {1, 0, 0}), {-1, 0, 0});
}

}  // namespace
}  // namespace tendon::test
