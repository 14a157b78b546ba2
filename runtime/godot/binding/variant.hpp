#pragma once

// Godot's values, and their conversion to and from those of C++.

#include <array>
#include <concepts>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <tendon/math.hpp>
#include <vector>

#include "binding/interface.hpp"

namespace tendon::godot {

using Type = GDExtensionVariantType;

/// Says which of Godot's types stands for a type of C++, and converts between them.
template <class Value>
struct Conversion;

/// Holds any of Godot's values. It keeps a resource alive, but not a node: see `ObjectId`.
class Variant {
 public:
  Variant() = default;
  template <class Value>
  requires(!std::derived_from<Value, Variant>) Variant(const Value& value)
      : Variant{Conversion<std::decay_t<const Value>>::to(value)} {}
  Variant(const Variant& other) { api().copy(this, &other); }
  Variant(Variant&& other) noexcept { bytes_.swap(other.bytes_); }
  Variant& operator=(Variant other) noexcept {
    bytes_.swap(other.bytes_);
    return *this;
  }
  ~Variant() { api().destroy(this); }

  /// From a value as Godot lays it out.
  static Variant wrap(Type type, const void* value);
  static Variant copy_of(GDExtensionConstVariantPtr variant);
  /// The type's default value, such as an empty array.
  static Variant make(Type type);

  [[nodiscard]] Type type() const noexcept { return api().type(this); }
  /// Also for an object that is null or has been freed.
  [[nodiscard]] bool is_null() const noexcept;
  /// Throws if Godot would not pass this for an argument of that type. NIL takes any.
  [[nodiscard]] Variant converted(Type type) const;
  template <class Value>
  [[nodiscard]] Value as() const {
    return Conversion<Value>::from(converted(Conversion<Value>::kType));
  }
  /// The value as Godot lays it out.
  [[nodiscard]] void* payload() const noexcept;

  /// Calls a method by its name. For what runs for each bone, `engine.hpp` is faster.
  template <class... Arguments>
  Variant call(std::string_view method, const Arguments&... arguments) const {
    const std::array<Variant, sizeof...(Arguments)> values{Variant{arguments}...};
    return call_with(method, values);
  }
  Variant call_with(std::string_view method, std::span<const Variant> arguments) const;

  /// A property of an object, or an item of a dictionary or an array. Null if there is none.
  Variant operator[](const Variant& key) const;
  void set(const Variant& key, const Variant& value) const;
  /// Those of any kind of array.
  [[nodiscard]] std::vector<Variant> items() const;
  /// Whether it is an object of that class.
  [[nodiscard]] bool is(std::string_view class_name) const;

 private:
  std::array<std::uint64_t, 3> bytes_{};  // All zero is null.
};

/// A `Variant` that a method declares to be of one type.
template <Type Held>
struct Typed : Variant {
  Typed() : Variant{make(Held)} {}
  Typed(const Variant& value) : Variant{value.converted(Held)} {}
};
using Array = Typed<GDEXTENSION_VARIANT_TYPE_ARRAY>;
using Dictionary = Typed<GDEXTENSION_VARIANT_TYPE_DICTIONARY>;
using NodePath = Typed<GDEXTENSION_VARIANT_TYPE_NODE_PATH>;
using StringName = Typed<GDEXTENSION_VARIANT_TYPE_STRING_NAME>;
using Resource = Typed<GDEXTENSION_VARIANT_TYPE_OBJECT>;

/// A pointer to an object, which is good only until a script next runs.
struct Object {
  GDExtensionObjectPtr pointer = nullptr;
  explicit operator bool() const noexcept { return pointer != nullptr; }
};

/// Refers to an object that may be freed at any time.
class ObjectId {
 public:
  ObjectId() = default;
  explicit ObjectId(const Variant& object) noexcept : id_{api().held_id(&object)} {}
  explicit ObjectId(Object object) noexcept : id_{api().object_id(object.pointer)} {}

  [[nodiscard]] bool is_set() const noexcept { return id_ != 0; }
  /// Null once it has been freed.
  [[nodiscard]] Object get() const noexcept { return {api().object_from_id(id_)}; }
  bool operator==(const ObjectId&) const = default;

 private:
  GDObjectInstanceID id_ = 0;
};

/// One of Godot's servers, such as "RenderingServer".
Variant singleton(std::string_view name);
Variant instantiate(std::string_view class_name);
Array array_of(std::span<const Variant> items);

// These are laid out as Godot's are.

struct Rid {
  std::uint64_t id = 0;
};
struct Color {
  glm::vec4 rgba{1};
};
struct Aabb {
  glm::vec3 position{0};
  glm::vec3 size{0};
};
struct Quaternion {
  glm::vec4 xyzw{0, 0, 0, 1};
};
struct Transform3D {
  std::array<glm::vec3, 3> rows{};
  glm::vec3 origin{0};
};

inline Quaternion to_godot(const glm::quat& turn) { return {{turn.x, turn.y, turn.z, turn.w}}; }
inline Transform3D to_godot(const Matrix3x4& matrix) {
  const auto& [x, y, z] = matrix.rows;
  return {{glm::vec3{x}, glm::vec3{y}, glm::vec3{z}}, matrix.translation()};
}
inline Matrix3x4 from_godot(const Transform3D& transform) {
  const auto& [rows, origin] = transform;
  return {{{{rows[0], origin.x}, {rows[1], origin.y}, {rows[2], origin.z}}}};
}

/// For a value that Godot holds as a `Raw`.
template <class Value, Type Held, class Raw = Value>
struct PlainConversion {
  static constexpr Type kType = Held;
  static Variant to(Value value) {
    const auto raw = static_cast<Raw>(value);
    return Variant::wrap(kType, &raw);
  }
  static Value from(const Variant& value) {
    return static_cast<Value>(*static_cast<const Raw*>(value.payload()));
  }
};

template <class Value>
requires std::integral<Value> || std::is_enum_v<Value>
struct Conversion<Value> : PlainConversion<Value, GDEXTENSION_VARIANT_TYPE_INT, std::int64_t> {
};
template <std::floating_point Value>
struct Conversion<Value> : PlainConversion<Value, GDEXTENSION_VARIANT_TYPE_FLOAT, double> {};
template <>
struct Conversion<bool> : PlainConversion<bool, GDEXTENSION_VARIANT_TYPE_BOOL> {};
template <>
struct Conversion<glm::vec3> : PlainConversion<glm::vec3, GDEXTENSION_VARIANT_TYPE_VECTOR3> {};
template <>
struct Conversion<Quaternion> : PlainConversion<Quaternion, GDEXTENSION_VARIANT_TYPE_QUATERNION> {};
template <>
struct Conversion<Rid> : PlainConversion<Rid, GDEXTENSION_VARIANT_TYPE_RID> {};
template <>
struct Conversion<Color> : PlainConversion<Color, GDEXTENSION_VARIANT_TYPE_COLOR> {};
template <>
struct Conversion<Aabb> : PlainConversion<Aabb, GDEXTENSION_VARIANT_TYPE_AABB> {};

template <>
struct Conversion<Matrix3x4> {
  static constexpr Type kType = GDEXTENSION_VARIANT_TYPE_TRANSFORM3D;
  static Variant to(const Matrix3x4& matrix);
  static Matrix3x4 from(const Variant& value);
};

template <>
struct Conversion<Object> {
  static constexpr Type kType = GDEXTENSION_VARIANT_TYPE_OBJECT;
  static Variant to(Object object) { return Variant::wrap(kType, &object.pointer); }
  static Object from(const Variant& value) { return ObjectId{value}.get(); }
};

template <>
struct Conversion<std::string> {
  static constexpr Type kType = GDEXTENSION_VARIANT_TYPE_STRING;
  static Variant to(std::string_view text);
  static std::string from(const Variant& value);
};
template <>
struct Conversion<std::string_view> : Conversion<std::string> {};
template <>
struct Conversion<const char*> : Conversion<std::string> {};

template <>
struct Conversion<std::vector<std::string>> {
  static constexpr Type kType = GDEXTENSION_VARIANT_TYPE_PACKED_STRING_ARRAY;
  static Variant to(const std::vector<std::string>& texts);
  static std::vector<std::string> from(const Variant& value);
};

template <>
struct Conversion<std::vector<std::byte>> {
  static constexpr Type kType = GDEXTENSION_VARIANT_TYPE_PACKED_BYTE_ARRAY;
  static Variant to(std::span<const std::byte> bytes);
  static std::vector<std::byte> from(const Variant& value);
};
template <>
struct Conversion<std::span<const std::byte>> : Conversion<std::vector<std::byte>> {};

template <>
struct Conversion<Variant> {
  static constexpr Type kType = GDEXTENSION_VARIANT_TYPE_NIL;
  static Variant from(const Variant& value) { return value; }
};
template <Type Held>
struct Conversion<Typed<Held>> {
  static constexpr Type kType = Held;
  static Typed<Held> from(const Variant& value) { return value; }
};

}  // namespace tendon::godot
