#include "gltf/property.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace tendon::importers::gltf {

std::span<const Json> Property::members() const {
  if (json_ == nullptr) return {};
  // Some languages cannot tell an empty object from an empty array.
  if (json_->is(Json::Kind::kArray) && json_->items().empty()) return {};
  if (!json_->is(Json::Kind::kObject)) fail("must be an object");
  return json_->members();
}

Property Property::member(std::string_view key, const Json* value) const {
  return {root_, value != nullptr && value->is(Json::Kind::kNull) ? nullptr : value,
          fmt::format("{}{}{}", path_, path_.empty() ? "" : ".", key)};
}

Property Property::operator[](std::string_view key) const {
  return member(key, members().empty() ? nullptr : json_->find(key));
}

Property Property::required(std::string_view key) const {
  Property found = (*this)[key];
  if (json_ != nullptr && !found) json_->fail(found.path_ + " is missing");
  return found;
}

std::vector<Property> Property::items() const {
  std::vector<Property> items;
  if (json_ == nullptr) return items;
  if (!json_->is(Json::Kind::kArray)) fail("must be an array");
  for (const Json& item : json_->items()) {
    items.push_back({root_, &item, fmt::format("{}[{}]", path_, items.size())});
  }
  return items;
}

std::vector<std::pair<std::string, Property>> Property::entries() const {
  std::vector<std::pair<std::string, Property>> entries;
  for (const Json& value : members()) {
    const std::string key = value.key().any_string();
    entries.emplace_back(key, member(key, &value));
  }
  return entries;
}

bool Property::boolean() const {
  if (json_ == nullptr) return false;
  if (!json_->is(Json::Kind::kBoolean)) fail("must be true or false");
  return json_->boolean();
}

std::string Property::string(std::string_view fallback) const {
  if (json_ == nullptr) return std::string{fallback};
  if (!json_->is(Json::Kind::kString)) fail("must be a string");
  return json_->any_string();
}

double Property::number(double fallback) const {
  if (json_ == nullptr) return fallback;
  if (!json_->is_number()) fail(fmt::format("must be a number no larger than {:g}", kMaxMagnitude));
  return json_->number();
}

std::vector<double> Property::numbers(std::size_t count) const {
  std::vector<double> numbers;
  if (json_ == nullptr) return numbers;
  const std::span<const Json> items = json_->items();
  if (items.size() != count ||
      !std::ranges::all_of(items, [](const Json& item) { return item.is_number(); })) {
    fail(fmt::format("must be {} numbers no larger than {:g}{}", count, kMaxMagnitude,
                     items.size() > count ? "; a decimal comma makes two of one" : ""));
  }
  for (const Json& item : items) numbers.push_back(item.number());
  return numbers;
}

int Property::whole(int fallback) const {
  constexpr int kLargest = std::numeric_limits<int>::max();
  if (json_ == nullptr) return fallback;
  const double value = json_->is_number(0, kLargest) ? json_->number(0, kLargest) : -1;
  if (value < 0 || value != std::floor(value)) {
    fail(fmt::format("must be a whole number from 0 to {}", kLargest));
  }
  return static_cast<int>(value);
}

int Property::index_in(std::string_view list) const {
  const int index = whole(-1);
  const Json* items = root_->find(list);
  const bool is_listed =
      items != nullptr && items->is(Json::Kind::kArray) && index < std::ssize(items->items());
  if (index >= 0 && !is_listed) fail(fmt::format("is {0}, but there is no {1}[{0}]", index, list));
  return index;
}

int Property::optional_index_in(std::string_view list) const {
  return json_ != nullptr && json_->is_number(-1, -1) ? -1 : index_in(list);
}

void Property::fail(std::string_view cause) const {
  (json_ != nullptr ? json_ : root_)
      ->fail(fmt::format("{} {}", path_.empty() ? "the JSON" : path_, cause));
}

}  // namespace tendon::importers::gltf
