// Colours are painted with signed distances in metres: negative inside a shape.

#include "body.hpp"

#include <algorithm>
#include <cmath>

namespace character {
namespace {

const Vec3 kSuit{0.19, 0.22, 0.28};
const Vec3 kSeam{0.08, 0.09, 0.12};
const Vec3 kPlate{0.91, 0.91, 0.89};
const Vec3 kAccent{0.96, 0.44, 0.13};
const Vec3 kGlass{0.04, 0.07, 0.12};
const Vec3 kLight{0.35, 0.90, 1.00};

double band(double value, double low, double high) { return std::max(low - value, value - high); }

double box(double x, double y, double half_width, double half_height, double corner) {
  const glm::dvec2 past{std::abs(x) - half_width + corner, std::abs(y) - half_height + corner};
  return glm::length(glm::max(past, 0.0)) + std::min(std::max(past.x, past.y), 0.0) - corner;
}

Vec3 fill(const Vec3& under, const Vec3& over, double distance) {
  return glm::mix(over, under, glm::smoothstep(-0.0024, 0.0024, distance));
}

/// Fills a shape, with a shadow around it and a shaded rim, so that it seems to stand proud.
Vec3 plate(const Vec3& under, const Vec3& over, double distance) {
  const Vec3 shadowed = glm::mix(under * 0.5, under, glm::smoothstep(0.0, 0.007, distance));
  return fill(shadowed, over * (1 - 0.14 * glm::smoothstep(-0.009, 0.0, distance)), distance);
}

Vec3 ribbed(double y) { return kSuit * (0.94 + 0.09 * std::cos(y * 260)); }

Vec3 paint_plume(const Vec3& p) { return fill(kAccent, kPlate, band(p.y, -0.3, -0.275)); }

Vec3 paint_torso(const Vec3& p) {
  const double x = std::abs(p.x);
  const double ribs = p.z > 0 ? std::max(1.275 - 0.55 * x, 1.2) : 1.2;
  const double collar = std::min(p.y - 1.44, 0.088 - std::hypot(p.x, 0.75 * (p.z + 0.005)));
  const double vest = std::max(ribs - p.y, collar);
  Vec3 colour = plate(ribbed(p.y), kPlate, vest);
  if (p.z < 0) return colour;
  colour = fill(colour, kAccent, std::max(vest, band(p.y - 0.42 * x, 1.335, 1.368)));
  for (const double y : {1.115, 1.165, 1.215}) {
    colour = plate(colour, kSuit * 1.6, box(p.x, p.y - y, 0.058, 0.019, 0.012));
  }
  const double lamp = std::hypot(p.x, p.y - 1.355);
  return fill(plate(colour, kSeam, lamp - 0.031), kLight, lamp - 0.018);
}

Vec3 paint_helmet(const Vec3& p) {
  const double around = std::atan2(std::abs(p.x), p.z) * 0.1;
  const double crest = std::max(std::abs(p.x) - 0.02, (p.z > 0 ? 0.155 : 0.03) - p.y);
  const double visor = box(around, p.y - 0.085 - 0.1 * around, 0.125, 0.052 - 0.14 * around, 0.03);
  const Vec3 glass = kGlass + Vec3{0.05, 0.12, 0.2} * glm::smoothstep(0.07, 0.14, p.y);
  const Vec3 colour = plate(fill(kPlate, kAccent, crest), glass, visor);
  return fill(colour, kLight, box(around - 0.034, p.y - 0.09, 0.0095, 0.017, 0.0095));
}

Vec3 paint_ear(const Vec3& p) { return fill(kSuit, kAccent, std::hypot(p.x, p.z) - 0.022); }

Vec3 paint_belt(const Vec3& p) {
  return p.z > 0 ? plate(kSeam * 1.4, kAccent, box(p.x, p.y - 0.052, 0.03, 0.017, 0.006))
                 : kSeam * 1.4;
}

Vec3 paint_pack(const Vec3& p) {
  Vec3 colour = fill(kAccent, kSuit, p.y + 0.055);
  if (p.z > 0) return colour;
  colour = plate(colour, kPlate, box(p.x, p.y - 0.04, 0.062, 0.062, 0.02));
  return fill(colour, kLight, box(p.x, p.y + 0.077, 0.045, 0.005, 0.005));
}

Vec3 paint_pauldron(const Vec3& p) { return fill(kAccent, kPlate, p.y + 0.05); }

Vec3 paint_arm(const Vec3& p) {
  Vec3 colour = plate(ribbed(p.y), kPlate, band(p.y, -0.235 + 0.35 * p.z, -0.115));
  colour = plate(colour, kPlate, band(p.y, -0.512, -0.325 - 0.55 * p.z));
  return fill(colour, kAccent, band(p.y, -0.485, -0.46));
}

Vec3 paint_palm(const Vec3& p) {
  return p.x > 0 ? plate(kSuit, kPlate, box(p.z, p.y + 0.053, 0.031, 0.031, 0.012)) : kSuit;
}

Vec3 paint_finger(const Vec3& /*point*/) { return kSuit * 1.15; }

Vec3 paint_leg(const Vec3& p) {
  const double thigh = band(p.y, -0.335 - 0.3 * p.z, -0.075 + 0.75 * p.x);
  Vec3 colour = plate(ribbed(p.y), kPlate, thigh);
  colour = fill(colour, kAccent, std::max({thigh, std::abs(p.z) - 0.016, -p.x}));
  colour = plate(colour, kPlate, band(p.y, -0.79, -0.505 + 0.3 * p.z));
  return fill(colour, kAccent, band(p.y, -0.765, -0.735));
}

Vec3 paint_kneecap(const Vec3& /*point*/) { return kAccent; }

/// A boot lies along its axis: y runs to the toe, and z down to the sole.
Vec3 paint_boot(const Vec3& p) {
  Vec3 colour = fill(kPlate, kAccent, 0.145 - p.y);
  colour = fill(colour, kSuit, band(p.y, 0.118, 0.145));
  return plate(colour, kSuit, 0.064 - p.z);
}

Part torso() {
  return {.anchor = "Root",
          .rings = {{0.85, 0, 0},
                    {0.858, 0.035, 0.05},
                    {0.895, 0.095, 0.09, -0.005},
                    {0.955, 0.152, 0.114, -0.008},
                    {1.02, 0.154, 0.107, -0.004},
                    {1.09, 0.132, 0.094, 0.004},
                    {1.16, 0.132, 0.095, 0.008},
                    {1.245, 0.153, 0.113, 0.01},
                    {1.33, 0.171, 0.127, 0.012},
                    {1.41, 0.178, 0.114, 0.004},
                    {1.465, 0.16, 0.086, -0.008},
                    {1.5, 0.092, 0.067, -0.012},
                    {1.53, 0.054, 0.054, -0.008},
                    {1.6, 0.048, 0.05}},
          .sides = 24,
          .steps = 2,
          .squareness = 2.3,
          .skin = {{"Hips"},
                   {"Spine", 1.02, 1.16},
                   {"Spine1", 1.08, 1.28},
                   {"Spine2", 1.14, 1.38},
                   {"Neck", 1.48, 1.55},
                   {"Head", 1.53, 1.61}},
          .paint = paint_torso};
}

Part helmet() {
  return {.anchor = "Head",
          .rings = {{-0.036, 0, 0, 0.04},
                    {-0.028, 0.042, 0.055, 0.038},
                    {0.005, 0.074, 0.094, 0.02},
                    {0.06, 0.094, 0.116, 0.008},
                    {0.12, 0.099, 0.119, 0.004},
                    {0.175, 0.082, 0.099},
                    {0.21, 0.045, 0.056, -0.003},
                    {0.222, 0, 0, -0.004}},
          .sides = 24,
          .steps = 2,
          .squareness = 2.15,
          .paint = paint_helmet};
}

Part ear() {
  return {.anchor = "Head",
          .paired = true,
          .placement = {{0.084, 0.085, -0.012}, roll(-90)},
          .rings = {{0, 0.04, 0.04}, {0.02, 0.037, 0.037}, {0.026, 0.029, 0.029}, {0.028, 0, 0}},
          .sides = 14,
          .paint = paint_ear};
}

Part plume() {
  const auto joint_at = [](int link) { return -kPlumeLink * link; };
  return {.anchor = "Plume1",
          .rings = {{joint_at(4), 0, 0},
                    {joint_at(3) - 0.03, 0.01, 0.014},
                    {joint_at(2) - 0.03, 0.017, 0.026},
                    {joint_at(1) - 0.02, 0.019, 0.03},
                    {-0.03, 0.015, 0.022},
                    {0.03, 0.012, 0.014}},
          .sides = 8,
          .steps = 3,
          .skin = {{"Plume1"},
                   {"Plume2", joint_at(1) + 0.04, joint_at(1) - 0.04},
                   {"Plume3", joint_at(2) + 0.04, joint_at(2) - 0.04},
                   {"Plume4", joint_at(3) + 0.04, joint_at(3) - 0.04}},
          .paint = paint_plume};
}

Part belt() {
  return {.anchor = "Hips",
          .rings = {{0.022, 0.152, 0.106, -0.005},
                    {0.028, 0.165, 0.118, -0.005},
                    {0.074, 0.153, 0.11, -0.001},
                    {0.08, 0.136, 0.095, -0.001}},
          .sides = 24,
          .squareness = 2.3,
          .paint = paint_belt};
}

Part pack() {
  return {.anchor = "Spine2",
          .placement = {{0, 0.015, -0.128}, pitch(-2)},
          .rings = {{-0.125, 0, 0},
                    {-0.121, 0.066, 0.03},
                    {-0.1, 0.086, 0.046},
                    {0, 0.102, 0.054},
                    {0.1, 0.106, 0.052, 0.003},
                    {0.128, 0.088, 0.038, 0.012},
                    {0.135, 0, 0, 0.016}},
          .sides = 20,
          .squareness = 3.6,
          .paint = paint_pack};
}

Part pauldron() {
  return {.anchor = "Arm",
          .paired = true,
          .rings = {{-0.074, 0.048, 0.052, 0, 0.004},
                    {-0.072, 0.062, 0.065, 0, 0.006},
                    {-0.045, 0.066, 0.071, 0, 0.006},
                    {-0.01, 0.069, 0.074, 0, 0.003},
                    {0.025, 0.062, 0.068},
                    {0.05, 0.045, 0.05, 0, -0.004},
                    {0.064, 0.022, 0.025, 0, -0.007},
                    {0.067, 0, 0, 0, -0.008}},
          .paint = paint_pauldron};
}

Part arm() {
  return {.anchor = "Arm",
          .paired = true,
          .rings = {{-0.555, 0.02, 0.028},
                    {-0.52, 0.027, 0.032},
                    {-0.48, 0.034, 0.038},
                    {-0.41, 0.042, 0.046},
                    {-0.345, 0.045, 0.049},
                    {-0.285, 0.039, 0.041},
                    {-0.225, 0.044, 0.049},
                    {-0.14, 0.05, 0.056},
                    {-0.03, 0.05, 0.055}},
          .sides = 14,
          .steps = 2,
          .skin = {{"Arm"}, {"ForeArm", -0.235, -0.335}, {"Hand", -0.505, -0.56}},
          .paint = paint_arm};
}

Part palm() {
  return {.anchor = "Hand",
          .paired = true,
          .rings = {{-0.105, 0, 0},
                    {-0.099, 0.012, 0.04},
                    {-0.08, 0.017, 0.045},
                    {-0.045, 0.021, 0.044},
                    {-0.015, 0.022, 0.034},
                    {0.012, 0.018, 0.025}},
          .sides = 12,
          .squareness = 2.8,
          .paint = paint_palm};
}

Part digit(const Finger& finger) {
  const std::string name{finger.name};
  const double r = finger.radius;
  const double middle = -finger.length * kPhalanges[1];
  const double last = -finger.length * kPhalanges[2];
  return {.anchor = name + "1",
          .paired = true,
          .rings = {{-finger.length, 0, 0},
                    {0.006 - finger.length, 0.72 * r, 0.72 * r},
                    {last, 0.9 * r, 0.9 * r},
                    {middle - 0.007, r, r},
                    {middle + 0.007, r, r},
                    {-0.006, 1.12 * r, 1.08 * r},
                    {0.014, r, r}},
          .sides = 6,
          .skin = {{"Hand"},
                   {name + "1", 0.014, -0.012},
                   {name + "2", middle + 0.011, middle - 0.011},
                   {name + "3", last + 0.009, last - 0.009}},
          .paint = paint_finger};
}

Part leg() {
  return {.anchor = "UpLeg",
          .paired = true,
          .rings = {{-0.87, 0.034, 0.042},
                    {-0.81, 0.037, 0.043},
                    {-0.75, 0.043, 0.049},
                    {-0.65, 0.053, 0.06, -0.006},
                    {-0.555, 0.061, 0.069, -0.012},
                    {-0.48, 0.055, 0.06, -0.004},
                    {-0.42, 0.054, 0.057, 0.002},
                    {-0.35, 0.062, 0.067, 0.004},
                    {-0.24, 0.075, 0.083, 0.007},
                    {-0.12, 0.084, 0.093, 0.004},
                    {-0.02, 0.081, 0.094, -0.005, -0.003},
                    {0.05, 0.067, 0.075, -0.006, -0.012},
                    {0.09, 0.03, 0.04, -0.004, -0.025}},
          .steps = 2,
          .skin = {{"Hips"}, {"UpLeg", 0.09, -0.07}, {"Leg", -0.35, -0.49}, {"Foot", -0.79, -0.87}},
          .paint = paint_leg};
}

Part kneecap() {
  return {.anchor = "Leg",
          .paired = true,
          .placement = {{0, 0, 0.03}, pitch(90)},
          .rings = {{0, 0.047, 0.06}, {0.022, 0.043, 0.056}, {0.036, 0.028, 0.037}, {0.042, 0, 0}},
          .sides = 14,
          .squareness = 2.4,
          .skin = {{"Leg"}, {"UpLeg", -1, 1.2}},  // About half each: it slides over the knee.
          .paint = paint_kneecap};
}

Part boot() {
  const auto on_ground = [](double y, double half_width, double height) {
    return Ring{y, half_width, height / 2, kAnkleHeight - height / 2};
  };
  return {.anchor = "Foot",
          .paired = true,
          .placement = {.rotation = pitch(90)},
          .rings = {{-0.074, 0, 0, 0.05},
                    {-0.069, 0.028, 0.036, 0.046},
                    on_ground(-0.048, 0.042, 0.105),
                    on_ground(0, 0.047, 0.122),
                    on_ground(0.045, 0.049, 0.108),
                    on_ground(0.085, 0.052, 0.08),
                    on_ground(0.115, 0.054, 0.066),
                    on_ground(0.135, 0.054, 0.06),
                    on_ground(0.16, 0.052, 0.056),
                    on_ground(0.192, 0.042, 0.048),
                    {0.21, 0.025, 0.016, 0.065},
                    {0.215, 0, 0, 0.066}},
          .squareness = 3,
          .skin = {{"Foot"}, {"ToeBase", 0.105, 0.155}},
          .paint = paint_boot};
}

}  // namespace

std::vector<Part> body_parts() {
  std::vector<Part> parts{torso(), helmet(), pauldron(), ear(), belt(), pack(),
                          boot(),  leg(),    kneecap(),  arm(), palm(), plume()};
  for (const Finger& finger : kFingers) parts.push_back(digit(finger));
  return parts;
}

}  // namespace character
