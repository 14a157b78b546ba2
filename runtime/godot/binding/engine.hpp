#pragma once

// The methods of Godot that run in every frame, called without a `Variant` or a search by name.

#include <functional>

#include "binding/variant.hpp"

namespace tendon::godot {

template <class Signature>
class Method;

/// The hash is that of the signature, from `godot --dump-extension-api`. Later versions of Godot 4
/// keep answering to it.
template <class Result, class... Arguments>
class Method<Result(Arguments...)> {
 public:
  Method(const char* class_name, const char* name, std::int64_t hash)
      : method_{
            api().find_method(StringName{class_name}.payload(), StringName{name}.payload(), hash)} {
    if (method_ == nullptr) throw CallError{std::string{"this Godot has no method "} + name};
  }

  Result operator()(Object object, const Arguments&... arguments) const {
    const std::array<GDExtensionConstTypePtr, sizeof...(Arguments)> pointers{&arguments...};
    if constexpr (std::is_void_v<Result>) {
      api().call_method(method_, object.pointer, pointers.data(), nullptr);
    } else {
      Result result{};
      api().call_method(method_, object.pointer, pointers.data(), &result);
      return result;
    }
  }

 private:
  GDExtensionMethodBindPtr method_;
};

struct Engine {
  Method<bool()> can_process{"Node", "can_process", 36873697};
  Method<bool()> is_inside_tree{"Node", "is_inside_tree", 36873697};
  Method<Transform3D()> global_transform{"Node3D", "get_global_transform", 3229777777};
  Method<void(std::int64_t, glm::vec3)> set_bone_position{"Skeleton3D", "set_bone_pose_position",
                                                          1530502735};
  Method<void(std::int64_t, Quaternion)> set_bone_rotation{"Skeleton3D", "set_bone_pose_rotation",
                                                           2823819782};
  Method<void(std::int64_t, glm::vec3)> set_bone_scale{"Skeleton3D", "set_bone_pose_scale",
                                                       1530502735};
  Method<void(std::int64_t, double)> set_blend_shape{"MeshInstance3D", "set_blend_shape_value",
                                                     1602489585};
  Method<void(Rid, std::int64_t, Transform3D)> set_palette_entry{
      "RenderingServer", "skeleton_bone_set_transform", 675327471};

  Object rendering_server = singleton("RenderingServer").as<Object>();
  Object thread_pool = singleton("WorkerThreadPool").as<Object>();
  std::size_t processor_count = singleton("OS").call("get_processor_count").as<std::size_t>();
  bool is_editor = singleton("Engine").call("is_editor_hint").as<bool>();
};

/// Godot's servers must have started.
const Engine& engine();

/// Runs `work(thread)` on that many threads at once, and waits for them. Thread 0 is the caller's,
/// and the others are Godot's workers.
void run_on_threads(std::size_t count, const std::function<void(std::size_t)>& work);

/// An `Image`'s own bytes, to be written in place.
std::byte* pixels_of(const Variant& image);

}  // namespace tendon::godot
