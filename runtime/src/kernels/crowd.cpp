// Palettes for a batch of characters. Lanes are characters, so every lane of every product is used
// and no joint waits for its parent.
//
// A block of each pose is transposed on the way in, and each entry on the way out. The arithmetic
// is that of hierarchy.cpp, step for step, so a character gets the same bits in a batch as alone.

#include "kernels/crowd.hpp"

#include <algorithm>
#include <limits>

#include "blob/pose_layout.hpp"
#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/crowd.cpp"
#include <hwy/foreach_target.h>

#include "kernels/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {
namespace {

using format::kPoseRows;
using format::kScale;
using format::kTranslation;

/// The local transforms of a block's joints: for each joint, a vector for each row of a pose.
using Locals = std::array<std::array<Floats, kPoseRows>, kLanes>;

HWY_INLINE void gather_rows(const Batch& batch, std::size_t block_start, std::size_t joints,
                            std::size_t first_row, std::size_t end_row, Locals& locals) {
  for (std::size_t row = first_row; row < end_row; ++row) {
    for (std::size_t joint = 0; joint < joints; joint += 4) {
      const std::size_t at = block_start + row * kLanes + joint;
      Vec4 values = gather([&](std::size_t character) { return batch.poses[character] + at; });
      locals[joint][row] = values.x;
      locals[joint + 1][row] = values.y;
      locals[joint + 2][row] = values.z;
      locals[joint + 3][row] = values.w;
    }
  }
}

HWY_INLINE bool has_scale(const Batch& batch, std::size_t block_start) {
  Floats difference = hn::Zero(kFloats);
  for (std::size_t character = 0; character < kWidth; ++character) {
    const float* scales = batch.poses[character] + block_start + kScale * kLanes;
    Floats own = hn::Zero(kFloats);
    for (std::size_t at = 0; at < 3 * kLanes; at += kWidth)
      own = hn::Or(own, hn::Xor(load(scales + at), splat(1)));
    difference = hn::Or(difference, own);
  }
  return !hn::AllTrue(kInts, hn::BitCast(kInts, difference) == hn::Zero(kInts));
}

/// From the first block in which a character enlarges a joint, its matrices are limited.
HWY_INLINE Floats limits_after(const Locals& locals, Floats limits) {
  Floats largest = hn::Zero(kFloats);
  for (const auto& joint : locals) {
    for (std::size_t row = kScale; row < kPoseRows; ++row)
      largest = hn::Max(largest, hn::Abs(joint[row]));
  }
  return hn::IfThenElse(largest > splat(kLargestSafeScale), splat(kMaxModel), limits);
}

template <bool Scaled>
HWY_INLINE Affine matrix_of(const std::array<Floats, kPoseRows>& local) {
  Vec4 q{local[0], local[1], local[2], local[3]};
  Vec3 shift{local[kTranslation], local[kTranslation + 1], local[kTranslation + 2]};
  auto r = rotation_rows(q, {q.x + q.x, q.y + q.y, q.z + q.z});
  if (Scaled) return to_affine(r, {local[kScale], local[kScale + 1], local[kScale + 2]}, shift);
  return {Vec4{r[0].x, r[0].y, r[0].z, shift.x}, Vec4{r[1].x, r[1].y, r[1].z, shift.y},
          Vec4{r[2].x, r[2].y, r[2].z, shift.z}};
}

/// One row of a product of matrices.
HWY_INLINE Vec4 multiply(const Vec4& row, const Affine& inner) {
  Vec4 start{splat(0), splat(0), splat(0), row.w};
  return mul_add(inner[2], row.z, mul_add(inner[1], row.y, mul_add(inner[0], row.x, start)));
}

HWY_INLINE Vec4 limit(const Vec4& v, Floats limits) {
  const auto within = [&](Floats value) TENDON_LAMBDA {
    return hn::Min(hn::Max(value, hn::Neg(limits)), limits);
  };
  return {within(v.x), within(v.y), within(v.z), within(v.w)};
}

HWY_INLINE void assign(Vec4& to, const Vec4& from) {
  to.x = from.x;
  to.y = from.y;
  to.z = from.z;
  to.w = from.w;
}

/// Writes this entry of each character's palette. `row_of(row)` makes one of its three rows.
template <class RowOf>
HWY_INLINE void scatter_entry(const RowOf& row_of, const Batch& batch, std::size_t entry) {
  const auto address_of = [&](std::size_t character, std::size_t row) {
    return &batch.palettes[character][entry].rows[row].x;
  };
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  // The number of stores limits this kernel, and a masked one can write a whole matrix. Each quad
  // of `x`, `y` and `z` is a row of one character's, for every fourth character from `first` on.
  const auto write_four = [&](Floats x, Floats y, Floats z, std::size_t first) TENDON_LAMBDA {
    const auto write = [&](std::size_t quad, Floats matrix) TENDON_LAMBDA {
      hn::BlendedStore(matrix, hn::FirstN(kFloats, 12), kFloats, address_of(4 * quad + first, 0));
    };
    const Floats low = hn::ConcatLowerLower(kFloats, y, x);
    const Floats high = hn::ConcatUpperUpper(kFloats, y, x);
    write(0, {_mm512_shuffle_f32x4(low.raw, z.raw, _MM_SHUFFLE(0, 0, 2, 0))});
    write(1, {_mm512_shuffle_f32x4(low.raw, z.raw, _MM_SHUFFLE(1, 1, 3, 1))});
    write(2, {_mm512_shuffle_f32x4(high.raw, z.raw, _MM_SHUFFLE(2, 2, 2, 0))});
    write(3, {_mm512_shuffle_f32x4(high.raw, z.raw, _MM_SHUFFLE(3, 3, 3, 1))});
  };
  Affine rows{transpose_quads(row_of(0)), transpose_quads(row_of(1)), transpose_quads(row_of(2))};
  write_four(rows[0].x, rows[1].x, rows[2].x, 0);
  write_four(rows[0].y, rows[1].y, rows[2].y, 1);
  write_four(rows[0].z, rows[1].z, rows[2].z, 2);
  write_four(rows[0].w, rows[1].w, rows[2].w, 3);
#else
  for (std::size_t row = 0; row < 3; ++row)
    scatter(row_of(row), [&](std::size_t character) { return address_of(character, row); });
#endif
}

HWY_INLINE void write_entry(const Affine& model, const Matrix3x4& joint_from_mesh,
                            const Batch& batch, std::size_t entry) {
  const auto& [x, y, z] = joint_from_mesh.rows;
  Affine inner{broadcast(x), broadcast(y), broadcast(z)};
  const auto row_of = [&](std::size_t row) TENDON_LAMBDA { return multiply(model[row], inner); };
  scatter_entry(row_of, batch, entry);
}

template <bool Scaled>
HWY_INLINE void visit_block(std::span<const format::Joint> joints, std::size_t first,
                            const Locals& locals, Floats limits, const format::Skin& skin,
                            const Batch& batch, Affine* registers) {
  const std::uint16_t* first_entries = &skin.first_entries[first];
  const Matrix3x4* joint_from_mesh = skin.joint_from_mesh.begin();
  for (std::size_t i = 0; i < joints.size(); ++i) {
    Affine local = matrix_of<Scaled>(locals[i]);
    const Affine& parent = registers[joints[i].parent_register];
    Affine& model = registers[joints[i].own_register];
    for (std::size_t row = 0; row < 3; ++row) {
      Vec4 product = multiply(parent[row], local);
      assign(model[row], Scaled ? limit(product, limits) : product);
    }
    for (std::size_t entry = first_entries[i]; entry < first_entries[i + 1]; ++entry)
      write_entry(model, joint_from_mesh[entry], batch, entry);
  }
}

}  // namespace

std::size_t batch_size() { return kWidth; }

void palettes(const format::Skeleton& skeleton, const Batch& given, std::size_t joint_count,
              const format::Skin& skin, float* register_floats) {
  const Batch batch = given;
  auto* registers = reinterpret_cast<Affine*>(register_floats);
  for (std::size_t row = 0; row < 3; ++row) {
    registers[0][row] =
        gather([&](std::size_t character) { return &batch.roots[character]->rows[row].x; });
  }
  Locals locals;
  const Floats unlimited = splat(std::numeric_limits<float>::infinity());
  Floats limits = unlimited;
  for (std::size_t first = 0; first < joint_count; first += kLanes) {
    const auto joints =
        skeleton.joints.span().subspan(first, std::min(kLanes, joint_count - first));
    const std::size_t start = pose_offset(first);
    gather_rows(batch, start, joints.size(), 0, kScale, locals);
    if (has_scale(batch, start) || !hn::AllTrue(kFloats, limits == unlimited)) {
      gather_rows(batch, start, kLanes, kScale, kPoseRows, locals);
      limits = limits_after(locals, limits);
      visit_block<true>(joints, first, locals, limits, skin, batch, registers);
    } else {
      visit_block<false>(joints, first, locals, limits, skin, batch, registers);
    }
  }
}

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tendon::kernels {

HWY_EXPORT(batch_size);
HWY_EXPORT(palettes);

std::size_t batch_size() { return HWY_DYNAMIC_DISPATCH(batch_size)(); }

void palettes(const format::Skeleton& skeleton, const Batch& batch, std::size_t joint_count,
              const format::Skin& skin, float* registers) {
  HWY_DYNAMIC_DISPATCH(palettes)(skeleton, batch, joint_count, skin, registers);
}

}  // namespace tendon::kernels
#endif
