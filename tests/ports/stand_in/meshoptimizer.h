#pragma once

// For platforms without the library. The compiler only asks it for a better order of triangles, and
// the runtime's tests hold for any order.

#include <algorithm>

inline void meshopt_optimizeVertexCache(unsigned* destination, const unsigned* indices,
                                        std::size_t index_count, std::size_t /*vertex_count*/) {
  std::copy_n(indices, index_count, destination);
}
