#include "bvh/bvh.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "scene/sampled_motion.hpp"
#include "scene/transform.hpp"
#include "tendon/limits.hpp"
#include "text/reader.hpp"
#include "text/unicode.hpp"

namespace tendon::importers {
namespace {

// Three axes for each `Property`, in its order.
constexpr std::array<std::string_view, 9> kChannelNames{"xposition", "yposition", "zposition",
                                                        "xrotation", "yrotation", "zrotation",
                                                        "xscale",    "yscale",    "zscale"};

enum class Property : std::uint8_t { kPosition, kRotation, kScale };

struct Column {
  int joint = 0;
  Property property = Property::kPosition;
  int axis = 0;
};

struct Frames {
  std::vector<Trs> offsets{};
  std::vector<Column> columns{};
  std::vector<double> values{};

  void operator()(std::size_t frame, std::span<Trs> pose) const {
    std::ranges::copy(offsets, pose.begin());
    std::size_t next = frame * columns.size();
    for (const auto [joint, property, axis] : columns) {
      const double value = values[next++];
      if (property == Property::kPosition) {
        pose[joint].translation[axis] = value;  // Adding it to the OFFSET makes figures float.
      } else if (property == Property::kRotation) {
        pose[joint].rotation *= glm::angleAxis(glm::radians(value), glm::dmat3{1}[axis]);
      } else {
        pose[joint].scale[axis] = value;
      }
    }
  }
};

glm::dvec3 read_offset(Reader& in) {
  in.expect("OFFSET");
  return {in.bounded_real(), in.bounded_real(), in.bounded_real()};
}

void read_channels(Reader& in, int joint, std::vector<Column>& columns) {
  for (std::size_t left = in.count("channels", kChannelNames.size()); left > 0; --left) {
    const auto name = std::ranges::find(kChannelNames, lower_case(in.next("a channel")));
    if (name == kChannelNames.end()) {
      in.fail("expected a channel such as Xposition or Zrotation, found " + describe(in.last()));
    }
    const auto index = static_cast<int>(name - kChannelNames.begin());
    columns.push_back({joint, static_cast<Property>(index / 3), index % 3});
  }
}

// Reads up to the joint's children.
SceneJoint begin_joint(Reader& in, int parent, Frames& frames) {
  if (frames.offsets.size() == kMaxJoints) {
    in.fail(fmt::format("there are too many joints; the limit is {}", kMaxJoints));
  }
  const auto index = static_cast<int>(frames.offsets.size());
  SceneJoint joint{std::string{in.until("\n{")}, parent};  // A name may hold spaces.
  if (joint.name.empty()) joint.name = fmt::format("joint{}", index);
  in.expect("{");
  const bool channels_first = in.accept("CHANNELS");
  if (channels_first) read_channels(in, index, frames.columns);
  joint.rest.translation = read_offset(in);
  if (!channels_first && in.accept("CHANNELS")) read_channels(in, index, frames.columns);
  frames.offsets.push_back(joint.rest);
  return joint;
}

void skip_end_site(Reader& in) {
  in.until("\n{");
  in.expect("{");
  read_offset(in);
  in.expect("}");
}

std::vector<SceneJoint> read_hierarchy(Reader& in, Frames& frames) {
  in.expect("HIERARCHY");
  in.expect("ROOT");
  std::vector<SceneJoint> joints{begin_joint(in, -1, frames)};
  int open = 0;
  while (true) {
    if (in.accept(open < 0 ? "ROOT" : "JOINT")) {
      joints.push_back(begin_joint(in, open, frames));
      open = static_cast<int>(joints.size()) - 1;
    } else if (open < 0) {
      return joints;
    } else if (in.accept("End") || in.accept("EndSite")) {
      skip_end_site(in);
    } else if (in.accept("}")) {
      open = joints[open].parent;
    } else {
      in.fail_at(in.peek(),
                 fmt::format("expected JOINT, End Site or the \"}}\" of \"{}\", found {}",
                             joints[open].name, describe(in.peek())));
    }
  }
}

// A frame may be wrapped over several lines, but it ends where a line ends.
void read_frame(Reader& in, Frames& frames) {
  const std::string_view start = in.peek();
  const std::size_t width = frames.columns.size();
  std::size_t count = 0;
  std::size_t on_first_line = 0;
  while (count < width && !in.at_end()) {
    do {
      frames.values.push_back(in.bounded_real());
      ++count;
    } while (!in.at_line_end());
    if (on_first_line == 0) on_first_line = count;
  }
  if (count != width) {
    in.fail_at(start, fmt::format("this row has {} values, but the hierarchy has {} channels",
                                  on_first_line, width));
  }
}

void read_frames(Reader& in, std::size_t count, Frames& frames, Report& report) {
  for (std::size_t frame = 0; frame < count; ++frame) {
    if (in.at_end()) in.fail(fmt::format("the file ends after {} of its {} frames", frame, count));
    read_frame(in, frames);
  }
  if (!in.at_end()) {
    report.warn(in.text().place(in.peek()),
                fmt::format("the header says {} frames; the rest of the file was left out", count));
  }
}

// Where position channels carry the bones, the OFFSETs may be zeros or from another figure.
bool offsets_fit(std::span<const SceneJoint> joints, std::span<const Trs> pose) {
  int balance = 0;
  for (std::size_t joint = 0; joint < joints.size(); ++joint) {
    const glm::dvec3& bone = pose[joint].translation;
    if (joints[joint].parent < 0 || bone == glm::dvec3{0}) continue;
    balance += glm::distance(bone, joints[joint].rest.translation) < glm::length(bone) / 4 ? 1 : -1;
  }
  return balance >= 0;
}

void choose_rest_pose(Scene& scene) {
  const std::vector<Trs> first = local_pose(scene.joints, scene.clips[0], 0);
  if (offsets_fit(scene.joints, first)) return;
  for (std::size_t joint = 0; joint < first.size(); ++joint)
    scene.joints[joint].rest = first[joint];
}

}  // namespace

Scene read_bvh(File file, const Context& context) {
  constexpr Syntax kSyntax{.punctuation = "{}:", .hash_comments = true, .ignore_case = true};
  const std::string stem = file.stem();
  const Text text{std::move(file), context};
  Reader in{text, kSyntax};
  Frames frames;
  Scene scene{.source = text.path(), .joints = read_hierarchy(in, frames)};

  for (const std::string_view word : {"MOTION", "Frames", ":"}) in.expect(word);
  const std::size_t frame_count = in.count("frames", kMaxFrames, 0);
  for (const std::string_view word : {"Frame", "Time", ":"}) in.expect(word);
  const double frame_time = in.bounded_real();
  const bool timed = frame_time >= 1 / kMaxMagnitude;
  if (frame_count > 1 && !timed) in.fail("the frame time must be above 0");
  if (frame_count == 0 || frames.columns.empty()) {
    context.report.warn(in.place(),
                        "there are no frames or no channels; only the joints were read");
    return scene;
  }
  read_frames(in, frame_count, frames, context.report);
  scene.clips.push_back({stem, decoded_motion(timed ? 1 / frame_time : 1, frame_count,
                                              scene.joints.size(), std::move(frames))});
  choose_rest_pose(scene);
  return scene;
}

}  // namespace tendon::importers
