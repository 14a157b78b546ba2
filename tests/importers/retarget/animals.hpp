#pragma once

// Four-legged skeletons, and a gait for them.

#include "motions.hpp"

namespace tendon::test {

/// Each leg is given by the height and the forward offset of its joints, down to the ankle.
struct Species {
  std::vector<glm::dvec2> hind{{0.6, 0}, {0.36, 0.08}, {0.22, -0.08}, {0.05, -0.04}};
  std::vector<glm::dvec2> front{{0.6, 0}, {0.32, -0.06}, {0.05, 0}};
  int spine = 3;  ///< Joints, besides the hips.
  double trunk = 0.6;
  glm::dquat placement{1, 0, 0, 0};
};

/// Taller at the shoulder, with a bone more in front and one fewer behind.
inline Species elk() {
  return {
      {{1.1, 0}, {0.6, 0.14}, {0.1, 0}}, {{1.3, 0}, {0.85, -0.1}, {0.45, 0.04}, {0.1, 0}}, 5, 1.3};
}

/// It faces +Z. Its legs' joints are "hind0_L" and so on, and the last is "hindFoot_L".
inline Scene animal(const Species& species = {}) {
  Scene scene{.source = "animal"};
  std::vector<glm::dvec3> places;
  const auto add = [&](const std::string& name, int parent, const glm::dvec3& position) {
    places.push_back(species.placement * position);
    scene.joints.push_back(
        {name, parent, {places.back() - (parent < 0 ? glm::dvec3{0} : places[parent])}});
    return static_cast<int>(places.size()) - 1;
  };
  const glm::dvec3 rump{0, species.hind[0].x, 0};
  const glm::dvec3 withers{0, species.front[0].x, species.trunk};
  int chest = add("Hips", -1, rump);
  for (int i = 1; i <= species.spine; ++i)
    chest = add(fmt::format("Spine{}", i), chest, glm::mix(rump, withers, 1.0 * i / species.spine));
  add("Head", add("Neck", chest, withers + glm::dvec3{0, 0.05, 0.1}),
      withers + glm::dvec3{0, 0.2, 0.3});
  add("Tail2", add("Tail1", 0, rump - 0.1 * kZ), rump - 0.4 * kZ);
  const auto add_legs = [&](const char* name, int girdle, std::span<const glm::dvec2> leg,
                            double z) {
    for (const auto& [side, x] : {std::pair{'L', 0.1}, {'R', -0.1}}) {
      int parent = girdle;
      for (std::size_t i = 0; i < leg.size(); ++i) {
        const std::string bone = i + 1 < leg.size() ? std::to_string(i) : "Foot";
        parent = add(fmt::format("{}{}_{}", name, bone, side), parent, {x, leg[i].x, leg[i].y + z});
      }
    }
  };
  add_legs("hind", 0, species.hind, 0);
  add_legs("front", chest, species.front, species.trunk);
  return scene;
}

/// The default animal travels 0.5 with stiff legs that slide back and forth, diagonal ones
/// together. The left hind and the right front are planted for the first half, and lifted in the
/// second.
inline Scene trotting() {
  return performing(animal(), [](double share, const auto& joint) {
    joint("Hips").translation.z += 0.5 * share;
    for (const auto& [leg, phase] :
         {std::pair{"hind0_L", 0.0}, {"front0_R", 0.0}, {"hind0_R", 0.5}, {"front0_L", 0.5}}) {
      const double own = std::fmod(share + phase, 1.0);
      const std::string name = leg;
      Trs& foot = joint(name.substr(0, name.size() - 3) + "Foot" + name.substr(name.size() - 2));
      foot.translation.z += 0.5 * std::abs(own - 0.5) - 0.125;
      if (own > 0.5) foot.translation.y += 0.1 * std::sin((own - 0.5) * 2 * std::numbers::pi);
    }
  });
}

}  // namespace tendon::test
