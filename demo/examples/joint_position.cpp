// Prints where a joint is at one moment of a clip.
//
//   example-joint-position character.tendon wave 0.5 RightHand

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <tendon/tendon.hpp>
#include <vector>

namespace {

// A vector's memory is aligned well enough for `Asset::open`.
std::optional<std::vector<std::byte>> read_file(const char* path) {
  std::error_code error;
  const auto size = std::filesystem::file_size(path, error);
  if (error) return std::nullopt;
  std::vector<std::byte> bytes(size);
  std::ifstream file{path, std::ios::binary};
  file.read(reinterpret_cast<char*>(bytes.data()), static_cast<std::streamsize>(size));
  if (!file) return std::nullopt;
  return bytes;
}

int fail(const char* subject, const char* problem) {
  std::fprintf(stderr, "%s: %s\n", subject, problem);
  return 1;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 5) {
    std::fputs("usage: example-joint-position BLOB CLIP SECONDS JOINT\n", stderr);
    return 2;
  }
  const char* path = argv[1];
  const char* clip_name = argv[2];
  const char* joint_name = argv[4];
  char* rest = nullptr;
  const float seconds = std::strtof(argv[3], &rest);
  if (rest == argv[3] || *rest != '\0') return fail(argv[3], "is not a number of seconds");

  // The asset points into these bytes, so they must live as long as it is used.
  const auto bytes = read_file(path);
  if (!bytes) return fail(path, "cannot be read");
  const auto asset = tendon::Asset::open(*bytes);
  if (!asset) return fail(path, asset.error().message());
  const tendon::Skeleton skeleton = asset->skeleton();
  if (!skeleton) return fail(path, "holds clips but no skeleton");

  // Finding by name is a search. A game does it once, and keeps what it found.
  const auto clip = asset->find_clip(clip_name);
  if (!clip) return fail(clip_name, "no such clip; `tendon info` lists them");
  const auto joint = skeleton.find_joint(joint_name);
  if (!joint) return fail(joint_name, "no such joint; `tendon info` lists them");

  // A pose holds each joint relative to its parent. Making one allocates; sampling does not.
  tendon::Pose pose{skeleton};
  tendon::sample(*clip, seconds, pose);

  // Going up through the parents gives the joint in the space of the whole model.
  const glm::vec3 position = tendon::model_from_joint(pose, *joint).translation();
  std::printf("%g %g %g\n", position.x, position.y, position.z);
  return 0;
}
