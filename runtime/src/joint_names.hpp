#pragma once

// Finding a joint of one skeleton by its name in another. The importers share this, so that files
// are merged, bound and retargeted by the same rules.

#include <memory_resource>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <tuple>

namespace tendon {

/// The name without its namespaces or its DAG path, which is how Maya spells a node's ancestors.
std::string_view unqualified(std::string_view name);

/// Lowers A to Z only, whatever the locale.
std::pmr::string lowered(std::string_view text, std::pmr::memory_resource* memory);

/// What is left of a name when namespaces, DAG paths and case are ignored.
std::pmr::string bare_name(std::string_view name, std::pmr::memory_resource* memory);

/// Joints filed under a key, such as their bare name. Several may have the same.
class JointDirectory {
 public:
  struct Match {
    int joint = 0;
    bool is_guess = false;  ///< Another joint fits just as well.
  };

  explicit JointDirectory(std::pmr::memory_resource* memory) : entries_{memory} {}

  void add(std::string_view key, int joint, int parent);
  void remove(std::string_view key, int joint, int parent);

  /// The first joint with this key among the children of `parent` or, failing that, among all.
  [[nodiscard]] std::optional<Match> find(std::string_view key, std::optional<int> parent) const;

 private:
  /// The key, the parent and the joint. Each joint is listed a second time with no parent.
  using Entry = std::tuple<std::pmr::string, std::optional<int>, int>;

  [[nodiscard]] Entry entry(std::string_view key, std::optional<int> parent, int joint) const;

  std::pmr::set<Entry> entries_;
};

}  // namespace tendon
