#pragma once

// What the C API's opaque pointers point at, and the memory that each lives in.

#include <new>
#include <vector>

#include "core/access.hpp"
#include "tendon/tendon.h"
#include "tendon/tendon.hpp"

namespace tendon::c {

/// The caller's allocator, as C++ objects take one. When it runs out, this throws `std::bad_alloc`.
/// A build without exceptions goes on with the heap, until the handle can be given up.
class Memory final : public std::pmr::memory_resource {
 public:
  explicit Memory(const TendonAllocator& allocator) : allocator_{allocator} {}

  [[nodiscard]] const TendonAllocator& allocator() const { return allocator_; }
  [[nodiscard]] bool has_run_out() const { return has_run_out_; }

 private:
  void* do_allocate(std::size_t size, std::size_t alignment) override;
  void do_deallocate(void* memory, std::size_t size, std::size_t alignment) override;
  [[nodiscard]] bool do_is_equal(const memory_resource& other) const noexcept override {
    return this == &other;
  }

  TendonAllocator allocator_;
  bool has_run_out_ = false;
  std::vector<void*> from_heap_;
};

/// The heap for null. Nothing, and an error, if it lacks a function.
std::optional<TendonAllocator> allocator_or_heap(const TendonAllocator* allocator);

inline constexpr const char* kOutOfMemory = "the allocator has run out of memory";

/// Whether the call got all the memory that it asked for.
template <class Call>
bool finds_memory(const Call& call) {
#ifdef __cpp_exceptions
  try {
    call();
  } catch (const std::bad_alloc&) {
    return false;
  }
#else
  call();
#endif
  return true;
}

template <class Value>
struct Handle {
  /// `make(memory)` returns the value.
  template <class Make>
  Handle(const TendonAllocator& allocator, const Make& make)
      : memory{allocator}, value{make(&memory)} {}

  Memory memory;
  Value value;
};

template <class Made>
void destroy(Made* handle) {
  if (handle == nullptr) return;
  const TendonAllocator allocator = handle->memory.allocator();
  handle->~Made();
  allocator.deallocate(allocator.context, handle, sizeof(Made), alignof(Made));
}

template <class Made, class Make>
Made* create(const TendonAllocator* given, const Make& make) {
  const std::optional<TendonAllocator> allocator = allocator_or_heap(given);
  if (!allocator) return nullptr;
  void* place = allocator->allocate(allocator->context, sizeof(Made), alignof(Made));
  Made* handle = nullptr;
  if (place != nullptr && !finds_memory([&] { handle = new (place) Made{*allocator, make}; }))
    allocator->deallocate(allocator->context, place, sizeof(Made), alignof(Made));
  if (accept(handle != nullptr && !handle->memory.has_run_out(), kOutOfMemory)) return handle;
  destroy(handle);
  return nullptr;
}

/// A C++ object beside what it was made for, which it does not tell, and which calls are checked
/// against.
template <class Object, class Origin>
struct MadeFor {
  Object object;
  Origin origin;
};

struct SkeletonPair {
  Skeleton source;
  Skeleton target;
};

struct AnimatorParts {
  std::optional<AnimatorState> own_state;
  AnimatorState* state_of_character;  // In its place. Such an animator has no scratch.
  const TendonOverrides* overrides;
  Scratch* shared_scratch;
  std::optional<Scratch> own_scratch;

  AnimatorState& state() { return own_state ? *own_state : *state_of_character; }
  [[nodiscard]] const AnimatorState& state() const {
    return own_state ? *own_state : *state_of_character;
  }
  Scratch& scratch() { return own_scratch ? *own_scratch : *shared_scratch; }
};

}  // namespace tendon::c

struct TendonAsset : tendon::c::Handle<tendon::Asset> {
  using Handle::Handle;
};
struct TendonPose : tendon::c::Handle<tendon::Pose> {
  using Handle::Handle;
};
struct TendonScratch : tendon::c::Handle<tendon::Scratch> {
  using Handle::Handle;
};
struct TendonOwnedClip : tendon::c::Handle<tendon::OwnedClip> {
  using Handle::Handle;
};
struct TendonOverrides : tendon::c::Handle<tendon::ClipOverrides> {
  using Handle::Handle;
};
struct TendonAnimator : tendon::c::Handle<tendon::c::AnimatorParts> {
  using Handle::Handle;
};
struct TendonAnimatedCharacter
    : tendon::c::Handle<tendon::c::MadeFor<tendon::AnimatedCharacter, TendonCharacterSetup>> {
  using Handle::Handle;
  std::optional<TendonAnimator> animator;
};
struct TendonFrameScratch
    : tendon::c::Handle<tendon::c::MadeFor<tendon::FrameScratch, tendon::Asset>> {
  using Handle::Handle;
};
struct TendonInertializer
    : tendon::c::Handle<tendon::c::MadeFor<tendon::Inertializer, tendon::Skeleton>> {
  using Handle::Handle;
};
struct TendonSprings : tendon::c::Handle<tendon::c::MadeFor<tendon::Springs, tendon::Asset>> {
  using Handle::Handle;
};
struct TendonMatcher : tendon::c::Handle<tendon::c::MadeFor<tendon::MotionMatcher, tendon::Asset>> {
  using Handle::Handle;
};
struct TendonRetargeter
    : tendon::c::Handle<tendon::c::MadeFor<tendon::Retargeter, tendon::c::SkeletonPair>> {
  using Handle::Handle;
};
struct TendonSkeletonMap
    : tendon::c::Handle<tendon::c::MadeFor<tendon::SkeletonMap, tendon::c::SkeletonPair>> {
  using Handle::Handle;
};
