#include "maya/scene/reader/statements.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "maya/common/codeset.hpp"
#include "maya/common/units.hpp"
#include "maya/scene/node_warning.hpp"
#include "maya/scene/reader/reference_edits.hpp"
#include "maya/scene/reader/referenced_model.hpp"
#include "text/paths.hpp"
#include "text/unicode.hpp"

namespace tendon::importers::ma {
namespace {

// A few small files that each reference the next one twice would otherwise fill any memory.
constexpr std::size_t kMostReferences = 1024;
constexpr std::size_t kDeepestReference = 32;

constexpr std::array<std::string_view, 9> kInertCommands{
    "requires",      "fileInfo",      "relationship", "lockNode",    "namespace",
    "dataStructure", "applyMetadata", "addExtension", "instanceable"};

const Text& decode(Load& load, File file) {
  const std::string encoding = maya::declared_encoding(file.bytes);
  return load.document.keep(Text{std::move(file), load.context, encoding});
}

std::string resolved(const std::string& path) {
  std::error_code error;
  const std::filesystem::path canonical = std::filesystem::canonical(to_path(path), error);
  return error ? path : to_text(canonical);
}

bool is_model(const std::string& path) { return lower_case(path).ends_with(".fbx"); }

bool is_identifier(std::string_view word) {
  return std::ranges::all_of(word, [](char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
  });
}

// Returns the statements that make its nodes, which must be read next.
const Text& add_model(Load& load, const std::string& path, const std::string& prefix) {
  SourceFacts facts;
  Context context = load.context;
  context.facts = &facts;
  Scene scene = context.read_model(path, load.up, context);
  const ReferencedModel& model = load.document.models.emplace_back(
      ReferencedModel{std::move(scene), facts.first_clip_start, prefix, load.document.size()});
  return load.document.keep(Text{{path, statements_for(model)}, {ImportOptions{}, context.report}});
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
    }
    return builder_.origin;
  }

 private:
  void read_command() {
    if (command_ == "setAttr") return set_attribute();
    if (command_ == "connectAttr") return connect(false);
    if (command_ == "createNode") return create_node();
    if (command_ == "rename") return rename();
    if (command_ == "addAttr") return add_attribute();
    if (command_ == "select") return select();
    if (command_ == "disconnectAttr") return connect(true);
    if (command_ == "parent") return parent();
    if (command_ == "currentUnit") return set_units();
    if (command_ == "file") return file();
    if (std::ranges::count(kInertCommands, command_) == 0) refuse_code();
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
    const std::string_view parent = arguments.value(kParent);
    std::string_view name = arguments.has(kName) ? arguments.value(kName) : type;
    const bool shared = arguments.has({"-s", "-shared"});
    selected_ = shared ? document_.find(name) : kNoNode;
    if (selected_ != kNoNode) return;
    const bool global = shared || name.starts_with(':');
    name.remove_prefix(name.starts_with(':') ? 1 : 0);
    selected_ = document_.add({.name = std::string{name},
                               .type = type,
                               .where = command_,
                               .origin = builder_.origin,
                               .parent = parent.empty() ? kNoNode : builder_.node(parent)},
                              global ? std::string_view{} : builder_.prefix);
  }

  void set_attribute() {
    skip_flags(in_);
    const std::string_view path = read_kept_text(in_, document_);
    const Endpoint target =
        path.starts_with('.') ? Endpoint{selected(), path.substr(1)} : builder_.endpoint(path);
    const Setting setting{target.plug, skip_to_end(), builder_.origin};
    const bool is_edit_list =
        Name{"ed", "edits"}.is(target.plug) && document_[target.node].type == "reference";
    if (is_edit_list) return apply_reference_edits(builder_, setting);
    builder_.set(target.node, setting);
  }

  void add_attribute() {
    const Arguments arguments{in_, document_};
    builder_.add_attribute(
        selected(), arguments,
        {arguments.value({"-sn", "-shortName"}), arguments.value({"-ln", "-longName"})});
  }

  void connect(bool breaks) {
    const auto plugs = operands({in_, document_}, 2, {{"-l", "-lock"}, {"-rd", "-referenceDest"}});
    builder_.connect(plugs[0], plugs[1], breaks);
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
    const bool to_world = arguments.has({"-w", "-world"});
    std::vector<std::string_view> names = operands(arguments, to_world ? 1 : 2);
    if (to_world) names.emplace_back();
    for (std::size_t i = 0; i + 1 < names.size(); ++i) {
      builder_.reparent(names[i], names.back(), arguments);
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

  // `file -rdi` only describes the tree of references, which each file repeats for itself.
  void file() {
    const Arguments arguments{in_, document_};
    if (!arguments.has({"-r", "-reference"})) return;
    const std::string_view space = arguments.value({"-ns", "-namespace"});
    const std::string_view renaming = arguments.value({"-rpr", "-renamingPrefix"});
    std::string prefix = builder_.prefix;
    if (!space.empty() && space != ":") prefix.append(space.substr(space[0] == ':' ? 1 : 0)) += ':';
    if (space.empty() && !renaming.empty()) prefix.append(renaming) += '_';
    std::string named = unescape(operands(arguments, 1).back());
    if (named.ends_with('}')) {
      named.resize(std::min(named.rfind('{'), named.size()));  // "rig.ma{1}"
    }
    if (const auto path = find_reference(named)) read_reference(*path, std::move(prefix));
  }

  std::optional<std::string> find_reference(const std::string& named) {
    std::optional<std::string> path;
    std::string_view advice =
        "is neither Maya ASCII nor FBX; import it into the scene, or save it as .ma";
    const bool is_readable_model = is_model(named) && builder_.load.context.read_model != nullptr;
    if (lower_case(named).ends_with(".ma") || is_readable_model) {
      path = find_named_file(named, in_.text().path(), builder_.load.context.options);
      advice = "was not found; put it beside the scene or pass --search-path";
    }
    if (path) return path;
    builder_.warn(command_, fmt::format("the reference \"{}\" {}", named, advice));
    builder_.load.lacks_reference = true;
    return std::nullopt;
  }

  void read_reference(const std::string& path, std::string prefix) {
    Load& load = builder_.load;
    const std::string identity = resolved(path);
    if (std::ranges::count(load.open_files, identity) > 0) {
      in_.fail_at(command_, fmt::format("the references form a cycle through \"{}\"", path));
    }
    if (++load.references > kMostReferences || load.open_files.size() > kDeepestReference) {
      in_.fail_at(command_, fmt::format("there are more than {} references, or more than {} levels",
                                        kMostReferences, kDeepestReference));
    }
    const Text*& text = load.texts[identity];
    if (is_model(path)) text = &add_model(load, path, prefix);
    if (text == nullptr) text = &decode(load, read_file(path, load.context.report));
    load.open_files.push_back(identity);
    FileReader{load, *text, text->view(), std::move(prefix)}.read();
    load.open_files.pop_back();
  }

  Document& document_;
  Builder builder_;
  Reader in_;
  std::string_view command_;
  NodeId selected_ = kNoNode;
  std::set<std::string_view> refused_;
};

void read_outermost(Load& load, const Text& text, std::string_view part) {
  load.open_files.push_back(resolved(text.path()));
  load.document.main = FileReader{load, text, part, {}}.read();
  // With a reference missing, its own warning has said why.
  if (load.lacks_reference) return;
  warn_of_nodes(load.document, load.absent, "statements name nodes that do not exist",
                load.context.report);
}

}  // namespace

void read_scene(Document& document, File file, const Context& context, UpAxis up) {
  Load load{document, context, up};
  const Text& text = decode(load, std::move(file));
  read_outermost(load, text, text.view());
}

void read_statements(Document& document, const Text& text, std::string_view part,
                     const Context& context) {
  Load load{document, context};
  read_outermost(load, text, part);
}

}  // namespace tendon::importers::ma
