#include "md5/md5.hpp"

#include <fmt/format.h>

#include "md5/grammar.hpp"

namespace tendon::importers {

Scene read_md5(File file, const Context& context) {
  constexpr Syntax kSyntax{
      .punctuation = "(){}", .slash_comments = true, .strings = true, .ignore_case = true};
  const std::string stem = file.stem();
  const Text text{std::move(file), context};
  Reader in{text, kSyntax};
  in.expect("MD5Version");
  const std::int64_t version = in.integer();
  if (version < 10 || version > 12) {
    in.fail(
        fmt::format("MD5 version {} is not supported; export as version 10, 11 or 12", version));
  }
  if (in.accept("commandline")) in.string();

  Scene scene = in.accept("numFrames") ? md5::read_animation(in, context)
                                       : md5::read_model(in, version, context);
  if (!in.at_end()) {
    context.report.warn(text.place(in.peek()),
                        "the header's counts end here; the rest of the file was left out");
  }
  scene.source = text.path();
  scene.up = UpAxis::kZ;
  for (SceneClip& clip : scene.clips) clip.name = stem;
  for (std::size_t i = 0; i < scene.meshes.size(); ++i) {
    std::string& name = scene.meshes[i].name;
    if (name.empty()) name = scene.meshes.size() == 1 ? stem : fmt::format("{}_{}", stem, i);
  }
  return scene;
}

}  // namespace tendon::importers
