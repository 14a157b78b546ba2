#include <clocale>
#include <locale>

#include "support/importing.hpp"
#include "support/samples.hpp"

namespace tendon::test {
namespace {

using namespace importers;

std::string swap_all(std::string_view text, char from, std::string_view to) {
  std::string result;
  for (const char& c : text) result += c == from ? to : std::string_view{&c, 1};
  return result;
}

// The samples are written in Latin-1, whose bytes are their code points.
std::string utf8(std::string_view latin) { return swap_all(latin, '\xE9', "é"); }

std::string utf16(std::string_view latin, bool big_endian) {
  std::string result = big_endian ? "\xFE\xFF" : "\xFF\xFE";
  for (const char c : latin) result += big_endian ? std::string{'\0', c} : std::string{c, '\0'};
  return result;
}

template <class Resave>
void check_samples(const Resave& resave, const ImportOptions& options = {}) {
  Importer importer{.options = options};
  const auto saved = [&](const char* text, const char* joint) {
    return resave(replaced(text, joint, "pli\xE9"));
  };
  const Scene arm = importer.read({{"動 é/BRAS.MD5MESH", saved(kArmMesh, "elbow")},
                                   {"動 é/plié 動.MD5ANIM", saved(kArmAnim, "elbow")}});
  CHECK(arm.joints.at(1).name == "plié");
  CHECK(arm.clips.at(0).name == "plié 動");
  check_near(skinned(arm, arm.clips[0], 0.5, 0, 2), {1.5, 0.5, 1});
  const Scene leg = importer.read({{"JAMBE.BVH", saved(kLegBvh, "knee")}});
  check_near(posed(leg, leg.clips.at(0), 0.5, "plié"), {6.5, 10, 0});
  check_warnings(importer.report, {});
}

TEST_CASE("a byte-order mark and UTF-16 change nothing") {
  check_samples([](std::string_view text) { return "\xEF\xBB\xBF" + utf8(text); });
  check_samples([](std::string_view text) { return utf16(text, false); });
  check_samples([](std::string_view text) { return utf16(swap_all(text, '\n', "\r\n"), true); });
}

TEST_CASE("a code page changes nothing once it is named") {
  check_samples([](std::string_view text) { return std::string{text}; }, {.encoding = "CP1252"});
  Importer importer{.options = {.encoding = "CP932"}};
  // The second byte of this character is "{" in ASCII.
  const Scene scene = importer.read({{"a.bvh", replaced(kLegBvh, "knee", "\x96\x7B")}});
  CHECK(scene.joints.at(1).name == "本");
}

TEST_CASE("line ends, tabs and blank lines change nothing") {
  for (const std::string_view end : {"\r", "\r\n", " \t\n\n", "\r\r\n"}) {
    check_samples([&](std::string_view text) { return utf8(swap_all(text, '\n', end)); });
  }
  check_samples([](std::string_view text) { return utf8(swap_all(text, ' ', "\t")); });
  check_samples([](std::string_view text) { return utf8(text.substr(0, text.size() - 1)); });
}

TEST_CASE("a locale with a decimal comma changes nothing") {
  struct Comma : std::numpunct<char> {
    [[nodiscard]] char do_decimal_point() const override { return ','; }
  };
  const std::locale before = std::locale::global({std::locale::classic(), new Comma});
  std::setlocale(LC_ALL, "de_DE.UTF-8");  // Where it is installed, the C library follows suit.
  check_samples(utf8);
  std::locale::global(before);
}

}  // namespace
}  // namespace tendon::test
