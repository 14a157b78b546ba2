#include <fmt/format.h>

#include "cli/commands.hpp"
#include "images/iff/iff.hpp"
#include "images/texture.hpp"

namespace tendon::cli {
namespace {

using namespace importers;

SceneTexture choose_pixels(const File& file, bool depth, Report& report) {
  const Place place{file.path};
  if (!depth && !is_iff(file.bytes)) return decode_image(file.bytes, place);
  IffImage image = decode_iff(file.bytes, place);
  if (image.image_count > 1) {
    report.warn(place, fmt::format("converted only the first of {} images", image.image_count));
  }
  if (depth && image.depth.empty()) throw ImportError{place, "the image has no depth map"};
  return depth || image.color.rgba.empty() ? depth_as_grey(image) : std::move(image.color);
}

}  // namespace

void run(const ImageArguments& arguments, Session& session) {
  const File file = read_file(arguments.file, session.report);
  session.write(arguments.output, OutputKind::kPng,
                encode_png(choose_pixels(file, arguments.depth, session.report)));
}

}  // namespace tendon::cli
