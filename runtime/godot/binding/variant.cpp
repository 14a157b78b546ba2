#include "binding/variant.hpp"

#include <algorithm>
#include <cstring>

namespace tendon::godot {
namespace {

std::string name_of(Type type) {
  const Variant name = "";
  api().type_name(type, name.payload());
  return name.as<std::string>();
}

std::span<std::byte> bytes_in(const Variant& array) {
  static const GDExtensionInterfacePackedByteArrayOperatorIndex kByteAt =
      Find{"packed_byte_array_operator_index"};
  const auto size = array.call("size").as<std::size_t>();
  return {size == 0 ? nullptr : reinterpret_cast<std::byte*>(kByteAt(array.payload(), 0)), size};
}

}  // namespace

Variant Variant::wrap(Type type, const void* value) {
  if (value == nullptr) return make(type);
  if (type == GDEXTENSION_VARIANT_TYPE_NIL) return copy_of(value);
  Variant result;
  api().wrap(type)(&result, const_cast<void*>(value));
  return result;
}

Variant Variant::copy_of(GDExtensionConstVariantPtr variant) {
  return *static_cast<const Variant*>(variant);
}

Variant Variant::make(Type type) {
  Variant result;
  GDExtensionCallError error{};
  api().construct(type, &result, nullptr, 0, &error);
  return result;
}

bool Variant::is_null() const noexcept {
  return type() == GDEXTENSION_VARIANT_TYPE_NIL ||
         (type() == GDEXTENSION_VARIANT_TYPE_OBJECT && !ObjectId{*this}.get());
}

Variant Variant::converted(Type type) const {
  if (type == this->type() || type == GDEXTENSION_VARIANT_TYPE_NIL) return *this;
  Variant result;
  GDExtensionCallError error{
      .error = GDEXTENSION_CALL_ERROR_INVALID_ARGUMENT, .argument = 0, .expected = 0};
  const GDExtensionConstVariantPtr argument = this;
  if (api().can_convert(this->type(), type) != 0)
    api().construct(type, &result, &argument, 1, &error);
  if (error.error != GDEXTENSION_CALL_OK)
    throw CallError{"expected " + name_of(type) + ", but got " + name_of(this->type())};
  return result;
}

void* Variant::payload() const noexcept {
  return api().payload(type())(const_cast<Variant*>(this));
}

Variant Variant::call_with(std::string_view method, std::span<const Variant> arguments) const {
  if (is_null()) throw CallError{"cannot call " + std::string{method} + ": the object is gone"};
  std::vector<GDExtensionConstVariantPtr> pointers;
  pointers.reserve(arguments.size());
  for (const Variant& argument : arguments) pointers.push_back(&argument);
  Variant result;
  GDExtensionCallError error{};
  api().call(const_cast<Variant*>(this), StringName{method}.payload(), pointers.data(),
             std::ssize(pointers), &result, &error);
  if (error.error != GDEXTENSION_CALL_OK)
    throw CallError{"Godot refused a call of " + std::string{method}};
  return result;
}

Variant Variant::operator[](const Variant& key) const {
  Variant result;
  GDExtensionBool is_valid = 0;
  if (!is_null()) api().get(this, &key, &result, &is_valid);
  return result;
}

void Variant::set(const Variant& key, const Variant& value) const {
  GDExtensionBool is_valid = 0;
  if (!is_null()) api().set(const_cast<Variant*>(this), &key, &value, &is_valid);
  if (is_valid == 0) throw CallError{"Godot refused a value for " + key.as<std::string>()};
}

std::vector<Variant> Variant::items() const {
  std::vector<Variant> items(call("size").as<std::size_t>());
  for (std::size_t index = 0; index < items.size(); ++index) items[index] = (*this)[index];
  return items;
}

bool Variant::is(std::string_view class_name) const {
  return type() == GDEXTENSION_VARIANT_TYPE_OBJECT && !is_null() &&
         call("is_class", class_name).as<bool>();
}

Variant singleton(std::string_view name) {
  return Object{api().singleton(StringName{name}.payload())};
}

Variant instantiate(std::string_view class_name) {
  return singleton("ClassDB").call("instantiate", class_name);
}

Array array_of(std::span<const Variant> items) {
  Array array;
  for (const Variant& item : items) array.call("append", item);
  return array;
}

Variant Conversion<Matrix3x4>::to(const Matrix3x4& matrix) {
  const Transform3D transform = to_godot(matrix);
  return Variant::wrap(kType, &transform);
}

Matrix3x4 Conversion<Matrix3x4>::from(const Variant& value) {
  return from_godot(*static_cast<const Transform3D*>(value.payload()));
}

Variant Conversion<std::string>::to(std::string_view text) {
  Variant result = Variant::make(kType);  // An empty string owns nothing, so it can be overwritten.
  api().new_string(result.payload(), text.data(), std::ssize(text));
  return result;
}

std::string Conversion<std::string>::from(const Variant& value) {
  std::string text(api().string_to_utf8(value.payload(), nullptr, 0), ' ');
  api().string_to_utf8(value.payload(), text.data(), std::ssize(text));
  return text;
}

Variant Conversion<std::vector<std::string>>::to(const std::vector<std::string>& texts) {
  Variant array = Variant::make(kType);
  for (const std::string& text : texts) array.call("append", text);
  return array;
}

std::vector<std::string> Conversion<std::vector<std::string>>::from(const Variant& value) {
  std::vector<std::string> texts;
  for (const Variant& item : value.items()) texts.push_back(item.as<std::string>());
  return texts;
}

Variant Conversion<std::vector<std::byte>>::to(std::span<const std::byte> bytes) {
  Variant array = Variant::make(kType);
  array.call("resize", bytes.size());
  std::ranges::copy(bytes, bytes_in(array).begin());
  return array;
}

std::vector<std::byte> Conversion<std::vector<std::byte>>::from(const Variant& value) {
  const std::span<const std::byte> bytes = bytes_in(value);
  return {bytes.begin(), bytes.end()};
}

}  // namespace tendon::godot
