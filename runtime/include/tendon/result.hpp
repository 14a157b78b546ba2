#pragma once

#include <cstdint>
#include <optional>

namespace tendon {

enum class ErrorCode : std::uint8_t {
  kNotABlob,
  kMisaligned,
  kTruncated,
  kNewerVersion,
  kBadChecksum,
  kCorrupt,
  kWrongSkeleton,
};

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

  explicit operator bool() const noexcept { return value_.has_value(); }
  const Value* operator->() const noexcept { return &**this; }
  Value operator*() const&& noexcept { return **this; }
  const Value& operator*() const& noexcept {
    if (!value_) detail::misuse(error_->message());
    return *value_;
  }
  [[nodiscard]] const Error& error() const noexcept {
    if (!error_) detail::misuse("this result holds no error");
    return *error_;
  }

 private:
  std::optional<Value> value_;
  std::optional<Error> error_;
};

}  // namespace tendon
