#pragma once

// A model that Godot imported, as something to pose: its bones, skins and blend shapes.

#include "binding/variant.hpp"
#include "blob.hpp"
#include "pairing.hpp"

namespace tendon::godot {

/// The script's `Output`.
enum class Output : std::uint8_t { kSkeleton, kRenderingServer };

class Model {
 public:
  /// Blend shapes are looked for under `root`. `skeleton` and `bone_map` may be null.
  Model(Blob& blob, const Variant& root, const Variant& skeleton, const Variant& bone_map,
        Output output);

  [[nodiscard]] const std::vector<std::string>& warnings() const noexcept { return warnings_; }
  [[nodiscard]] ObjectId skeleton() const noexcept { return skeleton_; }
  [[nodiscard]] const Matrix3x4& skeleton_from_model() const noexcept {
    return pairing_.skeleton_from_model();
  }

  /// A skeleton that is new or has been posed is due to write its own palettes, late in Godot's
  /// frame. This has it do so now, so that it does not overwrite those of `show`.
  void flush_skeleton() const;

  /// Works out what `show` will give to Godot. Any thread may call it.
  void convert(const Pose& pose, Workspace& workspace);
  void show();
  /// `show` leaves out what has not changed. After this, the next one gives everything.
  void forget_what_was_shown();
  /// Gives the model its rest pose back.
  void reset();
  /// Does so only for the bones and blend shapes that this moves and `next` does not. That may be
  /// null.
  void hand_over_to(const Model* next) const;

 private:
  struct BonePose {
    std::uint32_t bone;
    // Few clips move or scale many bones, and each call to Godot costs more than the pose did.
    bool has_new_position = true;
    bool has_new_scale = true;
    glm::vec3 position{0};
    glm::vec3 scale{1};
    Quaternion rotation{};
  };
  struct Palette {
    Variant skin_reference;  // Keeps `id` alive.
    Rid id;
    std::vector<std::optional<JointId>> joints{};
    std::vector<Matrix3x4> joint_from_mesh{};
    std::vector<Transform3D> entries{};
  };
  struct BlendShape {
    ObjectId mesh;
    std::int64_t index;
    ChannelId channel;
    bool is_new = true;
    float weight = 0;
  };

  ObjectId skeleton_;
  Pairing pairing_;
  std::vector<BonePose> bones_;
  std::vector<Palette> palettes_;
  std::vector<BlendShape> blend_shapes_;
  std::vector<std::string> warnings_;

  void pair_bones(const Asset& asset, const Variant& skeleton, const Variant& bone_map,
                  Output output);
  void warn_of_lone_joints(const Skeleton& skeleton, const Survey& survey);
  void add_palette(const Variant& skin_reference, std::span<const Bind> binds);
  void pair_blend_shapes(const Asset& asset, const Variant& root, const Variant& skeleton);
};

/// Those of that class at or below `root`, whoever owns them.
std::vector<Variant> find_nodes(const Variant& root, const char* class_name);

}  // namespace tendon::godot
