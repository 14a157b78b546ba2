/* What the npm package needs beside the C API, because JavaScript cannot do it or is slow at it. */

#include <stdarg.h>
#include <stdio.h>
#include <tendon/tendon.h>

#include "columns.h"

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

/** Writes each matrix as four columns of four floats. */
void tendon_web_to_columns(const TendonMatrix3x4* matrices, size_t count, Quad* columns) {
  const Quad last = last_row();
  for (size_t i = 0; i < count; ++i) to_columns(&matrices[i], last, &columns[4 * i]);
}
