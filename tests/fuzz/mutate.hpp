#pragma once

// Damage that keeps most of a file valid, and so gets further than libFuzzer's changes of bytes.

#include <cstddef>
#include <cstdint>
#include <random>
#include <string>

namespace tendon::test {

using Dice = std::minstd_rand;
using Mutation = void (*)(std::string& bytes, Dice& dice);

/// Makes a number extreme, swaps a name for another, or drops, repeats or moves a line.
void mutate_text(std::string& text, Dice& dice);

/// The same for the JSON chunk, keeping the lengths right; or a word of the binary chunk.
void mutate_glb(std::string& bytes, Dice& dice);

/// Changes a field at any offset or gives one object another's id, and never the size, since each
/// record holds the offset of its end.
void mutate_binary_fbx(std::string& bytes, Dice& dice);

/// Writes an extreme number, big-endian, at any offset of an IFF scene, or copies a tag or a word
/// of one name over another. Never changes the size, since each group holds its own.
void mutate_chunks(std::string& bytes, Dice& dice);

/// Changes an aligned field of 8, 16 or 32 bits, of either byte order, and never the size.
void mutate_field(std::string& bytes, Dice& dice);

/// The body of an `LLVMFuzzerCustomMutator`. Leaves a share of the inputs to libFuzzer.
std::size_t mutate(Mutation mutation, std::uint8_t* data, std::size_t size, std::size_t max_size,
                   unsigned seed);

}  // namespace tendon::test
