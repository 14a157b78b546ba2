#pragma once

// Binds a document to the nodes of a Maya scene, so that keys on a rig's controls move its joints.

#include "maya/curves/bind.hpp"
#include "maya/curves/playback.hpp"
#include "maya/scene/rig.hpp"

namespace tendon::importers::maya {

class RigBinding {
 public:
  /// Binds nothing unless the base is a Maya scene. The document must outlive the binding and its
  /// clips, and stay where it is.
  RigBinding(const Document& document, const Target& target, const Context& context);

  [[nodiscard]] bool has_rig() const { return rig_ != nullptr; }
  /// Whether the scene has this node of the document.
  [[nodiscard]] bool has_node(std::size_t node) const { return rig_node_of_[node] >= 0; }
  /// What the scene calls the node, or else what the document does.
  [[nodiscard]] std::string_view name_of_node(std::size_t node) const;
  /// Whether the file acts through the rig. One that keys joints which the rig computes, and no
  /// control, was baked from the rig and plays without it.
  [[nodiscard]] bool drives_controls() const;
  /// The tracks that reach an attribute of the scene.
  [[nodiscard]] Stack tracks() const;

  /// The scene with the layers played on it as its one clip. `frame_at` turns Maya's time, in
  /// seconds, into the document's frames.
  Scene play(Selection layers, const std::vector<Knot>& frames,
             const std::function<double(double)>& frame_at, const Context& context);

 private:
  // The tracks of one attribute of the scene.
  struct Link {
    std::size_t node = 0;
    std::string attribute{};
    RigAttribute found{};
    Stack stack{};  // Empty for an angle that only a layer's whole rotation changes.
    bool is_animated = false;
  };

  void link_node(std::size_t index);
  [[nodiscard]] SceneJoint stored_joint(std::size_t node) const;
  [[nodiscard]] std::function<double(double frame)> bind_value(
      const Link& link, const std::shared_ptr<const JointDrive>& drive, Selection layers) const;

  const Document* document_;
  double length_;
  std::unique_ptr<Rig> rig_;
  std::vector<int> rig_node_of_;
  std::vector<bool> is_joint_;
  std::vector<Link> links_;
};

}  // namespace tendon::importers::maya
