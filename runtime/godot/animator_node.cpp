// TendonAnimator: one character, shown on a model that Godot imported.

#include <algorithm>

#include "binding/engine.hpp"
#include "classes.hpp"
#include "controls.hpp"
#include "model.hpp"
#include "scene_frame.hpp"

namespace tendon::godot {
namespace {

// Changes to the skeleton after which it must be paired again.
constexpr std::array kSkeletonSignals{"bone_list_changed", "child_order_changed", "rest_updated"};

class AnimatorNode : public CharacterNode {
 public:
  AnimatorNode() : CharacterNode{1, false} {}

  static void add_class() {
    using Self = AnimatorNode;
    const Class its_class = Class::add<Self>("TendonAnimator", "Node");
    add_settings(its_class);
    add_controls(its_class, false);
    its_class.enumeration("Output", {"OUTPUT_SKELETON", "OUTPUT_RENDERING_SERVER"})
        .property({.name = "skeleton", .hint = Hint::kNodeOfClass, .hint_text = "Skeleton3D"},
                  callback([](Self& self) { return self.skeleton_path_; }),
                  callback([](Self& self, const NodePath& path) {
                    self.change(self.skeleton_path_, path);
                  }))
        .property({.name = "bone_map", .hint = Hint::kResource, .hint_text = "BoneMap"},
                  callback([](Self& self) { return self.bone_map_; }),
                  callback([](Self& self, const Resource& map) {
                    if (!map.is_null() && !map.is("BoneMap"))
                      throw CallError{"that is not a BoneMap"};
                    self.change(self.bone_map_, map);
                  }))
        .property(
            {.name = "output", .hint = Hint::kEnum, .hint_text = "Skeleton,Rendering Server"},
            callback([](Self& self) { return self.output_; }), callback([](Self& self, int output) {
              self.change(self.output_, static_cast<Output>(checked_index(output, 2, "output")));
            }))
        .property(
            {.name = "body", .hint = Hint::kNodeOfClass, .hint_text = "Node3D"},
            callback([](Self& self) { return self.body_path_; }),
            callback([](Self& self, const NodePath& path) { self.change(self.body_path_, path); }))
        .method("pair_again", callback(&Self::pair_again));
  }

  void on_notification(Notification what) override {
    CharacterNode::on_notification(what);
    if (what == Notification::kExitTree) is_paired_ = false;
    // The scene must not keep the pose that the editor happened to show.
    if (model_ && (what == Notification::kEditorPreSave ||
                   (what == Notification::kExitTree && engine().is_editor)))
      model_->reset();
  }

  [[nodiscard]] bool steps_in_after_move() const override {
    return body_.is_set() && !engine().is_editor;
  }

  // The move is about the character's own origin, which need not be the body's.
  void after_move() override {
    const Variant body = body_.get();
    if (body.is_null() || !engine().is_inside_tree(body_.get())) return;
    SceneCharacter& character = characters().front();
    const Matrix3x4 place = character.transform();
    const Matrix3x4 before = from_godot(engine().global_transform(body_.get()));
    const Matrix3x4 motion = character.get_root_motion();
    const Transform turn = to_transform(place * motion * inverse(place));
    Transform after = to_transform(before);
    after.rotation = glm::normalize(turn.rotation * after.rotation);
    const glm::vec3 step = transform_vector(place, motion.translation());
    if (!body.is("CharacterBody3D")) after.translation += step;
    body.set("global_transform", to_matrix(after));
    if (body.is("CharacterBody3D")) slide(body, step, character.root_motion());
    follow_skeleton();
  }

  void finish(Workspace& workspace) override {
    if (is_shown() && model_) model_->convert(characters().front().animated().pose(), workspace);
  }

  void show() override {
    if (is_shown() && model_) model_->show();
  }

 private:
  NodePath skeleton_path_;
  NodePath body_path_;
  Resource bone_map_;
  Output output_ = Output::kSkeleton;
  bool is_paired_ = false;
  std::unique_ptr<Model> model_;
  ObjectId body_;
  std::vector<std::string> warnings_;

  template <class Value>
  void change(Value& setting, const Value& value) {
    setting = value;
    pair_again();
  }

  void pair_again() {
    is_paired_ = false;
    self().call("update_configuration_warnings");
  }

  void on_characters_changed(std::size_t /*first_new*/) override {
    is_paired_ = false;
    if (model_ && !blob()) std::exchange(model_, nullptr)->hand_over_to(nullptr);
  }

  // Something else, such as an AnimationPlayer, may have posed the model in the meantime.
  void on_activated() override {
    if (model_) model_->forget_what_was_shown();
  }

  [[nodiscard]] Variant node_at(const NodePath& path, const char* class_name, const char* setting) {
    if (path.call("is_empty").as<bool>()) return {};
    Variant node = self().call("get_node_or_null", path);
    if (node.is(class_name)) return node;
    warnings_.push_back(std::string{"The path in "} + setting + " does not lead to a " +
                        class_name + ".");
    return {};
  }

  void pair() {
    const std::unique_ptr<Model> old_model = std::move(model_);
    is_paired_ = true;
    warnings_.clear();
    body_ = ObjectId{node_at(body_path_, "Node3D", "body")};
    Variant skeleton = node_at(skeleton_path_, "Skeleton3D", "skeleton");
    Variant root = self().call("get_parent");
    if (skeleton.is_null() && skeleton_path_.call("is_empty").as<bool>()) {
      const std::vector<Variant> found = find_nodes(root, "Skeleton3D");
      if (!found.empty()) skeleton = found.front();
      // One below the first belongs to something that the character carries.
      const auto is_rival = [&](const Variant& other) {
        return !skeleton.call("is_ancestor_of", other).as<bool>();
      };
      if (std::ranges::count_if(found, is_rival) > 1)
        warnings_.emplace_back(
            "There are several Skeleton3Ds under this node's parent. Choose its skeleton.");
    }
    if (!skeleton.is_null() && !root.call("is_ancestor_of", skeleton).as<bool>()) root = skeleton;
    model_ = std::make_unique<Model>(*blob(), root, skeleton, bone_map_, output_);
    if (old_model) old_model->hand_over_to(model_.get());
    warnings_.insert(warnings_.end(), model_->warnings().begin(), model_->warnings().end());
    if (!skeleton.is_null()) watch(skeleton);
    model_->flush_skeleton();  // Last, since it calls scripts.
  }

  void watch(const Variant& skeleton) const {
    const Variant callable = self()["pair_again"];
    for (const char* signal : kSkeletonSignals)
      if (!skeleton.call("is_connected", signal, callable).as<bool>())
        skeleton.call("connect", signal, callable);
  }

  std::vector<std::string> warnings() override {
    if (!is_paired_ && engine().is_inside_tree(object())) pair();
    return warnings_;
  }

  bool prepare() override {
    const bool was_freed = model_ && model_->skeleton().is_set() && !model_->skeleton().get();
    if (!model_ || !is_paired_ || was_freed) {
      const std::vector<std::string> told = std::move(warnings_);
      pair();
      if (engine().is_editor) {
        self().call("update_configuration_warnings");
      } else if (was_freed && !model_->skeleton().is_set()) {
        log_error(about_this("its Skeleton3D has been freed"));
      } else if (warnings_ != told) {  // A game has no scene dock to show them in.
        for (const std::string& warning : warnings_) log_warning(about_this(warning));
      }
    }
    follow_skeleton();
    return true;
  }

  void follow_skeleton() {
    const Object skeleton = model_->skeleton().get();
    if (!skeleton || !engine().is_inside_tree(skeleton)) return;
    const Matrix3x4 place = from_godot(engine().global_transform(skeleton));
    characters().front().place(
        to_transform(blob()->world_from_godot() * place * model_->skeleton_from_model()));
  }

  // Unless the clip itself rises or falls, the body keeps the upward speed that its script gave it.
  void slide(const Variant& body, const glm::vec3& step, const RootMotion& motion) const {
    const bool is_physics = singleton("Engine").call("is_in_physics_frame").as<bool>();
    const auto seconds =
        body.call(is_physics ? "get_physics_process_delta_time" : "get_process_delta_time")
            .as<float>();
    if (seconds <= 0) return;
    glm::vec3 velocity = step / seconds;
    if (motion.translation[blob()->up_index()] == 0)
      velocity.y = body["velocity"].as<glm::vec3>().y;
    body.set("velocity", velocity);
    body.call("move_and_slide");
  }

  [[nodiscard]] std::optional<GroundRays> ground_rays() const override {
    Variant body = body_.get();
    for (Variant above = self(); !body_.is_set() && !above.is_null();
         above = above.call("get_parent")) {
      if (!above.is("CharacterBody3D")) continue;
      body = above;
      break;
    }
    if (body.is("CharacterBody3D") && !body.call("is_on_floor").as<bool>()) return std::nullopt;
    return GroundRays{self(), {}, ground_mask(), body};
  }
};

}  // namespace

void add_animator_class() { AnimatorNode::add_class(); }

}  // namespace tendon::godot
