#pragma once

// An FBX file is a tree of records: a name, a list of values, children. Both encodings are read
// into this one tree. Values stay as the file has them until they are asked for, since most never
// are.

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "text/text.hpp"

namespace tendon::importers::fbx {

/// No exporter nests records a quarter as deep.
inline constexpr int kDeepestRecord = 64;

/// A record's descendants follow it in memory, each followed by its own.
struct Record {
  class Iterator {
   public:
    explicit Iterator(const Record* at) : at_{at} {}
    const Record& operator*() const { return *at_; }
    void operator++() { at_ += at_->descendants + 1; }
    bool operator==(const Iterator&) const = default;

   private:
    const Record* at_;
  };

  std::string_view name{};
  std::string_view values{};  ///< Bytes or text. Read them with `Values` or as an array.
  std::uint32_t descendants = 0;
  /// The length that an ASCII array declares, or -1.
  std::int32_t declared_count = -1;

  // These go through the children.
  [[nodiscard]] Iterator begin() const { return Iterator{this + 1}; }
  [[nodiscard]] Iterator end() const { return Iterator{this + 1 + descendants}; }

  /// The first child of that name, or null.
  [[nodiscard]] const Record* find(std::string_view child_name) const;
  /// The same, or a record with no values and no children.
  [[nodiscard]] const Record& operator[](std::string_view child_name) const;
};

/// A number that is not finite, or too large for an asset. Exporters write such numbers for things
/// that nothing uses, so the readers of those catch it.
struct UnsoundNumber : ImportError {
  using ImportError::ImportError;
};

/// Whether the bytes start like an FBX file of either encoding.
bool has_signature(std::string_view bytes);

class Tree {
 public:
  /// Throws an `ImportError` if the file is not a whole FBX file of a version that is read.
  Tree(File file, const Context& context);
  Tree(const Tree&) = delete;
  Tree& operator=(const Tree&) = delete;

  [[nodiscard]] const Record& root() const { return records_.front(); }
  [[nodiscard]] const std::string& path() const { return path_; }
  [[nodiscard]] int version() const { return version_; }
  /// Null if the file is binary.
  [[nodiscard]] const Text* text() const { return text_ ? &*text_ : nullptr; }

  /// A string value as UTF-8, without the escapes of an ASCII file.
  [[nodiscard]] std::string decode(std::string_view string) const;

  // `where` is a piece of the file. These give its line, or in a binary file its byte offset.
  [[noreturn]] void fail(std::string_view where, std::string_view cause) const;
  [[noreturn]] void fail_unsound(std::string_view where, std::string_view cause) const;
  void warn(std::string_view where, std::string_view cause) const;
  /// In a binary file, only the file.
  [[nodiscard]] Place place(std::string_view where) const;

  /// Reports how far reading has come with a kind of thing, such as "curves". It may be called for
  /// each one. A small file reports nothing.
  void progress(std::string_view things, std::size_t done, std::size_t count) const;

 private:
  void read_binary();
  void read_ascii();
  void set_version(std::int64_t version, std::string_view where);
  [[nodiscard]] std::string with_offset(std::string_view where, std::string_view cause) const;

  const Context& context_;
  std::string path_;
  std::string bytes_;
  std::optional<Text> text_;
  std::vector<Record> records_;
  int version_ = 0;
  mutable std::size_t reported_percent_ = 0;
  mutable bool warned_of_encoding_ = false;
};

}  // namespace tendon::importers::fbx
