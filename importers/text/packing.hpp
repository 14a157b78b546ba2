#pragma once

// Values as bytes, for the cache's keys and entries. Only the build that packed them unpacks them,
// so they are in the machine's own byte order.
//
// A struct that is more than plain bytes lists its members in a function `members(self)`. It does
// so by a structured binding, which stops compiling when a member is added and not listed.

#include <cstdint>
#include <cstring>
#include <optional>
#include <ranges>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>

namespace tendon::importers {

template <class Value>
concept ListsMembers = requires(Value value) {
  Value::members(value);
};

template <class Value>
concept PacksAsBytes = std::is_trivially_copyable_v<Value> && !ListsMembers<Value>;

template <class Value>
void pack_into(std::string& bytes, const Value& value) {
  if constexpr (ListsMembers<Value>) {
    std::apply([&](const auto&... member) { (pack_into(bytes, member), ...); },
               Value::members(value));
  } else if constexpr (std::ranges::contiguous_range<Value>) {
    using Item = std::ranges::range_value_t<Value>;
    pack_into(bytes, std::uint64_t{value.size()});
    if constexpr (PacksAsBytes<Item>) {
      bytes.append(reinterpret_cast<const char*>(value.data()), value.size() * sizeof(Item));
    } else {
      for (const Item& item : value) pack_into(bytes, item);
    }
  } else if constexpr (requires { value.has_value(); }) {
    pack_into(bytes, value.has_value());
    if (value) pack_into(bytes, *value);
  } else {
    static_assert(PacksAsBytes<Value> && !std::is_pointer_v<Value>);
    bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
  }
}

template <class... Values>
std::string pack(const Values&... values) {
  std::string bytes;
  (pack_into(bytes, values), ...);
  return bytes;
}

/// Takes a value off the front of `bytes`. False if they are too few.
template <class Value>
bool unpack_from(std::string_view& bytes, Value& value) {
  const auto take = [&](void* to, std::size_t size) {
    if (size > bytes.size()) return false;
    if (size > 0) std::memcpy(to, bytes.data(), size);
    bytes.remove_prefix(size);
    return true;
  };
  if constexpr (ListsMembers<Value>) {
    return std::apply([&](auto&... member) { return (unpack_from(bytes, member) && ...); },
                      Value::members(value));
  } else if constexpr (std::ranges::contiguous_range<Value>) {
    using Item = std::ranges::range_value_t<Value>;
    std::uint64_t count = 0;
    if (!take(&count, sizeof count) || count > bytes.size()) return false;
    value.resize(count);
    if constexpr (PacksAsBytes<Item>) return take(value.data(), count * sizeof(Item));
    for (Item& item : value) {
      if (!unpack_from(bytes, item)) return false;
    }
    return true;
  } else if constexpr (requires { value.has_value(); }) {
    std::uint8_t is_set = 0;
    return take(&is_set, 1) && (is_set == 0 || unpack_from(bytes, value.emplace()));
  } else {
    static_assert(PacksAsBytes<Value>);
    return take(&value, sizeof value);
  }
}

/// Nothing unless the bytes are exactly one value.
template <class Value>
std::optional<Value> unpack(std::string_view bytes) {
  Value value{};
  if (!unpack_from(bytes, value) || !bytes.empty()) return std::nullopt;
  return value;
}

}  // namespace tendon::importers
