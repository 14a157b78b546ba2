/* What the npm package needs beside the C API, because JavaScript cannot do it or is slow at it. */

#include <tendon/tendon.h>

#ifdef __wasm__
#define FROM_HOST(name) __attribute__((import_module("tendon"), import_name(name)))
#else
#define FROM_HOST(name)
#endif

FROM_HOST("on_event") extern void host_on_event(void* context, const TendonEvent* event);

static void say_nothing(const char* message) { (void)message; }

/** Errors become exceptions, so they need not be printed too. */
void tendon_web_start(void) { tendon_set_misuse_handler(say_nothing); }

/** JavaScript cannot make a pointer to a function. */
TendonEventCallback tendon_web_event_callback(void) { return host_on_event; }

/** Writes each matrix as four columns of four floats. */
void tendon_web_to_columns(const TendonMatrix3x4* restrict matrices, size_t count,
                           float* restrict columns) {
  for (size_t i = 0; i < count; ++i) {
    for (size_t column = 0; column < 4; ++column) {
      for (size_t row = 0; row < 3; ++row) *columns++ = matrices[i].rows[row][column];
      *columns++ = column == 3 ? 1.0F : 0.0F;
    }
  }
}
