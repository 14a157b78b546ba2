#pragma once

// Turns cross-sections into a skinned, textured surface.

#include <cstdint>
#include <glm/vec2.hpp>
#include <string>
#include <vector>

#include "rig.hpp"

namespace character {

/// A cross-section at a height on the part's axis. Radii of 0 close the end.
struct Ring {
  double y;
  double half_width;
  double half_depth;
  double z = 0;
  double x = 0;
};

/// A joint that takes over from those listed before it, from `from` to `to` along the axis.
struct Handover {
  std::string joint;
  double from = 0;
  double to = 0;
};

/// The sRGB colour of a point of the part, in the coordinates of its rings.
using Paint = Vec3 (*)(const Vec3& point);

struct Part {
  std::string anchor;   ///< The joint that `placement` is relative to.
  bool paired = false;  ///< Mirrored, with "Left" and "Right" put before limb names.
  Transform placement{};
  std::vector<Ring> rings;  ///< From the bottom up.
  int sides = 16;
  int steps = 1;                 ///< Rows of quads from one ring to the next.
  double squareness = 2;         ///< 2 gives an ellipse, and more a rounded box.
  std::vector<Handover> skin{};  ///< Empty: follows the anchor.
  Paint paint;
};

struct Weight {
  int joint;
  double share;
};

struct Vertex {
  Vec3 position;  ///< In the bind pose.
  glm::dvec2 uv;
  std::vector<Weight> weights;
};

struct Model {
  static constexpr int kTextureWidth = 384;

  std::vector<Vertex> vertices;
  std::vector<glm::ivec3> triangles;  ///< Counter-clockwise.
  std::vector<std::uint8_t> texture;  ///< RGB. Each part has a strip of the full width.

  [[nodiscard]] int texture_height() const {
    return static_cast<int>(texture.size()) / (3 * kTextureWidth);
  }
};

Model loft(const std::vector<Part>& parts);

}  // namespace character
