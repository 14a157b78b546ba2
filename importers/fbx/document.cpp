#include "fbx/document.hpp"

#include <fmt/format.h>

#include <utility>

namespace tendon::importers::fbx {
namespace {

constexpr int kFirstVersionWithIds = 7000;

// ASCII files write "Class::name", and binary ones "name", the bytes 0 and 1, and "Class".
std::string_view without_class(std::string_view full_name) {
  const std::size_t binary_mark = full_name.find(std::string_view{"\0\1", 2});
  if (binary_mark != std::string_view::npos) return full_name.substr(0, binary_mark);
  const std::size_t colons = full_name.find("::");
  return colons == std::string_view::npos ? full_name : full_name.substr(colons + 2);
}

}  // namespace

Document::Document(const Tree& tree) : tree_{tree} {
  const Record& root = tree.root();
  // A file that was cut between two sections parses, but would import as a heap of loose parts.
  for (const std::string_view section : {"Objects", "Connections"}) {
    if (root.find(section) != nullptr) continue;
    tree.fail({}, fmt::format("the file has no \"{}\" section; it may be cut short", section));
  }
  read_templates();
  for (const Record& record : root["Objects"]) read_object(record);
  for (const Record& record : root["Connections"]) {
    if (record.name == "C" || record.name == "Connect") read_connection(record);
  }
}

bool Document::is_legacy() const { return tree_.version() < kFirstVersionWithIds; }

void Document::read_templates() {
  for (const Record& type : tree_.root()["Definitions"]) {
    const Record* defaults = type.find("PropertyTemplate");
    if (defaults != nullptr) templates_.try_emplace(string_of(tree_, type), tree_, *defaults);
  }
}

void Document::read_object(const Record& record) {
  Values values{tree_, record};
  if (values.empty() || (is_legacy() != values.at_string())) return;  // Settings, not an object.
  const std::int64_t id = is_legacy() ? 0 : values.integer();
  const std::string_view full_name = values.at_string() ? values.string() : std::string_view{};
  const bool fresh = is_legacy() ? by_full_name_.try_emplace(full_name, size()).second
                                 : id != 0 && by_id_.try_emplace(id, size()).second;
  if (!fresh) {
    if (record.name != "Model" && record.name != "Geometry") return;
    return tree_.warn(
        record.name,
        fmt::format("\"{}\" has the {} of another object and is left out",
                    tree_.decode(without_class(full_name)), is_legacy() ? "name" : "id"));
  }
  objects_.push_back({&record, without_class(full_name),
                      values.at_string() ? values.string() : std::string_view{}});
}

ObjectId Document::read_reference(Values& values) const {
  if (is_legacy()) {
    const auto found = by_full_name_.find(values.string());
    return found == by_full_name_.end() ? kNoObject : found->second;
  }
  const auto found = by_id_.find(values.integer());
  return found == by_id_.end() ? kNoObject : found->second;
}

// Each letter of the kind says whether that end is an object or a property of one.
void Document::read_connection(const Record& record) {
  Values values{tree_, record};
  const std::string_view kind = values.string();
  if (kind != "OO" && kind != "OP" && kind != "PO") return;
  ObjectId source = read_reference(values);
  std::string_view property = kind == "PO" ? values.string() : std::string_view{};
  ObjectId destination = read_reference(values);
  if (kind == "OP") property = values.string();
  // Version 6100 ties a constraint to its nodes this way, where later ones use "OP".
  if (kind == "PO") std::swap(source, destination);
  if (source == kNoObject || destination == kNoObject) return;
  objects_[destination].sources.push_back({source, property});
  objects_[source].destinations.push_back({destination, property});
}

Properties Document::properties(ObjectId id) const {
  const Record& record = *objects_[id].record;
  const auto defaults = templates_.find(record.name);
  return {tree_, record, defaults == templates_.end() ? nullptr : &defaults->second};
}

std::vector<ObjectId> Document::sources(ObjectId id, std::string_view type,
                                        std::string_view subtype) const {
  std::vector<ObjectId> found;
  for (const auto& [source, property] : objects_[id].sources) {
    const Object& object = objects_[source];
    if (property.empty() && object.is(type) && (subtype.empty() || object.subtype == subtype)) {
      found.push_back(source);
    }
  }
  return found;
}

}  // namespace tendon::importers::fbx
