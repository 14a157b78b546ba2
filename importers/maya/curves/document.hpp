#pragma once

// What a .anim, .atom or .mov file says, before it is bound to a skeleton.

#include <numbers>

#include "maya/curves/attributes.hpp"
#include "text/text.hpp"

namespace tendon::importers::maya {

struct Units {
  double frames_per_second = 24;
  double centimetres = 1;  ///< 0 if the format has no way to say.
  double radians = std::numbers::pi / 180;

  /// In centimetres, radians or seconds.
  [[nodiscard]] double size_of(Quantity quantity) const {
    const std::array sizes{1.0, centimetres, radians, 1 / frames_per_second};
    return sizes.at(static_cast<std::size_t>(quantity));
  }
};

enum class Source : std::uint8_t {
  kKeys,
  kSamples,  ///< One value a frame; the file does not define those in between.
  kStatic,
};

/// One attribute on one layer.
struct Track {
  std::string attribute{};
  SceneCurve curve{};  ///< In the header's frames and units.
  Source source = Source::kKeys;
  Quantity quantity = Quantity::kUnitless;  ///< Only a curve of keys says.
  glm::dvec2 own_units{1};  ///< Those that inputs and values were written in, in the header's.
  std::size_t layer = 0;
  std::string_view where{};
};

struct Node {
  std::string name{};
  bool is_transform = true;  ///< Not a shape or a node outside the hierarchy.
  int parent = -1;           ///< An earlier transform, or -1.
  std::vector<Track> tracks{};
  std::string_view where{};
};

inline SceneCurve constant_curve(double value) { return {.keys = {{.value = value}}}; }

struct Layer {
  std::string name{};
  SceneCurve weight = constant_curve(1);
  SceneCurve mute = constant_curve(0);  ///< Only if it is animated; see `silent`.
  bool silent = false;                  ///< Muted throughout, or another layer is solo.
  bool overrides = false;
  bool passthrough = true;
  bool rotates_by_layer = false;
  bool multiplies_scale = true;
};

/// The Maya ASCII edits that go with a .atom file.
struct OfflineEdits {
  std::string_view announcement{};  ///< The header's keyword; empty if there are no edits.
  std::string_view file_name{};
  std::string_view embedded{};
};

struct Document {
  std::shared_ptr<const Text> text{};  ///< Every view in the document is a piece of it.
  Units units{};
  std::optional<double> start{};
  std::optional<double> end{};
  std::vector<Node> nodes{};
  std::vector<Layer> layers{{.name = "BaseAnimation", .overrides = true}};  ///< From the bottom.
  bool lacks_hierarchy = false;  ///< The file's account of it made no sense.
  OfflineEdits edits{};

  [[nodiscard]] Place place(std::string_view where = {}) const {
    return where.empty() ? Place{text->path()} : text->place(where);
  }
};

Document parse_anim(File file, const Context& context);
Document parse_atom(File file, const Context& context);
Document parse_mov(File file, const Context& context);

}  // namespace tendon::importers::maya
