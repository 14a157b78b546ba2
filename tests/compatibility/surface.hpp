// What each surface.cpp states its functions, enums and fields with. It uses nothing of Tendon.
#pragma once

#include <initializer_list>
#include <type_traits>

#include "suite.hpp"

#define MAY_THROW(type, ...)                                  \
  static_assert(std::is_same_v<decltype(__VA_ARGS__), type>); \
  (void)(__VA_ARGS__)
#define GIVES(type, ...)                \
  static_assert(noexcept(__VA_ARGS__)); \
  MAY_THROW(type, __VA_ARGS__)

template <class Enum>
constexpr bool count_from_zero(std::initializer_list<Enum> values) {
  int next = 0;
  for (const Enum value : values)
    if (static_cast<int>(value) != next++) return false;
  return sizeof(Enum) == 1;
}

// Each field has the type and the default of the value given, and comes right after the one
// before.

template <class T>
bool same(const T& a, const T& b) {
  if constexpr (std::is_same_v<T, std::vector<double>>)
    return a == b;
  else if constexpr (requires { a.empty(); })
    return a.size() == b.size();
  else if constexpr (requires { a.has_value(); })
    return a.has_value() == b.has_value();
  else if constexpr (requires { a == b; })
    return a == b;
  else
    return true;  // A struct, whose own fields are checked.
}

template <class T>
bool follows(const void*& end, const T& field, const T& value) {
  const std::ptrdiff_t gap = reinterpret_cast<const char*>(&field) - static_cast<const char*>(end);
  end = &field + 1;
  return gap >= 0 && gap < std::ptrdiff_t{alignof(T)} && same(field, value);
}

#define STRUCT(type)                        \
  static_assert(std::is_aggregate_v<type>); \
  const type s{};                           \
  const void* end = &s
#define AFTER(type, old_field) \
  STRUCT(type);                \
  end = &s.old_field + 1
#define FIELD(name, ...) \
  record(follows(end, s.name, __VA_ARGS__), #name " is " #__VA_ARGS__, __FILE__, __LINE__)
