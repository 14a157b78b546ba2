#pragma once

#include <cstdint>
#include <vector>

#include "gltf/document.hpp"

namespace tendon::importers::gltf {

/// The accessor's elements, `width` numbers each, with strides, sparse values and normalisation
/// resolved. Every number is finite. `role` names the accessor's use in errors.
std::vector<double> read_numbers(Document& document, int accessor, std::size_t width,
                                 std::string_view role);

/// The same for normals or tangents. Exporters write NaN for those of collapsed triangles, and they
/// can be made again, so that gives a warning and no numbers.
std::vector<double> read_directions(Document& document, int accessor, std::size_t width,
                                    std::string_view role);

/// The same for whole numbers below `limit`.
std::vector<std::uint32_t> read_indices(Document& document, int accessor, std::size_t width,
                                        std::size_t limit, std::string_view role);

}  // namespace tendon::importers::gltf
