#pragma once

/// @file
/// Opening a blob, and finding what it holds.

#include <cstddef>
#include <vector>

#include "tendon/clip.hpp"
#include "tendon/mesh.hpp"
#include "tendon/result.hpp"

namespace tendon {

/// How much of a layer each joint takes, for `overlay` and `add`.
struct Mask {
  std::string_view name{};
  std::span<const float> weights{};
};

struct OpenOptions {
  /// For a blob of clips alone: the skeleton to play them on. Any other is an error.
  Skeleton skeleton{};
  /// Off, opening is faster and just as safe, but damage may go unnoticed.
  bool verify_checksum = true;
};

/// A compiled `.tendon` blob, used where it lies.
class Asset : public detail::View<format::Header> {
 public:
  /// Validates the bytes and copies nothing: they must be aligned to 8, and stay unchanged while
  /// anything obtained from the asset is in use. Once this succeeds, no call reads out of bounds or
  /// makes a NaN from finite arguments, whatever the bytes are.
  static Result<Asset> open(std::span<const std::byte> bytes,
                            const OpenOptions& options = {}) noexcept;
  /// A temporary's bytes would be gone before the asset could be used.
  template <class Allocator>
  static Result<Asset> open(const std::vector<std::byte, Allocator>&& bytes,
                            const OpenOptions& options = {}) = delete;

  /// For a blob of clips alone, the one given to `open`, which may be empty.
  [[nodiscard]] Skeleton skeleton() const noexcept { return skeleton_; }
  /// The skeleton that its clips were compiled for. A blob of clips alone has a copy of it, for a
  /// `SkeletonMap`, unless release 1.0 wrote it; then this is `skeleton()`.
  [[nodiscard]] Skeleton clip_skeleton() const noexcept;
  /// Empty for a blob of clips alone.
  [[nodiscard]] Skin skin() const noexcept;
  /// 0 if the source did not say.
  [[nodiscard]] float metres_per_unit() const noexcept;

  [[nodiscard]] std::size_t clip_count() const noexcept;
  [[nodiscard]] Clip clip(std::size_t index) const noexcept;
  /// A second name for the clip, or an empty one. The importer gives a file's only clip the file's
  /// name, since exporters call them all "mixamo.com" or the like.
  [[nodiscard]] std::string_view clip_alias(std::size_t index) const noexcept;
  /// The first clip with this name or, failing that, with this alias.
  [[nodiscard]] std::optional<Clip> find_clip(std::string_view name) const noexcept;

  [[nodiscard]] std::size_t mesh_count() const noexcept;
  [[nodiscard]] Mesh mesh(std::size_t index) const noexcept;

  [[nodiscard]] std::size_t texture_count() const noexcept;
  [[nodiscard]] Texture texture(std::size_t index) const noexcept;

  [[nodiscard]] std::size_t mask_count() const noexcept;
  [[nodiscard]] Mask mask(std::size_t index) const noexcept;
  [[nodiscard]] std::optional<Mask> find_mask(std::string_view name) const noexcept;

 private:
  Skeleton skeleton_;
};

}  // namespace tendon
