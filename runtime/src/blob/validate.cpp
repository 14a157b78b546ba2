#include "blob/validate.hpp"

#include <cstring>

#include "base/lfs_pointer.hpp"
#include "blob/animator_format.hpp"
#include "blob/ik_format.hpp"
#include "blob/motion_format.hpp"
#include "blob/spring_format.hpp"

namespace tendon::format {
namespace {

std::optional<Error> check_header(std::span<const std::byte> bytes, bool verify_checksum) {
  constexpr const char* kCut = "the blob is cut short";
  if (bytes.size() < sizeof kMagic) return Error{ErrorCode::kTruncated, kCut};
  if (std::memcmp(bytes.data(), &kMagic, sizeof kMagic) != 0) {
    const std::string_view text{reinterpret_cast<const char*>(bytes.data()), bytes.size()};
    return Error{ErrorCode::kNotABlob,
                 text.starts_with(kLfsPointer)
                     ? "this is not a Tendon blob but a Git LFS pointer; run \"git lfs pull\""
                     : "this is not a Tendon blob"};
  }
  if (reinterpret_cast<std::uintptr_t>(bytes.data()) % 8 != 0) {
    return Error{ErrorCode::kMisaligned, "the blob's bytes are not aligned to 8"};
  }
  if (bytes.size() < sizeof(Header)) return Error{ErrorCode::kTruncated, kCut};
  const auto& header = *reinterpret_cast<const Header*>(bytes.data());
  if (header.version > kVersion) {
    return Error{ErrorCode::kNewerVersion, "the blob was written by a newer Tendon"};
  }
  if (header.size > bytes.size()) return Error{ErrorCode::kTruncated, kCut};
  if (header.version == 0 || header.size < sizeof(Header) + kTailPadding ||
      !is_within(header.metres_per_unit)) {
    return Error{ErrorCode::kCorrupt, "header: a field is out of range"};
  }
  if (verify_checksum &&
      hash(bytes.first(header.size).subspan(kChecksumStart)) != header.checksum) {
    return Error{ErrorCode::kBadChecksum, "the blob is damaged: its checksum is wrong"};
  }
  return std::nullopt;
}

Fault check_table(const Header& header) {
  const std::uint64_t limit = header.size - kTailPadding;
  if (!Extent{&header, limit}.holds(header.sections)) return "header: the table leaves the blob";
  std::uint64_t end = 0;
  std::uint32_t tag = 0;
  for (const Section& section : header.sections) {
    if (section.tag < tag || section.offset < end || section.offset % kSectionAlignment != 0 ||
        section.offset > limit || section.size > limit - section.offset) {
      return "header: a section is out of order or leaves the blob";
    }
    end = section.offset + section.size;
    tag = section.tag;
  }
  const bool single = sections_tagged(header, Skeleton::kTag).size() <= 1 &&
                      sections_tagged(header, Skin::kTag).size() <= 1;
  return single ? nullptr : "header: there is more than one skeleton or skin";
}

// The first section that names a skeleton sets `key`, and the others must agree.
template <class Data>
Fault check_sections(const Header& header, std::optional<SkeletonKey>& key) {
  [[maybe_unused]] std::int64_t last_owner = -1;
  for (const Section& section : sections_tagged(header, Data::kTag)) {
    if (section.size < sizeof(Data)) return "header: a section is too small";
    const auto& data = section_data<Data>(header, section);
    if constexpr (requires { data.key; }) {
      if (!key) key = data.key;
      if (data.key != *key || !is_valid(*key)) return "a section was made for another skeleton";
    }
    if constexpr (requires { data.owner; }) {
      if (data.owner <= last_owner) return "header: a section is out of its owner's order";
      last_owner = data.owner;
    }
    const Surroundings blob{header, key.value_or(SkeletonKey{})};
    if (const Fault fault = validate(data, Extent{&data, section.size}, blob)) return fault;
  }
  return nullptr;
}

// A kind of section may refer only to the kinds before it.
constexpr std::array kSectionChecks{
    check_sections<Skeleton>,       check_sections<Mask>,           check_sections<Clip>,
    check_sections<Skin>,           check_sections<Texture>,        check_sections<Animator>,
    check_sections<Mesh>,           check_sections<Roles>,          check_sections<Aliases>,
    check_sections<MeshExtras>,     check_sections<MeshSampler>,    check_sections<EncodedTexture>,
    check_sections<ClipSkeleton>,   check_sections<AnimatorExtras>, check_sections<Springs>,
    check_sections<MotionDatabase>, check_sections<SpringCentres>,  check_sections<Ik>,
    check_sections<AnimatorTiming>, check_sections<Figure>};

}  // namespace

Result<const Header*> validate_blob(std::span<const std::byte> bytes, bool verify_checksum,
                                    const Skeleton* skeleton) {
  if (const auto error = check_header(bytes, verify_checksum)) return *error;
  const auto& header = *reinterpret_cast<const Header*>(bytes.data());
  std::optional<SkeletonKey> key;
  Fault fault = check_table(header);
  for (const auto check : kSectionChecks) {
    if (fault == nullptr) fault = check(header, key);
  }
  if (fault != nullptr) return Error{ErrorCode::kCorrupt, fault};
  if (skeleton != nullptr && key && skeleton->key != *key) {
    return Error{ErrorCode::kWrongSkeleton,
                 "the blob was compiled for another skeleton; to play its clips by the names of "
                 "their joints, use a SkeletonMap"};
  }
  return &header;
}

}  // namespace tendon::format
