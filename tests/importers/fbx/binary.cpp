#include "binary.hpp"

#include <cctype>
#include <cstdint>
#include <cstring>
#include <vector>

#include "text/base64.hpp"

namespace tendon::test::fbx {
namespace {

template <class Number>
std::string bytes_of(Number number) {
  return {reinterpret_cast<const char*>(&number), sizeof number};
}

std::string length_of(const std::string& bytes) {
  return bytes_of(static_cast<std::uint32_t>(bytes.size()));
}

// A zlib stream of one block that is stored as it is.
std::string deflated(const std::string& bytes) {
  std::uint32_t low = 1;
  std::uint32_t high = 0;
  for (const unsigned char byte : bytes) {
    low = (low + byte) % 65521;
    high = (high + low) % 65521;
  }
  const auto size = static_cast<std::uint16_t>(bytes.size());
  const std::string sum = bytes_of(high << 16U | low);
  return "\x78\x01\x01" + bytes_of(size) + bytes_of(static_cast<std::uint16_t>(~size)) + bytes +
         std::string{sum.rbegin(), sum.rend()};
}

// A name keeps its colon, and a string its quotes.
std::vector<std::string> split_words(std::string_view text) {
  std::vector<std::string> words;
  for (std::size_t at = 0; (at = text.find_first_not_of(", \t\n", at)) != std::string::npos;) {
    const char first = text[at];
    const std::size_t end = first == '"'   ? text.find('"', at + 1) + 1
                            : first == ';' ? text.find('\n', at)
                                           : text.find_first_of(", \t\n", at);
    if (first != ';') words.emplace_back(text.substr(at, end - at));
    at = end;
  }
  return words;
}

bool is_integer(const std::string& word) {
  return word.find_first_not_of("-0123456789") == std::string::npos;
}

class BinaryWriter {
 public:
  BinaryWriter(std::string_view ascii, bool compressed)
      : words_{split_words(ascii)},
        version_{std::stoi(std::string{ascii.substr(ascii.find("FBXVersion:") + 11, 6)})},
        compressed_{compressed} {}

  std::string write() && {
    out_ = std::string{"Kaydara FBX Binary  \0\x1A\0", 23} + bytes_of(version_);
    write_list();
    return out_ + "a footer";
  }

 private:
  [[nodiscard]] std::string word(std::size_t number) const {
    return bytes_of(std::uint64_t{number}).substr(0, version_ >= 7500 ? 8 : 4);
  }

  [[nodiscard]] bool at_value() const {
    return at_ < words_.size() && words_[at_] != "{" && words_[at_] != "}" &&
           !words_[at_].ends_with(':');
  }

  void write_list() {
    while (at_ < words_.size() && words_[at_] != "}") write_record();
    ++at_;
    out_ += word(0) + word(0) + word(0) + '\0';
  }

  void write_record() {
    std::string name = words_[at_++];
    name.pop_back();
    std::string values;
    std::size_t count = 0;
    for (; at_value(); ++count) values += words_[at_][0] == '*' ? array(name) : value(name);
    const std::size_t start = out_.size();
    out_ += word(0) + word(count) + word(values.size()) + static_cast<char>(name.size()) + name;
    out_ += values;
    if (at_ < words_.size() && words_[at_] == "{") {
      ++at_;
      write_list();
    }
    out_.replace(start, word(0).size(), word(out_.size()));
  }

  std::string value(const std::string& record) {
    std::string text = words_[at_++];
    if (text.size() == 1 && std::isalpha(text[0]) != 0) return "C" + text;
    if (is_integer(text) && text.size() < 9) return "I" + bytes_of(std::stoi(text));
    if (is_integer(text)) return "L" + bytes_of(std::stoll(text));
    if (text[0] != '"') return "D" + bytes_of(std::stod(text));
    text = text.substr(1, text.size() - 2);
    if (record == "Content") text = importers::decode_base64(text).value();
    if (const std::size_t colons = text.find("::"); colons != std::string::npos) {
      text = text.substr(colons + 2) + std::string{"\0\1", 2} + text.substr(0, colons);
    }
    return (record == "Content" ? "R" : "S") + length_of(text) + text;
  }

  static std::string element(char tag, const std::string& text) {
    if (tag == 'l') return bytes_of(std::stoll(text));
    if (tag == 'd') return bytes_of(std::stod(text));
    return is_integer(text) ? bytes_of(std::stoi(text)) : bytes_of(std::stof(text));
  }

  std::string array(const std::string& record) {
    const auto count = static_cast<std::uint32_t>(std::stoi(words_[at_].substr(1)));
    std::vector<std::string> numbers;
    char tag = record == "KeyTime" ? 'l' : 'i';
    for (at_ += 3; at_value(); ++at_) {
      if (!is_integer(numbers.emplace_back(words_[at_]))) tag = 'd';
    }
    ++at_;
    if (record == "KeyAttrDataFloat") tag = 'f';  // Its integers are the bits of floats.
    std::string data;
    for (const std::string& number : numbers) data += element(tag, number);
    if (compressed_) data = deflated(data);
    return tag + bytes_of(count) + bytes_of(compressed_ ? 1 : 0) + length_of(data) + data;
  }

  std::vector<std::string> words_;
  std::int32_t version_;
  bool compressed_;
  std::size_t at_ = 0;
  std::string out_;
};

}  // namespace

std::string to_binary(std::string_view ascii, bool compressed) {
  return BinaryWriter{ascii, compressed}.write();
}

}  // namespace tendon::test::fbx
