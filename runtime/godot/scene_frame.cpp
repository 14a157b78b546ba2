#include "scene_frame.hpp"

#include <algorithm>
#include <limits>
#include <thread>

#include "batch.hpp"
#include "binding/engine.hpp"

namespace tendon::godot {
namespace {

constexpr int kProcessModeAlways = 3;
constexpr int kInternalModeBack = 2;

std::vector<CharacterNode*> nodes_in_scene;
ObjectId driver;
std::thread::id main_thread;
thread_local bool is_in_frame = false;

std::shared_ptr<CharacterNode> shared(CharacterNode& node) {
  return std::static_pointer_cast<CharacterNode>(node.shared_from_this());
}

void run_frame(std::vector<std::shared_ptr<CharacterNode>> nodes, float seconds) {
  require_no_frame();
  Batch batch{std::move(nodes), seconds};
  is_in_frame = true;
  guard("Tendon", [&] { batch.run(); });
  is_in_frame = false;
  batch.emit_signals();
}

class Driver : public Instance {
 public:
  void on_notification(Notification what) override {
    if (what == Notification::kReady) {
      self().call("set_process", true);
      self().call("set_physics_process", true);
    } else if (what == Notification::kProcess) {
      run(CallbackMode::kIdle, "get_process_delta_time");
      run_still_frame();
    } else if (what == Notification::kPhysicsProcess) {
      run(CallbackMode::kPhysics, "get_physics_process_delta_time");
    }
  }

 private:
  void run(CallbackMode mode, const char* get_seconds) const {
    std::vector<std::shared_ptr<CharacterNode>> due;
    for (CharacterNode* node : nodes_in_scene)
      if (node->runs_in(mode) || node->has_old_blob()) due.push_back(shared(*node));
    for (const std::shared_ptr<CharacterNode>& node : due)
      if (node->object()) node->follow_asset();
    std::erase_if(due, [&](const auto& node) { return !node->object() || !node->runs_in(mode); });
    if (!due.empty()) run_frame(std::move(due), self().call(get_seconds).as<float>());
  }

  static void run_still_frame() {
    std::vector<std::shared_ptr<CharacterNode>> due;
    for (CharacterNode* node : nodes_in_scene)
      if (node->needs_still_frame()) due.push_back(shared(*node));
    if (!due.empty()) run_frame(std::move(due), 0);
  }
};

}  // namespace

void join_scene_frame(CharacterNode& node) {
  nodes_in_scene.push_back(&node);
  if (driver.get()) return;
  const Variant made = Class::make("TendonSceneFrame");
  made.set("process_mode", kProcessModeAlways);  // Each node is asked whether it is paused.
  made.set("process_priority", std::numeric_limits<std::int32_t>::max());
  made.set("process_physics_priority", std::numeric_limits<std::int32_t>::max());
  node.self().call("get_tree")["root"].call("call_deferred", "add_child", made, false,
                                            kInternalModeBack);
  driver = ObjectId{made};
}

void leave_scene_frame(const CharacterNode& node) { std::erase(nodes_in_scene, &node); }

void advance_alone(CharacterNode& node, float seconds) {
  if (std::this_thread::get_id() != main_thread)
    throw CallError{"only the main thread may do this"};
  if (!engine().is_inside_tree(node.object())) throw CallError{"the node is not in the scene tree"};
  node.follow_asset();
  run_frame({shared(node)}, seconds);
}

void require_no_frame() {
  if (is_in_frame) throw CallError{"characters are being animated; use call_deferred"};
}

void add_scene_frame_class() {
  main_thread = std::this_thread::get_id();
  Class::add<Driver>("TendonSceneFrame", "Node", Class::kHidden);
}

void remove_scene_frame_class() {
  // It is still there if the game ended before it could be added to the tree.
  if (driver.get()) Variant{driver.get()}.call("free");
  Class::remove("TendonSceneFrame");
}

}  // namespace tendon::godot
