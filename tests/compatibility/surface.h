/* What each surface.c states its functions, structs and enums with. */
#pragma once

#include <stddef.h>

#define HOLDS(...) _Static_assert(__VA_ARGS__, #__VA_ARGS__)
#define HAS_TYPE(pointer, type) _Generic(pointer, __typeof__(type)* : 1, default : 0)
#define FUNCTION(result, name, arguments)   \
  HOLDS(HAS_TYPE(&name, result arguments)); \
  result(*linked_##name) arguments = name
#define STRUCT(name, size) \
  typedef name S;          \
  HOLDS(sizeof(void*) != 8 || sizeof(name) == size)
#define FIELD(type, name, offset) \
  HOLDS(HAS_TYPE(&((S*)0)->name, type) && (sizeof(void*) != 8 || offsetof(S, name) == offset))
