#pragma once

#include "blob/format.hpp"

namespace tendon::kernels {

/// Writes the palette entries of the first `joint_count` joints, none of which is after the last
/// entry's joint.
void palette(const format::Skeleton& skeleton, const float* pose, std::size_t joint_count,
             const format::Skin& skin, const Matrix3x4& root, Matrix3x4* out);

void model_space(const format::Skeleton& skeleton, const float* pose, Matrix3x4* out);

/// The instruction set that every kernel runs on.
const char* target_name();

}  // namespace tendon::kernels
