// An ATTR chunk has the attribute's kind, flags, the tags of the data that it takes, its two names,
// the names that the flags announce, its limits and its default.

#include "maya/scene/binary/added_attribute.hpp"

#include <algorithm>
#include <array>

namespace tendon::importers::mb {
namespace {

struct AttributeKind {
  std::string_view tag{};
  std::string_view type{};
  bool has_children = false;
};

constexpr auto kAttributeKinds = std::to_array<AttributeKind>({
    {"aBOL", "bool"},          {"aBYT", "byte"},          {"aCHR", "char"},
    {"aSI1", "short"},         {"aLI1", "long"},          {"aENM", "enum"},
    {"aFLT", "float"},         {"aDBL", "double"},        {"aAGL", "doubleAngle"},
    {"aLNR", "doubleLinear"},  {"aTIM", "time"},          {"aMTX", "matrix"},
    {"aFMX", "fltMatrix"},     {"aTYP", "matrix"},  // Or other data.
    {"aSI2", "short2", true},  {"aSI3", "short3", true},  {"aLI2", "long2", true},
    {"aLI3", "long3", true},   {"aFL2", "float2", true},  {"aFL3", "float3", true},
    {"aDB2", "double2", true}, {"aDB3", "double3", true},
});

constexpr std::uint32_t kHasDefault = 0x08;
constexpr std::uint32_t kHasParent = 0x20;
constexpr std::uint32_t kHasEnumNames = 0x200;
constexpr std::uint32_t kHasNiceName = 0x8000;

}  // namespace

std::optional<ma::AddedAttribute> read_added_attribute(Fields& in) {
  const auto kind = std::ranges::find(kAttributeKinds, in.bytes(4), &AttributeKind::tag);
  if (kind == kAttributeKinds.end()) return std::nullopt;
  const std::uint32_t flags = in.word();
  if (kind->has_children) in.word();
  const std::string_view data_tags = in.array().rest();
  if (kind->tag == "aTYP" && data_tags != "MATR") return std::nullopt;

  ma::AddedAttribute added{.type = kind->type};
  added.long_name = in.string();
  added.short_name = in.string();
  if ((flags & kHasNiceName) != 0) in.string();
  if ((flags & kHasEnumNames) != 0) in.string();
  if ((flags & kHasParent) != 0) added.parent = in.string();
  // The default has a tag of its own, so the limits before it need not be read.
  const std::size_t initial = in.rest().find("DBLE");
  if ((flags & kHasDefault) != 0 && initial != std::string_view::npos && added.type != "time") {
    in.bytes(initial + 4);
    added.initial = in.float64();
  }
  return added;
}

}  // namespace tendon::importers::mb
