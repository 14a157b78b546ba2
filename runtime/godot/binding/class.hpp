#pragma once

// Makes a class of C++ one of Godot's.

#include <functional>
#include <memory>
#include <utility>

#include "binding/variant.hpp"

namespace tendon::godot {

/// Godot's `PropertyHint`: which control the inspector shows.
enum class Hint : std::uint32_t {
  kNone = 0,
  kRange = 1,
  kEnum = 2,
  kSuggestions = 3,
  kFlags = 6,
  kPhysicsLayers = 11,
  kResource = 17,
  kNodeOfClass = 26,
};

/// Godot's `PropertyUsageFlags`.
enum class Usage : std::uint32_t { kSaved = 2, kShown = 4, kSavedAndShown = 6 };

/// Those of `Object` and `Node` that the add-on heeds.
enum class Notification : std::int32_t {
  kPostInitialize = 0,
  kPreDelete = 1,
  kEnterTree = 10,
  kExitTree = 11,
  kReady = 13,
  kPhysicsProcess = 16,
  kProcess = 17,
  kEditorPreSave = 9001,
};

struct Property {
  std::string name{};
  Type type = GDEXTENSION_VARIANT_TYPE_NIL;
  Hint hint = Hint::kNone;
  std::string hint_text{};
  Usage usage = Usage::kSavedAndShown;
};

/// The add-on's half of one of Godot's objects.
class Instance : public std::enable_shared_from_this<Instance> {
 public:
  Instance() = default;
  Instance(const Instance&) = delete;
  Instance& operator=(const Instance&) = delete;
  virtual ~Instance() = default;

  /// Null if the value is not one of the add-on's objects.
  static std::shared_ptr<Instance> of(const Variant& value);

  /// Godot's half. Null once that has been freed, which a script may do in the middle of a call.
  [[nodiscard]] Object object() const noexcept { return object_; }
  [[nodiscard]] Variant self() const { return object_; }

  virtual void on_notification(Notification /*what*/) {}

  /// For a property of its class whose choices depend on the object.
  [[nodiscard]] virtual std::optional<std::string> hint_text_of(const std::string& /*name*/) const {
    return {};
  }

  /// The properties that this object has beyond those of its class. The others give false or
  /// nothing for any other name.
  [[nodiscard]] virtual std::vector<Property> own_properties() const { return {}; }
  virtual bool set_own(const std::string& /*name*/, const Variant& /*value*/) { return false; }
  [[nodiscard]] virtual std::optional<Variant> get_own(const std::string& /*name*/) const {
    return {};
  }
  [[nodiscard]] virtual std::optional<Variant> default_of_own(const std::string& /*name*/) const {
    return {};
  }

 private:
  friend struct ClassCallbacks;
  Object object_;
};

/// A function of an instance, with the types that Godot passes and gets.
struct Callback {
  std::vector<Type> parameters;
  std::optional<Type> result;
  std::function<Variant(Instance&, std::span<const Variant>)> call;
};

/// `Self` is the instance's class.
template <class Self, class Result, class... Parameters>
Callback callback(std::function<Result(Self&, Parameters...)> function) {
  Callback made{{Conversion<std::decay_t<Parameters>>::kType...}, std::nullopt, nullptr};
  if constexpr (!std::is_void_v<Result>) made.result = Conversion<std::decay_t<Result>>::kType;
  made.call = [function](Instance& instance, [[maybe_unused]] std::span<const Variant> arguments) {
    const auto call = [&]<std::size_t... kIndex>(std::index_sequence<kIndex...>)->Result {
      return function(static_cast<Self&>(instance),
                      arguments[kIndex].as<std::decay_t<Parameters>>()...);
    };
    if constexpr (std::is_void_v<Result>) {
      call(std::index_sequence_for<Parameters...>{});
      return Variant{};
    } else {
      return Variant{call(std::index_sequence_for<Parameters...>{})};
    }
  };
  return made;
}
template <class Self, class Result, class... Parameters>
Callback callback(Result (Self::*method)(Parameters...)) {
  return callback(std::function<Result(Self&, Parameters...)>{method});
}
template <class Self, class Result, class... Parameters>
Callback callback(Result (Self::*method)(Parameters...) const) {
  return callback(std::function<Result(Self&, Parameters...)>{method});
}
template <class Lambda>
requires std::is_class_v<Lambda> Callback callback(const Lambda& lambda) {
  return callback(std::function{lambda});
}

struct Parameter {
  Parameter(const char* its_name) : name{its_name} {}
  Parameter(const char* its_name, const Variant& value) : name{its_name}, default_value{value} {}

  std::string name;
  std::optional<Variant> default_value;
};

struct ClassRecord;

/// Registers a class, and then its members. A number that is not finite never reaches a method.
class Class {
 public:
  using Factory = std::shared_ptr<Instance> (*)();
  /// A hidden class is left out of the editor's lists and of scripts.
  enum Exposure : std::uint8_t { kShown, kHidden };

  template <class Self>
  static Class add(const char* name, const char* base, Exposure exposure = kShown) {
    return {name, base, exposure,
            []() -> std::shared_ptr<Instance> { return std::make_shared<Self>(); }};
  }
  /// A new object of one of these classes, hidden or not.
  static Variant make(const char* name);
  /// Before Godot unloads the add-on, the last first.
  static void remove(const char* name);

  const Class& method(const std::string& name, Callback callback,
                      const std::vector<Parameter>& parameters = {}) const;
  /// One of the base class's virtual methods.
  const Class& override_method(const std::string& name, Callback callback) const;
  /// Also adds `get_NAME` and `set_NAME`. Its type is that of the getter.
  const Class& property(Property property, Callback getter, Callback setter) const;
  const Class& signal(const std::string& name, const std::vector<Property>& parameters) const;
  /// Its values count up from 0. For flags, each is the next bit.
  const Class& enumeration(const std::string& name, const std::vector<std::string>& values,
                           bool is_flags = false) const;

 private:
  Class(const char* name, const char* base, Exposure exposure, Factory factory);
  /// Any object that it takes or gives is declared to be of `resource_class`, if that is given.
  void add_method(const std::string& name, Callback callback,
                  const std::vector<Parameter>& parameters,
                  const std::string& resource_class) const;

  ClassRecord* record_;
};

/// Has the editor make one of this `EditorPlugin`, or get rid of it.
void add_editor_plugin(const char* class_name);
void remove_editor_plugin(const char* class_name);

}  // namespace tendon::godot
