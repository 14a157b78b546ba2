#pragma once

// A take is one clip of the file: an `AnimationStack`, or a `Take` of version 6100.

#include <map>

#include "fbx/animation/drive.hpp"
#include "fbx/nodes.hpp"

namespace tendon::importers::fbx {

struct Take {
  using Target = std::pair<ObjectId, std::string_view>;  ///< An object and one of its properties.

  std::string name{};
  std::string_view where{};
  FrameRange frames{};
  std::map<Target, Drive> drives{};
  // A take has these two only from Unity's list of clips.
  Wrap wrap = Wrap::kClamp;
  std::vector<SceneEvent> events{};  ///< Their `seconds` are frames of the file.

  /// Null if the take leaves the property alone.
  [[nodiscard]] const Drive* find(ObjectId object, std::string_view property) const;
  [[nodiscard]] bool keys(ObjectId object, std::string_view property) const;
  [[nodiscard]] bool keys_transform_of(ObjectId model) const;
  /// From the first key to the last of the curves that are not constant, if there are any.
  [[nodiscard]] std::optional<FrameRange> changing_frames() const;
};

/// In the file's order, without those that have no key on a model, a mesh or a blend shape.
/// Sets the `fault` of a node whose curves have one.
std::vector<Take> read_takes(const Document& document, const Clock& clock, Nodes& nodes);

}  // namespace tendon::importers::fbx
