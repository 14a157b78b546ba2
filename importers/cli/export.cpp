#include <fmt/format.h>

#include "cli/opened_blob.hpp"
#include "tendon/importers/export.hpp"
#include "text/names.hpp"

namespace tendon::cli {
namespace {

using namespace importers;

std::string clip_names(const Scene& scene) {
  std::string names;
  for (const SceneClip& clip : scene.clips) {
    names += fmt::format("{}\"{}\"", names.empty() ? "" : ", ", clip.name);
  }
  return names.empty() ? "none" : names;
}

Scene read_scene(const ExportArguments& arguments, Session& session) {
  const std::string& path = arguments.blob.path;
  const OpenedBlob blob{arguments.blob, session};
  if (!blob.asset().skeleton()) {
    throw ImportError{{path}, "this blob holds clips alone; pass --skeleton"};
  }
  Scene scene = decompile(blob.asset());
  scene.source = path;
  if (!arguments.clip) return scene;
  const std::optional<std::size_t> index = Names{"clip", scene.clips}.find(*arguments.clip);
  if (!index) {
    throw ImportError{{path},
                      fmt::format("there is no clip \"{}\"; the blob has {}", *arguments.clip,
                                  clip_names(scene))};
  }
  scene.clips = {scene.clips[*index]};
  return scene;
}

std::string export_only_clip(const Scene& scene, Report& report) {
  if (scene.clips.size() == 1) return export_anim(scene, scene.clips.front(), report);
  throw ImportError{{scene.source},
                    fmt::format("a .anim file holds one clip, which --clip names; the blob has {}",
                                clip_names(scene))};
}

}  // namespace

void run(const ExportArguments& arguments, Session& session) {
  const std::string extension = File{arguments.output}.extension();
  if (extension != ".glb" && extension != ".anim") {
    throw ImportError{{arguments.output}, "cannot write this format; name a .glb or a .anim file"};
  }
  const Scene scene = read_scene(arguments, session);
  if (extension == ".glb") {
    session.write(arguments.output, OutputKind::kGlb, export_glb(scene, session.report));
  } else {
    session.write(arguments.output, OutputKind::kAnim, export_only_clip(scene, session.report));
  }
}

}  // namespace tendon::cli
