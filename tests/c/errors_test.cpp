// What a caller is told of a mistake.

#include "opened.hpp"

namespace tendon::test {
namespace {

TEST_CASE_FIXTURE(Quiet, "a wrong argument changes nothing, and its error is told once") {
  const Opened figure{"format2.tendon"};
  const Opened person{"wanderer.tendon"};
  tendon_sample(figure.c_asset.get(), 0, 0.5F, kTendonClamp, person.c_pose.get());
  CHECK(error() == "the clip belongs to another skeleton");
  CHECK(error().empty());
  CHECK(person.agree());

  CHECK(tendon_joint_name(figure.c_asset.get(), 18) == nullptr);
  CHECK(tendon_joint_count(figure.c_asset.get()) == 18);
  CHECK(error() == "the skeleton has no such joint");
  CHECK((tendon_pose_create(nullptr) == nullptr && error() == "a pointer is NULL"));
  CHECK((tendon_matcher_create(figure.c_asset.get(), nullptr) == nullptr &&
         contains(error(), "--motion-matching")));
  const TendonTwoBoneIk backward{{2, 1, 0}, {}, false, {}, 0, {}};
  CHECK((!tendon_solve_two_bone(&backward, 1, figure.c_pose.get()) &&
         contains(error(), "not below")));
  std::array<TendonMatrix3x4, 17> palette{};
  tendon_build_palette(figure.c_pose.get(), figure.c_asset.get(), palette.data(), palette.size(),
                       nullptr);
  CHECK((contains(error(), "too short") && palette[0].rows[0][0] == 0));
}

TEST_CASE_FIXTURE(
    Quiet,
    "the misuse handler is told of mistakes, but not of bad data or of a name that is not found") {
  static int told = 0;
  tendon_set_misuse_handler([](const char*) { ++told; });
  const Opened figure{"format2.tendon"};
  const auto animator = own(tendon_animator_create(figure.c_asset.get()), tendon_animator_destroy);
  CHECK((tendon_find_clip(figure.c_asset.get(), "no") == TENDON_NONE && error().empty()));
  CHECK((tendon_open(figure.bytes.data(), 100, nullptr, nullptr) == nullptr &&
         contains(error(), "cut short")));
  CHECK((!tendon_animator_restore(animator.get(), "junk", 4) && contains(error(), "not a state")));
  CHECK(told == 0);
  tendon_animator_advance(animator.get(), -1, nullptr, nullptr);
  CHECK((told == 1 && contains(error(), "negative")));
}

TEST_CASE_FIXTURE(Quiet, "the checksum can be skipped") {
  std::string bytes = read_bytes("format2.tendon");
  bytes[bytes.find("joint17")] = 'J';
  const char* message = nullptr;
  CHECK((tendon_open(bytes.data(), bytes.size(), nullptr, &message) == nullptr &&
         contains(message, "checksum")));
  const TendonOpenOptions options{nullptr, true, nullptr};
  const auto asset =
      own(tendon_open_with(bytes.data(), bytes.size(), &options, &message), tendon_close);
  CHECK(message == nullptr);
}

}  // namespace
}  // namespace tendon::test
