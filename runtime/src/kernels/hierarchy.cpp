// Local poses to model space, a block of joints at a time.
//
// First, lanes are joints: the local transforms become matrices, which are transposed into rows.
// Then each quad is one row of one matrix, and the joints are visited in order. Their order
// interleaves the limbs, so that several chains of dependent products are in flight at once.

#include "kernels/hierarchy.hpp"

#include <algorithm>

#include "blob/pose_layout.hpp"
#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/hierarchy.cpp"
#include <hwy/foreach_target.h>

#include "kernels/simd-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {
namespace {

/// A matrix's 12 floats take three vectors of 4, two of 8 or one of 16.
constexpr std::size_t kParts = (12 + kWidth - 1) / kWidth;
using Matrix = std::array<Floats, kParts>;

/// A block's local matrices. Joint `4 * quad + i` has its first row at `4 * quad + kLanes * i`.
using Locals = std::array<float, 12 * kLanes>;
constexpr std::size_t kRowStride = 4 * kLanes;

/// Returns whether any joint is enlarged.
HWY_INLINE bool to_locals(const float* block, Locals& locals) {
  Floats largest = hn::Zero(kFloats);
  for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
    Vec4 q = load_vec4(block + lane);
    Vec3 scale = load_vec3(block + format::kScale * kLanes + lane);
    Affine matrix = to_affine(rotation_rows(q, {q.x + q.x, q.y + q.y, q.z + q.z}), scale,
                              load_vec3(block + format::kTranslation * kLanes + lane));
    for (std::size_t row = 0; row < 3; ++row) {
      store(transpose_quads(matrix[row]), &locals[row * kRowStride + lane]);
    }
    largest =
        hn::Max(hn::Max(largest, hn::Abs(scale.x)), hn::Max(hn::Abs(scale.y), hn::Abs(scale.z)));
  }
  return !hn::AllFalse(kFloats, largest > splat(kLargestSafeScale));
}

constexpr std::int32_t is_translation(int lane) { return lane % 4 == 3 ? -1 : 0; }

/// The rows of `inner` are `stride` floats apart.
HWY_INLINE Matrix multiply(const Matrix& outer, const float* inner, std::size_t stride) {
  const Floats x = hn::LoadDup128(kFloats, inner);
  const Floats y = hn::LoadDup128(kFloats, inner + stride);
  const Floats z = hn::LoadDup128(kFloats, inner + 2 * stride);
  Matrix product;
  for (std::size_t part = 0; part < kParts; ++part) {
    const Floats rows = outer[part];
    Floats sum = hn::And(rows, hn::BitCast(kFloats, pattern<is_translation>()));
    sum = mul_add(hn::Broadcast<0>(rows), x, sum);
    sum = mul_add(hn::Broadcast<1>(rows), y, sum);
    product[part] = mul_add(hn::Broadcast<2>(rows), z, sum);
  }
  return product;
}

HWY_INLINE Matrix load_matrix(const Matrix3x4& matrix) {
  const std::array<glm::vec4, 4> padded{matrix.rows[0], matrix.rows[1], matrix.rows[2],
                                        glm::vec4{0}};
  Matrix result;
  for (std::size_t part = 0; part < kParts; ++part) {
    result[part] = load(reinterpret_cast<const float*>(padded.data()) + part * kWidth);
  }
  return result;
}

HWY_INLINE void store_matrix(const Matrix& matrix, Matrix3x4& to) {
  auto* out = reinterpret_cast<float*>(&to);
  for (std::size_t part = 0; part < 12 / kWidth; ++part) store(matrix[part], out + part * kWidth);
  if constexpr (kWidth == 16) hn::BlendedStore(matrix[0], hn::FirstN(kFloats, 12), kFloats, out);
  if constexpr (kWidth == 8) {
    hn::StoreU(hn::LowerHalf(matrix.back()), hn::Half<FloatTag>{}, out + 8);
  }
}

using Registers = std::array<Matrix, format::kRegisters>;

template <bool MayOverflow, class Output>
HWY_INLINE void visit(const format::Joint& joint, std::size_t id, const float* local,
                      Registers& registers, const Output output) {
  Matrix model = multiply(registers[joint.parent_register], local, kRowStride);
  for (Floats& part : model) part = MayOverflow ? limit(part, kMaxModel) : part;
  for (std::size_t part = 0; part < kParts; ++part)
    registers[joint.own_register][part] = model[part];
  output.take(id, model);
}

/// Calls `output.take(joint, model_from_joint)` for the first `count` joints.
template <class Output>
HWY_INLINE void walk(const format::Joint* joints, const float* pose, std::size_t count,
                     const Matrix3x4& root, const Output output) {
  Registers registers;
  alignas(64) Locals locals;
  registers[0] = load_matrix(root);
  bool may_overflow = false;
  for (std::size_t first = 0; first < count; first += kLanes, pose += format::kPoseBlock) {
    may_overflow |= to_locals(pose, locals);
    const std::size_t end = std::min(first + kLanes, count);
    std::size_t id = first;
    // Unrolled by a quad, whose matrices lie at fixed distances.
    for (; id + 4 <= end && !may_overflow; id += 4) {
      for (std::size_t i = 0; i < 4; ++i)
        visit<false>(joints[id + i], id + i, &locals[id - first + i * kLanes], registers, output);
    }
    for (; id < end; ++id) {
      const std::size_t lane = id - first;
      const float* local = &locals[lane / 4 * 4 + lane % 4 * kLanes];
      may_overflow ? visit<true>(joints[id], id, local, registers, output)
                   : visit<false>(joints[id], id, local, registers, output);
    }
  }
}

HWY_INLINE void write_entry(const Matrix& model, const Matrix3x4& joint_from_mesh, Matrix3x4& out) {
  store_matrix(multiply(model, reinterpret_cast<const float*>(&joint_from_mesh), 4), out);
}

/// If no joint has more than one entry, a joint that has none writes the next joint's, which is
/// then written again. That is cheaper than a branch.
template <bool SharedJoints>
struct PaletteOutput {
  const std::uint16_t* first_entries;
  const Matrix3x4* joint_from_mesh;
  Matrix3x4* out;

  HWY_INLINE void take(std::size_t joint, const Matrix& model) const {
    std::size_t entry = first_entries[joint];
    if constexpr (!SharedJoints) return write_entry(model, joint_from_mesh[entry], out[entry]);
    for (; entry < first_entries[joint + 1]; ++entry)
      write_entry(model, joint_from_mesh[entry], out[entry]);
  }
};

struct ModelOutput {
  Matrix3x4* out;

  HWY_INLINE void take(std::size_t joint, const Matrix& model) const {
    store_matrix(model, out[joint]);
  }
};

}  // namespace

void palette(const format::Skeleton& skeleton, const float* pose, std::size_t joint_count,
             const format::Skin& skin, const Matrix3x4& root, Matrix3x4* out) {
  const format::Joint* joints = skeleton.joints.begin();
  if (skin.shares_joints != 0) {
    return walk(joints, pose, joint_count, root,
                PaletteOutput<true>{skin.first_entries.begin(), skin.joint_from_mesh.begin(), out});
  }
  walk(joints, pose, joint_count, root,
       PaletteOutput<false>{skin.first_entries.begin(), skin.joint_from_mesh.begin(), out});
}

void model_space(const format::Skeleton& skeleton, const float* pose, Matrix3x4* out) {
  walk(skeleton.joints.begin(), pose, skeleton.joints.count, {}, ModelOutput{out});
}

const char* target_name() { return kWidth == 16 ? "AVX512" : hwy::TargetName(HWY_TARGET); }

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tendon::kernels {

HWY_EXPORT(palette);
HWY_EXPORT(model_space);
HWY_EXPORT(target_name);

void palette(const format::Skeleton& skeleton, const float* pose, std::size_t joint_count,
             const format::Skin& skin, const Matrix3x4& root, Matrix3x4* out) {
  HWY_DYNAMIC_DISPATCH(palette)(skeleton, pose, joint_count, skin, root, out);
}

void model_space(const format::Skeleton& skeleton, const float* pose, Matrix3x4* out) {
  HWY_DYNAMIC_DISPATCH(model_space)(skeleton, pose, out);
}

const char* target_name() { return HWY_DYNAMIC_DISPATCH(target_name)(); }

}  // namespace tendon::kernels
#endif
