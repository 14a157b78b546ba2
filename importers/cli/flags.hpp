#pragma once

// The values of flags that are more than a word or a number.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "text/file.hpp"

namespace tendon::cli {

/// `A:B` with A at most B, or `A:` for all frames from A on.
std::optional<importers::FrameRange> parse_frames(std::string_view text);

/// `raw`, `encoded` or `none`.
std::optional<importers::TextureStorage> parse_texture_storage(std::string_view text);

/// A frame number and how it was spelled.
struct Frame {
  std::string text{};
  double value = 0;
};

/// Numbers between commas. Empty unless all of them are usable.
std::vector<Frame> parse_frame_list(std::string_view text);

/// Names between commas or spaces, from the text itself or from the file that it names.
std::vector<std::string> read_name_list(const std::string& list_or_path,
                                        const importers::Context& context);

}  // namespace tendon::cli
