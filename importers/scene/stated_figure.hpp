#pragma once

#include "tendon/importers/scene.hpp"

namespace tendon::importers {

// Blobs store the values of these three enumerations.

enum class FigureKind : std::uint8_t { kOther, kBiped, kQuadruped };

enum class ReferenceChoice : std::uint8_t { kFound, kBind, kRest, kMotion, kFrame };

/// Each left part is followed by its right one. A quadruped's front legs are stated as arms are.
enum class FigurePart : std::uint8_t {
  kSpine,
  kNeck,
  kHead,
  kTail,
  kLeftArm,
  kRightArm,
  kLeftLeg,
  kRightLeg,
  kSoles,
};

/// What a description's "figure" says. The analysis finds whatever is left open.
struct StatedFigure {
  struct Member {
    FigurePart part = FigurePart::kSpine;
    std::string joint{};
  };

  std::optional<FigureKind> kind{};
  std::vector<Member> members{};  ///< Those of one part are in order, from the hips outwards.
  ReferenceChoice reference = ReferenceChoice::kFound;
  std::string reference_clip{};  ///< With `reference_seconds`, for `ReferenceChoice::kFrame`.
  double reference_seconds = 0;
  std::optional<glm::dvec3> facing{};
  std::optional<double> ground{};
};

}  // namespace tendon::importers
