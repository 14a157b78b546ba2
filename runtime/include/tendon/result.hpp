#pragma once

/// @file
/// How `Asset::open` reports bad data without exceptions.

#include <cstdint>
#include <optional>

namespace tendon {

/// Why a blob was refused.
enum class ErrorCode : std::uint8_t {
  kNotABlob,       ///< The bytes are some other kind of file.
  kMisaligned,     ///< The first byte is not at a multiple of 8.
  kTruncated,      ///< The blob is cut short.
  kNewerVersion,   ///< Its format is newer than this library.
  kBadChecksum,    ///< It has changed since it was written.
  kCorrupt,        ///< It breaks a rule of the format.
  kWrongSkeleton,  ///< It was compiled for another skeleton than the one given.
};

/// A code for a program, and a message for a person.
class Error {
 public:
  Error(ErrorCode code, const char* message) noexcept : code_{code}, message_{message} {}

  [[nodiscard]] ErrorCode code() const noexcept { return code_; }
  /// What is wrong and in which part of the blob. The text is static.
  [[nodiscard]] const char* message() const noexcept { return message_; }

 private:
  ErrorCode code_;
  const char* message_;
};

namespace detail {
[[noreturn]] void misuse(const char* message) noexcept;
}

/// A value, or the reason why there is none. Asking for the one that it lacks is misuse.
template <class Value>
class [[nodiscard]] Result {
 public:
  Result(const Value& value) noexcept : value_{value} {}
  Result(const Error& error) noexcept : error_{error} {}

  /// True if there is a value. Test it before `*` or `->`.
  explicit operator bool() const noexcept { return value_.has_value(); }
  const Value* operator->() const noexcept { return &**this; }
  Value operator*() const&& noexcept { return **this; }
  const Value& operator*() const& noexcept {
    if (!value_) detail::misuse(error_->message());
    return *value_;
  }
  /// Why there is no value.
  [[nodiscard]] const Error& error() const noexcept {
    if (!error_) detail::misuse("this result holds no error");
    return *error_;
  }

 private:
  std::optional<Value> value_;
  std::optional<Error> error_;
};

}  // namespace tendon
