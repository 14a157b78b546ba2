#include <cstring>

#include "compile/section.hpp"
#include "support/exercise.hpp"
#include "support/figures.hpp"

namespace tendon::test {
namespace {

using namespace importers;

ErrorCode failure_of(std::span<const std::byte> bytes, const OpenOptions& options = {}) {
  const auto asset = Asset::open(bytes, options);
  REQUIRE_FALSE(static_cast<bool>(asset));
  return asset.error().code();
}

TEST_CASE("an asset is a view of its bytes, and finds things by name") {
  const Compiled figure{everything()};
  const auto* vertices =
      reinterpret_cast<const std::byte*>(figure.asset.mesh(0).positions().data());
  CHECK((vertices > figure.blob.data() && vertices < &figure.blob.back()));
  CHECK(figure.asset.find_clip("nod") == figure.asset.clip(1));
  CHECK_FALSE(figure.asset.find_clip("shake").has_value());
  CHECK(figure.skeleton.find_joint("joint7") == figure.id(7));
  CHECK(figure.asset.find_mask("half")->weights.size() == 20);
  CHECK(figure.asset.texture(figure.asset.mesh(0).material().texture.value()).rgba[7] == 8);
  CHECK(figure.asset.clip(0).marker(1).name == "right");
}

TEST_CASE("each kind of bad blob has its own error") {
  const Compiled figure{everything()};
  for (std::size_t size = 0; size < figure.blob.size(); size += 37) {
    CHECK(failure_of(std::span{figure.blob}.first(size)) == ErrorCode::kTruncated);
  }
  const auto changed = [&](std::size_t at) {
    std::vector<std::byte> bytes = figure.blob;
    bytes[at] ^= std::byte{0x40};
    return bytes;
  };
  CHECK(failure_of(changed(0)) == ErrorCode::kNotABlob);
  CHECK(failure_of(changed(4)) == ErrorCode::kNewerVersion);
  for (std::size_t at = sizeof(format::Header); at < figure.blob.size(); at += 101)
    CHECK(failure_of(changed(at)) == ErrorCode::kBadChecksum);
  CHECK(failure_of(changed(offsetof(format::Header, sections) + 3), {.verify_checksum = false}) ==
        ErrorCode::kCorrupt);
  std::vector<std::byte> shifted = figure.blob;
  shifted.insert(shifted.begin(), std::byte{});
  CHECK(failure_of(std::span{shifted}.subspan(1)) == ErrorCode::kMisaligned);
}

TEST_CASE("sections of unknown kinds are skipped") {
  const Compiled figure{random_figure(4)};
  const auto& header = *reinterpret_cast<const format::Header*>(figure.blob.data());
  std::vector<Section> sections{{format::tag("NEWS"), std::vector(99, std::byte{0xFF})}};
  for (const format::Section& section : header.sections) {
    sections.push_back(
        {section.tag, {&figure.blob[section.offset], &figure.blob[section.offset + section.size]}});
  }
  const std::vector<std::byte> blob = assemble_blob(sections);
  Pose pose{figure.skeleton};
  sample(Asset::open(blob)->clip(0), 0.3F, pose);
  CHECK(distance(pose, figure.pose_at(0.3F)) == 0);
}

TEST_CASE("clips alone play on their own skeleton and are refused by any other") {
  const Compiled figure{everything()};
  const Compiled other{random_figure(18, 2)};
  Scene scene = decompile(figure.asset);
  scene.clips[0].curves.push_back({"new", {{0, 1}}});
  Report report;
  const std::vector<std::byte> clips = compile_clips(scene, {}, report, figure.skeleton);
  CHECK(report.warnings.size() == 1);
  CHECK_FALSE(static_cast<bool>(Asset::open(clips)->skeleton()));
  CHECK(failure_of(clips, {other.skeleton}) == ErrorCode::kWrongSkeleton);
  Pose pose{figure.skeleton};
  sample(Asset::open(clips, {figure.skeleton})->clip(0), 0.3F, pose);
  CHECK(distance(pose, figure.pose_at(0.3F)) < 0.01);
  CHECK_THROWS_AS(compile_clips(scene, {}, report, other.skeleton), ImportError);
}

std::vector<std::byte> without_sections(const std::vector<std::byte>& blob,
                                        std::initializer_list<std::uint32_t> tags) {
  std::vector<Section> kept;
  for (const format::Section& section :
       reinterpret_cast<const format::Header*>(blob.data())->sections) {
    if (std::ranges::count(tags, section.tag) > 0) continue;
    kept.push_back({section.tag, {&blob[section.offset], &blob[section.offset + section.size]}});
  }
  return assemble_blob(kept);
}

TEST_CASE("a reader that skips the newer sections still has every mesh, with a white texture") {
  const Compiled figure{leaf_and_stem()};
  const std::vector<std::byte> blob =
      without_sections(figure.blob, {format::MeshExtras::kTag, format::EncodedTexture::kTag});
  const Asset asset = *Asset::open(blob);
  CHECK(asset.texture(asset.mesh(1).material().texture.value()).rgba[0] == 255);
}

TEST_CASE("materials, second UVs and the vertex map survive decompiling") {
  const Compiled plain{leaf_and_stem()};
  CHECK(plain.asset.mesh(0).material().alpha_mode == AlphaMode::kOpaque);
  CHECK(plain.asset.mesh(1).source_vertices().empty());

  const Compiled mapped{leaf_and_stem(), {.vertex_map = true}};
  const Compiled again{decompile(mapped.asset), {.vertex_map = true}};
  const Mesh leaf = again.asset.mesh(1);
  const Material material = leaf.material();
  CHECK((material.alpha_mode == AlphaMode::kMask && material.alpha_cutoff == 0.25F &&
         material.double_sided));
  CHECK(again.asset.texture(1).media_type == "image/ktx2");
  REQUIRE(leaf.source_vertices().size() == 3);
  for (std::size_t vertex = 0; vertex < 3; ++vertex) {
    CHECK(leaf.source_vertices()[vertex] == leaf.positions()[vertex].x);
    CHECK(leaf.second_uvs()[vertex].x == leaf.positions()[vertex].x);
  }
}

// Damages each word in turn. At least `fewest` of the results must open, and as many be refused.
void check_damaged_words(const Compiled& figure, int fewest) {
  std::vector<std::byte> bytes = figure.blob;
  const std::array damage{0xFFFF'FFFFU, 0x7F7F'FFFFU, 0x4E6E'0000U /* Nearly 1e9. */,
                          0U,           1U,           0x0001'0000U};
  int opened = 0;
  int refused = 0;
  for (std::size_t at = 0; at + 4 <= bytes.size(); at += 4) {
    for (const std::size_t kind : {at / 4 % 3, 3 + at / 4 % 3}) {
      std::memcpy(&bytes[at], &damage[kind], 4);
      const auto asset = Asset::open(bytes, {.verify_checksum = false});
      ++(asset ? opened : refused);
      CAPTURE(at);
      if (asset) CHECK(exercise(*asset));
    }
    std::memcpy(&bytes[at], &figure.blob[at], 4);
  }
  CHECK(opened > fewest);
  CHECK(refused > fewest);
}

TEST_CASE("whatever opens can be used, with no NaN, though any word of it is damaged") {
  check_damaged_words(Compiled{everything()}, 500);
  check_damaged_words(Compiled{leaf_and_stem(), {.vertex_map = true}}, 100);
}

}  // namespace
}  // namespace tendon::test
