#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace tendon::importers {

/// A name in lower case, without namespaces or a DAG path.
std::string bare_name(std::string_view name);

/// What `Names` knows of a thing, for keeping when the thing is gone.
struct Label {
  std::string name{};
  std::string alias{};

  static auto members(auto& self) {
    auto& [a, b] = self;
    return std::tie(a, b);
  }
};

template <class Items>
std::vector<Label> labels_of(const Items& items) {
  std::vector<Label> labels;
  for (const auto& item : items) {
    labels.push_back({item.name});
    if constexpr (requires { item.alias; }) labels.back().alias = item.alias;
  }
  return labels;
}

/// Finds things of one kind by name. Of several with the same name, the first.
class Names {
 public:
  /// `items` have a `name`, and perhaps an `alias`, which any name hides. `kind` is what messages
  /// call one of them.
  template <class Items>
  Names(std::string_view kind, const Items& items) : kind_{kind} {
    for (const auto& item : items) {
      if constexpr (requires { item.alias; }) {
        if (!item.alias.empty()) aliases_.emplace(item.alias, count_);
      }
      add(item.name);
    }
  }

  /// Gives the name the next index.
  void add(const std::string& name) { indices_.emplace(name, count_++); }

  [[nodiscard]] std::optional<std::size_t> find(std::string_view name) const;

  /// Says that nothing has this name, and which names there are.
  [[nodiscard]] std::string explain_missing(std::string_view name) const;

 private:
  std::string_view kind_;
  std::size_t count_ = 0;
  std::map<std::string, std::size_t, std::less<>> indices_;
  std::map<std::string, std::size_t, std::less<>> aliases_;
};

/// Hands out each name once; later takers get it with a number.
class UniqueNames {
 public:
  std::string take(const std::string& wanted);

 private:
  std::map<std::string, int> uses_;
};

}  // namespace tendon::importers
