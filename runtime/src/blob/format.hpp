#pragma once

// The layout of a blob, as docs/blob.md describes it. Little-endian; no struct has hidden padding.

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <glm/ext/vector_uint4_sized.hpp>
#include <span>
#include <string_view>

#include "tendon/math.hpp"
#include "tendon/modes.hpp"
#include "tendon/view.hpp"

namespace tendon::format {

static_assert(std::endian::native == std::endian::little);

constexpr std::uint32_t tag(std::string_view letters) {
  return letters[0] | letters[1] << 8 | letters[2] << 16 | letters[3] << 24;
}

inline constexpr std::uint32_t kMagic = tag("TNDN");
inline constexpr std::uint32_t kVersion = 2;
inline constexpr std::size_t kSectionAlignment = 64;
/// Belongs to no section, so that a vector load may start at any byte of any section.
inline constexpr std::size_t kTailPadding = 128;
/// Joints, curves and vertices are stored in blocks of this many, whatever the CPU's vector width.
inline constexpr std::size_t kLanes = 16;
inline constexpr std::uint16_t kNone = 0xFFFF;

constexpr std::size_t blocks_for(std::size_t count) { return (count + kLanes - 1) / kLanes; }

/// Elements that lie `offset` bytes after this struct, which therefore cannot be copied elsewhere.
template <class Element>
struct Array {
  std::uint32_t offset;
  std::uint32_t count;

  [[nodiscard]] const Element* begin() const {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): the elements lie outside this object.
    return reinterpret_cast<const Element*>(reinterpret_cast<std::uintptr_t>(this) + offset);
  }
  [[nodiscard]] const Element* end() const { return begin() + count; }
  [[nodiscard]] std::span<const Element> span() const { return {begin(), count}; }
  const Element& operator[](std::size_t index) const { return begin()[index]; }
};

/// UTF-8. The count includes a closing zero byte.
using Name = Array<char>;

inline std::string_view text(const Name& name) { return {name.begin(), name.count - 1}; }

struct Section {
  std::uint32_t tag;
  std::uint32_t size;
  std::uint64_t offset;  // From the start of the blob.
};

struct Header {
  std::uint32_t magic;
  std::uint32_t version;
  std::uint64_t checksum;  // Of every byte after this field.
  std::uint64_t size;
  float metres_per_unit;
  std::uint32_t reserved;
  Array<Section> sections;  // By rising tag.
};

inline constexpr std::size_t kChecksumStart = offsetof(Header, size);

std::uint64_t hash(std::span<const std::byte> bytes);

/// The part of the table that has this tag.
std::span<const Section> sections_tagged(const Header& header, std::uint32_t tag);

template <class Data>
const Data& section_data(const Header& header, const Section& section) {
  return *reinterpret_cast<const Data*>(reinterpret_cast<const std::byte*>(&header) +
                                        section.offset);
}

/// The first section of this kind, or null.
template <class Data>
const Data* find_section(const Header& header) {
  const std::span<const Section> sections = sections_tagged(header, Data::kTag);
  return sections.empty() ? nullptr : &section_data<Data>(header, sections[0]);
}

/// Names the skeleton that a section was compiled for.
struct SkeletonKey {
  std::uint64_t hash;
  std::uint16_t joint_count;
  std::uint16_t channel_count;
  UpAxis up;
  std::array<std::uint8_t, 3> reserved;

  /// Two comparisons, where the default would call memcmp for the reserved bytes.
  bool operator==(const SkeletonKey& other) const {
    const auto mine = std::bit_cast<std::array<std::uint64_t, 2>>(*this);
    const auto theirs = std::bit_cast<std::array<std::uint64_t, 2>>(other);
    return mine[0] == theirs[0] && mine[1] == theirs[1];
  }
};

// --- Skeleton ---

/// A pose is a block of these rows for each 16 joints, then the channels in rows of 16.
enum PoseRow : std::size_t { kRotation = 0, kTranslation = 4, kScale = 7, kPoseRows = 10 };
inline constexpr std::size_t kPoseBlock = kPoseRows * kLanes;

constexpr std::size_t channels_start(const SkeletonKey& key) {
  return blocks_for(key.joint_count) * kPoseBlock;
}
constexpr std::size_t pose_size(const SkeletonKey& key) {
  return channels_start(key) + blocks_for(key.channel_count) * kLanes;
}

/// A model matrix is needed only until the joint's last child has used it, so the compiler assigns
/// the matrices to a few registers, which fit on the stack. Register 0 is the parent of the roots.
inline constexpr std::size_t kRegisters = 256;

struct Joint {
  std::uint16_t parent;  // kNone for a root.
  std::uint16_t source_index;
  std::uint8_t own_register;
  std::uint8_t parent_register;
};

struct Skeleton {
  static constexpr std::uint32_t kTag = tag("SKEL");
  SkeletonKey key;
  Array<float> rest;  // A pose.
  Array<Joint> joints;
  Array<Name> joint_names;
  Array<Name> channel_names;
};

/// In a blob of clips alone: the skeleton that they were compiled for.
struct ClipSkeleton : Skeleton {
  static constexpr std::uint32_t kTag = tag("SKLC");
};

struct Mask {
  static constexpr std::uint32_t kTag = tag("MASK");
  SkeletonKey key;
  Name name;
  Array<float> weights;
};

/// What the source said of a humanoid, kept for clips that are imported later.
struct Roles {
  static constexpr std::uint32_t kTag = tag("ROLE");
  SkeletonKey key;
  Array<Name> names;  // For each joint, its `SceneJoint::role`.
};

// --- Clip ---

/// A joint is nine scalars, each an offset from the rest pose (in an additive clip, the identity).
/// The rotation is `rest * q`, with q stored as its stereographic projection `q.xyz / (1 + q.w)`.
enum ScalarRow : std::size_t { kTurn = 0, kShift = 3, kStretch = 6, kScalarRows = 9 };

/// No rotation scalar is larger, nor any other than the second, so that decoding cannot overflow.
inline constexpr float kMaxTurn = 1024;
inline constexpr float kMaxScalar = 1e10F;

/// Says, a bit for each of 16 joints, which scalars are animated and which constant; the others
/// are zero. Both kinds are numbered by block, then row, then joint.
struct Block {
  std::array<std::uint16_t, kScalarRows> animated;
  std::array<std::uint16_t, kScalarRows> constant;
  std::uint32_t first_animated;
  std::uint32_t first_constant;
};

/// Three rows of a block, which make one rotation, translation or scale: 16 bits for each row.
struct Group {
  std::uint64_t animated;
  std::uint64_t constant;

  [[nodiscard]] bool is_zero() const { return (animated | constant) == 0; }
};

inline constexpr std::array kGroupRows{kTurn, kShift, kStretch};

inline Group group_of(const Block& block, ScalarRow first_row) {
  const auto three_masks = [&](std::size_t offset) {
    std::uint64_t masks = 0;  // One load, which takes in two bytes too many.
    std::memcpy(&masks, reinterpret_cast<const std::byte*>(&block) + offset + 2 * first_row, 8);
    return masks << 16 >> 16;
  };
  return {three_masks(offsetof(Block, animated)), three_masks(offsetof(Block, constant))};
}

/// A positive number in one byte: 6 bits of exponent and 2 of mantissa, from 2^-40 to 1.75 * 2^23.
using Tiny = std::uint8_t;
inline constexpr int kTinyShift = 21;

/// What turns a shifted `Tiny` into a float's bits. Each 16 of `boost` double the float.
constexpr std::int32_t tiny_bias(int boost) { return ((127 - 40) * 16 + boost) << 19; }

constexpr float to_float(Tiny tiny, int boost = 0) {
  return std::bit_cast<float>((tiny << kTinyShift) + tiny_bias(boost));
}

/// Within a segment an animated scalar is a straight line plus an unsigned residual:
///   coarse * (base + mix(start, end, frame / (frames_per_segment - 1))) + boosted fine * residual
struct Range {
  Tiny fine;
  Tiny coarse;
  std::int16_t base;
};

/// The bits of a residual, for each value of its four-bit code.
alignas(16) inline constexpr std::array<std::uint8_t, 16> kWidths{0, 1, 2,  3,  4,  5,  6,  7,
                                                                  8, 9, 10, 11, 13, 16, 20, 24};

inline std::size_t width_of(const std::uint8_t* codes, std::size_t scalar) {
  return kWidths[codes[scalar / 2] >> (scalar % 2 * 4) & 15];
}

inline constexpr int kMaxBoost = 1024;
inline constexpr std::size_t kLongestSegment = 32;

/// Its bytes are a `start` for each scalar, an `end` for each, a width code for each (low half of
/// the byte first), and then each frame's residuals, lowest bit first, padded to a whole byte.
struct Segment {
  std::uint32_t offset;  // Within the clip's stream.
  std::int32_t packed;   // The boost above 20 bits of frame size.

  static Segment of(std::size_t offset, int boost, std::size_t frame_bytes) {
    return {static_cast<std::uint32_t>(offset),
            boost << 20 | static_cast<std::int32_t>(frame_bytes)};
  }
  [[nodiscard]] std::size_t frame_bytes() const { return packed & 0xF'FFFF; }
  [[nodiscard]] int boost() const { return packed >> 20; }
};

constexpr std::size_t segment_header_bytes(std::size_t scalars) {
  return 2 * scalars + (scalars + 1) / 2;
}

/// With u = (input - start) * inverse_length, s solves u = s + s * (1 - s) * mix(lead, lag, s),
/// and the value is the cubic in s. Unless the span is weighted, lead and lag are 0 and s is u.
struct Span {
  float start;
  float inverse_length;
  float lead;
  float lag;
  std::array<float, 4> cubic;  // The constant term first.
};

/// How 16 curves repeat. The modes are `Infinity` values.
struct Cycles {
  std::array<float, kLanes> first;
  std::array<float, kLanes> length;
  std::array<float, kLanes> rise;
  std::array<std::uint8_t, kLanes> before;
  std::array<std::uint8_t, kLanes> after;
};

enum class CurveInput : std::uint8_t { kTime, kChannel, kGame };

/// Up to 16 curves. A curve's first and last spans are the lines before and after its keys.
/// The input is in span n of a curve when n of the curve's thresholds are at or below it.
struct CurveGroup {
  std::uint8_t curve_count;
  CurveInput input;
  std::uint8_t weighted;
  std::uint8_t reserved;
  Array<float> thresholds;  // Rows of 16, rising, padded with infinity.
  Array<Span> spans;
  Array<Cycles> cycles;  // Empty if no curve repeats.
  std::array<std::uint32_t, kLanes> first_span;
  std::array<std::uint16_t, kLanes> channels;
  std::array<std::uint16_t, kLanes> drivers;
};

struct Event {
  float seconds;
  Name name;
};

/// How rotations go from one frame to the next.
enum class Mixing : std::uint8_t {
  kArcs,  // By normalised lerp on the short arc. Format 1 has only this.
  /// The stream starts with a bit for each frame, lowest first. If it is set, the way to the next
  /// frame is as above. If not, the scalars are interpolated, which is faster.
  kByFrame,
};

inline constexpr std::uint8_t kAdditiveInModelSpace = 2;

struct Clip {
  static constexpr std::uint32_t kTag = tag("CLIP");
  SkeletonKey key;
  double frames_per_second;  // Of the source, on average; 0 for a single frame.
  float duration;
  std::uint32_t frame_count;
  std::uint8_t frames_per_segment;  // From 2 to kLongestSegment.
  std::uint8_t additive;            // 0, 1, or `kAdditiveInModelSpace`.
  Wrap wrap;
  Mixing mixing;
  float max_error;
  Array<float> times;  // Of each frame; empty if they are evenly spaced. A repeat is a step.
  Array<Block> blocks;
  Array<Range> ranges;
  Array<float> constants;
  Array<Segment> segments;
  Array<std::uint8_t> stream;
  Array<CurveGroup> curves;  // Driven keys come after their drivers.
  Array<Event> events;
  Array<Event> markers;
  Array<RootKey> root_keys;
  Name name;
  std::uint32_t size;    // Of the section.
  std::uint32_t extras;  // Bytes from this struct to its `ClipExtras`, or 0 if it has none.
};

struct EventDetail {
  float duration;
  float value;
};

/// What few clips need. A blob has only the first array; the runtime fills the others in the clips
/// that it makes at load.
struct ClipExtras {
  Array<EventDetail> event_details;  // Empty, or one for each event.
  /// If the clip is decoded: for each frame, the three rows of each group that is not all zeros.
  Array<float> frames;
  /// If it was made for another rest pose: the joints' rows that its scalars are offsets from.
  Array<float> base;
  std::uint32_t frame_size;  // In floats.
};

struct Aliases {
  static constexpr std::uint32_t kTag = tag("ALIA");
  Array<Name> names;  // A second name for each clip, which may be empty.
};

// --- Skin, meshes and textures ---

struct PaletteEntry {
  std::uint16_t joint;     // Never less than the previous entry's.
  std::uint16_t stand_in;  // An earlier entry, to copy while the joint is inactive; or kNone.
};

/// Around the vertices that an entry moves, in the mesh's space. Negative extents if there are
/// none.
struct Box {
  glm::vec3 centre;
  glm::vec3 extents;
};

struct Skin {
  static constexpr std::uint32_t kTag = tag("SKIN");
  SkeletonKey key;
  std::uint32_t needed_joints;  // Every entry of a later joint has a stand-in.
  std::uint32_t shares_joints;  // Whether any joint has more than one entry.
  Array<PaletteEntry> entries;
  Array<Matrix3x4> joint_from_mesh;
  Array<Box> boxes;
  Array<std::uint16_t>
      first_entries;  // Of each joint up to the last entry's, and then their number.
};

/// The weight is 1 when the channel is at `peak`. It changes at one slope below and another above,
/// and stops at 0 on a side where another target takes over.
struct Morph {
  std::uint32_t channel;
  float peak;
  std::array<float, 2> slopes;
  std::array<std::uint8_t, 2> stops;
  std::uint16_t reserved;
  Array<std::uint32_t> vertices;
  Array<glm::vec3> position_offsets;
  Array<glm::vec3> normal_offsets;

  [[nodiscard]] float weight_at(float value) const {
    const std::size_t side = value < peak ? 0 : 1;
    const float weight = 1 + (value - peak) * slopes[side];
    return stops[side] != 0 && weight < 0 ? 0 : weight;
  }
};

inline constexpr float kFullWeight = 65535;

struct Influences {
  Array<glm::u16vec4> entries;
  Array<glm::u16vec4> weights;
};

/// The influences are stored twice: by vertex for the GPU, and by block of 16 vertices for the CPU.
/// A block has a row of 16 weights for each palette entry that any of its vertices uses.
struct Mesh {
  static constexpr std::uint32_t kTag = tag("MESH");
  Name name;
  Name material;
  glm::vec4 base_color;
  std::int32_t texture;  // -1 for none.
  std::uint32_t palette_size;
  Array<glm::vec3> positions;
  Array<glm::vec3> normals;
  Array<glm::vec4> tangents;
  Array<glm::vec2> uvs;
  Array<glm::u8vec4> colors;
  std::array<Influences, 2> influences;
  Array<std::uint32_t> indices;
  Array<std::uint32_t> first_rows;  // Of each block, and then the number of rows.
  Array<std::uint16_t> row_entries;
  Array<std::array<std::uint16_t, kLanes>> row_weights;
  Array<Morph> morphs;
};

struct Texture {
  static constexpr std::uint32_t kTag = tag("TEXR");
  Name name;
  std::uint32_t width;
  std::uint32_t height;
  Array<std::uint8_t> rgba;
};

// Each of the next three adds to the mesh or the texture that is its `owner`. Only some have one,
// and they come in their owners' order.

struct MeshExtras {
  static constexpr std::uint32_t kTag = tag("MSHX");
  std::uint32_t owner;
  AlphaMode alpha_mode;
  std::uint8_t double_sided;
  std::uint16_t reserved;
  float alpha_cutoff;
  Array<glm::vec2> second_uvs;
  Array<std::uint32_t> source_vertices;
};

struct MeshSampler {
  static constexpr std::uint32_t kTag = tag("MSHS");
  std::uint32_t owner;
  TextureWrap wrap_u;
  TextureWrap wrap_v;
  TextureFilter mag_filter;
  TextureFilter min_filter;
};

/// Its owner has the name, and one white pixel for readers that do not know this section.
struct EncodedTexture {
  static constexpr std::uint32_t kTag = tag("TEXE");
  std::uint32_t owner;
  std::uint32_t width;
  std::uint32_t height;
  Name media_type;
  Array<std::uint8_t> bytes;
};

static_assert(sizeof(MeshExtras) == 28 && sizeof(MeshSampler) == 12 &&
              sizeof(EncodedTexture) == 28);
static_assert(sizeof(Header) == 40 && sizeof(Skeleton) == 48 && sizeof(Clip) == 136 &&
              sizeof(Block) == 44 && sizeof(Segment) == 8 && sizeof(CurveGroup) == 156 &&
              sizeof(Skin) == 56 && sizeof(Morph) == 44 && sizeof(Mesh) == 152);

}  // namespace tendon::format
