/* What the npm package needs beside the C API, because JavaScript cannot do it or is slow at it. */

#include <stdarg.h>
#include <stdio.h>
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

/** Nothing is printed, so the linker puts this in place of the C library's formatting code. */
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming): the linker names it.
int __wrap_vfprintf(FILE* file, const char* format, va_list values) {
  (void)file, (void)format, (void)values;
  return 0;
}

/** JavaScript cannot make a pointer to a function. */
TendonEventCallback tendon_web_event_callback(void) { return host_on_event; }

/** Runs some stages of one character's frame. */
void tendon_web_run_stages(TendonAnimatedCharacter* character, float seconds,
                           TendonFrameStage first, TendonFrameStage last,
                           TendonFrameScratch* scratch) {
  const TendonFrame frame = {.seconds = seconds, .first = first, .stage_count = last - first + 1};
  tendon_animate_characters(&character, 0, 1, &frame, scratch);
}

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
