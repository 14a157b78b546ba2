// Prints the language level that it was compiled at, and why some text is not a blob.

#include <tendon/tendon.h>

#include <cstdio>

int main() {
  const char* error = "";
  tendon_open("some text", 9, nullptr, &error);
  std::printf("%ld: %s\n", __cplusplus, error);
}
