#include "binding/interface.hpp"

#include <memory>

namespace tendon::godot {
namespace {

GDExtensionInterfaceGetProcAddress function_finder = nullptr;
std::unique_ptr<const Interface> functions;

}  // namespace

void connect_interface(GDExtensionInterfaceGetProcAddress find,
                       GDExtensionClassLibraryPtr library) {
  function_finder = find;
  functions = std::make_unique<Interface>(Interface{library});
}

GDExtensionInterfaceFunctionPtr find_function(const char* name) { return function_finder(name); }

const Interface& api() noexcept { return *functions; }

void log_error(const std::string& message) noexcept {
  api().print_error(message.c_str(), "", "Tendon", 0, 1);
}

void log_warning(const std::string& message) noexcept {
  api().print_warning(message.c_str(), "", "Tendon", 0, 0);
}

}  // namespace tendon::godot
