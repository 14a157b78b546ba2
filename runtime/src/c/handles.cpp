#include "c/handles.hpp"

#include <algorithm>
#include <new>

namespace tendon::c {
namespace {

void* take_from_heap(void* /*context*/, std::size_t size, std::size_t alignment) {
  return ::operator new (size, std::align_val_t{alignment}, std::nothrow);
}

void return_to_heap(void* /*context*/, void* memory, std::size_t /*size*/, std::size_t alignment) {
  ::operator delete (memory, std::align_val_t{alignment});
}

}  // namespace

std::optional<TendonAllocator> allocator_or_heap(const TendonAllocator* allocator) {
  if (allocator == nullptr) return TendonAllocator{take_from_heap, return_to_heap, nullptr};
  const bool is_whole = allocator->allocate != nullptr && allocator->deallocate != nullptr;
  if (!accept(is_whole, "an allocator needs both of its functions")) return std::nullopt;
  return *allocator;
}

void* Memory::do_allocate(std::size_t size, std::size_t alignment) {
  if (void* memory = allocator_.allocate(allocator_.context, size, alignment)) return memory;
#ifdef __cpp_exceptions
  throw std::bad_alloc{};
#else
  has_run_out_ = true;
  return from_heap_.emplace_back(::operator new (size, std::align_val_t{alignment}));
#endif
}

void Memory::do_deallocate(void* memory, std::size_t size, std::size_t alignment) {
  if (std::erase(from_heap_, memory) != 0) return return_to_heap(nullptr, memory, size, alignment);
  allocator_.deallocate(allocator_.context, memory, size, alignment);
}

}  // namespace tendon::c
