// Writes and checks the poses.txt of a stored/ folder.
#pragma once

#include <tendon/tendon.hpp>

#include "suite.hpp"

inline std::FILE* poses = nullptr;
inline bool recording = false;

/// One line of poses.txt: a label, a count, and then each joint's place and X axis, the channels
/// and `numbers`.
inline void compare(const std::string& label, const tendon::Pose& pose,
                    std::vector<float> numbers = {}) {
  numbers.insert(numbers.begin(), pose.channels().begin(), pose.channels().end());
  for (auto joint = tendon::JointId(pose.skeleton().joint_count()); joint-- > 0;) {
    const glm::vec3 place = model_from_joint(pose, joint).translation(),
                    x = model_from_joint(pose, joint).column(0);
    numbers.insert(numbers.begin(), {place.x, place.y, place.z, x.x, x.y, x.z});
  }
  if (recording) {
    std::fprintf(poses, "%s %zu", label.c_str(), numbers.size());
    for (const float number : numbers)
      std::fprintf(poses, " %.7g", std::round(number * 1e5) / 1e5 + 0.0);
    std::fputc('\n', poses);
    return;
  }
  char name[128] = "";
  std::size_t count = 0;
  bool ok = std::fscanf(poses, "%127s %zu", name, &count) == 2 && label == name &&
            count == numbers.size();
  for (std::size_t i = 0; i < count; ++i) {
    double number = 0;
    ok = std::fscanf(poses, "%lf", &number) == 1 && ok && near(numbers[i], number, 1e-4);
  }
  record(ok, label.c_str(), __FILE__, __LINE__);
}
