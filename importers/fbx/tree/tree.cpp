#include "fbx/tree/tree.hpp"

#include <fmt/format.h>

#include <functional>
#include <utility>

#include "fbx/tree/ascii.hpp"
#include "fbx/tree/binary.hpp"
#include "fbx/tree/values.hpp"
#include "text/system.hpp"
#include "text/unicode.hpp"

namespace tendon::importers::fbx {
namespace {

constexpr std::string_view kAsciiSignature = "; FBX ";
constexpr int kOldestVersion = 6000;
constexpr int kNewestVersion = 7700;

// The first line is a comment such as "; FBX 7.4.0 project file".
std::optional<int> version_in_comment(std::string_view text) {
  if (!text.starts_with(kAsciiSignature)) return std::nullopt;
  const std::string_view number = text.substr(kAsciiSignature.size(), 3);
  const std::optional<double> version = parse_real(number);
  if (!version || number.find('.') != 1) return std::nullopt;
  return static_cast<int>(*version * 10 + 1e-3) * 100;
}

void replace_all(std::string& text, std::string_view from, char to) {
  std::size_t out = text.find(from);
  if (out == std::string::npos) return;
  for (std::size_t in = out; in < text.size(); ++out) {
    const bool found = text.compare(in, from.size(), from) == 0;
    text[out] = found ? to : text[in];
    in += found ? from.size() : 1;
  }
  text.resize(out);
}

}  // namespace

const Record* Record::find(std::string_view child_name) const {
  for (const Record& child : *this) {
    if (child.name == child_name) return &child;
  }
  return nullptr;
}

const Record& Record::operator[](std::string_view child_name) const {
  static constexpr Record kAbsent{};
  const Record* child = find(child_name);
  return child != nullptr ? *child : kAbsent;
}

bool has_signature(std::string_view bytes) {
  return bytes.starts_with(kBinarySignature) || bytes.starts_with(kAsciiSignature);
}

Tree::Tree(File file, const Context& context) : context_{context}, path_{file.path} {
  if (file.bytes.starts_with(kBinarySignature)) {
    bytes_ = std::move(file.bytes);
    read_binary();
  } else {
    text_.emplace(std::move(file), context);
    read_ascii();
  }
}

void Tree::read_binary() {
  set_version(binary_version(*this, bytes_), {});
  records_ = parse_binary(*this, bytes_);
}

void Tree::read_ascii() {
  const std::string_view text = text_->view();
  // Older files have another grammar, so they must be refused before they are parsed.
  const std::optional<int> stated = version_in_comment(text);
  if (stated && *stated < kOldestVersion) set_version(*stated, text);
  records_ = parse_ascii(*this);
  if (const Record* version = root()["FBXHeaderExtension"].find("FBXVersion")) {
    set_version(Values{*this, *version}.integer(), version->name);
  } else if (stated) {
    set_version(*stated, text);
  } else {
    fail(text, "this is not an FBX file: it has no FBXHeaderExtension with an FBXVersion");
  }
}

void Tree::set_version(std::int64_t version, std::string_view where) {
  constexpr int kImplausible = 100'000;
  if (version < kOldestVersion || version >= kImplausible) {
    fail(where,
         fmt::format("FBX version {} is not read; export it again as FBX 2011 or later", version));
  }
  if (version > kNewestVersion) {
    warn(where, fmt::format("FBX version {} is newer than {}, and is read as if it were that",
                            version, kNewestVersion));
  }
  version_ = static_cast<int>(version);
}

std::string Tree::decode(std::string_view string) const {
  std::string text{string};
  if (text_) {
    replace_all(text, "&quot;", '"');
    return text;
  }
  if (valid_utf8_length(text) == text.size()) return text;
  const std::string& option = context_.options.encoding;
  if (option.empty() && !std::exchange(warned_of_encoding_, true)) {
    warn(string, "a name is not UTF-8; read as Windows-1252. If that is wrong, pass --encoding");
  }
  const std::optional<Converted> converted =
      convert_code_page(text, option.empty() ? "CP1252" : option);
  if (!converted) fail({}, fmt::format("unknown text encoding \"{}\"", option));
  return converted->whole ? converted->text : printable(text);
}

Place Tree::place(std::string_view where) const {
  return text_ && where.data() != nullptr ? text_->place(where) : Place{path_};
}

std::string Tree::with_offset(std::string_view where, std::string_view cause) const {
  const std::less<> precedes;
  const bool inside = !text_ && !precedes(where.data(), bytes_.data()) &&
                      !precedes(bytes_.data() + bytes_.size(), where.data());
  if (!inside) return std::string{cause};
  return fmt::format("at byte {}: {}", where.data() - bytes_.data(), cause);
}

void Tree::fail(std::string_view where, std::string_view cause) const {
  throw ImportError{place(where), with_offset(where, cause)};
}

void Tree::fail_unsound(std::string_view where, std::string_view cause) const {
  throw UnsoundNumber{place(where), with_offset(where, cause)};
}

void Tree::progress(std::string_view things, std::size_t done, std::size_t count) const {
  constexpr std::size_t kLargeFileBytes = 1'000'000;  // A smaller one is read in milliseconds.
  if ((text_ ? text_->view().size() : bytes_.size()) < kLargeFileBytes) return;
  const double share = static_cast<double>(done) / static_cast<double>(count);
  const auto percent = static_cast<std::size_t>(100 * share);
  if (std::exchange(reported_percent_, percent) == percent) return;
  context_.report.progress(fmt::format("reading the {} of {}", things, path_), share);
}

void Tree::warn(std::string_view where, std::string_view cause) const {
  context_.report.warn(place(where), with_offset(where, cause));
}

}  // namespace tendon::importers::fbx
