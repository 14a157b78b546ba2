// TendonCrowd: any number of characters, drawn as one MultiMesh.
//
// The runtime writes the palettes, with each member's place multiplied in, straight into the pixels
// of an image. So the MultiMesh's own transforms never change.

#include <algorithm>
#include <cmath>

#include "binding/engine.hpp"
#include "classes.hpp"
#include "controls.hpp"
#include "crowd_mesh.hpp"
#include "scene_frame.hpp"

namespace tendon::godot {
namespace {

constexpr int kImageFormatRgbaFloat = 11;
constexpr int kTransformFormat3d = 1;
constexpr std::size_t kMostRows = 16'384;
constexpr std::size_t kMostMembers = 100'000;

class CrowdNode : public CharacterNode {
 public:
  CrowdNode() : CharacterNode{0, true} {}

  static void add_class() {
    using Self = CrowdNode;
    const Class its_class = Class::add<Self>("TendonCrowd", "GeometryInstance3D");
    add_settings(its_class);
    add_controls(its_class, true);
    its_class
        .property(
            {.name = "count", .hint = Hint::kRange, .hint_text = "0,1000,1,or_greater"},
            callback([](Self& self) { return self.count(); }),
            callback([](Self& self, std::int64_t count) {
              if (count < 0 || std::cmp_greater(count, kMostMembers))
                throw CallError{"the count must be from 0 to " + std::to_string(kMostMembers)};
              self.set_count(count);
            }))
        .property({.name = "model", .hint = Hint::kResource, .hint_text = "PackedScene"},
                  callback([](Self& self) { return self.model_; }),
                  callback([](Self& self, const Resource& model) {
                    if (!model.is_null() && !model.is("PackedScene"))
                      throw CallError{"that is not a PackedScene"};
                    self.model_ = model;
                    self.drawn_blob_.reset();
                  }))
        .property({.name = "follows_root_motion"},
                  callback([](Self& self) { return self.follows_root_motion_; }),
                  callback([](Self& self, bool follows) { self.follows_root_motion_ = follows; }))
        .method("get_member_transform", callback([](Self& self, std::int64_t member) {
                  return self.character(member).transform();
                }),
                {"member"})
        .method("set_member_transform",
                callback([](Self& self, std::int64_t member, const Matrix3x4& transform) {
                  self.character(member).set_transform(transform);
                  self.was_rearranged_ = true;
                }),
                {"member", "transform"});
  }

  void on_notification(Notification what) override {
    CharacterNode::on_notification(what);
    if (what == Notification::kPreDelete) self().call("set_base", Rid{});
  }

  [[nodiscard]] bool moves_freely() const override {
    return follows_root_motion_ && !engine().is_editor;
  }
  [[nodiscard]] bool steps_in_after_move() const override { return casts_rays() && moves_freely(); }

  void after_move() override {
    const GroundRays rays = rays_in_own_space();
    for (SceneCharacter& member : characters()) {
      Matrix3x4 place = member.transform();
      const GroundRays::Hit hit = rays.under(place.translation(), ray_reach(member));
      if (hit.normal == glm::vec3{0}) continue;
      place.rows[1].w = hit.point.y;
      member.set_transform(place);
    }
  }

  [[nodiscard]] std::span<Matrix3x4> palettes() override { return palettes_; }

  void show() override {
    if (!is_shown()) return;
    texture_.call("update", image_);
    const float unscaled_reach = blob()->survey().reach;
    Bounds box{glm::vec3{kMaxMagnitude}, glm::vec3{-kMaxMagnitude}};
    for (const SceneCharacter& character : characters()) {
      const Transform& place = character.animated().placement();
      const float reach =
          unscaled_reach * std::max({std::abs(place.scale.x), place.scale.y, place.scale.z});
      box = {glm::min(box.min, place.translation - reach),
             glm::max(box.max, place.translation + reach)};
    }
    const glm::vec3 corner = transform_point(blob()->godot_from_world(), box.min);
    const glm::vec3 opposite = transform_point(blob()->godot_from_world(), box.max);
    multi_mesh_.call("set_custom_aabb",
                     Aabb{glm::min(corner, opposite), glm::abs(opposite - corner)});
  }

 private:
  Resource model_;
  bool follows_root_motion_ = true;
  bool has_logged_ = false;
  std::weak_ptr<Blob> drawn_blob_;

  bool has_room_ = false;
  bool was_rearranged_ = false;    // By a script, since the last frame.
  std::span<Matrix3x4> palettes_;  // The pixels of `image_`.
  Variant image_ = instantiate("Image");
  Variant texture_ = instantiate("ImageTexture");
  Variant multi_mesh_ = instantiate("MultiMesh");

  [[nodiscard]] GroundRays rays_in_own_space() const {
    return {self(), from_godot(engine().global_transform(object())), ground_mask(), {}};
  }
  [[nodiscard]] std::optional<GroundRays> ground_rays() const override {
    return rays_in_own_space();
  }

  [[nodiscard]] std::size_t row_count() const {
    return (count() * blob()->asset().skin().palette_size() + kEntriesInRow - 1) / kEntriesInRow;
  }

  std::vector<std::string> warnings() override {
    if (blob()->asset().mesh_count() == 0) return {"The asset has no meshes to draw."};
    if (row_count() > kMostRows)
      return {"The palettes of so many members do not fit one texture. Split the crowd."};
    return {};
  }

  // New members stand in a square, so that the editor shows them all.
  void on_characters_changed(std::size_t first_new) override {
    has_room_ = false;
    has_logged_ = false;
    multi_mesh_.set("instance_count", 0);
    const auto side = static_cast<std::size_t>(std::ceil(std::sqrt(count())));
    for (std::size_t member = first_new; member < characters().size(); ++member) {
      const glm::vec3 cell{member % side, 0, member / side};
      characters()[member].animated().teleport(
          {.translation =
               glm::conjugate(turn_to_y_up(blob()->asset().skeleton())) * cell * blob()->size()});
    }
  }

  // Only a frame writes the palettes, and without them nothing is drawn.
  [[nodiscard]] bool is_out_of_date() const override {
    if (characters().empty()) return false;
    return !has_room_ || drawn_blob_.expired() ||
           (was_rearranged_ && !runs_in(CallbackMode::kIdle) && !runs_in(CallbackMode::kPhysics));
  }

  bool prepare() override {
    was_rearranged_ = false;
    if (!has_room_) {
      if (const std::vector<std::string> faults = warnings(); !faults.empty()) {
        if (!engine().is_editor && !std::exchange(has_logged_, true))
          log_error(about_this(faults.front()));
        return false;
      }
      make_room();
    }
    if (drawn_blob_.lock() != blob()) {
      drawn_blob_ = blob();

      multi_mesh_.set("mesh", make_crowd_mesh(blob()->asset(), model_, texture_));
      self().call("set_base", multi_mesh_.call("get_rid"));
    }
    // The image moves its pixels if anything else has come to share them.
    palettes_ = {reinterpret_cast<Matrix3x4*>(pixels_of(image_)), row_count() * kEntriesInRow};
    return true;
  }

  void make_room() {
    has_room_ = true;
    image_ =
        singleton("ClassDB").call("class_call_static", "Image", "create_empty", 3 * kEntriesInRow,
                                  row_count(), false, kImageFormatRgbaFloat);
    texture_.call("set_image", image_);
    multi_mesh_.set("transform_format", kTransformFormat3d);
    multi_mesh_.set("instance_count", count());
    const std::vector<Matrix3x4> transforms(count(), blob()->godot_from_world());
    multi_mesh_.set("buffer",
                    Variant{std::as_bytes(std::span{transforms})}.call("to_float32_array"));
  }
};

}  // namespace

void add_crowd_class() { CrowdNode::add_class(); }

}  // namespace tendon::godot
