#pragma once

// Maya scenes. binary/ turns a .mb into the statements of a .ma, reader/ turns statements into
// nodes, graph/ evaluates them, and extract/ makes a Scene.

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "maya/common/named_curve.hpp"
#include "text/text.hpp"

namespace tendon::importers {

namespace ma {

class Document;

/// A scene with its references, all turned to its up axis.
std::unique_ptr<Document> read_document(File file, const Context& context);

}  // namespace ma

/// Whether the path ends in .ma or .mb. The functions below read both.
bool is_maya_scene(const std::string& path);

/// The scene in centimetres, with one clip over the playback range or `options.frames` if anything
/// moves.
Scene read_ma(File file, const Context& context);

/// Every animation curve of the scene and its references, in its own file's frames and units, and
/// named for the attribute that it feeds.
std::vector<NamedCurve> list_ma_curves(File file, const Context& context);

/// One number of a node, in centimetres or radians if it is a length or an angle.
struct EditChannel {
  std::string attribute{};  ///< A long name, such as "translateX". Unknown ones are added.
  double value = 0;         ///< Counts only without `value_at`.
  /// Set if the channel changes. The time is Maya's: a frame number over the frame rate.
  std::function<double(double seconds)> value_at{};
};

struct EditNode {
  std::string name{};
  int parent = -1;  ///< An earlier node, or -1.
  /// Channels that are not listed have Maya's defaults. A node with a "jointOrient" channel is a
  /// joint and any other a transform.
  std::vector<EditChannel> channels{};
};

/// Replays offline edits (the text of an .editMA file, which is the piece `edits` of `text`) on
/// `nodes`. Returns the nodes with the channels that the edits set or drive replaced or added; the
/// others come back as they were. The result does not refer to `text`. Whatever cannot be evaluated
/// is named in a warning.
std::vector<EditNode> apply_ma_edits(const Text& text, std::string_view edits,
                                     std::vector<EditNode> nodes, const Context& context);

}  // namespace tendon::importers
