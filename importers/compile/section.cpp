#include "compile/section.hpp"

#include <cstring>
#include <limits>

#include "tendon/importers/report.hpp"

namespace tendon::importers {
namespace {

std::size_t round_up(std::size_t size, std::size_t alignment) {
  return (size + alignment - 1) / alignment * alignment;
}

}  // namespace

void SectionWriter::write(format::Name& name, std::string_view text) {
  std::ranges::copy(text, allocate(name, text.size() + 1).begin());
}

Section SectionWriter::finish() const {
  Section section{tag_, std::vector<std::byte>(size_)};
  for (const auto& [address, piece] : pieces_) {
    std::memcpy(section.bytes.data() + piece.offset, address, piece.size);
  }
  return section;
}

Section SectionWriter::finish_with(format::Array<std::uint8_t>& array,
                                   std::span<const std::uint8_t> values, std::size_t alignment) {
  const std::byte* start = append(0, alignment);
  if (values.size() > std::numeric_limits<std::uint32_t>::max() - size_) {
    throw ImportError{{}, "one texture needs more than 4 GiB, which is the limit"};
  }
  array.offset = static_cast<std::uint32_t>(offset_of(start) - offset_of(&array));
  array.count = static_cast<std::uint32_t>(values.size());
  Section section = finish();
  section.borrowed = std::as_bytes(values);
  return section;
}

std::byte* SectionWriter::append(std::size_t size, std::size_t alignment) {
  const std::size_t offset = round_up(size_, alignment);
  size_ = offset + size;
  if (size_ > std::numeric_limits<std::uint32_t>::max()) {
    throw ImportError{{}, "one clip or mesh needs more than 4 GiB, which is the limit"};
  }
  Piece piece{offset, size, std::vector<std::uint64_t>(size / 8 + 1)};
  auto* address = reinterpret_cast<std::byte*>(piece.storage.data());
  pieces_.emplace(address, std::move(piece));
  return address;
}

std::size_t SectionWriter::offset_of(const void* address) const {
  const auto& [start, piece] = *std::prev(pieces_.upper_bound(address));
  return piece.offset +
         (static_cast<const std::byte*>(address) - static_cast<const std::byte*>(start));
}

std::vector<Section> sections_of(const format::Header& header) {
  std::vector<Section> sections;
  for (const format::Section& section : header.sections) {
    const std::byte* start = reinterpret_cast<const std::byte*>(&header) + section.offset;
    sections.push_back({.tag = section.tag, .borrowed = {start, section.size}});
  }
  return sections;
}

std::vector<std::byte> assemble_blob(std::vector<Section> sections, double metres_per_unit) {
  using format::Header;
  std::ranges::stable_sort(sections, {}, &Section::tag);
  std::vector<format::Section> table;
  std::size_t size = sizeof(Header) + sections.size() * sizeof(format::Section);
  for (const Section& section : sections) {
    size = round_up(size, format::kSectionAlignment);
    const std::size_t own_size = section.bytes.size() + section.borrowed.size();
    table.push_back({section.tag, static_cast<std::uint32_t>(own_size), size});
    size += own_size;
  }

  std::vector<std::byte> blob(size + format::kTailPadding);
  for (std::size_t i = 0; i < sections.size(); ++i) {
    std::memcpy(&blob[sizeof(Header) + i * sizeof table[i]], &table[i], sizeof table[i]);
    std::byte* rest = std::ranges::copy(sections[i].bytes, &blob[table[i].offset]).out;
    std::ranges::copy(sections[i].borrowed, rest);
  }
  auto& header = *reinterpret_cast<Header*>(blob.data());
  header = {.magic = format::kMagic,
            .version = format::kVersion,
            .checksum = 0,
            .size = blob.size(),
            .metres_per_unit = static_cast<float>(metres_per_unit),
            .reserved = 0,
            .sections = {sizeof header.sections, static_cast<std::uint32_t>(table.size())}};
  header.checksum = format::hash(std::span{blob}.subspan(format::kChecksumStart));
  return blob;
}

}  // namespace tendon::importers
