#include "maya/scene/reader/references.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "maya/common/codeset.hpp"
#include "maya/scene/binary/transcribe.hpp"
#include "maya/scene/ma.hpp"
#include "maya/scene/reader/referenced_model.hpp"
#include "text/disk.hpp"
#include "text/paths.hpp"
#include "text/unicode.hpp"

namespace tendon::importers::ma {
namespace {

// A few small files that each reference the next one twice would otherwise fill any memory.
constexpr std::size_t kMostReferences = 1024;
constexpr std::size_t kDeepestReference = 32;

constexpr Name kReferenceNode{"-rfn", "-referenceNode"};

bool is_model(const std::string& path) { return lower_case(path).ends_with(".fbx"); }

bool has_line(std::string_view text, std::string_view start) {
  for (auto at = text.rfind(start); at != std::string_view::npos && at > 0;
       at = text.rfind(start, at - 1)) {
    if (text[at - 1] == '\n' || text[at - 1] == '\r') return true;
  }
  return false;
}

// Maya puts a file's name in its second line and in its last. Files that people or tools write have
// neither, except that pose libraries keep the header of the curves that they cut out of a scene.
bool lacks_its_end(std::string_view text) {
  constexpr std::size_t kHeaderSize = 128;
  if (!has_line(text.substr(0, kHeaderSize), "//Name:") || has_line(text, "// End of"))
    return false;
  const std::size_t first_node = std::min(text.find("createNode "), text.size());
  return !text.substr(first_node).starts_with("createNode animCurve");
}

// Returns the statements that make its nodes.
const Text& add_model(Load& load, const std::string& path, const std::string& prefix) {
  SourceFacts facts;
  Context context = load.context;
  context.facts = &facts;
  Scene scene = context.read_model(path, load.up, context);
  const ReferencedModel& model = load.document.models.emplace_back(
      ReferencedModel{std::move(scene), facts.first_clip_start, prefix, load.document.size()});
  return load.document.keep(Text{{path, statements_for(model)}, {ImportOptions{}, context.report}});
}

bool is_deferred(const Arguments& arguments) {
  const std::string_view value = arguments.value({"-dr", "-deferReference"});
  return value == "1" || value == "true" || value == "on" || value == "yes";
}

// Without a namespace or a prefix, the nodes of a reference are named after its file.
std::string own_prefix(const Arguments& arguments, std::string_view path, bool referenced) {
  std::string_view space = arguments.value({"-ns", "-namespace"});
  if (!space.empty()) {
    space.remove_prefix(space.starts_with(':') ? 1 : 0);
    return space.empty() ? std::string{} : std::string{space} + ':';
  }
  std::string_view prefix = arguments.value({"-rpr", "-renamingPrefix"});
  if (prefix.empty() && referenced && !arguments.has({"-dns", "-defaultNamespace"})) {
    prefix = path.substr(path.find_last_of("/\\") + 1);
    prefix = prefix.substr(0, prefix.rfind('.'));
  }
  return prefix.empty() ? std::string{} : std::string{prefix} + '_';
}

// Maya gives every `file -r` the flag `-dr 1`, and says in a `file -rdi` above it whether that
// reference is loaded. The outermost file has the last word. Without such a line, the flag counts.
bool is_unloaded(Builder& builder, const Arguments& arguments) {
  Load& load = builder.load;
  const std::string node = builder.prefix + std::string{arguments.value(kReferenceNode)};
  const auto described = load.deferred.find(node);
  const bool deferred =
      described == load.deferred.end() ? is_deferred(arguments) : described->second;
  if (!deferred || load.loads_deferred) return false;
  load.unloaded_nodes.insert(node);
  return true;
}

std::optional<std::string> find_reference(Builder& builder, std::string_view command,
                                          const std::string& named) {
  const Context& context = builder.load.context;
  std::optional<std::string> path;
  std::string_view advice = "is neither a Maya scene nor FBX; import it into the scene";
  if (is_maya_scene(named) || (is_model(named) && context.read_model != nullptr)) {
    path = find_named_file(named, builder.origin->text->path(), context.options);
    advice = "was not found; put it beside the scene or pass --search-path";
  }
  if (path) return path;
  builder.warn(command, fmt::format("the reference \"{}\" {}", named, advice));
  builder.load.lacks_reference = true;
  return std::nullopt;
}

Reference load_reference(Builder& builder, std::string_view command, const std::string& path,
                         std::string prefix) {
  Load& load = builder.load;
  std::string identity = resolved_path(path);
  if (std::ranges::count(load.open_files, identity) > 0) {
    builder.fail(command, fmt::format("the references form a cycle through \"{}\"", path));
  }
  if (++load.references > kMostReferences || load.open_files.size() > kDeepestReference) {
    builder.fail(command, fmt::format("there are more than {} references, or more than {} levels",
                                      kMostReferences, kDeepestReference));
  }
  const Text*& text = load.texts[identity];
  if (is_model(path)) text = &add_model(load, path, prefix);
  if (text == nullptr) text = decode_scene(load, read_file(path, load.context.report));
  return {text, std::move(prefix), std::move(identity)};
}

}  // namespace

std::optional<Reference> open_reference(Builder& builder, std::string_view command,
                                        const Arguments& arguments) {
  Load& load = builder.load;
  if (arguments.has({"-rdi", "-referenceDepthInfo"})) {
    load.deferred.try_emplace(builder.prefix + std::string{arguments.value(kReferenceNode)},
                              is_deferred(arguments));
    return std::nullopt;
  }
  const bool referenced = arguments.has({"-r", "-reference"});
  if (!referenced && !arguments.has({"-i", "-import"})) {
    builder.warn(command, "this file command neither references nor imports, and is not run");
    return std::nullopt;
  }
  const std::vector<std::string_view> words = arguments.operands();
  if (words.empty()) builder.fail(command, "file needs 1 name");
  std::string named = unescape(words.back());
  if (named.ends_with('}')) named.resize(std::min(named.rfind('{'), named.size()));  // "rig.ma{1}"
  std::string prefix = builder.prefix + own_prefix(arguments, named, referenced);
  if (referenced && is_unloaded(builder, arguments)) {
    load.unloaded_prefixes.push_back(std::move(prefix));
    load.context.report.note(
        builder.origin->text->place(command),
        fmt::format("the reference \"{}\" is unloaded in Maya, and so is left out", named));
    return std::nullopt;
  }
  const std::optional<std::string> path = find_reference(builder, command, named);
  if (!path) return std::nullopt;
  return load_reference(builder, command, *path, std::move(prefix));
}

const Text* decode_scene(Load& load, File file) {
  if (mb::is_binary_scene(file)) return &load.document.keep(mb::transcribe(file, load.context));
  const std::string encoding = maya::declared_encoding(file.bytes);
  const Text& text = load.document.keep(Text{std::move(file), load.context, encoding});
  if (lacks_its_end(text.view())) {
    load.context.report.warn(text.place(text.view().substr(text.view().size() - 1)),
                             "the file lacks the line \"// End of\" that Maya ends with, so it has "
                             "probably been cut short; save or copy it again");
  }
  return &text;
}

std::string resolved_path(const std::string& path) {
  const std::filesystem::path real = real_path(to_path(path));
  return real.empty() ? path : to_text(real);
}

}  // namespace tendon::importers::ma
