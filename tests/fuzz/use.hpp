#pragma once

// What the targets do with a result.

#include <string_view>

#include "tendon/asset.hpp"
#include "tendon/importers/import.hpp"

namespace tendon::test {

/// Ends the program, which is how libFuzzer learns of a fault.
void require(bool condition, const char* otherwise);

void require_no_nan(const Asset& asset);

/// Choices that vary with the input, so that a fault is reproduced by its file alone.
class Variant {
 public:
  explicit Variant(std::string_view bytes) : number_{std::hash<std::string_view>{}(bytes)} {}

  std::size_t below(std::size_t count) {
    const std::size_t chosen = number_ % count;
    number_ /= count;
    return chosen;
  }
  bool one_in(std::size_t count) { return below(count) == 0; }

 private:
  std::size_t number_;
};

/// Following a wild curve takes any number of poses, however few its frames. After this, each clip
/// throws an `ImportError` once it has given `most`.
void limit_poses(importers::Scene& scene, int most);

/// Poses the scene. If it is small, it must then give an `ImportError` or a blob that plays.
void compile_if_small(importers::Scene scene);

}  // namespace tendon::test
