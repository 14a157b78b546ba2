// Where Godot starts and stops the add-on.

#include <tendon/misuse.hpp>

#include "asset_resource.hpp"
#include "classes.hpp"
#include "scene_frame.hpp"

namespace tendon::godot {
namespace {

// Starts the editor's part of the add-on, which is a script, with no plug-in to be switched on.
class EditorStarter : public Instance {
 public:
  void on_notification(Notification what) override {
    if (what != Notification::kEnterTree) return;
    const Variant script =
        singleton("ResourceLoader").call("load", "res://addons/tendon/editor/plugin.gd");
    self().call("add_child", script.call("new"));
  }
};

void start(void* /*unused*/, GDExtensionInitializationLevel level) {
  guard("Tendon", [&] {
    if (level == GDEXTENSION_INITIALIZATION_SCENE) {
      set_misuse_handler([](const char* message) { log_error(message); });
      add_asset_classes();
      add_scene_frame_class();
      add_animator_class();
      add_crowd_class();
    } else if (level == GDEXTENSION_INITIALIZATION_EDITOR) {
      Class::add<EditorStarter>("TendonEditorStarter", "EditorPlugin", Class::kHidden);
      add_editor_plugin("TendonEditorStarter");
    }
  });
}

void stop(void* /*unused*/, GDExtensionInitializationLevel level) {
  guard("Tendon", [&] {
    if (level == GDEXTENSION_INITIALIZATION_SCENE) {
      Class::remove("TendonCrowd");
      Class::remove("TendonAnimator");
      remove_scene_frame_class();
      remove_asset_classes();
    } else if (level == GDEXTENSION_INITIALIZATION_EDITOR) {
      remove_editor_plugin("TendonEditorStarter");
      Class::remove("TendonEditorStarter");
    }
  });
}

}  // namespace
}  // namespace tendon::godot

#ifdef _WIN32
#define TENDON_GODOT_EXPORT __declspec(dllexport)
#else
#define TENDON_GODOT_EXPORT __attribute__((visibility("default")))
#endif

extern "C" TENDON_GODOT_EXPORT GDExtensionBool
tendon_godot_init(GDExtensionInterfaceGetProcAddress find, GDExtensionClassLibraryPtr library,
                  GDExtensionInitialization* initialization) {
  tendon::godot::connect_interface(find, library);
  *initialization = {GDEXTENSION_INITIALIZATION_SCENE, nullptr, tendon::godot::start,
                     tendon::godot::stop};
  return 1;
}
