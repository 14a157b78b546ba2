#pragma once

namespace tendon::test {

/// Writes small images into the current folder, in each layout and compression that tools use.
void write_tiff_seeds();

}  // namespace tendon::test
