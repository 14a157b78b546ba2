#include <utility>

#include "c/checks.hpp"

namespace tendon::c {

extern "C" {

TendonMatrix3x4 tendon_to_matrix(const TendonTransform* transform) {
  if (!are_given(transform)) return {};
  return std::bit_cast<TendonMatrix3x4>(to_matrix(std::bit_cast<Transform>(*transform)));
}

TendonTransform tendon_to_transform(const TendonMatrix3x4* matrix) {
  if (!are_given(matrix)) return {};
  return std::bit_cast<TendonTransform>(to_transform(std::bit_cast<Matrix3x4>(*matrix)));
}

const char* tendon_take_error() { return std::exchange(misuse_record().last, nullptr); }

TendonMisuseHandler tendon_set_misuse_handler(TendonMisuseHandler handler) {
  return set_misuse_handler(handler);
}

uint32_t tendon_version() { return TENDON_VERSION; }

const char* tendon_simd_target() { return simd_target(); }

bool tendon_is_deterministic() { return is_deterministic(); }

}  // extern "C"
}  // namespace tendon::c
