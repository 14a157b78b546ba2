#pragma once

// Small FBX files, written as text and read in both encodings.

#include <functional>

#include "binary.hpp"
#include "support/importing.hpp"

namespace tendon::test::fbx {

using importers::Scene;

inline constexpr std::int64_t kSecond = 46'186'158'000;

// Flags of keys.
inline constexpr int kHold = 0x2;
inline constexpr int kLinear = 0x4;
inline constexpr int kAutomatic = 0x108;
inline constexpr int kTcb = 0x208;
inline constexpr int kUser = 0x408;

struct Key {
  double seconds = 0;
  double value = 0;
  int flags = kLinear;
  std::array<float, 3> data{};
};

/// `numbers` is a list with commas.
std::string array(std::string_view name, std::string_view numbers);
std::string property(std::string_view name, std::string_view value, std::string_view flags = "A");
/// A matrix that only moves.
std::string shift(std::string_view name, double x, double y, double z);

/// A file of version 7000 or later, at 30 frames a second. Methods return ids.
struct Fbx {
  int version = 7400;
  std::string header{};
  std::string settings{};
  std::string definitions{};
  std::string objects{};
  std::string connections{};
  std::int64_t last_id = 9'007'199'254'740'992;  // A double cannot count on from here.
  std::int64_t layer_id = 0;                     // The one that takes new curves.
  std::int64_t stack_id = 0;

  std::int64_t add(std::string_view type, std::string_view name, std::string_view subtype,
                   std::string_view properties = {}, std::string_view body = {});
  void connect(std::int64_t source, std::int64_t destination, std::string_view to_property = {});

  std::int64_t model(std::string_view name, std::string_view subtype, std::int64_t parent,
                     std::string_view properties = {});
  std::int64_t bone(std::string_view name, std::int64_t parent = 0,
                    std::string_view properties = {});
  /// Without `body`, a triangle from the origin to 1 on X and on Y.
  std::int64_t geometry(std::int64_t model, std::string_view body = {});
  std::int64_t triangle(std::int64_t model, std::string_view more);
  std::int64_t skin(std::int64_t geometry, std::string_view body = {});
  void cluster(std::int64_t skin, std::int64_t bone, std::string_view points,
               std::string_view weights, const glm::dvec3& bound_at);

  /// With its first layer.
  void stack(std::string_view name, double start, double stop);
  std::int64_t layer(std::string_view properties = {});
  /// `component` is "X", "Y", "Z" or the property's name. Returns the curve node.
  std::int64_t animate(std::int64_t object, std::string_view name, std::string_view component,
                       const std::vector<Key>& keys, std::string_view more = {},
                       std::string_view values = {});

  [[nodiscard]] std::string text() const;
};

/// Imports the text, and then the same file in binary, and gives `check` each scene.
void in_both_encodings(const std::string& text, const std::function<void(const Scene&)>& check,
                       const std::vector<std::string_view>& warnings = {});

void check_error(const std::string& text, std::string_view cause);

std::vector<std::string> joint_names(const Scene& scene);
/// Where a point in the named joint's space is at rest.
glm::dvec3 resting(const Scene& scene, std::string_view joint, const glm::dvec3& point = {});
double channel_at(const importers::SceneClip& clip, std::string_view channel, double seconds);

}  // namespace tendon::test::fbx
