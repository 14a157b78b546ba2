// Reading and writing vertices, between their own layout and vectors whose lanes are vertices.

#if defined(TENDON_VERTICES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef TENDON_VERTICES_INL
#undef TENDON_VERTICES_INL
#else
#define TENDON_VERTICES_INL
#endif

#include "kernels/simd-inl.hpp"
#include "tendon/skin_output.hpp"

HWY_BEFORE_NAMESPACE();
namespace tendon::kernels::HWY_NAMESPACE {

// --- Plain arrays of vec3 ---

#if HWY_TARGET == HWY_AVX2

// Permutes that cross quads are slow here, so each quad takes four vertices of its own:
//   x0 y0 z0 x1   y1 z1 x2 y2   z2 x3 y3 z3

/// In each quad, two lanes of `low` and then two of `high`.
template <int First, int Second, int Third, int Fourth>
HWY_INLINE Floats pick(Floats low, Floats high) {
  return {_mm256_shuffle_ps(low.raw, high.raw, _MM_SHUFFLE(Fourth, Third, Second, First))};
}

HWY_INLINE Vec3 read(const glm::vec3* from) {
  const auto part = [floats = &from->x](std::size_t first) TENDON_LAMBDA {
    return load_quads(kFloats, [&](std::size_t quad) { return floats + 12 * quad + first; });
  };
  const Floats first = part(0);
  const Floats second = part(4);
  const Floats third = part(8);
  const Floats early_yz = pick<1, 2, 0, 1>(first, second);
  const Floats late_xy = pick<2, 3, 1, 2>(second, third);
  return {pick<0, 3, 0, 2>(first, late_xy), pick<0, 2, 1, 3>(early_yz, late_xy),
          pick<1, 3, 0, 3>(early_yz, third)};
}

HWY_INLINE void write(const Vec3& v, glm::vec3* to) {
  const Floats even_xy = pick<0, 2, 0, 2>(v.x, v.y);
  const Floats odd_yz = pick<1, 3, 1, 3>(v.y, v.z);
  const Floats even_z_odd_x = pick<0, 2, 1, 3>(v.z, v.x);
  const Floats first = pick<0, 2, 0, 2>(even_xy, even_z_odd_x);
  const Floats second = pick<0, 2, 1, 3>(odd_yz, even_xy);
  const Floats third = pick<1, 3, 1, 3>(even_z_odd_x, odd_yz);
  float* floats = &to->x;
  store(hn::ConcatLowerLower(kFloats, second, first), floats);
  store(hn::ConcatUpperLower(kFloats, first, third), floats + kWidth);
  store(hn::ConcatUpperUpper(kFloats, third, second), floats + 2 * kWidth);
}

#else

// In three vectors of packed vec3, each lane holds one x, one y and one z, since the width is no
// multiple of 3. So blends sort out the axes, and a permute then puts each in the order of the
// vertices.

template <int Part, int Axis>
constexpr std::int32_t holds_axis(int lane) {
  return (Part * kWidth + lane) % 3 == Axis ? -1 : 0;
}

template <int Axis>
constexpr std::int32_t lane_of_vertex(int vertex) {
  return (3 * vertex + Axis) % kWidth;
}

template <int Axis>
constexpr std::int32_t vertex_of_lane(int lane) {
  while (lane % 3 != Axis) lane += kWidth;
  return lane / 3 % kWidth;
}

template <int Part, int Axis>
HWY_INLINE Floats select(Floats there, Floats elsewhere) {
  return hn::IfThenElse(
      hn::RebindMask(kFloats, pattern<holds_axis<Part, Axis> >() < hn::Zero(kInts)), there,
      elsewhere);
}

template <std::int32_t (*source)(int)>
HWY_INLINE Floats permute(Floats v) {
  return hn::TableLookupLanes(v, hn::IndicesFromVec(kFloats, pattern<source>()));
}

template <int Axis>
HWY_INLINE Floats unpack(const Vec3& parts) {
  return permute<lane_of_vertex<Axis> >(
      select<0, Axis>(parts.x, select<1, Axis>(parts.y, parts.z)));
}

template <int Part>
HWY_INLINE Floats pack(const Vec3& axes) {
  return select<Part, 0>(axes.x, select<Part, 1>(axes.y, axes.z));
}

HWY_INLINE Vec3 read(const glm::vec3* from) {
  const auto* floats = reinterpret_cast<const float*>(from);
  Vec3 parts{load(floats), load(floats + kWidth), load(floats + 2 * kWidth)};
  return {unpack<0>(parts), unpack<1>(parts), unpack<2>(parts)};
}

HWY_INLINE void write(const Vec3& v, glm::vec3* to) {
  auto* floats = reinterpret_cast<float*>(to);
  Vec3 axes{permute<vertex_of_lane<0> >(v.x), permute<vertex_of_lane<1> >(v.y),
            permute<vertex_of_lane<2> >(v.z)};
  store(pack<0>(axes), floats);
  store(pack<1>(axes), floats + kWidth);
  store(pack<2>(axes), floats + 2 * kWidth);
}

#endif

// --- Vertex structs ---

/// The same values, from this vertex on.
template <class Value>
HWY_INLINE Strided<Value> from(const Strided<Value>& values, std::size_t vertex) {
  auto* bytes = reinterpret_cast<std::byte*>(values.first) + vertex * values.stride;
  return {reinterpret_cast<Value*>(bytes), values.count - vertex, values.stride};
}

template <class Value>
HWY_INLINE float* floats_at(const Strided<Value>& values, std::size_t vertex) {
  return reinterpret_cast<float*>(from(values, vertex).first);
}

/// Writes two consecutive floats of each vertex, at `address_of(vertex)`.
template <class AddressOf>
HWY_INLINE void scatter(Floats first, Floats second, const AddressOf& address_of) {
  const auto two_vertices = [&](Floats pairs, std::size_t vertex) TENDON_LAMBDA {
    for_each_quad(kFloats, pairs, [&](std::size_t number, Quad quad) TENDON_LAMBDA {
      const hn::Full64<float> pair;
      hn::StoreU(hn::LowerHalf(pair, quad), pair, address_of(4 * number + vertex));
      hn::StoreU(hn::UpperHalf(pair, quad), pair, address_of(4 * number + vertex + 1));
    });
  };
  two_vertices(hn::InterleaveLower(kFloats, first, second), 0);
  two_vertices(hn::InterleaveUpper(kFloats, first, second), 2);
}

HWY_INLINE void write(const Vec3& v, const Strided<glm::vec3>& to) {
  if (to.stride == sizeof(glm::vec3)) return write(v, to.first);
  // No other byte of the vertex may be touched, so the two stores overlap.
  scatter(v.x, v.y, [&](std::size_t vertex) { return floats_at(to, vertex); });
  scatter(v.y, v.z, [&](std::size_t vertex) { return floats_at(to, vertex) + 1; });
}

#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3

// Here one masked store writes a vertex's six floats. Its *head* is the first four, which fill a
// quad, and its *tail* is the other two, which share a quad with another vertex's.

/// Where a lane comes from, among the lanes of the heads and then those of the tails, if one half
/// of a vector is to hold `Vertex` and the other half the fourth vertex after it.
template <int Vertex>
constexpr std::int32_t head_then_tail(int lane) {
  const int start = 4 * (Vertex / 4 + lane / 8);
  return lane % 8 < 4 ? start + lane % 4 : kWidth + start + Vertex % 2 * 2 + lane % 2;
}

/// Writes `Vertex` and every fourth after it.
template <int Vertex>
HWY_INLINE void write_every_fourth(Floats heads, Floats tails, const Strided<glm::vec3>& to) {
  const hn::Half<FloatTag> half;
  const Ints sources = pattern<head_then_tail<Vertex> >();
  const Floats two{_mm512_permutex2var_ps(heads.raw, sources.raw, tails.raw)};
  hn::BlendedStore(hn::LowerHalf(half, two), hn::FirstN(half, 6), half, floats_at(to, Vertex));
  hn::BlendedStore(hn::UpperHalf(half, two), hn::FirstN(half, 6), half, floats_at(to, Vertex + 4));
  if constexpr (Vertex + 8 < kWidth) write_every_fourth<Vertex + 8>(heads, tails, to);
}

#endif

/// For a vertex that has its normal right after its position, as most do. It takes fewer stores.
HWY_INLINE void write_adjacent(const Vec3& position, const Vec3& normal,
                               const Strided<glm::vec3>& to) {
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3
  Vec4 heads = transpose_quads({position.x, position.y, position.z, normal.x});
  const Floats early_tails = hn::InterleaveLower(kFloats, normal.y, normal.z);
  const Floats late_tails = hn::InterleaveUpper(kFloats, normal.y, normal.z);
  write_every_fourth<0>(heads.x, early_tails, to);
  write_every_fourth<1>(heads.y, early_tails, to);
  write_every_fourth<2>(heads.z, late_tails, to);
  write_every_fourth<3>(heads.w, late_tails, to);
#else
  scatter({position.x, position.y, position.z, normal.x},
          [&](std::size_t vertex) { return floats_at(to, vertex); });
  scatter(normal.y, normal.z, [&](std::size_t vertex) { return floats_at(to, vertex) + 4; });
#endif
}

HWY_INLINE Vec4 read(const glm::vec4* from) {
  return gather([from](std::size_t vertex) { return &from[vertex].x; });
}

HWY_INLINE void write(const Vec4& v, const Strided<glm::vec4>& to) {
  scatter(v, [&](std::size_t vertex) { return floats_at(to, vertex); });
}

}  // namespace tendon::kernels::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
