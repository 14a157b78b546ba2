#pragma once

// The objects of a file and the connections between them.

#include <map>
#include <unordered_map>

#include "fbx/properties.hpp"

namespace tendon::importers::fbx {

using ObjectId = int;
inline constexpr ObjectId kNoObject = -1;

/// The other end of a connection.
struct Link {
  ObjectId object = kNoObject;
  std::string_view property{};  ///< Of the destination. Empty if the connection is to all of it.
};

struct Object {
  const Record* record = nullptr;  ///< Its name is the object's type, such as "Model".
  std::string_view raw_name{};     ///< Without the class.
  std::string_view subtype{};
  // Both are in the order of the file's connections.
  std::vector<Link> sources{};  ///< What is connected to this: children, deformers, curves.
  std::vector<Link> destinations{};

  [[nodiscard]] bool is(std::string_view type) const { return record->name == type; }
  [[nodiscard]] bool is(std::string_view type, std::string_view wanted_subtype) const {
    return is(type) && subtype == wanted_subtype;
  }
  /// For messages.
  [[nodiscard]] std::string_view where() const { return record->name; }
};

class Document {
 public:
  explicit Document(const Tree& tree);

  [[nodiscard]] const Tree& tree() const { return tree_; }
  /// Version 6100 has names in place of ids, meshes inside models, and takes in place of stacks.
  [[nodiscard]] bool is_legacy() const;

  [[nodiscard]] ObjectId size() const { return static_cast<ObjectId>(objects_.size()); }
  [[nodiscard]] const Object& operator[](ObjectId id) const { return objects_[id]; }
  [[nodiscard]] std::string name(ObjectId id) const { return tree_.decode(objects_[id].raw_name); }
  [[nodiscard]] Properties properties(ObjectId id) const;

  /// The objects of a type, and of a subtype unless that is empty, that are connected to the whole
  /// of `id`.
  [[nodiscard]] std::vector<ObjectId> sources(ObjectId id, std::string_view type,
                                              std::string_view subtype = {}) const;

  /// Reads a reference to an object. `kNoObject` for the root, or if there is no such object.
  ObjectId read_reference(Values& values) const;

 private:
  void read_templates();
  void read_object(const Record& record);
  void read_connection(const Record& record);

  const Tree& tree_;
  std::vector<Object> objects_;
  std::unordered_map<std::int64_t, ObjectId> by_id_;
  std::unordered_map<std::string_view, ObjectId> by_full_name_;
  std::map<std::string_view, Properties> templates_;
};

}  // namespace tendon::importers::fbx
