#include "text/json.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "text/reader.hpp"

namespace tendon::importers {

bool Json::boolean() const {
  if (!is(Kind::kBoolean)) fail_expecting("true or false");
  return number_ != 0;
}

double Json::number(double least, double most) const {
  if (!is(Kind::kNumber)) fail_expecting("a number");
  if (!is_number(least, most)) {
    fail_expecting(fmt::format("a number from {:g} to {:g}", least, most));
  }
  return number_;
}

bool Json::is_number(double least, double most) const {
  return is(Kind::kNumber) && number_ >= least && number_ <= most;
}

const std::string& Json::string() const {
  if (!is(Kind::kString)) fail_expecting("a name in quotes");
  if (string_.empty()) fail("a name cannot be empty");
  if (string_.find('\0') != std::string::npos) fail("a name cannot hold a zero character");
  return string_;
}

std::size_t Json::index_in(const Names& names) const {
  const std::optional<std::size_t> index = names.find(string());
  if (!index) fail(names.explain_missing(string_));
  return *index;
}

const std::string& Json::name_in(const Names& names) const {
  static_cast<void>(index_in(names));
  return string_;
}

std::span<const Json> Json::items() const {
  return is(Kind::kArray) ? std::span{children_} : std::span{this, 1};
}

std::span<const Json> Json::items(std::size_t count, std::string_view what) const {
  if (items().size() != count) fail_expecting(what);
  return items();
}

std::span<const Json> Json::members() const {
  if (!is(Kind::kObject)) fail_expecting("an object in { }");
  return children_;
}

Json Json::key() const {
  Json key;
  key.text_ = text_;
  key.kind_ = Kind::kString;
  key.token_ = key_token_;
  key.string_ = key_;
  return key;
}

void Json::allow_keys(std::initializer_list<std::string_view> keys) const {
  for (const Json& member : members()) {
    if (std::ranges::count(keys, member.key_) > 0) continue;
    std::string known;
    for (const std::string_view key : keys) known += fmt::format(", \"{}\"", key);
    member.key().fail(fmt::format("unknown key {}; the keys here are {}",
                                  describe(member.key_token_), known.substr(2)));
  }
}

const Json* Json::find(std::string_view key) const {
  const auto found = std::ranges::find(children_.rbegin(), children_.rend(), key, &Json::key_);
  return found == children_.rend() ? nullptr : &*found;
}

const Json& Json::at(std::string_view key) const {
  const Json* member = find(key);
  if (member == nullptr) fail(fmt::format("this needs the key \"{}\"", key));
  return *member;
}

bool Json::boolean_or(std::string_view key, bool fallback) const {
  const Json* member = find(key);
  return member != nullptr ? member->boolean() : fallback;
}

void Json::fail(std::string_view cause) const { throw ImportError{place(), cause}; }

void Json::fail_expecting(std::string_view what) const {
  const std::string found = is(Kind::kArray)    ? fmt::format("a list of {}", children_.size())
                            : is(Kind::kObject) ? "an object"
                            : is(Kind::kString) ? "the string " + describe(token_)
                                                : std::string{token_.substr(0, 40)};
  fail(fmt::format("expected {}, found {}", what, found));
}

}  // namespace tendon::importers
