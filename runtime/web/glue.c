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

typedef float Quad __attribute__((vector_size(16), aligned(4), may_alias));

/** Writes each matrix as four columns of four floats. Each of these shuffles is one instruction to
 * a browser, unlike those that the compiler would choose. */
void tendon_web_to_columns(const TendonMatrix3x4* matrices, size_t count, Quad* columns) {
  const volatile Quad unknown_to_compiler = {0, 0, 0, 1};
  const Quad last_row = unknown_to_compiler;
  for (size_t i = 0; i < count; ++i) {
    const Quad* rows = (const Quad*)matrices[i].rows;
    const Quad left_even = __builtin_shufflevector(rows[0], rows[2], 0, 4, 1, 5);
    const Quad left_odd = __builtin_shufflevector(rows[1], last_row, 0, 4, 1, 5);
    const Quad right_even = __builtin_shufflevector(rows[0], rows[2], 2, 6, 3, 7);
    const Quad right_odd = __builtin_shufflevector(rows[1], last_row, 2, 6, 3, 7);
    *columns++ = __builtin_shufflevector(left_even, left_odd, 0, 4, 1, 5);
    *columns++ = __builtin_shufflevector(left_even, left_odd, 2, 6, 3, 7);
    *columns++ = __builtin_shufflevector(right_even, right_odd, 0, 4, 1, 5);
    *columns++ = __builtin_shufflevector(right_even, right_odd, 2, 6, 3, 7);
  }
}
