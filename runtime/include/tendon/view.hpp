#pragma once

/// @file
/// What `Skeleton`, `Clip`, `Mesh` and the other views into a blob have in common.

namespace tendon::detail {

struct Access;

/// The base of every view into a blob: one pointer, free to copy, valid as long as the bytes are.
/// A default-constructed view is empty, and may only be tested, compared or assigned to.
template <class Data>
class View {
 public:
  /// False for an empty view.
  explicit operator bool() const noexcept { return data_ != nullptr; }
  /// Whether both refer to the same bytes, not to equal ones.
  bool operator==(const View&) const noexcept = default;

 private:
  friend Access;
  const Data* data_ = nullptr;
};

}  // namespace tendon::detail

// The layout of these is private to the library.
namespace tendon::format {
struct Animator;
struct AnimatorExtras;
struct AnimatorTiming;
struct Clip;
struct CurveGroup;
struct Header;
struct Mesh;
struct MeshExtras;
struct MeshSampler;
struct Ik;
struct MotionDatabase;
struct Section;
struct Skeleton;
struct Skin;
struct SpringCentres;
struct Springs;
}  // namespace tendon::format
