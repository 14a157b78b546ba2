#pragma once

// Records that hold many numbers: one binary array, which may be compressed, or a plain list.
// `width` is how many numbers make one element; a length that is no multiple of it is an error.

#include <span>

#include "fbx/tree/tree.hpp"

namespace tendon::importers::fbx {

/// Of a binary array, with its type tag.
inline constexpr std::size_t kArrayHeaderSize = 13;

/// Finite, and small enough for an asset to hold.
std::vector<double> read_reals(const Tree& tree, const Record& record, std::size_t width = 1);

/// Any numbers, NaNs and infinities included.
std::vector<double> read_any_reals(const Tree& tree, const Record& record, std::size_t width = 1);

/// Throws what `read_reals` would for this one of the record's numbers.
void require_sound(const Tree& tree, const Record& record, std::span<const double> numbers,
                   std::size_t index);

std::vector<std::int64_t> read_integers(const Tree& tree, const Record& record);

/// `Values::float_bits` for each number.
std::vector<std::uint32_t> read_float_bits(const Tree& tree, const Record& record,
                                           std::size_t width);

/// In bytes, for the type tag of a binary array. 0 for any other tag.
std::size_t element_size(char tag);

/// Whether the number is one that 64 bits hold as an integer.
bool is_whole(double number);

/// Why an asset cannot hold the number.
std::string explain_unsound(double number);

}  // namespace tendon::importers::fbx
