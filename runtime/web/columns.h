/* Matrices as three.js keeps them: four columns of four floats. */

#ifndef TENDON_WEB_COLUMNS_H
#define TENDON_WEB_COLUMNS_H

#include <tendon/tendon.h>

typedef float Quad __attribute__((vector_size(16), aligned(4), may_alias));

/** For to_columns(). If the compiler knew the values, it would choose shuffles that are several
 * instructions to a browser. */
static inline Quad last_row(void) {
  const volatile Quad unknown_to_compiler = {0, 0, 0, 1};
  return unknown_to_compiler;
}

static inline void to_columns(const TendonMatrix3x4* matrix, Quad last, Quad columns[4]) {
  const Quad* rows = (const Quad*)matrix->rows;
  const Quad left_even = __builtin_shufflevector(rows[0], rows[2], 0, 4, 1, 5);
  const Quad left_odd = __builtin_shufflevector(rows[1], last, 0, 4, 1, 5);
  const Quad right_even = __builtin_shufflevector(rows[0], rows[2], 2, 6, 3, 7);
  const Quad right_odd = __builtin_shufflevector(rows[1], last, 2, 6, 3, 7);
  columns[0] = __builtin_shufflevector(left_even, left_odd, 0, 4, 1, 5);
  columns[1] = __builtin_shufflevector(left_even, left_odd, 2, 6, 3, 7);
  columns[2] = __builtin_shufflevector(right_even, right_odd, 0, 4, 1, 5);
  columns[3] = __builtin_shufflevector(right_even, right_odd, 2, 6, 3, 7);
}

#endif
