/* The C API takes pointers to functions, which JavaScript cannot make. These are made here. */

#include <tendon/tendon.h>

#ifdef __wasm__
__attribute__((import_module("tendon"), import_name("on_event")))
#endif
extern void host_on_event(void* context, const TendonEvent* event);

static void say_nothing(const char* message) { (void)message; }

/** Errors become exceptions, so they need not be printed too. */
void tendon_web_start(void) { tendon_set_misuse_handler(say_nothing); }

TendonEventCallback tendon_web_event_callback(void) { return host_on_event; }
