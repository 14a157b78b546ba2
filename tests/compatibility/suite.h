/* Counting, comparing and opening blobs, for the C programs. */
#pragma once

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <tendon/tendon.h>

static int passed, failed;

static void record(bool ok, const char* text, int line) {
  ++*(ok ? &passed : &failed);
  if (!ok) printf("FAILED game.c:%d: %s\n", line, text);
}
#define CHECK(...) record(__VA_ARGS__, #__VA_ARGS__, __LINE__)

static bool near(double a, double b) { return fabs(a - b) <= 2e-3; }
static bool at(const float* v, double x, double y, double z) {
  return near(v[0], x) && near(v[1], y) && near(v[2], z);
}
static bool same(const char* a, const char* b) { return a != NULL && strcmp(a, b) == 0; }

/* Up to three, which stay open. */
static TendonAsset* open_blob(const char* folder, const char* name) {
  static double bytes[3][1 << 16];
  static int next;
  char path[4096];
  snprintf(path, sizeof path, "%s/%s", folder, name);
  FILE* file = fopen(path, "rb");
  if (file == NULL) return NULL;
  const size_t size = fread(bytes[next], 1, sizeof *bytes, file);
  fclose(file);
  return tendon_open_with(bytes[next++], size, &(TendonOpenOptions){0}, NULL);
}
