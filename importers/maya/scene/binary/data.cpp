#include "maya/scene/binary/data.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "text/unicode.hpp"

namespace tendon::importers::mb {
namespace {

void copy_float64(Fields& in, Transcript& out) { out.number(in.float64()); }
void copy_float32(Fields& in, Transcript& out) { out.number(in.float32()); }
void copy_int32(Fields& in, Transcript& out) { out.integer(in.integer()); }
void copy_int16(Fields& in, Transcript& out) { out.integer(in.integer(2)); }

void copy_float64s(Fields& in, Transcript& out, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) copy_float64(in, out);
}

void copy_strings(Fields& in, Transcript& out, std::size_t count) {
  for (std::size_t i = 0; i < count; ++i) out.string(in.string());
}

// Data that is nothing but numbers, to the end of its chunk.
struct NumberType {
  std::string_view tag{};
  std::string_view name{};
  void (*copy)(Fields&, Transcript&) = nullptr;
  std::size_t bytes_each = 0;
  std::size_t width = 1;  // How many numbers make one element.
};

constexpr auto kNumberTypes = std::to_array<NumberType>({
    {"DBLE", "", copy_float64, 8},
    {"DBL2", "double2", copy_float64, 8, 2},
    {"DBL3", "double3", copy_float64, 8, 3},
    {"DBL4", "double4", copy_float64, 8, 4},
    {"FLT2", "float2", copy_float32, 4, 2},
    {"FLT3", "float3", copy_float32, 4, 3},
    {"LNG2", "long2", copy_int32, 4, 2},
    {"LNG3", "long3", copy_int32, 4, 3},
    {"SRT2", "short2", copy_int16, 2, 2},
    {"SRT3", "short3", copy_int16, 2, 3},
    {"DBL#", "doubleArray", copy_float64, 8},
    {"FLT#", "floatArray", copy_float32, 4},
    {"I32#", "Int32Array", copy_int32, 4},
    {"VEC#", "vectorArray", copy_float64, 8, 3},
    {"PNT#", "pointArray", copy_float64, 8, 4},
});

void write_numbers(const NumberType& type, Fields& in, Transcript& out) {
  const std::size_t count = in.count_to_end(type.bytes_each * type.width);
  if (!type.name.empty()) out.words("-type").string(type.name);
  if (type.tag.ends_with('#')) out.integer(static_cast<std::int64_t>(count));
  while (!in.at_end()) type.copy(in, out);
}

void write_string(Fields& in, Transcript& out) {
  out.string(in.rest().substr(0, in.rest().find('\0')));
}

void write_strings(Fields& in, Transcript& out) {
  const std::size_t count = in.count(1);
  copy_strings(in, out.integer(static_cast<std::int64_t>(count)), count);
}

// The parts of a transform, in the order of the text's "xform". Here the pivots are negated.
void write_transform(Fields& in, Transcript& out) {
  copy_float64s(in, out.string("xform"), 6);  // Scale and rotation.
  copy_int32(in, out);                        // The rotate order.
  in.bytes(4);
  copy_float64s(in, out, 6);  // Translation and shear.
  for (int pivot = 0; pivot < 2; ++pivot) {
    for (int axis = 0; axis < 3; ++axis) out.number(-in.float64());
    copy_float64s(in, out, 3);
  }
  copy_float64s(in, out, 11);  // Two quaternions and the inverse of the parent's scale.
  in.bytes(33);                // A quaternion and a byte that the text lacks.
  out.integer(in.byte() & 1);  // Segment scale compensation.
}

void write_matrices(Fields& in, Transcript& out) {
  constexpr std::size_t kTransformBytes = 328;
  if (in.rest().size() == kTransformBytes) return write_transform(in, out);
  copy_float64s(in, out, 16 * in.count_to_end(16 * sizeof(double)));
}

// Groups, each of a tag and ranges. A range that starts at -1 is all the components of its kind.
void write_components(Fields& in, Transcript& out) {
  using Kind = std::pair<std::string_view, std::string_view>;
  constexpr auto kKinds = std::to_array<Kind>(
      {{"CMDV", "vtx"}, {"CMDE", "e"}, {"CMDF", "f"}, {"CMDM", "map"}, {"CCCV", "cv"}});
  std::vector<std::string> items;
  for (std::size_t groups = in.count(8); groups > 0; --groups) {
    const auto kind = std::ranges::find(kKinds, in.bytes(4), &Kind::first);
    if (kind == kKinds.end()) break;  // It has several indices, so its size is not known either.
    for (std::size_t ranges = in.count(8); ranges > 0; --ranges) {
      const std::int64_t first = in.integer();
      const std::int64_t last = in.integer();
      items.push_back(first == -1 ? fmt::format("{}[*]", kind->second)
                                  : fmt::format("{}[{}:{}]", kind->second, first, last));
    }
  }
  out.integer(std::ssize(items));
  for (const std::string& item : items) out.string(item);
}

// A count of things that are each `width` numbers, and those numbers.
void copy_counted(Fields& in, Transcript& out, std::size_t width) {
  const std::size_t count = in.count(width * sizeof(double));
  copy_float64s(in, out.integer(static_cast<std::int64_t>(count)), count * width);
}

std::uint32_t read_dimensions(Fields& in) {
  const std::uint32_t dimensions = in.word();
  if (dimensions != 2 && dimensions != 3) in.fail("has points that are not in 2 or 3 dimensions");
  return dimensions;
}

void write_curve(Fields& in, Transcript& out) {
  for (int i = 0; i < 3; ++i) copy_int32(in, out);  // The degree, the spans and the form.
  const bool rational = in.byte() != 0;
  const std::uint32_t dimensions = read_dimensions(in);
  out.words(rational ? "yes" : "no").integer(dimensions);
  copy_counted(in, out, 1);
  copy_counted(in, out, dimensions + (rational ? 1 : 0));
}

// As a curve, with all but the points twice: along u and along v.
void write_surface(Fields& in, Transcript& out) {
  for (int i = 0; i < 2; ++i) copy_int32(in, out);  // The degrees.
  in.bytes(8);                                      // The spans, which the text lacks.
  for (int i = 0; i < 2; ++i) copy_int32(in, out);  // The forms.
  const bool rational = in.byte() != 0;
  const std::uint32_t dimensions = read_dimensions(in);
  out.words(rational ? "yes" : "no");
  for (int i = 0; i < 2; ++i) copy_counted(in, out, 1);
  copy_counted(in, out, dimensions + (rational ? 1 : 0));
}

void write_lattice(Fields& in, Transcript& out) {
  for (int axis = 0; axis < 3; ++axis) copy_int16(in, out);
  out.integer(static_cast<std::int64_t>(in.count_to_end(4 * sizeof(double))));
  while (!in.at_end()) {
    copy_float64s(in, out, 3);
    in.float64();
  }
}

struct StructuredType {
  std::string_view tag{};
  std::string_view name{};
  void (*write)(Fields&, Transcript&) = nullptr;
};

constexpr auto kStructuredTypes = std::to_array<StructuredType>({
    {"STR ", "string", write_string},
    {"STR#", "stringArray", write_strings},
    {"ATAL", "attributeAlias", write_strings},
    {"MATR", "matrix", write_matrices},
    {"CMP#", "componentList", write_components},
    {"NRBC", "nurbsCurve", write_curve},
    {"NRBS", "nurbsSurface", write_surface},
    {"LATT", "lattice", write_lattice},
});

// A number for its kind, which is that of the text, and then that kind's fields.
void write_edit(Fields& in, Transcript& out) {
  constexpr std::uint32_t kConnect = 5;
  constexpr std::uint32_t kWithList = 7;
  constexpr std::uint32_t kFirstWithOneEnd = 3;  // From here on, one end is outside the reference.
  // For parent, addAttr, setAttr, disconnectAttr, deleteAttr, connectAttr, a kind that is not
  // known, a relationship or a change of keys, lock and unlock.
  constexpr std::array<std::size_t, 10> kStringCounts{3, 4, 3, 3, 3, 4, 0, 2, 2, 2};
  out.from(in.rest());
  const std::uint32_t kind = in.word();
  if (kind >= kStringCounts.size() || kStringCounts.at(kind) == 0) {
    in.fail(fmt::format("has a reference edit of the unknown kind {}", kind));
  }
  out.integer(kind);
  if (kind == kConnect) {
    const std::uint32_t ends = in.word();
    copy_strings(in, out.integer(ends), ends < kFirstWithOneEnd ? 2 : 0);
  }
  copy_strings(in, out, kStringCounts.at(kind));
  if (kind != kWithList) return;
  write_strings(in, out);
  copy_int32(in, out);
}

}  // namespace

void write_data(Fields& in, Transcript& out) {
  const std::string_view tag = in.tag();
  if (const auto type = std::ranges::find(kNumberTypes, tag, &NumberType::tag);
      type != kNumberTypes.end()) {
    return write_numbers(*type, in, out);
  }
  if (const auto type = std::ranges::find(kStructuredTypes, tag, &StructuredType::tag);
      type != kStructuredTypes.end()) {
    return type->write(in, out.words("-type").string(type->name));
  }
  // Each child of a compound is a float64, except that a time was 4 bytes before Maya 2018.
  if (tag == "CMPD" && in.rest().size() % sizeof(double) == 0) {
    return copy_float64s(in, out, in.count_to_end(sizeof(double)));
  }
  out.words("-type \"unknown\"").string("data of the type " + printable(tag));
}

void write_sparse_weights(Fields& in, Transcript& out) {
  while (!in.at_end()) {
    const std::size_t count = in.count(4 + sizeof(double));
    out.integer(static_cast<std::int64_t>(count));
    for (std::size_t i = 0; i < count; ++i) {
      copy_int32(in, out);
      copy_float64(in, out);
    }
  }
}

// The reference's name and two lists of groups, which the text runs together. A group is a name
// and its edits.
void write_reference_edits(Fields& in, Transcript& out) {
  out.words("-type \"dataReferenceEdits\"").string(in.string());
  for (int list = 0; list < 2; ++list) {
    for (std::size_t groups = in.count(1); groups > 0; --groups) {
      out.string(in.string());
      const std::size_t edits = in.count(4);
      out.integer(static_cast<std::int64_t>(edits));
      for (std::size_t i = 0; i < edits; ++i) write_edit(in, out);
    }
  }
}

}  // namespace tendon::importers::mb
