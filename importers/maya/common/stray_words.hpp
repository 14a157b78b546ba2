#pragma once

#include "text/reader.hpp"

namespace tendon::importers::maya {

/// To be called after a `;`. Skips, with a note, words that follow it on its line and are no
/// statement, such as a remark without its `//`. They would otherwise take the next statement with
/// them. `starts_statement` is asked of their first word, and of the first on a later line.
void skip_stray_words(Reader& in, bool (*starts_statement)(std::string_view word), Report& report);

}  // namespace tendon::importers::maya
