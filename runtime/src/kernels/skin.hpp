#pragma once

#include "blob/format.hpp"
#include "tendon/skinning.hpp"

namespace tendon::kernels {

// Both of `input`'s spans are whole.
void skin_linear(const format::Mesh& mesh, const Matrix3x4* palette, const SkinInput& input,
                 const SkinOutput& output);
void skin_dual(const format::Mesh& mesh, const DualQuaternion* palette, const SkinInput& input,
               const SkinOutput& output);

}  // namespace tendon::kernels
