#include "text/digest.hpp"

// As a header alone, so that a program which links the importers needs no further library.
#define XXH_INLINE_ALL
#include <xxhash.h>

namespace tendon::importers {

Digest digest_of(std::string_view bytes) {
  const XXH128_hash_t hash = XXH3_128bits(bytes.data(), bytes.size());
  return {hash.high64, hash.low64};
}

}  // namespace tendon::importers
