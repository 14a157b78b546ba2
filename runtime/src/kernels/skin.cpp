// Lanes are vertices. The compiler has sorted them so that a block of 16 uses few palette entries,
// which are therefore broadcast and never gathered.

#include "kernels/skin.hpp"

#include <optional>

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/skin.cpp"
#include <hwy/foreach_target.h>

#include "kernels/vertices-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {
namespace {

/// The weight rows that move one vector of vertices.
struct Rows {
  const std::uint16_t* entries;
  const std::array<std::uint16_t, kLanes>* weights;
  std::size_t count;  // At least 1.
  std::size_t lane;

  [[nodiscard]] HWY_INLINE Floats weight(std::size_t row) const {
    return to_floats(load_widened(&weights[row][lane])) * splat(1 / format::kFullWeight);
  }
};

HWY_INLINE Affine blend_entries(const Matrix3x4* palette, const Rows& rows) {
  const auto& first = palette[rows.entries[0]].rows;
  Vec4 x = broadcast(first[0]);
  Vec4 y = broadcast(first[1]);
  Vec4 z = broadcast(first[2]);
  if (rows.count == 1) return {x, y, z};
  x = x * rows.weight(0);
  y = y * rows.weight(0);
  z = z * rows.weight(0);
  for (std::size_t row = 1; row < rows.count; ++row) {
    const auto& entry = palette[rows.entries[row]].rows;
    const Floats weight = rows.weight(row);
    x = mul_add(broadcast(entry[0]), weight, x);
    y = mul_add(broadcast(entry[1]), weight, y);
    z = mul_add(broadcast(entry[2]), weight, z);
  }
  return {x, y, z};
}

/// Each vertex blends in this rotation's hemisphere, so the order of the rows does not matter.
HWY_INLINE Vec4 heaviest_rotation(const DualQuaternion* palette, const Rows& rows) {
  Vec4 best = broadcast(palette[rows.entries[0]].real);
  Floats most = rows.weight(0);
  for (std::size_t row = 1; row < rows.count; ++row) {
    Vec4 q = broadcast(palette[rows.entries[row]].real);
    const auto heavier = rows.weight(row) > most;
    best = {hn::IfThenElse(heavier, q.x, best.x), hn::IfThenElse(heavier, q.y, best.y),
            hn::IfThenElse(heavier, q.z, best.z), hn::IfThenElse(heavier, q.w, best.w)};
    most = hn::Max(most, rows.weight(row));
  }
  return best;
}

HWY_INLINE Affine blend_entries(const DualQuaternion* palette, const Rows& rows) {
  Vec4 pivot = heaviest_rotation(palette, rows);
  Vec4 real = broadcast(glm::vec4{0});
  Vec4 dual = real;
  Vec3 scale = xyz(real);
  for (std::size_t row = 0; row < rows.count; ++row) {
    const DualQuaternion& entry = palette[rows.entries[row]];
    const Floats weight = rows.weight(row);
    const Floats signed_weight = flip(weight, dot(pivot, broadcast(entry.real)));
    real = mul_add(broadcast(entry.real), signed_weight, real);
    dual = mul_add(broadcast(entry.dual), signed_weight, dual);
    scale = mul_add(xyz(broadcast(entry.scale)), weight, scale);
  }
  Vec4 twice = real * (splat(2) / hn::Max(dot(real, real), splat(1e-30F)));
  Vec3 shift = mul_add(xyz(dual), twice.w,
                       mul_add(xyz(twice), hn::Neg(dual.w), cross(xyz(twice), xyz(dual))));
  return to_affine(rotation_rows(real, xyz(twice)), scale, shift);
}

HWY_INLINE Floats move_point(const Vec4& row, const Vec3& p) {
  return mul_add(row.z, p.z, mul_add(row.y, p.y, mul_add(row.x, p.x, row.w)));
}

HWY_INLINE Vec3 move_vector(const Affine& m, const Vec3& v) {
  return {dot(xyz(m[0]), v), dot(xyz(m[1]), v), dot(xyz(m[2]), v)};
}

/// Normalised and given the sign of `sign`. Zero if it is zero, or so long that floats overflowed.
HWY_INLINE Vec3 unit(const Vec3& v, Floats sign) {
  const Floats squared = mul_add(v.z, v.z, mul_add(v.y, v.y, mul_add(v.x, v.x, splat(1e-36F))));
  const Floats factor = flip(quick_inverse_sqrt(squared), sign);
  const auto finite = squared < splat(1e38F);
  return {hn::IfThenElseZero(finite, v.x * factor), hn::IfThenElseZero(finite, v.y * factor),
          hn::IfThenElseZero(finite, v.z * factor)};
}

// --- Three ways to turn normals and tangents ---

struct FastTurn {
  static HWY_INLINE Vec3 normal(const Affine& m, const Vec3& n) { return move_vector(m, n); }
  static HWY_INLINE Vec4 tangent(const Affine& m, const Vec4& t) {
    Vec3 moved = move_vector(m, xyz(t));
    return {moved.x, moved.y, moved.z, t.w};
  }
};

struct ExactTurn {
  /// The matrix of cofactors keeps a normal perpendicular to its surface under non-uniform scale.
  /// Its rows are y x z, z x x and x x y; triple products apply the last two with one cross
  /// product.
  static HWY_INLINE Vec3 normal(const Affine& m, const Vec3& n) {
    Vec3 first_row = cross(xyz(m[1]), xyz(m[2]));
    Vec3 shared = cross(xyz(m[0]), n);
    return unit({dot(first_row, n), dot(xyz(m[2]), shared), hn::Neg(dot(xyz(m[1]), shared))},
                dot(xyz(m[0]), first_row));
  }
  static HWY_INLINE Vec4 tangent(const Affine& m, const Vec4& t) {
    Vec3 moved = unit(move_vector(m, xyz(t)), splat(1));
    return {moved.x, moved.y, moved.z, flip(t.w, dot(xyz(m[0]), cross(xyz(m[1]), xyz(m[2]))))};
  }
};

/// As exact, for unit vectors and one matrix whose scale is uniform, and nearly as fast as the
/// first.
struct UniformTurn {
  float per_scale;
  float handedness;

  [[nodiscard]] HWY_INLINE Vec3 normal(const Affine& m, const Vec3& n) const {
    return move_vector(m, n) * splat(per_scale);
  }
  [[nodiscard]] HWY_INLINE Vec4 tangent(const Affine& m, const Vec4& t) const {
    Vec3 moved = normal(m, xyz(t));
    return {moved.x, moved.y, moved.z, t.w * splat(handedness)};
  }
};

HWY_INLINE std::optional<UniformTurn> uniform_turn_of(const Matrix3x4& matrix) {
  constexpr float kRounding = 2e-5F;  // Of the squared scale, after a chain of some tens of joints.
  const glm::vec3 x{matrix.rows[0]};
  const glm::vec3 y{matrix.rows[1]};
  const glm::vec3 z{matrix.rows[2]};
  const float squared = glm::dot(x, x);
  const float uneven = std::abs(glm::dot(y, y) - squared) + std::abs(glm::dot(z, z) - squared);
  const float sheared =
      std::abs(glm::dot(x, y)) + std::abs(glm::dot(y, z)) + std::abs(glm::dot(z, x));
  if (!(uneven + sheared < kRounding * squared && squared > 1e-12F && squared < 1e12F))
    return std::nullopt;
  return UniformTurn{1 / std::sqrt(squared), glm::dot(x, glm::cross(y, z)) < 0 ? -1.0F : 1.0F};
}

// --- Blocks of vertices ---

template <Layout Kind, class Turn>
HWY_INLINE void deform(const Vertices& job, const Affine& m, std::size_t at, const Turn& turn) {
  const SkinOutput& out = job.out;
  const auto position = [&]() TENDON_LAMBDA {
    Vec3 p = read(job.positions + at);
    return Vec3{move_point(m[0], p), move_point(m[1], p), move_point(m[2], p)};
  };
  const auto normal = [&]() TENDON_LAMBDA { return turn.normal(m, read(job.normals + at)); };
  if constexpr (Kind == Layout::kTwoArrays) {
    write(position(), out.positions.first + at);
    write(normal(), out.normals.first + at);
  } else if constexpr (Kind == Layout::kAdjacent) {
    write_adjacent(position(), normal(), from(out.positions, at));
  } else {
    if (out.positions.count != 0) write(position(), from(out.positions, at));
    if (out.normals.count != 0) write(normal(), from(out.normals, at));
  }
  if (Kind != Layout::kTwoArrays && out.tangents.count != 0)
    write(turn.tangent(m, read(job.tangents + at)), from(out.tangents, at));
}

/// The weight rows of the job's blocks.
struct Blocks {
  HWY_INLINE Blocks(const format::Mesh& mesh, const Vertices& job)
      : first_rows{&mesh.first_rows[job.first_block]},
        entries{mesh.row_entries.begin()},
        weights{mesh.row_weights.begin()} {}

  [[nodiscard]] Rows rows(std::size_t block, std::size_t lane) const {
    const std::size_t row = first_rows[block];
    return {entries + row, weights + row, first_rows[block + 1] - row, lane};
  }
  /// `kNone` if the block has several.
  [[nodiscard]] std::uint16_t only_entry(std::size_t block) const {
    return rows(block, 0).count == 1 ? *rows(block, 0).entries : format::kNone;
  }

  const std::uint32_t* first_rows;
  const std::uint16_t* entries;
  const std::array<std::uint16_t, kLanes>* weights;
};

// These two take copies of what they read, so that the compiler knows that no store changes it.

template <Layout Kind, class Entry, class Turn>
HWY_NOINLINE void skin_blocks(const Blocks& given_blocks, std::size_t first, std::size_t end,
                              const Entry* palette, const Vertices& given_job, const Turn turn) {
  const Blocks blocks = given_blocks;
  const Vertices job = given_job;
  for (std::size_t at = first * kLanes; at < end * kLanes; at += kWidth)
    deform<Kind>(job, blend_entries(palette, blocks.rows(at / kLanes, at % kLanes)), at, turn);
}

/// For blocks that follow one matrix alone.
template <Layout Kind, class Turn>
HWY_NOINLINE void skin_rigid_blocks(std::size_t first, std::size_t end, const Matrix3x4& matrix,
                                    const Vertices& given_job, const Turn turn) {
  const Vertices job = given_job;
  Affine m{broadcast(matrix.rows[0]), broadcast(matrix.rows[1]), broadcast(matrix.rows[2])};
  for (std::size_t at = first * kLanes; at < end * kLanes; at += kWidth)
    deform<Kind>(job, m, at, turn);
}

/// Takes the blocks in runs: of those that follow one and the same matrix, or of those that do not.
template <Layout Kind>
void skin_runs(const Blocks& blocks, const Matrix3x4* palette, const Vertices& job) {
  const bool is_fast = job.out.quality == Normals::kFast;
  for (std::size_t first = 0, end = 0; first < job.block_count; first = end) {
    const std::uint16_t entry = blocks.only_entry(first);
    while (end < job.block_count && blocks.only_entry(end) == entry) ++end;
    const bool is_rigid = entry != format::kNone;
    if (is_fast) {
      is_rigid ? skin_rigid_blocks<Kind>(first, end, palette[entry], job, FastTurn{})
               : skin_blocks<Kind>(blocks, first, end, palette, job, FastTurn{});
      continue;
    }
    const auto uniform =
        is_rigid && job.has_unit_normals ? uniform_turn_of(palette[entry]) : std::nullopt;
    uniform ? skin_rigid_blocks<Kind>(first, end, palette[entry], job, *uniform)
            : skin_blocks<Kind>(blocks, first, end, palette, job, ExactTurn{});
  }
}

}  // namespace

void skin_linear(const format::Mesh& mesh, const Matrix3x4* palette, const Vertices& job) {
  // The portable target is there to be right, and is the slowest to compile.
  if constexpr (HWY_TARGET != HWY_EMU128) {
    if (job.layout == Layout::kTwoArrays)
      return skin_runs<Layout::kTwoArrays>({mesh, job}, palette, job);
    if (job.layout == Layout::kAdjacent)
      return skin_runs<Layout::kAdjacent>({mesh, job}, palette, job);
  }
  skin_runs<Layout::kAny>({mesh, job}, palette, job);
}

void skin_dual(const format::Mesh& mesh, const DualQuaternion* palette, const Vertices& job) {
  if (job.out.quality == Normals::kFast)
    return skin_blocks<Layout::kAny>({mesh, job}, 0, job.block_count, palette, job, FastTurn{});
  skin_blocks<Layout::kAny>({mesh, job}, 0, job.block_count, palette, job, ExactTurn{});
}

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace tendon::kernels {

HWY_EXPORT(skin_linear);
HWY_EXPORT(skin_dual);

void skin(const format::Mesh& mesh, const Matrix3x4* palette, const Vertices& vertices) {
  HWY_DYNAMIC_DISPATCH(skin_linear)(mesh, palette, vertices);
}

void skin(const format::Mesh& mesh, const DualQuaternion* palette, const Vertices& vertices) {
  HWY_DYNAMIC_DISPATCH(skin_dual)(mesh, palette, vertices);
}

}  // namespace tendon::kernels
#endif
