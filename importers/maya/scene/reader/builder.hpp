#pragma once

// The changes that statements and reference edits both make to a document.

#include <map>
#include <set>

#include "maya/scene/reader/values.hpp"

namespace tendon::importers::ma {

/// The flags and operands of one command.
class Arguments {
 public:
  /// Reads up to a `;` or the end.
  Arguments(Reader& in, Document& document);

  [[nodiscard]] bool has(const Name& flag) const;
  /// The word after the flag; empty if the flag is absent.
  [[nodiscard]] std::string_view value(const Name& flag) const;
  /// The words that are neither flags nor the values of the flags in `valued`.
  [[nodiscard]] std::vector<std::string_view> operands(
      std::initializer_list<Name> valued = {}) const;
  /// For a command whose flags all have a value, but for `switches`: its last word, unless that
  /// belongs to a flag.
  [[nodiscard]] std::string_view last_operand(std::initializer_list<Name> switches) const;

 private:
  struct Word {
    std::string_view text{};
    bool is_flag = false;
  };
  std::vector<Word> words_;
};

/// `read_text` for a result that outlives the statement.
std::string_view read_kept_text(Reader& in, Document& document);

/// What all the files of one scene share while they are read.
struct Load {
  Document& document;
  const Context& context;
  UpAxis up = UpAxis::kY;       ///< What referenced models are turned to.
  bool loads_deferred = false;  ///< Even references that are unloaded in Maya are read.
  std::map<std::pair<NodeId, int>, Endpoint> placeholders{};
  std::vector<std::string> open_files{};  ///< Resolved paths, outermost first.
  std::map<std::string, const Text*> texts{};
  std::size_t references = 0;
  bool lacks_reference = false;
  std::vector<NodeId> absent{};  ///< Nodes that are named but never created.
  /// Whether each reference that a `file -rdi` describes is unloaded, by its reference node.
  std::map<std::string, bool> deferred{};
  std::set<std::string> unloaded_nodes{};
  std::vector<std::string> unloaded_prefixes{};
  std::map<std::pair<NodeId, std::string_view>, int> next_indices{};  ///< For `connectAttr -na`.
};

/// Acts for one file, whose names get `prefix`.
struct Builder {
  Load& load;
  const Origin* origin = nullptr;
  std::string prefix{};

  /// A node that does not exist is added without a type, so that what it drives can be reported.
  NodeId node(std::string_view path);
  /// For "node.plug". A reference's placeholder gives the plug that it stands for.
  Endpoint endpoint(std::string_view path);

  /// The first element of the array after those that are connected.
  Endpoint next_available(Endpoint array);

  void connect(std::string_view from, std::string_view to, bool breaks = false);
  void set(NodeId id, const Setting& setting);
  void add_attribute(NodeId id, const Arguments& arguments, const Name& name);
  /// An empty `parent` is the world.
  void reparent(std::string_view child, std::string_view parent, const Arguments& arguments);

  [[noreturn]] void fail(std::string_view where, std::string_view cause) const;
  void warn(std::string_view where, std::string_view cause) const;
};

}  // namespace tendon::importers::ma
