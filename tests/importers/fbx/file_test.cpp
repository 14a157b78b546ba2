#include "files.hpp"

namespace tendon::test::fbx {
namespace {

std::string one_triangle(int version = 7400, std::string_view name = "m") {
  Fbx file{version};
  file.geometry(file.model(name, "Mesh", 0, property("Lcl Translation", "0,0,2.5")));
  return file.text();
}

void check_triangle(const std::string& bytes) {
  Importer importer;
  check_near(skinned(importer.read({{"a.FBX", bytes}}), {}, 0, 0, 1), {1, 0, 2.5});
  check_warnings(importer.report, {});
}

std::string error_in(const std::string& bytes) { return import_error({{"a.fbx", bytes}}); }

// The header of the array of vertices: its tag, count, encoding and stored length.
std::size_t vertices_in(const std::string& binary) { return binary.find("Vertices") + 8; }

TEST_CASE("binary records have 32-bit offsets before version 7500, and 64-bit ones from there") {
  for (const int version : {7000, 7400, 7500, 7700})
    check_triangle(to_binary(one_triangle(version)));
}

TEST_CASE("compressed arrays are inflated, and checked") {
  std::string bytes = to_binary(one_triangle(), true);
#ifdef TENDON_USES_ZLIB
  check_triangle(bytes);
  bytes[vertices_in(bytes) + 30] ^= 1;
  check_contains(error_in(bytes), "the array \"Vertices\" does not inflate to its 9 values");
#else
  check_contains(error_in(bytes), "Tendon was built without zlib");
#endif
}

TEST_CASE("a count that the bytes cannot hold is refused before anything is allocated") {
  for (const bool compressed : {false, true}) {
    std::string bytes = to_binary(one_triangle(), compressed);
    const std::size_t array = vertices_in(bytes);
    bytes[array + 4] = 0x10;
    check_contains(error_in(bytes), "at byte " + std::to_string(array) +
                                        ": the array \"Vertices\" cannot hold 268435465 values");
  }
  check_contains(error_in(replaced(one_triangle(), "*9", "*2000000000")), "too short to hold");
}

TEST_CASE("a file that is cut anywhere is an error") {
  const std::string text = one_triangle();
  const std::string binary = to_binary(text);
  for (std::size_t size = 0; size < text.rfind('}'); size += 7) {
    check_contains(error_in(text.substr(0, size)), "a.fbx");
  }
  for (std::size_t size = 18; size < binary.rfind("a footer"); size += 7) {
    check_contains(error_in(binary.substr(0, size)), "cut short");
  }
}

TEST_CASE("an ASCII file may have any encoding and any line ends") {
  std::string wide = "\xFF\xFE";
  std::string windows = "\xEF\xBB\xBF";
  for (const char c : one_triangle()) {
    wide += {c, '\0'};
    windows += c == '\n' ? "\r\n" : std::string{c};
  }
  check_triangle(wide);
  check_triangle(windows);
  check_triangle(replaced(one_triangle(), "a: 0,0,0,1.0,", "a:0,0,0 ; so far\n,1e0\n,"));
}

TEST_CASE("a fault in an ASCII file is named with its line") {
  const std::string text = one_triangle();
  check_contains(error_in(replaced(text, "0,0,2.5", "0,0,2.5.")),
                 "a.fbx:15:43: error: in \"P\": expected a number, found \"2.5.\"");
  check_contains(error_in(replaced(text, "0,0,2.5", "0,0,2,5")), "decimal commas");
  check_contains(error_in(replaced(text, "1.0,", "1,0,")), "declares 9 values but has 10");
  check_contains(error_in(replaced(text, "2.5", "-1.#IND")), "the exporter wrote a NaN");
  check_contains(error_in(text + "}"), "closes nothing");
  check_contains(error_in("v 0 0 0\n"), "expected the name of an FBX record");
  check_contains(error_in("Name: 1\n"), "this is not an FBX file");
}

TEST_CASE("records may not nest without end") {
  std::string opening;
  std::string closing;
  for (int depth = 0; depth < 100; ++depth) {
    opening += "A: {\n";
    closing += "}\n";
  }
  check_error(one_triangle() + opening + closing, "nested more than 64 deep");
}

TEST_CASE("old, big-endian and mangled files are refused for what they are") {
  check_contains(error_in(one_triangle(5800)), "FBX version 5800 is not read");
  check_contains(error_in(to_binary(one_triangle(3000))), "FBX version 3000 is not read");
  check_contains(error_in("; FBX 5.0.0 project file\n}{"), "FBX version 5000 is not read");
  std::string bytes = to_binary(one_triangle());
  bytes[22] = 1;
  check_contains(error_in(bytes), "at byte 22: big-endian");
  bytes[20] = ' ';
  check_contains(error_in(bytes), "saved or copied as text");
  check_contains(import_error({{"a.glb", bytes}}), "give it the extension .fbx");
}

TEST_CASE("names are decoded to UTF-8") {
  CHECK(Importer{}.read({{"a.fbx", one_triangle(7400, "a::&quot;b&quot;")}}).joints.at(0).name ==
        "a::\"b\"");
  in_both_encodings(one_triangle(7400, "t\xEAte"),
                    [](const Scene& scene) { CHECK(scene.joints.at(0).name == "t\xC3\xAAte"); },
                    {"read as Windows-1252"});
}

}  // namespace
}  // namespace tendon::test::fbx
