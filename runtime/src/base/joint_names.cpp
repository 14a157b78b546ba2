#include "base/joint_names.hpp"

#include <algorithm>
#include <cstdint>
#include <optional>

namespace tendon {
namespace {

/// Ancestors further up than this no longer help to tell two nodes of one name apart.
constexpr std::size_t kLongestPath = 8;
constexpr int kAnyParent = -2;

char lowered(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

/// Hashes the last names on the way to a node, its own first, by FNV-1a.
struct PathKey {
  std::size_t length;
  std::size_t whole_names;  // Those after this many count as bare.

  /// Nothing if the path is too short. A name may spell out its ancestors, as `hips|spine` does.
  std::optional<std::uint64_t> operator()(std::span<const NamedNode> nodes, int node) const {
    std::uint64_t hash = 0xCBF2'9CE4'8422'2325;
    const auto add = [&](char c) {
      hash = (hash ^ static_cast<std::uint8_t>(c)) * 0x100'0000'01B3;
    };
    std::string_view rest = nodes[node].name;
    for (std::size_t count = 0; count < length; ++count) {
      if (count > 0 && rest.empty()) {
        if (nodes[node].parent < 0 || nodes[node].name.find('|', 1) != rest.npos) return {};
        node = nodes[node].parent;
        rest = nodes[node].name;
      }
      const std::size_t start = rest.rfind('|') + 1;
      const bool is_whole = count < whole_names;
      for (const char c : is_whole ? rest.substr(start) : unqualified(rest))
        add(is_whole ? c : lowered(c));
      add('|');
      rest = rest.substr(0, std::max<std::size_t>(start, 1) - 1);
    }
    return hash;
  }
};

/// The sources that have no partner yet. Each is filed under its parent, and under `kAnyParent`.
class FreeSources {
 public:
  FreeSources(std::span<const NamedNode> nodes, std::pmr::memory_resource* memory)
      : nodes_{nodes}, is_taken_(nodes.size(), false, memory), entries_{memory} {
    entries_.reserve(2 * nodes.size());
  }

  void file_under(const PathKey& key_of) {
    entries_.clear();
    for (int node = 0; node < std::ssize(nodes_); ++node) {
      const auto key = is_taken_[node] ? std::nullopt : key_of(nodes_, node);
      if (key)
        entries_.insert(entries_.end(),
                        {{{*key, nodes_[node].parent}, node}, {{*key, kAnyParent}, node}});
    }
    std::ranges::sort(entries_, {}, [](const Entry& entry) {
      return std::pair{entry.place, entry.node};
    });
  }

  /// -1 if there is none.
  int first(std::uint64_t key, int parent) {
    const std::pair place{key, parent};
    const std::span group{std::ranges::lower_bound(entries_, place, {}, &Entry::place),
                          std::ranges::upper_bound(entries_, place, {}, &Entry::place)};
    if (group.empty()) return -1;
    int& passed = group.front().passed;
    while (passed < std::ssize(group) && is_taken_[group[passed].node]) ++passed;
    return passed < std::ssize(group) ? group[passed].node : -1;
  }

  int take(std::uint64_t key, int parent) {
    const int node = first(key, parent);
    if (node >= 0) is_taken_[node] = true;
    return node;
  }

 private:
  struct Entry {
    std::pair<std::uint64_t, int> place;  // The key and the parent.
    int node;
    int passed = 0;  // In the first entry of a place: how many there are known to be taken.
  };

  std::span<const NamedNode> nodes_;
  std::pmr::vector<bool> is_taken_;
  std::pmr::vector<Entry> entries_;
};

int partner_of(int parent, std::span<const int> source_of) {
  if (parent < 0) return -1;
  return source_of[parent] < 0 ? kAnyParent : source_of[parent];
}

}  // namespace

std::string_view unqualified(std::string_view name) {
  return name.substr(name.find_last_of(":|") + 1);
}

std::pmr::string lowered(std::string_view text, std::pmr::memory_resource* memory) {
  std::pmr::string result{text, memory};
  for (char& c : result) c = lowered(c);
  return result;
}

std::pmr::string bare_name(std::string_view name, std::pmr::memory_resource* memory) {
  return lowered(unqualified(name), memory);
}

std::pmr::vector<int> pair_names(std::span<const NamedNode> source,
                                 std::span<const NamedNode> target, std::span<int> source_of,
                                 std::pmr::memory_resource* memory) {
  FreeSources free{source, memory};
  std::pmr::vector<int> guessed{memory};
  const auto pair_by = [&](const PathKey& key_of) {
    free.file_under(key_of);
    for (int node = 0; node < std::ssize(target); ++node) {
      const auto key = source_of[node] < 0 ? key_of(target, node) : std::nullopt;
      if (!key) continue;
      const int partner = partner_of(target[node].parent, source_of);
      const int under = free.first(*key, partner) >= 0 ? partner : kAnyParent;
      source_of[node] = free.take(*key, under);
      if (free.first(*key, under) >= 0) guessed.push_back(node);
    }
  };
  // Whole paths; then a whole name under bare ancestors; then bare paths. The longest come first.
  for (const std::size_t whole_names : {kLongestPath, std::size_t{1}, std::size_t{0}}) {
    const std::size_t shortest = whole_names > 1 ? 2 : 1;
    for (std::size_t length = kLongestPath; length >= shortest; --length) {
      if (std::ranges::find(source_of, -1) != source_of.end()) pair_by({length, whole_names});
    }
  }
  return guessed;
}

}  // namespace tendon
