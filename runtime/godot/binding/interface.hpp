#pragma once

// The functions of Godot's C interface that the add-on uses. Only this folder calls them.

#include <gdextension_interface.h>

#include <stdexcept>
#include <string>
#include <string_view>

namespace tendon::godot {

/// A call that cannot be carried out. Where it would reach Godot, it goes to Godot's log instead.
struct CallError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

void log_error(const std::string& message) noexcept;
void log_warning(const std::string& message) noexcept;

/// Call this first of all.
void connect_interface(GDExtensionInterfaceGetProcAddress find, GDExtensionClassLibraryPtr library);

GDExtensionInterfaceFunctionPtr find_function(const char* name);

/// One of Godot's functions, by its name. It converts to a pointer of the function's own type.
struct Find {
  const char* name;
  template <class Function>
  operator Function*() const {
    return reinterpret_cast<Function*>(find_function(name));
  }
};

struct Interface {
  GDExtensionClassLibraryPtr library;

  GDExtensionInterfacePrintError print_error = Find{"print_error"};
  GDExtensionInterfacePrintWarning print_warning = Find{"print_warning"};

  GDExtensionInterfaceVariantNewCopy copy = Find{"variant_new_copy"};
  GDExtensionInterfaceVariantDestroy destroy = Find{"variant_destroy"};
  GDExtensionInterfaceVariantConstruct construct = Find{"variant_construct"};
  GDExtensionInterfaceVariantCall call = Find{"variant_call"};
  GDExtensionInterfaceVariantGet get = Find{"variant_get"};
  GDExtensionInterfaceVariantSet set = Find{"variant_set"};
  GDExtensionInterfaceVariantGetType type = Find{"variant_get_type"};
  GDExtensionInterfaceVariantGetTypeName type_name = Find{"variant_get_type_name"};
  GDExtensionInterfaceVariantCanConvertStrict can_convert = Find{"variant_can_convert_strict"};
  GDExtensionInterfaceVariantGetObjectInstanceId held_id = Find{"variant_get_object_instance_id"};
  GDExtensionInterfaceVariantGetPtrDestructor destructor = Find{"variant_get_ptr_destructor"};
  GDExtensionInterfaceGetVariantFromTypeConstructor wrap =
      Find{"get_variant_from_type_constructor"};
  GDExtensionInterfaceGetVariantToTypeConstructor unwrap = Find{"get_variant_to_type_constructor"};
  GDExtensionInterfaceGetVariantGetInternalPtrFunc payload =
      Find{"variant_get_ptr_internal_getter"};

  GDExtensionInterfaceStringNewWithUtf8CharsAndLen2 new_string =
      Find{"string_new_with_utf8_chars_and_len2"};
  GDExtensionInterfaceStringToUtf8Chars string_to_utf8 = Find{"string_to_utf8_chars"};

  GDExtensionInterfaceGlobalGetSingleton singleton = Find{"global_get_singleton"};
  GDExtensionInterfaceObjectGetInstanceFromId object_from_id = Find{"object_get_instance_from_id"};
  GDExtensionInterfaceObjectGetInstanceId object_id = Find{"object_get_instance_id"};
  GDExtensionInterfaceObjectSetInstance set_instance = Find{"object_set_instance"};
  GDExtensionInterfaceObjectSetInstanceBinding set_binding = Find{"object_set_instance_binding"};
  GDExtensionInterfaceObjectGetInstanceBinding binding = Find{"object_get_instance_binding"};
  GDExtensionInterfaceObjectMethodBindPtrcall call_method = Find{"object_method_bind_ptrcall"};
  GDExtensionInterfaceRefSetObject set_reference = Find{"ref_set_object"};

  GDExtensionInterfaceClassdbConstructObject2 construct_object = Find{"classdb_construct_object2"};
  GDExtensionInterfaceClassdbGetMethodBind find_method = Find{"classdb_get_method_bind"};
  GDExtensionInterfaceClassdbRegisterExtensionClass5 add_class =
      Find{"classdb_register_extension_class5"};
  GDExtensionInterfaceClassdbUnregisterExtensionClass remove_class =
      Find{"classdb_unregister_extension_class"};
  GDExtensionInterfaceClassdbRegisterExtensionClassMethod add_method =
      Find{"classdb_register_extension_class_method"};
  GDExtensionInterfaceClassdbRegisterExtensionClassProperty add_property =
      Find{"classdb_register_extension_class_property"};
  GDExtensionInterfaceClassdbRegisterExtensionClassSignal add_signal =
      Find{"classdb_register_extension_class_signal"};
  GDExtensionInterfaceClassdbRegisterExtensionClassIntegerConstant add_constant =
      Find{"classdb_register_extension_class_integer_constant"};
  GDExtensionInterfaceEditorAddPlugin add_plugin = Find{"editor_add_plugin"};
  GDExtensionInterfaceEditorRemovePlugin remove_plugin = Find{"editor_remove_plugin"};

  GDExtensionInterfaceImagePtrw image_pixels = Find{"image_ptrw"};
  GDExtensionInterfaceWorkerThreadPoolAddNativeGroupTask add_group_task =
      Find{"worker_thread_pool_add_native_group_task"};
};

const Interface& api() noexcept;

/// Runs code that Godot called. No exception gets past it.
template <class Function>
void guard(std::string_view where, const Function& function) noexcept {
  try {
    function();
  } catch (const std::exception& error) {
    log_error(std::string{where} + ": " + error.what());
  }
}

}  // namespace tendon::godot
