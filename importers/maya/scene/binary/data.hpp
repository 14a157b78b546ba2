#pragma once

// The values of attributes. A chunk's tag says which type of data it holds.

#include "maya/scene/binary/fields.hpp"
#include "maya/scene/binary/transcript.hpp"

namespace tendon::importers::mb {

/// Writes the rest of the chunk as the values of a `setAttr`. Data of a type that is not known
/// becomes a word, which is an error only if the attribute's value is ever needed.
void write_data(Fields& in, Transcript& out);

/// The same for weights that are stored as a count and that many pairs of an index and a weight,
/// for each point or shape in turn.
void write_sparse_weights(Fields& in, Transcript& out);

/// The same for the changes that a scene has made to what it references.
void write_reference_edits(Fields& in, Transcript& out);

}  // namespace tendon::importers::mb
