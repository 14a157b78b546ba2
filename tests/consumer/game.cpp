// Prints where the head is, half a second into a blob's first clip.

#include <cstdio>
#include <tendon/tendon.hpp>

int main() {
  std::vector<std::byte> bytes(1 << 16);
  bytes.resize(std::fread(bytes.data(), 1, bytes.size(), stdin));
  const auto asset = tendon::Asset::open(bytes);
  tendon::Pose pose{asset->skeleton()};
  tendon::sample(asset->clip(0), 0.5F, pose);
  const tendon::JointId joint = *pose.skeleton().find_joint("Head");
  const glm::vec3 head = transform_point(model_from_joint(pose, joint), glm::vec3{0});
  std::printf("%.2f %.2f\n", head.x, head.y);
}
