#include "gltf/json.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <nlohmann/json.hpp>
#include <set>

#include "tendon/limits.hpp"
#include "text/reader.hpp"

namespace tendon::importers::gltf {
namespace {

using Json = nlohmann::json;

enum class Kind : std::uint8_t { kAny, kBool, kString, kSize, kIndex, kNumber, kNumbers };
using enum Kind;

// In a path, `*` is each element of an array, `?` each member of an object, and a name that starts
// with `!` must be there.
struct Rule {
  std::string_view path;
  Kind kind;
  const char* list = nullptr;  // What a `kIndex` points into.
  std::size_t length = 0;      // Of `kNumbers`.
};

constexpr auto kRules = std::to_array<Rule>({
    {"scene", kIndex, "scenes"},
    {"scenes/*/nodes/*", kIndex, "nodes"},
    {"nodes/*/name", kString},
    {"nodes/*/children/*", kIndex, "nodes"},
    {"nodes/*/mesh", kIndex, "meshes"},
    {"nodes/*/skin", kIndex, "skins"},
    {"nodes/*/matrix", kNumbers, nullptr, 16},
    {"nodes/*/translation", kNumbers, nullptr, 3},
    {"nodes/*/rotation", kNumbers, nullptr, 4},
    {"nodes/*/scale", kNumbers, nullptr, 3},
    {"nodes/*/weights/*", kNumber},
    {"skins/*/!joints/*", kIndex, "nodes"},
    {"skins/*/inverseBindMatrices", kIndex, "accessors"},
    {"meshes/*/name", kString},
    {"meshes/*/extras", kAny},
    {"meshes/*/weights/*", kNumber},
    {"meshes/*/!primitives/*/!attributes/?", kIndex, "accessors"},
    {"meshes/*/primitives/*/targets/*/?", kIndex, "accessors"},
    {"meshes/*/primitives/*/indices", kIndex, "accessors"},
    {"meshes/*/primitives/*/material", kIndex, "materials"},
    {"meshes/*/primitives/*/mode", kSize},
    {"materials/*/name", kString},
    {"materials/*/pbrMetallicRoughness/baseColorFactor", kNumbers, nullptr, 4},
    {"materials/*/pbrMetallicRoughness/baseColorTexture/!index", kIndex, "textures"},
    {"materials/*/pbrMetallicRoughness/baseColorTexture/texCoord", kSize},
    {"materials/*/pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform/offset",
     kNumbers, nullptr, 2},
    {"materials/*/pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform/scale",
     kNumbers, nullptr, 2},
    {"materials/*/pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform/rotation",
     kNumber},
    {"materials/*/pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform/texCoord",
     kSize},
    {"textures/*/source", kIndex, "images"},
    {"images/*/name", kString},
    {"images/*/uri", kString},
    {"images/*/bufferView", kIndex, "bufferViews"},
    {"animations/*/name", kString},
    {"animations/*/!channels/*/!sampler", kSize},
    {"animations/*/channels/*/!target/node", kIndex, "nodes"},
    {"animations/*/channels/*/target/!path", kString},
    {"animations/*/!samplers/*/!input", kIndex, "accessors"},
    {"animations/*/samplers/*/!output", kIndex, "accessors"},
    {"animations/*/samplers/*/interpolation", kString},
    {"accessors/*/bufferView", kIndex, "bufferViews"},
    {"accessors/*/byteOffset", kSize},
    {"accessors/*/!componentType", kSize},
    {"accessors/*/!count", kSize},
    {"accessors/*/!type", kString},
    {"accessors/*/normalized", kBool},
    {"accessors/*/sparse/!count", kSize},
    {"accessors/*/sparse/!indices/!bufferView", kIndex, "bufferViews"},
    {"accessors/*/sparse/indices/byteOffset", kSize},
    {"accessors/*/sparse/indices/!componentType", kSize},
    {"accessors/*/sparse/!values/!bufferView", kIndex, "bufferViews"},
    {"accessors/*/sparse/values/byteOffset", kSize},
    {"bufferViews/*/!buffer", kIndex, "buffers"},
    {"bufferViews/*/byteOffset", kSize},
    {"bufferViews/*/!byteLength", kSize},
    {"bufferViews/*/byteStride", kSize},
    {"buffers/*/uri", kString},
    {"buffers/*/!byteLength", kSize},
});

// Checked first, since they decide whether the rest can be read at all.
constexpr auto kHeaderRules = std::to_array<Rule>({
    {"!asset/!version", kString},
    {"extensionsUsed/*", kString},
    {"extensionsRequired/*", kString},
});

constexpr const char* kSpecularGlossiness = "KHR_materials_pbrSpecularGlossiness";

// Null if it is not there. Some exporters write null for what they mean to leave out.
const Json& member(const Json& object, const std::string& name) {
  static const Json kMissing;
  const auto found = object.find(name);
  return found == object.end() ? kMissing : *found;
}

bool is_storable(const Json& value) {
  return value.is_number() && std::abs(value.get<double>()) <= kMaxMagnitude;
}

// Copies what a rule names from one document to another, checking it on the way.
class Copier {
 public:
  Copier(const std::string& file, const Json& root, const Rule& rule)
      : file_{file}, root_{root}, rule_{rule} {}

  void copy(const Json& from, Json& to, std::string_view path, const std::string& where) const {
    if (path.empty()) {
      to = checked(from, where);
      return;
    }
    const std::string_view step = path.substr(0, path.find('/'));
    path.remove_prefix(std::min(path.size(), step.size() + 1));
    if (step == "*") {
      if (!from.is_array()) fail(where, "must be an array");
      if (to.is_null()) to = Json::array();
      for (std::size_t i = 0; i < from.size(); ++i) {
        copy(from[i], to[i], path, fmt::format("{}[{}]", where, i));
      }
      return;
    }
    if (!from.is_object()) fail(where, "must be an object");
    if (to.is_null()) to = Json::object();
    if (step == "?") {
      for (const auto& item : from.items()) copy_member(from, to, item.key(), false, path, where);
    } else {
      const bool required = step.starts_with('!');
      copy_member(from, to, std::string{step.substr(required ? 1 : 0)}, required, path, where);
    }
  }

 private:
  void copy_member(const Json& from, Json& to, const std::string& name, bool required,
                   std::string_view path, const std::string& parent) const {
    const Json& value = member(from, name);
    if (value.is_null() && !required) return;
    const std::string where = parent.empty() ? name : parent + "." + name;
    if (value.is_null()) fail(where, "is missing");
    copy(value, to[name], path, where);
  }

  [[nodiscard]] int whole_number(const Json& value, const std::string& where) const {
    constexpr int kLargest = std::numeric_limits<int>::max();
    const double number = value.is_number() ? value.get<double>() : -1;
    if (number < 0 || number > kLargest || number != std::floor(number)) {
      fail(where, fmt::format("must be a whole number from 0 to {}", kLargest));
    }
    const auto whole = static_cast<int>(number);
    if (rule_.kind == kIndex && number >= static_cast<double>(member(root_, rule_.list).size())) {
      fail(where, fmt::format("is {0}, but there is no {1}[{0}]", whole, rule_.list));
    }
    return whole;
  }

  [[nodiscard]] Json checked(const Json& value, const std::string& where) const {
    const Kind kind = rule_.kind;
    if (kind == kSize || kind == kIndex) return whole_number(value, where);
    if (kind == kBool && !value.is_boolean()) fail(where, "must be true or false");
    if (kind == kString && !value.is_string()) fail(where, "must be a string");
    if (kind == kNumber && !is_storable(value)) {
      fail(where, fmt::format("must be a number no larger than {:g}", kMaxMagnitude));
    }
    if (kind == kNumbers && !(value.is_array() && value.size() == rule_.length &&
                              std::all_of(value.begin(), value.end(), is_storable))) {
      const bool too_many = value.is_array() && value.size() > rule_.length;
      fail(where, fmt::format("must be {} numbers no larger than {:g}{}", rule_.length,
                              kMaxMagnitude, too_many ? "; a decimal comma makes two of one" : ""));
    }
    return value;
  }

  [[noreturn]] void fail(const std::string& where, std::string_view cause) const {
    throw ImportError{{file_}, fmt::format("{} {}", where.empty() ? "the JSON" : where, cause)};
  }

  const std::string& file_;
  const Json& root_;
  const Rule& rule_;
};

// Both JSON libraries copy values recursively.
void refuse_deep_nesting(const Text& text) {
  constexpr int kDeepest = 64;
  const std::string_view json = text.view();
  int depth = 0;
  bool in_string = false;
  for (std::size_t i = 0; i < json.size(); ++i) {
    const char c = json[i];
    if (c == '"') {
      in_string = !in_string;
    } else if (in_string) {
      if (c == '\\') ++i;
    } else if (c == ']' || c == '}') {
      --depth;
    } else if ((c == '[' || c == '{') && ++depth > kDeepest) {
      throw ImportError{text.place(json.substr(i)),
                        fmt::format("the JSON nests more than {} deep", kDeepest)};
    }
  }
}

Json parse(const Text& text) {
  constexpr std::size_t kLongestCause = 160;
  refuse_deep_nesting(text);
  const std::string_view json = text.view();
  try {
    return Json::parse(json);
  } catch (const Json::parse_error& error) {
    const std::string_view message = error.what();
    const std::size_t stop = std::min(error.byte - 1, json.size());
    const std::string general{message.substr(message.find(": ") + 2, kLongestCause)};
    throw ImportError{text.place(json.substr(stop)),
                      explain_bad_json_number(json, stop).value_or(general)};
  } catch (const Json::out_of_range& error) {
    // It comes without a position, but quotes the number.
    std::string_view number = error.what();
    number = number.substr(number.find('\'') + 1);
    number.remove_suffix(1);
    throw ImportError{text.place(json.substr(std::min(json.find(number), json.size()))),
                      fmt::format("the number {} is too large", describe(number))};
  }
}

bool is_supported(std::string_view extension) {
  return extension == "KHR_mesh_quantization" || extension == "KHR_texture_transform" ||
         extension == kSpecularGlossiness;
}

bool is_only_shading(std::string_view extension) {
  return extension.starts_with("KHR_materials_") || extension == "KHR_lights_punctual";
}

void check_header(const Json& header, const std::string& file, Report& report) {
  const auto version = header["asset"]["version"].get<std::string>();
  if (!version.starts_with("2.")) {
    throw ImportError{
        {file}, fmt::format("this is glTF version {}; export it as glTF 2.0", describe(version))};
  }
  for (const Json& entry : member(header, "extensionsRequired")) {
    const auto name = entry.get<std::string>();
    if (is_supported(name) || is_only_shading(name)) continue;
    throw ImportError{
        {file}, fmt::format("the required extension {} is not supported; export without it", name)};
  }
  for (const Json& entry : member(header, "extensionsUsed")) {
    const auto name = entry.get<std::string>();
    if (!is_supported(name)) report.warn({file}, fmt::format("the extension {} is ignored", name));
  }
}

// Older files give the base colour as the diffuse colour of a retired extension.
void adopt_diffuse_colors(Json& root) {
  if (!member(root, "materials").is_array()) return;
  for (Json& material : root["materials"]) {
    const Json& retired = member(member(material, "extensions"), kSpecularGlossiness);
    if (!retired.is_object()) continue;
    material["pbrMetallicRoughness"] = {{"baseColorFactor", member(retired, "diffuseFactor")},
                                        {"baseColorTexture", member(retired, "diffuseTexture")}};
  }
}

void warn_of_other_maps(const Json& root, const std::string& file, Report& report) {
  std::set<std::string> maps;
  for (const Json& material : member(root, "materials")) {
    for (const char* name :
         {"normalTexture", "occlusionTexture", "emissiveTexture", "metallicRoughnessTexture"}) {
      if (material.contains(name) || member(material, "pbrMetallicRoughness").contains(name)) {
        maps.insert(name);
      }
    }
  }
  std::string names;
  for (const std::string& name : maps) names += (names.empty() ? "" : ", ") + name;
  if (!names.empty()) report.warn({file}, "materials keep only their base colour, not " + names);
}

std::vector<Resource> take_resources(Json& root, const char* list) {
  std::vector<Resource> resources;
  for (const Json& entry : member(root, list)) {
    resources.push_back({.name = entry.value("name", ""),
                         .uri = entry.value("uri", ""),
                         .buffer_view = entry.value("bufferView", -1),
                         .size = entry.value("byteLength", std::size_t{0})});
  }
  root.erase(list);
  return resources;
}

}  // namespace

CheckedJson check_json(const Text& text, Report& report) {
  Json source = parse(text);
  Json kept;
  const auto apply = [&](std::span<const Rule> rules) {
    for (const Rule& rule : rules) {
      Copier{text.path(), source, rule}.copy(source, kept, rule.path, {});
    }
  };
  apply(kHeaderRules);
  check_header(kept, text.path(), report);
  adopt_diffuse_colors(source);
  apply(kRules);
  warn_of_other_maps(source, text.path(), report);

  CheckedJson result{.buffers = take_resources(kept, "buffers"),
                     .images = take_resources(kept, "images")};
  result.text = kept.dump();
  return result;
}

}  // namespace tendon::importers::gltf
