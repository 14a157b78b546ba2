// Turns the doubts that a graph has gathered into warnings.

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "maya/scene/graph/graph.hpp"
#include "text/name_list.hpp"

namespace tendon::importers::ma {
namespace {

// Keeps one more than are listed, to know whether there are more.
void merge_into(std::vector<int>& into, const std::vector<int>& from) {
  if (from.empty()) return;
  std::vector<int> both;
  std::ranges::set_union(into, from, std::back_inserter(both));
  both.resize(std::min(both.size(), NameList::kMostShown + 1));
  into = std::move(both);
}

// The doubts that have one reason.
struct Complaint {
  std::string_view reason{};
  std::set<NodeId> nodes{};
  std::vector<int> affected{};
};

void warn_of_complaint(const Document& document, const Complaint& complaint,
                       std::span<const Watched> watched, Report& report) {
  const NodeId first = *complaint.nodes.begin();
  NameList others;
  for (const NodeId node : complaint.nodes) {
    if (node != first) others.add(document[node].name);
  }
  NameList affected;
  for (const int i : complaint.affected) affected.add(watched[i].name);
  const std::string_view remedy = document[first].type.empty()
                                      ? "supply the file that has it, or load its reference"
                                      : "bake their animation in Maya";
  report.warn(
      document[first].place(),
      fmt::format("\"{}\" {}{}; this affects {}; {}", document[first].name, complaint.reason,
                  others.empty() ? "" : "; the same goes for " + others.text(),
                  affected.uncounted_text(), remedy));
}

}  // namespace

void Graph::try_alarms(std::span<const double> seconds) const {
  std::vector<bool*> silent;
  for (const Doubt& doubt : doubts_) {
    if (doubt.alarm != nullptr && varies(doubt.step)) silent.push_back(doubt.alarm);
  }
  for (bool* alarm : silent) *alarm = seconds.empty();
  for (std::size_t frame = 0; frame < seconds.size() && !silent.empty(); ++frame) {
    program_->run(seconds[frame]);
    std::erase_if(silent, [](const bool* alarm) { return *alarm; });
  }
}

void Graph::warn_of_doubts(std::span<const Watched> watched, std::span<const double> seconds,
                           Report& report) const {
  if (doubts_.empty()) return;
  try_alarms(seconds);
  std::vector<std::vector<int>> affects(steps_.size());
  for (std::size_t i = 0; i < watched.size(); ++i) {
    affects[watched[i].step].push_back(static_cast<int>(i));
  }
  for (std::size_t i = order_.size(); i-- > 0;) {
    const StepId id = order_[i];
    for (const StepId needed : steps_[id].needs) merge_into(affects[needed], affects[id]);
  }
  std::vector<Complaint> complaints;
  std::map<std::string_view, std::size_t> index_of;
  for (const Doubt& doubt : doubts_) {
    if (affects[doubt.step].empty() || (doubt.alarm != nullptr && !*doubt.alarm)) continue;
    const auto [entry, fresh] = index_of.try_emplace(doubt.reason, complaints.size());
    if (fresh) complaints.push_back({doubt.reason});
    complaints[entry->second].nodes.insert(doubt.node);
    merge_into(complaints[entry->second].affected, affects[doubt.step]);
  }
  std::ranges::stable_sort(complaints, {},
                           [](const Complaint& complaint) { return *complaint.nodes.begin(); });
  for (const Complaint& complaint : complaints) {
    warn_of_complaint(document_, complaint, watched, report);
  }
}

}  // namespace tendon::importers::ma
