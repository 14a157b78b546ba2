#include "images/texture.hpp"
#include "support/importing.hpp"

namespace tendon::test {
namespace {

using namespace importers;

// The image that a model in "pack/Models" gets for the name, which is told by its red.
struct Pack {
  Importer importer{};

  Pack& with(const std::string& path, std::uint8_t red) {
    importer.folder.write("pack/" + path, encode_png({"", 1, 1, {red, 0, 0, 255}}));
    return *this;
  }

  int red_for(std::string_view named) {
    const std::string model = importer.folder.write("pack/Models/hero.fbx", "");
    const auto texture = read_named_texture(named, model, TextureStorage::kRaw, {model},
                                            {importer.options, importer.report});
    return texture ? texture->rgba.at(0) : -1;
  }
};

TEST_CASE("an image is found below the model, where its path or the model's name fits best") {
  Pack pack;
  pack.with("Models/A/Skin.PNG", 1)
      .with("Models/Z/Blue/skin.png", 2)
      .with("Models/.git/eye.png", 3);
  CHECK(pack.red_for("C:\\art\\skin.tga") == 1);
  CHECK(pack.red_for("C:\\art\\blue\\skin.png") == 2);
  CHECK(pack.with("Models/hero.fbm/skin.png", 4).red_for("skin.png") == 4);
  CHECK(pack.with("Models/skin.png", 5).red_for("skin.png") == 5);
  check_warnings(pack.importer.report, {});
  CHECK(pack.red_for("eye.png") == -1);
}

TEST_CASE("of two images that fit alike, the first is taken with a warning") {
  Pack pack;
  CHECK(pack.with("Models/Red/skin.png", 1).with("Models/Blue/skin.png", 2).red_for("skin.png") ==
        2);
  check_warnings(pack.importer.report, {"Red/skin.png\" fits as well"});
}

TEST_CASE("an image in a sister folder is not read, and the message gives the flag") {
  for (const auto& [folder, named] :
       {std::pair{"Paint", "..\\Paint\\fur.png"}, {"Textures", "D:/old/fur.psd"}}) {
    Pack pack;
    CHECK(pack.with(std::string{folder} + "/fur.png", 7).red_for(named) == -1);
    CHECK(pack.importer.report.files_read.empty());
    const std::string wanted = pack.importer.folder.path(std::string{"pack/"} + folder);
    check_warnings(
        pack.importer.report,
        {"is outside the model's folder; to read it, pass --search-path \"" + wanted + '"'});
    pack.importer.options.search_paths = {wanted};
    CHECK(pack.red_for(named) == 7);
  }
}

}  // namespace
}  // namespace tendon::test
