#include "cli/flags.hpp"

#include <cmath>
#include <filesystem>
#include <limits>

#include "text/paths.hpp"
#include "text/reader.hpp"

namespace tendon::cli {

using namespace importers;

std::optional<FrameRange> parse_frames(std::string_view text) {
  const std::size_t colon = text.find(':');
  if (colon == std::string_view::npos) return std::nullopt;
  const std::optional<double> first = parse_real(text.substr(0, colon));
  const std::optional<double> last = colon + 1 == text.size()
                                         ? std::numeric_limits<double>::infinity()
                                         : parse_real(text.substr(colon + 1));
  if (!first || !last || *first > *last) return std::nullopt;
  return FrameRange{*first, *last};
}

std::optional<TextureStorage> parse_texture_storage(std::string_view text) {
  if (text == "raw") return TextureStorage::kRaw;
  if (text == "encoded") return TextureStorage::kEncoded;
  if (text == "none") return TextureStorage::kNone;
  return std::nullopt;
}

std::vector<Frame> parse_frame_list(std::string_view text) {
  constexpr double kFurthest = 1e15;
  std::vector<Frame> frames;
  for (std::size_t start = 0; start <= text.size(); start += frames.back().text.size() + 1) {
    const std::string_view item = text.substr(start, text.find(',', start) - start);
    const std::optional<double> value = parse_real(item);
    if (!value || std::abs(*value) > kFurthest) return {};
    frames.push_back({std::string{item}, *value});
  }
  return frames;
}

std::vector<std::string> read_name_list(const std::string& list_or_path, const Context& context) {
  std::error_code ignored;
  const bool is_path = list_or_path.find('/') != std::string::npos ||
                       std::filesystem::is_regular_file(to_path(list_or_path), ignored);
  const Text text{is_path ? read_file(list_or_path, context.report) : File{"", list_or_path},
                  context};
  Reader in{text, {.punctuation = ",", .hash_comments = true, .strings = true}};
  std::vector<std::string> names;
  while (!in.at_end()) {
    names.emplace_back(in.string());
    in.accept(",");
  }
  return names;
}

}  // namespace tendon::cli
