// The file is one group. It holds a header, a group for each reference, a group for each node that
// is created or selected, and a list of the connections.

#include "maya/scene/binary/transcribe.hpp"

#include <fmt/format.h>

#include <cmath>
#include <set>

#include "maya/common/units.hpp"
#include "maya/scene/binary/added_attribute.hpp"
#include "maya/scene/binary/data.hpp"
#include "maya/scene/binary/mesh.hpp"
#include "maya/scene/binary/node_types.hpp"
#include "maya/scene/graph/nodes/anim_curves.hpp"
#include "maya/scene/graph/schema.hpp"

namespace tendon::importers::mb {
namespace {

constexpr std::uint8_t kShared = 0x01;         // Of a node.
constexpr std::uint8_t kNoParent = 0x80;       // Of a node.
constexpr std::uint8_t kHasArraySize = 0x08;   // Of an attribute.
constexpr std::uint8_t kNextAvailable = 0x01;  // Of a connection.

bool has_binary_signature(std::string_view bytes) {
  return bytes.starts_with("FOR4") || bytes.starts_with("FOR8");
}

struct UserUnit {
  std::string_view name{};
  double size = 1;
};

// Values are in centimetres, radians and ticks, whatever units the user has chosen.
struct Header {
  UserUnit length{"cm"};
  UserUnit angle{"deg", ma::Origin{}.radians};
  UserUnit rate{"film", ma::Origin{}.frames_per_second};
  // Maya 2018 made both of these larger, and says so in the header.
  double ticks_per_second = 6000;
  std::size_t time_bytes = 4;

  // Where a frame is a whole number of ticks, keys must land exactly on frames.
  [[nodiscard]] double frame_at(std::int64_t ticks) const {
    constexpr double kRoundingTicks = 1e-6;
    const double exact = ticks_per_second / rate.size;
    const double whole = std::max(std::round(exact), 1.0);
    return static_cast<double>(ticks) / (std::abs(exact - whole) < kRoundingTicks ? whole : exact);
  }
};

UserUnit read_unit(const Fields& in, std::optional<double> (*size_of)(std::string_view)) {
  const std::optional<double> size = size_of(in.rest());
  if (!size) in.fail(fmt::format("names {}, which is not a unit of Maya's", describe(in.rest())));
  return {in.rest(), *size};
}

// Writes the attributes of one node.
class NodeWriter {
 public:
  NodeWriter(std::string_view type, const Header& header, Transcript& out)
      : node_{.type = type}, schema_{ma::catalog().find(node_)}, header_{header}, out_{out} {}

  void write(Fields in) {
    if (in.tag() == "FLGS") return;
    if (in.tag() == "ATTR") return add_attribute(in);
    const std::string_view path = in.string();
    if ((in.byte() & kHasArraySize) != 0) in.word();
    if (in.at_end() && !in.tag().ends_with('#')) return;
    // A Bezier curve's layout is not known. Without it, whatever needs the curve gets a warning.
    if (in.tag() == "BEZC") return;
    if (node_.type == "mesh" && in.tag() == "MESH" && (path == "o" || path == "ci")) {
      return write_mesh(in, sets_, out_);
    }
    if (node_.type == "mesh") notice_set(ma::Plug{path}, in);
    out_.from(in.tag()).words("setAttr").string('.' + std::string{path});
    write_values(path, in);
    out_.end_statement();
  }

 private:
  void add_attribute(Fields& in) {
    const std::optional<ma::AddedAttribute> added = read_added_attribute(in);
    if (!added) return;
    if (added->type == "time") added_times_.insert(added->short_name);
    out_.from(in.tag()).words("addAttr -sn").string(added->short_name);
    out_.words("-ln").name(added->long_name).words("-at").string(added->type);
    if (!added->parent.empty()) out_.words("-p").string(added->parent);
    out_.words("-dv").number(added->initial).end_statement();
  }

  void notice_set(const ma::Plug& plug, Fields in) {
    if (plug.name == "uvsn") sets_.uvs[in.string()] = plug.first();
    if (plug.name == "clsn") sets_.colors[in.string()] = plug.first();
    if (plug.name == "clsp") sets_.has_colors = true;
  }

  void write_values(std::string_view path, Fields& in) {
    const ma::Plug plug{path};
    if (in.tag() == "REFE") return write_reference_edits(in, out_);
    if (in.tag() == "CMPD" && plug.name == "ktv" && ma::is_anim_curve(node_)) return write_keys(in);
    if (in.tag() != "DBLE") return write_data(in, out_);
    if (path.ends_with("].w")) return write_sparse_weights(in, out_);
    if (!holds_times(plug, in)) return write_data(in, out_);
    while (!in.at_end()) out_.number(read_frame(in));
  }

  // A time has the tag of any other number. The short ones of old files show by their size.
  [[nodiscard]] bool holds_times(const ma::Plug& plug, const Fields& in) const {
    if (in.rest().size() == 4 * static_cast<std::size_t>(plug.count)) return true;
    const ma::Attribute* attribute =
        schema_ == nullptr ? nullptr : schema_->attributes.find(plug.name).attribute;
    return attribute == nullptr ? added_times_.contains(plug.name)
                                : attribute->kind == ma::Kind::kTime;
  }

  double read_frame(Fields& in) const { return header_.frame_at(in.integer(header_.time_bytes)); }

  // The last two letters of a curve's type say what goes in and what comes out.
  void write_keys(Fields& in) {
    while (!in.at_end()) {
      for (const char letter : node_.type.substr(node_.type.size() - 2)) {
        const double unit = letter == 'L'   ? header_.length.size
                            : letter == 'A' ? header_.angle.size
                                            : 1;
        out_.number(letter == 'T' ? read_frame(in) : in.float64() / unit);
      }
    }
  }

  ma::Node node_;
  const ma::NodeType* schema_;
  const Header& header_;
  Transcript& out_;
  std::set<std::string_view> added_times_;
  MeshSets sets_;
};

class SceneWriter {
 public:
  SceneWriter(const File& file, const Context& context) : file_{file}, out_{file, context} {}

  Text write(const iff::Chunk& scene) && {
    for (const iff::Chunk& group : scene.children) {
      if (group.kind == iff::Kind::kData) {
        Fields{file_, group}.fail("lies where a node should be");
      }
      write_group(group);
    }
    return std::move(out_).finish();
  }

 private:
  void write_group(const iff::Chunk& group) {
    if (group.children.empty()) return;
    const std::string_view first = group.children.front().tag;
    if (group.tag == "HEAD") return read_header(group);
    if (first == "CREA" || first == "SLCT") return write_node(group);
    for (const iff::Chunk& chunk : group.children) {
      if (chunk.kind == iff::Kind::kData) {
        write_command({file_, chunk}, group.tag);
      } else {
        write_group(chunk);
      }
    }
  }

  void read_header(const iff::Chunk& group) {
    for (const iff::Chunk& chunk : group.children) {
      const Fields in{file_, chunk};
      if (chunk.tag == "LUNI") header_.length = read_unit(in, maya::centimetres_per_unit);
      if (chunk.tag == "AUNI") header_.angle = read_unit(in, maya::radians_per_unit);
      if (chunk.tag == "TUNI") header_.rate = read_unit(in, maya::frames_per_second);
      if (chunk.tag == "PLUG") types_.add_plug_in(in);
      if (chunk.tag != "TDUR") continue;
      const std::int64_t ticks = parse_integer(chunk.data).value_or(0);
      if (ticks <= 0) in.fail("does not hold a number of ticks");
      header_.ticks_per_second = static_cast<double>(ticks);
      header_.time_bytes = 8;
    }
    write_units(group.tag, false);
  }

  void write_units(std::string_view source, bool as_the_user_chose) {
    in_user_units_ = as_the_user_chose;
    out_.from(source).words("currentUnit -t").string(header_.rate.name);
    out_.words("-l").string(as_the_user_chose ? header_.length.name : "cm");
    out_.words("-a").string(as_the_user_chose ? header_.angle.name : "rad").end_statement();
  }

  void write_node(const iff::Chunk& group) {
    Fields first{file_, group.children.front()};
    const bool selects = first.tag() == "SLCT";
    // Of the nodes that every scene has, only the clock is read and holds times.
    const std::string type = !selects                   ? types_.name_of(group.tag)
                             : first.rest() == ":time1" ? "time"
                                                        : "";
    // Reference edits are text in the user's units, and curves are listed in those units.
    const bool needs_user_units = type == "reference" || ma::is_anim_curve({.type = type});
    if (needs_user_units != in_user_units_) write_units(group.tag, needs_user_units);
    out_.from(first.tag());
    if (selects) {
      out_.words("select -ne").string(first.rest());
    } else {
      const std::uint8_t flags = first.byte();
      out_.words("createNode").string(type).words("-n").name(first.string());
      if ((flags & kShared) != 0) out_.words("-s");
      if ((flags & kNoParent) == 0 && !first.at_end()) out_.words("-p").string(first.string());
    }
    out_.end_statement();
    NodeWriter node{type, header_, out_};
    for (const iff::Chunk& chunk : std::span{group.children}.subspan(1)) node.write({file_, chunk});
  }

  void write_command(Fields in, std::string_view group) {
    const std::string_view tag = in.tag();
    if (tag == "CWFL") return connect(in);
    if (tag == "PRNT") return add_instance(in);
    if (tag == "FRDI" || tag == "FREF") return refer(in);
    if (tag == "RELA") return;  // Light linking.
    in.fail(fmt::format("is not known in a group {}", describe(group)));
  }

  void connect(Fields& in) {
    out_.from(in.tag()).words((in.byte() & kNextAvailable) != 0 ? "connectAttr -na"
                                                                : "connectAttr");
    out_.string(in.string());
    out_.string(in.string()).end_statement();
  }

  void add_instance(Fields& in) {
    in.byte();
    out_.from(in.tag()).words("parent -r -add").string(in.string());
    out_.string(in.string()).end_statement();
  }

  // FRDI describes a reference at any depth, and FREF loads one.
  void refer(Fields& in) {
    out_.from(in.tag()).words("file");
    in.tag() == "FRDI" ? out_.words("-rdi").integer(in.word()) : out_.words("-r");
    const std::string_view path = in.string();
    const std::string_view prefix = in.string();
    out_.words(in.byte() != 0 ? "-ns" : "-rpr").name(prefix);
    out_.words("-dr").integer(in.byte());
    out_.words("-rfn").string(in.string()).string(path).end_statement();
  }

  const File& file_;
  Transcript out_;
  Header header_;
  NodeTypes types_;
  bool in_user_units_ = true;
};

}  // namespace

bool is_binary_scene(const File& file) {
  return has_binary_signature(file.bytes) ||
         (file.extension() == ".mb" && !file.bytes.starts_with("//Maya ASCII"));
}

Text transcribe(const File& file, const Context& context) {
  const Place start = place_of_byte(file.path, 0);
  if (file.bytes.empty()) throw ImportError{start, "the file is empty"};
  if (!has_binary_signature(file.bytes)) {
    throw ImportError{start, "this is not a Maya binary scene, which starts with FOR4 or FOR8"};
  }
  const iff::Chunk scene = iff::read_chunks(file.bytes, {file.path});
  if (scene.tag != "Maya") throw ImportError{start, "this is an IFF file, but not a Maya scene"};
  return SceneWriter{file, context}.write(scene);
}

}  // namespace tendon::importers::mb
