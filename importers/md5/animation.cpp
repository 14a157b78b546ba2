#include <fmt/format.h>

#include <array>
#include <bit>

#include "md5/grammar.hpp"
#include "scene/sampled_motion.hpp"
#include "scene/transform.hpp"
#include "tendon/limits.hpp"

namespace tendon::importers::md5 {
namespace {

constexpr std::size_t kComponents = 6;  // tx ty tz qx qy qz, which is also the order of the flags.

struct Track {
  int joint = 0;
  unsigned flags = 0;
  std::size_t start = 0;
  std::array<glm::dvec3, 2> base{};
};

struct Frames {
  std::vector<Track> tracks{};
  std::size_t width = 0;
  std::vector<double> values{};

  void operator()(std::size_t frame, std::span<Trs> pose) const {
    for (const Track& track : tracks) {
      std::array<glm::dvec3, 2> parts = track.base;
      std::size_t next = frame * width + track.start;
      for (unsigned bit = 0; bit < kComponents; ++bit) {
        if ((track.flags >> bit & 1U) != 0)
          parts[bit / 3][static_cast<int>(bit % 3)] = values[next++];
      }
      pose[track.joint] = {parts[0], rotation_from(parts[1])};
    }
  }
};

double read_frame_rate(Reader& in) {
  in.expect("frameRate");
  const double rate = in.bounded_real();
  if (rate < 1 / kMaxMagnitude) in.fail("the frame rate must be above 0");
  return rate;
}

Track read_track(Reader& in, std::size_t width) {
  const std::int64_t flags = in.integer();
  if (flags < 0 || flags >= 1 << kComponents) {
    in.fail(fmt::format("a joint's flags must be 0 to 63, not {}", flags));
  }
  const std::int64_t start = in.integer();
  if (flags == 0) return {};
  const int count = std::popcount(static_cast<unsigned>(flags));
  if (start < 0 || start > static_cast<std::int64_t>(width) - count) {
    in.fail(fmt::format("this joint takes {} values from index {}, but a frame has only {}", count,
                        start, width));
  }
  return {.flags = static_cast<unsigned>(flags), .start = static_cast<std::size_t>(start)};
}

std::vector<SceneJoint> read_hierarchy(Reader& in, std::size_t joint_count, Frames& frames,
                                       Report& report) {
  in.expect("hierarchy");
  in.expect("{");
  std::vector<JointName> listed;
  while (listed.size() < joint_count) {
    listed.push_back(read_joint_name(in, joint_count));
    frames.tracks.push_back(read_track(in, frames.width));
  }
  in.expect("}");
  Hierarchy sorted = sort_joints(listed, in.text(), report);
  for (std::size_t i = 0; i < joint_count; ++i) frames.tracks[i].joint = sorted.joint_of[i];
  return std::move(sorted.joints);
}

// Half of all exporters write wrong bounds, so they are never used.
void skip_bounds(Reader& in) {
  if (!in.accept("bounds")) return;
  in.expect("{");
  while (!in.accept("}")) in.next("\"}\"");
}

void read_base_frame(Reader& in, std::span<Track> tracks) {
  in.expect("baseframe");
  in.expect("{");
  for (Track& track : tracks) track.base = {read_vector<3>(in), read_vector<3>(in)};
  in.expect("}");
}

void read_frame(Reader& in, std::size_t frame, Frames& frames) {
  in.expect("frame");
  if (in.integer() != static_cast<std::int64_t>(frame)) {
    in.fail(fmt::format("expected frame {}, found frame {}", frame, in.last()));
  }
  const std::string_view number = in.last();
  in.expect("{");
  std::size_t count = 0;
  for (; !in.accept("}"); ++count) frames.values.push_back(in.bounded_real());
  if (count != frames.width) {
    in.fail_at(number, fmt::format("frame {} has {} values, but numAnimatedComponents is {}", frame,
                                   count, frames.width));
  }
}

}  // namespace

Scene read_animation(Reader& in, const Context& context) {
  const std::size_t frame_count = in.count("frames", kMaxFrames, 4);
  if (frame_count == 0) in.fail("there must be at least one frame");
  const std::size_t joint_count = read_joint_count(in);
  const double frame_rate = read_frame_rate(in);
  in.expect("numAnimatedComponents");
  Frames frames{.width = in.count("animated components", kMaxJoints * kComponents)};

  Scene scene{.joints = read_hierarchy(in, joint_count, frames, context.report)};
  skip_bounds(in);
  read_base_frame(in, frames.tracks);
  for (std::size_t frame = 0; frame < frame_count; ++frame) {
    if (in.at_end()) {
      in.fail(fmt::format("the file ends after {} of its {} frames", frame, frame_count));
    }
    read_frame(in, frame, frames);
  }
  scene.clips.push_back(
      {.motion = decoded_motion(frame_rate, frame_count, joint_count, std::move(frames))});

  // The base frame need not be a pose at all: whatever the frames replace in it is arbitrary.
  const std::vector<Trs> first = local_pose(scene.joints, scene.clips[0], 0);
  for (std::size_t joint = 0; joint < joint_count; ++joint) scene.joints[joint].rest = first[joint];
  return scene;
}

}  // namespace tendon::importers::md5
