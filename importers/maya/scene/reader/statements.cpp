#include "maya/scene/reader/statements.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "maya/common/stray_words.hpp"
#include "maya/common/units.hpp"
#include "maya/scene/node_warning.hpp"
#include "maya/scene/reader/absent_nodes.hpp"
#include "maya/scene/reader/keep_in_place.hpp"
#include "maya/scene/reader/reference_edits.hpp"
#include "maya/scene/reader/references.hpp"

namespace tendon::importers::ma {
namespace {

constexpr std::array<std::string_view, 9> kInertCommands{
    "requires",      "fileInfo",      "relationship", "lockNode",    "namespace",
    "dataStructure", "applyMetadata", "addExtension", "instanceable"};

bool is_identifier(std::string_view word) {
  return std::ranges::all_of(word, [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
  });
}

// What Maya calls the transform that it makes for a shape without a parent.
std::string_view transform_for_shape(std::string_view type) {
  if (type == "mesh") return "polySurface";
  if (type == "nurbsCurve") return "curve";
  return type == "locator" ? type : std::string_view{};
}

bool has_figure(const Document& document) {
  for (NodeId id = 0; id < document.size(); ++id) {
    if (document[id].type == "joint" || document[id].type == "mesh") return true;
  }
  return false;
}

class FileReader {
 public:
  FileReader(Load& load, const Text& text, std::string_view part, std::string prefix)
      : document_{load.document},
        builder_{load,
                 &document_.keep(Origin{.text = &text, .referenced = load.open_files.size() > 1}),
                 std::move(prefix)},
        in_{text, kMel, part} {}

  const Origin* read() {
    while (!in_.at_end()) {
      if (in_.accept(";")) continue;
      command_ = in_.next();
      read_command();
      if (!in_.accept(";")) {
        in_.fail_at(command_, "this statement has no \";\"; the file may be cut");
      }
      maya::skip_stray_words(in_, is_command, builder_.load.context.report);
    }
    return builder_.origin;
  }

 private:
  using Action = void (FileReader::*)();

  // Null for a command that changes nothing here.
  static Action action_of(std::string_view command) {
    if (command == "setAttr") return &FileReader::set_attribute;
    if (command == "connectAttr" || command == "disconnectAttr") return &FileReader::connect;
    if (command == "createNode") return &FileReader::create_node;
    if (command == "rename") return &FileReader::rename;
    if (command == "addAttr") return &FileReader::add_attribute;
    if (command == "select") return &FileReader::select;
    if (command == "parent") return &FileReader::parent;
    if (command == "currentUnit") return &FileReader::set_units;
    return command == "file" ? &FileReader::file : nullptr;
  }

  static bool is_command(std::string_view word) {
    return action_of(word) != nullptr || std::ranges::count(kInertCommands, word) > 0;
  }

  void read_command() {
    if (const Action action = action_of(command_)) return (this->*action)();
    if (!is_command(command_)) refuse_code();
    skip_to_end();
  }

  void refuse_code() {
    const bool has_header = in_.text().view().find("//Maya") < 1024;
    if (!is_identifier(command_) || (!has_header && selected_ == kNoNode)) {
      in_.fail("expected a Maya ASCII command, found " + describe(command_));
    }
    if (!refused_.insert(command_).second) return;
    builder_.warn(command_, fmt::format("the MEL command {} is not run", describe(command_)));
  }

  std::string_view skip_to_end() {
    const char* start = in_.peek().data();
    if (in_.accept("-type")) in_.next();
    skip_plain_numbers();
    while (!in_.at_end() && in_.peek() != ";") in_.next();
    return {start, std::max(start, in_.rest().data())};
  }

  // Most of a file is long lists of numbers, which need no tokens to find their end.
  void skip_plain_numbers() {
    constexpr std::size_t kWorthwhile = 64;
    const std::string_view rest = in_.rest();
    const std::string_view list = rest.substr(0, rest.find(';'));
    if (list.size() < kWorthwhile || list.find('"') != std::string_view::npos ||
        list.find('/') != std::string_view::npos) {
      return;
    }
    in_ = Reader{in_.text(), kMel, rest.substr(list.size())};
  }

  std::vector<std::string_view> operands(const Arguments& arguments, std::size_t fewest,
                                         std::initializer_list<Name> valued = {}) {
    std::vector<std::string_view> words = arguments.operands(valued);
    if (words.size() < fewest) {
      in_.fail_at(command_,
                  fmt::format("{} needs {} name{}", command_, fewest, fewest > 1 ? "s" : ""));
    }
    return words;
  }

  NodeId selected() {
    if (selected_ == kNoNode) in_.fail_at(command_, "no node has been created or selected yet");
    return selected_;
  }

  void create_node() {
    constexpr Name kName{"-n", "-name"};
    constexpr Name kParent{"-p", "-parent"};
    const Arguments arguments{in_, document_};
    const std::string_view type = operands(arguments, 1, {kName, kParent}).front();
    const std::string_view name = arguments.value(kName);
    const bool shared = arguments.has({"-s", "-shared"});
    NodeId created = shared && !name.empty() ? document_.find(name) : kNoNode;
    if (created == kNoNode) {
      NodeId parent =
          arguments.value(kParent).empty() ? kNoNode : builder_.node(arguments.value(kParent));
      if (parent == kNoNode && !transform_for_shape(type).empty()) {
        parent = add_node("transform", numbered(transform_for_shape(type)), kNoNode, false);
      }
      created = add_node(type, name.empty() ? numbered(type) : std::string{name}, parent, shared);
    }
    if (!arguments.has({"-ss", "-skipSelect"})) selected_ = created;
  }

  NodeId add_node(std::string_view type, std::string_view name, NodeId parent, bool shared) {
    const bool global = shared || name.starts_with(':');
    name.remove_prefix(name.starts_with(':') ? 1 : 0);
    return document_.add({.name = std::string{name},
                          .type = type,
                          .where = command_,
                          .origin = builder_.origin,
                          .parent = parent},
                         global ? std::string_view{} : builder_.prefix);
  }

  // A node without a name gets the first free one of "joint1", "joint2" and so on.
  std::string numbered(std::string_view stem) {
    std::string name;
    do {
      name = fmt::format("{}{}", stem, ++last_numbers_[stem]);
    } while (document_.find(':' + builder_.prefix + name) != kNoNode);
    return name;
  }

  // A path that starts with a dot is an attribute of the selected node.
  Endpoint endpoint(std::string_view path) {
    return path.starts_with('.') ? Endpoint{selected(), path.substr(1)} : builder_.endpoint(path);
  }

  void set_attribute() {
    skip_flags(in_);
    const Endpoint target = endpoint(read_kept_text(in_, document_));
    const Setting setting{target.plug, skip_to_end(), builder_.origin};
    const bool is_edit_list =
        Name{"ed", "edits"}.is(target.plug) && document_[target.node].type == "reference";
    if (!is_edit_list) return builder_.set(target.node, setting);
    if (builder_.load.unloaded_nodes.contains(document_[target.node].name)) return;
    apply_reference_edits(builder_, setting);
  }

  void add_attribute() {
    const Arguments arguments{in_, document_};
    const std::string_view named = arguments.last_operand({{"-m", "-multi"},
                                                           {"-uac", "-usedAsColor"},
                                                           {"-uaf", "-usedAsFilename"},
                                                           {"-uap", "-usedAsProxy"}});
    builder_.add_attribute(
        named.empty() ? selected() : builder_.node(named), arguments,
        {arguments.value({"-sn", "-shortName"}), arguments.value({"-ln", "-longName"})});
  }

  void connect() {
    const bool breaks = command_ == "disconnectAttr";
    const Arguments arguments{in_, document_};
    const auto plugs = operands(arguments, 2, {{"-l", "-lock"}, {"-rd", "-referenceDest"}});
    const Endpoint source = endpoint(plugs[0]);
    Endpoint destination = endpoint(plugs[1]);
    if (!breaks && arguments.has({"-na", "-nextAvailable"})) {
      destination = builder_.next_available(destination);
    }
    document_[destination.node].inputs.push_back({source, destination.plug, breaks});
  }

  void select() {
    const std::vector<std::string_view> names = operands({in_, document_}, 0);
    selected_ = names.empty() ? kNoNode : builder_.node(names.back());
  }

  void rename() {
    const Arguments arguments{in_, document_};
    if (arguments.has({"-uid", "-uuid"})) return;
    const std::vector<std::string_view> names = operands(arguments, 1);
    document_.rename(names.size() > 1 ? builder_.node(names.front()) : selected(),
                     builder_.prefix + std::string{names.back()});
  }

  void parent() {
    const Arguments arguments{in_, document_};
    if (arguments.has({"-rm", "-removeObject"})) {
      return builder_.warn(command_, "parent -removeObject is not run; the instance stays");
    }
    const bool to_world = arguments.has({"-w", "-world"});
    std::vector<std::string_view> names = operands(arguments, to_world ? 1 : 2);
    if (to_world) names.emplace_back();
    for (std::size_t i = 0; i + 1 < names.size(); ++i) {
      const NodeId child = builder_.node(names[i]);
      const NodeId old_parent = document_[child].parent;
      builder_.reparent(names[i], names.back(), arguments);
      if (document_[child].parent != old_parent && !arguments.has({"-r", "-relative"})) {
        keep_in_place(document_, child, old_parent);
      }
    }
  }

  void set_units() {
    const Arguments arguments{in_, document_};
    const auto set = [&](double& unit, const Name& flag, auto size_of) {
      const std::string_view name = arguments.value(flag);
      if (name.empty()) return;
      const std::optional<double> size = size_of(name);
      if (!size) builder_.fail(name, fmt::format("{} is not a unit of Maya's", describe(name)));
      unit = *size;
    };
    Origin origin = *builder_.origin;
    set(origin.centimetres, {"-l", "-linear"}, maya::centimetres_per_unit);
    set(origin.radians, {"-a", "-angle"}, maya::radians_per_unit);
    set(origin.frames_per_second, {"-t", "-time"}, maya::frames_per_second);
    builder_.origin = &document_.keep(origin);
  }

  void file() {
    std::optional<Reference> reference = open_reference(builder_, command_, {in_, document_});
    if (!reference) return;
    Load& load = builder_.load;
    load.open_files.push_back(reference->identity);
    FileReader{load, *reference->text, reference->text->view(), std::move(reference->prefix)}
        .read();
    load.open_files.pop_back();
  }

  Document& document_;
  Builder builder_;
  Reader in_;
  std::string_view command_;
  NodeId selected_ = kNoNode;
  std::set<std::string_view> refused_;
  std::map<std::string_view, int> last_numbers_;
};

void read_outermost(Load& load, const Text& text, std::string_view part) {
  load.open_files.push_back(resolved_path(text.path()));
  load.document.main = FileReader{load, text, part, {}}.read();
  // With a reference missing, its own warning has said why.
  if (load.lacks_reference) return;
  std::erase_if(load.absent, [&](NodeId id) {
    return std::ranges::any_of(load.unloaded_prefixes, [&](const std::string& prefix) {
      return load.document[id].name.starts_with(prefix);
    });
  });
  warn_of_nodes(load.document, missed_nodes(load.document, load.absent),
                "statements name nodes that do not exist", load.context.report);
}

}  // namespace

void read_scene(Document& document, File file, const Context& context, UpAxis up) {
  Report& report = context.report;
  const std::string path = file.path;
  const std::pair earlier{report.warnings.size(), report.notes.size()};
  Load load{document, context, up};
  const Text& text = *decode_scene(load, std::move(file));
  read_outermost(load, text, text.view());
  if (load.unloaded_prefixes.empty() || has_figure(document)) return;

  report.warnings.resize(earlier.first);
  report.notes.resize(earlier.second);
  report.note({path}, "the scene has nothing but unloaded references, so those are loaded");
  document = {};
  Load all{.document = document, .context = context, .up = up, .loads_deferred = true};
  const Text& again = *decode_scene(all, read_file(path, report));
  read_outermost(all, again, again.view());
}

void read_statements(Document& document, const Text& text, std::string_view part,
                     const Context& context) {
  Load load{document, context};
  read_outermost(load, text, part);
}

}  // namespace tendon::importers::ma
