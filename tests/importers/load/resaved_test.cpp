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

TEST_CASE("Shift-JIS keeps its backslashes") {
  Importer importer{.options = {.encoding = "SHIFT_JIS"}};
  CHECK(importer.read({{"a.bvh", replaced(kLegBvh, "knee", "\x96\x7B\\a")}}).joints.at(1).name ==
        "本\\a");
}

TEST_CASE("double-byte text that is also UTF-8 is read as stated, with a warning") {
  const auto name = [](const char* encoding, const char* bytes, std::size_t warnings) {
    Importer importer{.options = {.encoding = encoding}};
    const Scene scene = importer.read({{"a.bvh", replaced(kLegBvh, "knee", bytes)}});
    CHECK(importer.report.warnings.size() == warnings);
    return scene.joints.at(1).name;
  };
  CHECK(name("GBK", "\xCD\xB7", 1) == "头");
  CHECK(name("GBK", "眉毛", 0) == "眉毛");
  CHECK(name("CP1252", "plié", 0) == "plié");
  CHECK(name("UTF-8", "plié", 0) == "plié");
}

TEST_CASE("a stray byte after a UTF-8 mark, or a no-break space, is named") {
  check_contains(import_error({{"a.bvh", "\xEF\xBB\xBF" + replaced(kLegBvh, "knee", "\xE9")}}),
                 "marked as UTF-8");
  check_contains(import_error({{"a.bvh", replaced(kLegBvh, "0.25", "0\xC2\xA0.25")}}),
                 "no-break space");
}

TEST_CASE("a decimal comma or a NaN is named in Maya's and in JSON files") {
  for (const auto& [number, cause] :
       {std::pair{"2,5", "decimal comma"}, {"1.#QNAN", "not a finite number"}}) {
    const std::string joint = "//Maya ASCII 2020 scene\ncreateNode joint -n a;\n";
    const auto with = [n = number](const std::string& text) { return replaced(text, "@", n); };
    check_contains(import_error({{"a.ma", with(joint + "setAttr .t -type double3 1 2 @;")}}),
                   cause);
    check_contains(import_error({{"a.ma", with(joint + "addAttr -ln b -dv @ -at double;")}}),
                   cause);
    check_contains(import_error({{"a.bvh", kLegBvh},
                                 {"a.json", with(R"({"masks": {"m": {"joints": {"knee": @}}}})")}}),
                   cause);
    const std::string gltf = R"({"asset": {"version": "2.0"}, "nodes": [{"scale": [1, @, 1]}]})";
    check_contains(import_error({{"a.gltf", with(gltf)}}), cause);

    Importer importer;
    importer.read(
        {{"a.ma",
          with(
              joint +
              R"(createNode script; setAttr .b -type "string" "playbackOptions -min 0 -max @";)")}});
    check_warnings(importer.report, {cause});
  }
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
