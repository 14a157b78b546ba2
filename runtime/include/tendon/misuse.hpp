#pragma once

/// @file
/// What happens when a call breaks a rule of the API.

namespace tendon {

/// Is told of a call that breaks a rule of the API, such as sampling into another skeleton's pose.
/// It runs on the thread that made the call, and must not throw. The text is static.
using MisuseHandler = void (*)(const char* message);

/// Sends misuse to the engine's own log, crash reporter or debugger instead of standard error.
/// The call cannot go on, so the program still aborts if the handler returns. The exceptions are
/// the C API, and calls whose contract says that a value is ignored, such as a time step that is a
/// NaN. Null restores the default. Returns the earlier handler. Safe to call from any thread.
MisuseHandler set_misuse_handler(MisuseHandler handler) noexcept;

}  // namespace tendon
