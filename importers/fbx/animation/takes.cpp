#include "fbx/animation/takes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

namespace tendon::importers::fbx {
namespace {

// Colours of materials, lenses of cameras and the like have no place in an asset.
bool can_be_driven(const Object& object) {
  return object.is("Model") || object.is("Geometry") || object.is("Deformer", "BlendShapeChannel");
}

// A property of one number has a component that is named after it.
int component_named(std::string_view name) {
  if (name.starts_with("d|")) name.remove_prefix(2);
  if (name == "Y") return 1;
  return name == "Z" ? 2 : 0;
}

bool is_unstated(const FrameRange& range) { return range.last <= range.first; }

// Adds what `read` gives to the take. A number that no asset can hold is the fault of a node if it
// places that node, and otherwise costs only its property.
template <class Read>
void add_track(const Document& document, Nodes& nodes, Take& take, const Take::Target& target,
               const Layer& layer, const Read& read) {
  try {
    Track track = read();
    take.drives[target].add(layer, std::move(track));
  } catch (const UnsoundNumber& fault) {
    const auto& [object, property] = target;
    if (nodes.of_object[object] < 0) throw;
    Node& node = nodes.all[nodes.of_object[object]];
    const bool may_weigh_a_shape = document[object].record->find("Shape") != nullptr;
    if (property == "Visibility" || std::ranges::count(TransformStack::kProperties, property) > 0) {
      node.fault = fault;
    } else if (may_weigh_a_shape || document.properties(object).is_custom(property)) {
      document.tree().warn(take.where,
                           fmt::format("the curve of \"{}.{}\" is left out: {}", node.name,
                                       document.tree().decode(property), fault.cause()));
    }
  }
}

// An `AnimationStack` has layers, which have curve nodes. Each of those ties up to three curves to
// a property.
class StackReader {
 public:
  StackReader(const Document& document, const Clock& clock, Nodes& nodes)
      : document_{document}, clock_{clock}, nodes_{nodes} {
    for (ObjectId id = 0; id < document.size(); ++id) {
      if (document[id].is("AnimationCurve")) ++curve_count_;
    }
  }

  Take read(ObjectId stack) {
    const Properties properties = document_.properties(stack);
    const auto range = [&](std::string_view start, std::string_view stop) {
      return FrameRange{clock_.frame(properties.integer(start, 0)),
                        clock_.frame(properties.integer(stop, 0))};
    };
    Take take{document_.name(stack), document_[stack].where(), range("LocalStart", "LocalStop")};
    if (is_unstated(take.frames)) take.frames = range("ReferenceStart", "ReferenceStop");

    const std::vector<ObjectId> layers = document_.sources(stack, "AnimationLayer");
    const auto has = [&](ObjectId layer, std::string_view flag) {
      return document_.properties(layer).flag(flag, false);
    };
    const bool any_solo = std::ranges::any_of(layers, [&](ObjectId id) { return has(id, "Solo"); });
    for (const ObjectId layer : layers) {
      const bool is_base = layer == layers.front();
      if (has(layer, "Mute") || (any_solo && !is_base && !has(layer, "Solo"))) continue;
      add_layer(take, layer, is_base ? Layer{} : read_layer(layer));
    }
    return take;
  }

 private:
  Layer read_layer(ObjectId id) {
    const Properties properties = document_.properties(id);
    Layer layer{static_cast<Layer::Mode>(properties.choice("BlendMode", 3, 0)),
                properties.integer("RotationAccumulationMode", 0) == 0,
                properties.integer("ScaleAccumulationMode", 0) == 0,
                properties.real("Weight", Layer{}.percent)};
    for (const auto& [source, property] : document_[id].sources) {
      if (property == "Weight" && document_[source].is("AnimationCurveNode")) {
        layer.percent_curve = read_track(source, property).curves[0];
      }
    }
    return layer;
  }

  void add_layer(Take& take, ObjectId id, const Layer& layer) {
    for (const ObjectId node : document_.sources(id, "AnimationCurveNode")) {
      for (const Link& link : document_[node].destinations) {
        if (link.property.empty() || !can_be_driven(document_[link.object])) continue;
        add_track(document_, nodes_, take, {link.object, link.property}, layer,
                  [&] { return read_track(node, link.property); });
      }
    }
  }

  Track read_track(ObjectId node, std::string_view driven) {
    Track track;
    for (const auto& [source, component] : document_[node].sources) {
      if (!document_[source].is("AnimationCurve")) continue;
      auto entry = curves_.find(source);
      if (entry == curves_.end()) {
        document_.tree().progress("curves", curves_.size(), curve_count_);
        entry =
            curves_.emplace(source, read_curve(document_.tree(), *document_[source].record, clock_))
                .first;
      }
      auto& curve = track.curves[component_named(component)];
      if (!curve) curve = entry->second;
    }
    if (track.curves[0] && track.curves[1] && track.curves[2]) return track;
    const Properties properties = document_.properties(node);
    const std::string sole_name = "d|" + std::string{driven};
    for (const std::string_view name :
         std::array<std::string_view, 4>{"d|X", "d|Y", "d|Z", sole_name}) {
      std::optional<Values> values = properties.values(name);
      if (values && !values->at_string()) track.values[component_named(name)] = values->real();
    }
    return track;
  }

  const Document& document_;
  const Clock& clock_;
  Nodes& nodes_;
  std::size_t curve_count_ = 0;
  std::unordered_map<ObjectId, std::shared_ptr<const Curve>> curves_;
};

// A `Take` has a record for each object, and under that a tree of channels.
class LegacyTakeReader {
 public:
  LegacyTakeReader(const Document& document, const Clock& clock, Nodes& nodes)
      : document_{document}, tree_{document.tree()}, clock_{clock}, nodes_{nodes} {}

  [[nodiscard]] Take read(const Record& record) const {
    Take take{tree_.decode(string_of(tree_, record)), record.name, range(record["LocalTime"])};
    if (is_unstated(take.frames)) take.frames = range(record["ReferenceTime"]);
    for (const Record& owner : record) {
      if (owner.find("Channel") == nullptr) continue;
      const Record& takes = tree_.root()["Takes"];
      tree_.progress("curves", &owner - &takes, takes.descendants);
      Values values{tree_, owner};
      const ObjectId object = document_.read_reference(values);
      if (object != kNoObject && can_be_driven(document_[object]))
        add_channels(take, object, owner);
    }
    return take;
  }

 private:
  [[nodiscard]] FrameRange range(const Record& record) const {
    Values values{tree_, record};
    if (values.empty()) return {};
    return {clock_.frame(values.integer()), clock_.frame(values.integer())};
  }

  static std::string_view transform_property(std::string_view channel) {
    if (channel == "T") return "Lcl Translation";
    if (channel == "R") return "Lcl Rotation";
    return channel == "S" ? "Lcl Scaling" : channel;
  }

  void add_channels(Take& take, ObjectId object, const Record& parent) const {
    for (const Record& channel : parent) {
      if (channel.name != "Channel") continue;
      const std::string_view name = string_of(tree_, channel);
      if (name == "Transform") {
        add_channels(take, object, channel);
      } else {
        const bool in_transform = parent.name == "Channel";
        add_track(document_, nodes_, take, {object, in_transform ? transform_property(name) : name},
                  {}, [&] { return read_track(channel); });
      }
    }
  }

  [[nodiscard]] Track read_track(const Record& channel) const {
    Track track;
    const auto read_component = [&](const Record& record, int component) {
      track.curves[component] = read_curve(tree_, record, clock_);
      if (Values values{tree_, record["Default"]}; !values.empty()) {
        track.values[component] = values.real();
      }
    };
    read_component(channel, 0);
    for (const Record& child : channel) {
      if (child.name == "Channel") read_component(child, component_named(string_of(tree_, child)));
    }
    return track;
  }

  const Document& document_;
  const Tree& tree_;
  const Clock& clock_;
  Nodes& nodes_;
};

}  // namespace

const Drive* Take::find(ObjectId object, std::string_view property) const {
  const auto found = drives.find({object, property});
  return found == drives.end() ? nullptr : &found->second;
}

bool Take::keys(ObjectId object, std::string_view property) const {
  const Drive* drive = find(object, property);
  return drive != nullptr && drive->has_keys();
}

bool Take::keys_transform_of(ObjectId model) const {
  return keys(model, "Lcl Translation") || keys(model, "Lcl Rotation") ||
         keys(model, "Lcl Scaling");
}

std::optional<FrameRange> Take::changing_frames() const {
  std::vector<const SceneCurve*> curves;
  for (const auto& [target, drive] : drives) drive.list_curves(curves);
  std::optional<FrameRange> range;
  for (const SceneCurve* curve : curves) {
    const FrameRange own{curve->keys.front().input, curve->keys.back().input};
    range = {std::min(own.first, range.value_or(own).first),
             std::max(own.last, range.value_or(own).last)};
  }
  return range;
}

std::vector<Take> read_takes(const Document& document, const Clock& clock, Nodes& nodes) {
  std::vector<Take> takes;
  const auto add = [&](Take take) {
    const auto has_keys = [](const auto& entry) { return entry.second.has_keys(); };
    if (std::ranges::none_of(take.drives, has_keys)) return;
    if (is_unstated(take.frames)) {
      take.frames =
          take.changing_frames().value_or(FrameRange{take.frames.first, take.frames.first});
    }
    takes.push_back(std::move(take));
  };
  if (document.is_legacy()) {
    for (const Record& record : document.tree().root()["Takes"]) {
      if (record.name == "Take") add(LegacyTakeReader{document, clock, nodes}.read(record));
    }
    return takes;
  }
  StackReader stacks{document, clock, nodes};
  for (ObjectId id = 0; id < document.size(); ++id) {
    if (document[id].is("AnimationStack")) add(stacks.read(id));
  }
  return takes;
}

}  // namespace tendon::importers::fbx
