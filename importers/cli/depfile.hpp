#pragma once

#include <span>
#include <string>
#include <string_view>

namespace tendon::cli {

/// Writes the output, and a Make rule that lists its inputs. If either cannot be written, both stay
/// as they were.
void write_with_depfile(const std::string& output, std::string_view bytes,
                        const std::string& depfile, std::span<const std::string> inputs);

}  // namespace tendon::cli
