#include "maya/scene/extract/joint_layout.hpp"

#include <cmath>

#include "maya/scene/graph/nodes/transforms.hpp"
#include "scene/shear_helper.hpp"
#include "scene/transform.hpp"

namespace tendon::importers::ma {
namespace {

constexpr std::array<std::pair<int, int>, 3> kAxisPairs{{{0, 1}, {0, 2}, {1, 2}}};

// The rotation after which the matrix's axes are at right angles, by Jacobi's method.
glm::dmat4 principal_axes(glm::dmat4 matrix) {
  constexpr int kSweeps = 8;
  glm::dmat4 axes{1};
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    for (const auto& [i, j] : kAxisPairs) {
      const double overlap = glm::dot(matrix[i], matrix[j]);
      const double excess = glm::dot(matrix[i], matrix[i]) - glm::dot(matrix[j], matrix[j]);
      if (std::abs(overlap) <= 1e-14 * glm::length(matrix[i]) * glm::length(matrix[j])) continue;
      const double angle =
          std::atan2(excess < 0 ? -2 * overlap : 2 * overlap, std::abs(excess)) / 2;
      glm::dmat4 turn{1};
      turn[i][i] = turn[j][j] = std::cos(angle);
      turn[i][j] = std::sin(angle);
      turn[j][i] = -std::sin(angle);
      matrix *= turn;
      axes *= turn;
    }
  }
  return axes;
}

}  // namespace

JointLayout::JointLayout(const Inputs& node)
    : offset_{node.matrix("opm")},
      local_{node.matrix("m")},
      scale_{node.triple("s")},
      shear_{node.triple("sh")} {
  if (!is_joint(node.node())) return;
  parent_scale_ = node.triple("is");
  compensates_ = node.number("ssc");
}

glm::dvec3 JointLayout::compensation() const {
  return parent_scale_ && *compensates_ != 0 ? reciprocal(**parent_scale_) : glm::dvec3{1};
}

glm::dmat4 JointLayout::matrix(Factor factor) const {
  if (factor == kWhole) return *offset_ * *local_;
  if (factor == kOffset) return *offset_;
  return factor == kCompensation ? scaling(compensation())
                                 : scaling(1.0 / compensation()) * *local_;
}

bool JointLayout::observe() {
  const glm::dmat4 whole = matrix(kWhole);
  if (!std::isfinite(glm::length(whole * glm::dvec4{1}))) return false;
  for (const Factor factor : {kOffset, kCompensation, kOwn, kWhole}) {
    const glm::dmat4 now = factor == kWhole ? whole : matrix(factor);
    if (now == glm::dmat4{1}) continue;
    matters_[factor] = true;
    shears_[factor] = shears_[factor] || has_shear(now);
  }
  if (parent_scale_ && *compensates_ != 0) {
    collapsed_ = collapsed_ || glm::distance(compensation() * **parent_scale_, glm::dvec3{1}) > 0.5;
  }
  return true;
}

bool JointLayout::is_undistorted() const {
  const glm::dmat3 above{*offset_ * scaling(compensation())};
  const glm::dmat3 squares = glm::transpose(above) * above;
  const glm::dmat3 excess = squares - glm::dmat3{squares[0][0]};
  const double distortion =
      glm::length(excess[0]) + glm::length(excess[1]) + glm::length(excess[2]);
  return *shear_ == glm::dvec3{0} && distortion <= 1e-6 * squares[0][0];
}

void JointLayout::bind_distortion(const Inputs& node) {
  std::ignore = node.matrix("opm");
  std::ignore = node.triple("sh");
  if (!is_joint(node.node())) return;
  std::ignore = node.triple("is");
  std::ignore = node.number("ssc");
}

std::vector<std::string_view> JointLayout::finish() {
  if (!is_split()) {
    pieces_ = {{kWhole}};
    return {""};
  }
  constexpr std::array<std::string_view, 3> kSuffixes{kOffsetSuffix, kCompensateSuffix, ""};
  std::vector<std::string_view> suffixes;
  for (const Factor factor : {kOffset, kCompensation, kOwn}) {
    if (!matters_[factor] && factor != kOwn) continue;
    if (shears_[factor]) {
      pieces_.push_back({factor, Half::kOuter});
      suffixes.emplace_back(factor == kOwn ? kShearSuffix : kOffsetShearSuffix);
    }
    pieces_.push_back({factor, shears_[factor] ? Half::kInner : Half::kBoth});
    suffixes.push_back(kSuffixes[factor]);
  }
  return suffixes;
}

void JointLayout::write(std::span<Trs> pose) const {
  for (std::size_t i = 0; i < pieces_.size(); ++i) {
    const auto [factor, half] = pieces_[i];
    glm::dmat4 piece = matrix(factor);
    if (half == Half::kOuter) piece *= principal_axes(piece);
    if (half == Half::kInner) piece = glm::transpose(principal_axes(piece));
    pose[i] = half == Half::kBoth && factor >= kOwn ? to_signed_trs(piece, *scale_) : to_trs(piece);
  }
}

std::optional<Trs> JointLayout::fit(const glm::dmat4& matrix) const {
  return fit_trs(matrix, *scale_);
}

}  // namespace tendon::importers::ma
