// One small input for each kind of fault that damaged files have brought out.

#include <cstring>

#include "animator/layout.hpp"
#include "blob/format.hpp"
#include "importers/maya/scene/scenes.hpp"
#include "kernels/mix.hpp"
#include "runtime/puppet.hpp"
#include "support/exercise.hpp"
#include "support/figures.hpp"

namespace tendon::test {
namespace {

using namespace importers;

template <class Data>
Data& first_section(std::vector<std::byte>& blob) {
  const auto& header = *reinterpret_cast<const format::Header*>(blob.data());
  return *reinterpret_cast<Data*>(&blob[format::sections_tagged(header, Data::kTag)[0].offset]);
}

TEST_CASE("decompiling a long, still clip does not take memory for every pose") {
  Scene scene = chain(500);
  scene.clips.push_back({"still", {{0, 1}}});
  Compiled figure{scene};
  auto& clip = first_section<format::Clip>(figure.blob);
  clip.frame_count = 1'000'001;  // 40 GB of transforms.
  clip.duration = 1'000'000;
  const Scene read = decompile(*Asset::open(figure.blob, {.verify_checksum = false}));
  CHECK(read.clips.at(0).motion.frames.back() == 1'000'000);
  check_near(posed(read, read.clips[0], 765'432.1, "joint499"), {0, 499, 0});
}

TEST_CASE("a transition that interrupts the widest gap that a save may have can be saved too") {
  Puppet puppet{character(true)};
  puppet.state.set(kSpeed, 3);
  puppet.advance(0.3F);
  std::vector<std::byte> saved{puppet.state.bytes().begin(), puppet.state.bytes().end()};
  StateShape shape{};
  std::memcpy(&shape, &saved[saved.size() - sizeof shape], sizeof shape);
  for (std::size_t at = shape.gap_at(); at < shape.matching_at(); at += sizeof(float))
    std::memcpy(&saved[at], &kernels::kLargestGap, sizeof(float));
  REQUIRE(puppet.state.restore(saved));
  puppet.state.set(kSpeed, 0);
  puppet.advance(0.01F);
  CHECK(AnimatorState{puppet.state.animator()}.restore(puppet.state.bytes()));
}

TEST_CASE("only a curve's shape can hold a curve") {
  const MaScene scene{
      node("cluster", "d", {}, R"(cc -type "nurbsCurve" 1 1 0 no 3 2 0 1 2 0 0 0 1 0 0)") +
      node("curveInfo", "info") + node("joint", "length") + link("d.og[0]", "info.ic") +
      link("info.al", "length.tx")};
  check_warnings(scene.report, {"\"info\" needs a curve"});
}

}  // namespace
}  // namespace tendon::test
