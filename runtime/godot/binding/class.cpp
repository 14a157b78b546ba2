#include "binding/class.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>

#include "binding/engine.hpp"

namespace tendon::godot {

struct MethodRecord {
  std::string where;  // For messages: "Class.method".
  Callback callback;
  std::vector<Parameter> parameters;
};

struct ClassRecord {
  std::string name;
  std::string base;
  Class::Factory factory;
  std::deque<MethodRecord> methods{};
  std::map<std::string, MethodRecord> overrides{};
};

namespace {

constexpr std::uint32_t kUsageNilIsVariant = 1U << 17U;

std::map<std::string, ClassRecord> classes;

// What Godot keeps for each object. A call holds a second reference, in case a script frees the
// object meanwhile.
using Handle = std::shared_ptr<Instance>;
Handle handle_at(void* pointer) { return *static_cast<Handle*>(pointer); }

std::string text_of(GDExtensionConstStringNamePtr name) {
  return Variant::wrap(GDEXTENSION_VARIANT_TYPE_STRING_NAME, name).as<std::string>();
}

// Properties as Godot reads them, with the strings that they point to.
class PropertyList {
 public:
  void add(const Property& property) {
    const bool is_any = property.type == GDEXTENSION_VARIANT_TYPE_NIL;
    infos.push_back(
        {property.type, keep(StringName{property.name}),
         keep(StringName{property.hint == Hint::kResource ? property.hint_text : ""}),
         static_cast<std::uint32_t>(property.hint), keep(property.hint_text),
         static_cast<std::uint32_t>(property.usage) | (is_any ? kUsageNilIsVariant : 0)});
  }
  std::vector<GDExtensionPropertyInfo> infos;

 private:
  void* keep(const Variant& text) { return texts_.emplace_back(text).payload(); }
  std::deque<Variant> texts_;
};

// Godot hands each list back once it has read it.
thread_local std::vector<std::unique_ptr<PropertyList>> lent_lists;

// Replaces a value of the same type, which lies as Godot lays it out.
void assign(GDExtensionTypePtr place, Variant value) {
  if (const GDExtensionPtrDestructor destroy = api().destructor(value.type())) destroy(place);
  api().unwrap(value.type())(place, &value);
}

bool is_finite(const Variant& value) {
  switch (value.type()) {
    case GDEXTENSION_VARIANT_TYPE_FLOAT:
      return std::isfinite(value.as<float>());
    case GDEXTENSION_VARIANT_TYPE_VECTOR3:
    case GDEXTENSION_VARIANT_TYPE_QUATERNION:
    case GDEXTENSION_VARIANT_TYPE_TRANSFORM3D:
      return value.call("is_finite").as<bool>();
    default:
      return true;
  }
}

Variant invoke(const MethodRecord& method, void* instance, std::span<const Variant> arguments) {
  Variant result = Variant::make(method.callback.result.value_or(GDEXTENSION_VARIANT_TYPE_NIL));
  guard(method.where, [&] {
    for (std::size_t index = 0; index < method.parameters.size(); ++index)
      if (!is_finite(arguments[index]))
        throw CallError{method.parameters[index].name + " is not finite"};
    result = method.callback.call(*handle_at(instance), arguments);
  });
  return result;
}

// From a script that does not know the types.
void call_with_variants(void* record, void* instance, const GDExtensionConstVariantPtr* given,
                        GDExtensionInt count, GDExtensionVariantPtr result,
                        GDExtensionCallError* error) {
  const auto& method = *static_cast<const MethodRecord*>(record);
  const auto most = static_cast<std::int32_t>(method.parameters.size());
  *error = {count > most ? GDEXTENSION_CALL_ERROR_TOO_MANY_ARGUMENTS : GDEXTENSION_CALL_OK, 0,
            most};
  std::vector<Variant> arguments;
  for (std::int32_t index = 0; index < most && error->error == GDEXTENSION_CALL_OK; ++index) {
    const Type type = method.callback.parameters[index];
    std::optional<Variant> value = method.parameters[index].default_value;
    if (index < count) value = Variant::copy_of(given[index]);
    if (!value) {
      *error = {GDEXTENSION_CALL_ERROR_TOO_FEW_ARGUMENTS, 0, index + 1};
    } else if (type != GDEXTENSION_VARIANT_TYPE_NIL &&
               api().can_convert(value->type(), type) == 0) {
      *error = {GDEXTENSION_CALL_ERROR_INVALID_ARGUMENT, index, type};
    } else {
      arguments.push_back(*value);
    }
  }
  if (error->error == GDEXTENSION_CALL_OK)
    *static_cast<Variant*>(result) = invoke(method, instance, arguments);
}

// From one that does. `result` already holds a value of its type.
void call_with_values(void* record, void* instance, const GDExtensionConstTypePtr* given,
                      GDExtensionTypePtr result) {
  const auto& method = *static_cast<const MethodRecord*>(record);
  std::vector<Variant> arguments;
  arguments.reserve(method.callback.parameters.size());
  for (const Type type : method.callback.parameters)
    arguments.push_back(Variant::wrap(type, given[arguments.size()]));
  const Variant value = invoke(method, instance, arguments);
  if (!method.callback.result) return;
  const Type type = *method.callback.result;
  if (type == GDEXTENSION_VARIANT_TYPE_NIL) {
    *static_cast<Variant*>(result) = value;
  } else if (type == GDEXTENSION_VARIANT_TYPE_OBJECT) {
    api().set_reference(result, value.as<Object>().pointer);
  } else {
    assign(result, value);
  }
}

}  // namespace

struct ClassCallbacks {
  static GDExtensionObjectPtr create(void* record, GDExtensionBool notifies) {
    static constexpr GDExtensionInstanceBindingCallbacks kNoCallbacks{};
    const auto& its_class = *static_cast<const ClassRecord*>(record);
    const Object object{api().construct_object(StringName{its_class.base}.payload())};
    auto* handle = new Handle{its_class.factory()};
    (*handle)->object_ = object;
    api().set_instance(object.pointer, StringName{its_class.name}.payload(), handle);
    api().set_binding(object.pointer, api().library, handle, &kNoCallbacks);
    if (notifies != 0) notify(object, static_cast<std::int64_t>(Notification::kPostInitialize));
    return object.pointer;
  }

  // Not by way of a `Variant`, which would take and drop the only reference to a new resource.
  static void notify(Object object, std::int64_t what) {
    static const Method<void(std::int64_t, bool)> kNotify{"Object", "notification", 4023243586};
    kNotify(object, what, false);
  }

  static void free(void* /*record*/, void* instance) {
    handle_at(instance)->object_ = {};
    delete static_cast<Handle*>(instance);
  }

  static void on_notification(void* instance, std::int32_t what, GDExtensionBool /*is_reversed*/) {
    guard("Tendon", [&] { handle_at(instance)->on_notification(static_cast<Notification>(what)); });
  }

  static GDExtensionBool set(void* instance, GDExtensionConstStringNamePtr name,
                             GDExtensionConstVariantPtr given) {
    const std::string text = text_of(name);
    bool is_own = true;
    guard(text, [&] { is_own = handle_at(instance)->set_own(text, Variant::copy_of(given)); });
    return static_cast<GDExtensionBool>(is_own);
  }

  template <std::optional<Variant> (Instance::*kGetter)(const std::string&) const>
  static GDExtensionBool get(void* instance, GDExtensionConstStringNamePtr name,
                             GDExtensionVariantPtr result) {
    const std::optional<Variant> value = (*handle_at(instance).*kGetter)(text_of(name));
    if (value) *static_cast<Variant*>(result) = *value;
    return static_cast<GDExtensionBool>(value.has_value());
  }

  static GDExtensionBool has_default(void* instance, GDExtensionConstStringNamePtr name) {
    Variant unused;
    return get<&Instance::default_of_own>(instance, name, &unused);
  }

  static const GDExtensionPropertyInfo* lend_properties(void* instance, std::uint32_t* count) {
    PropertyList& list = *lent_lists.emplace_back(std::make_unique<PropertyList>());
    for (const Property& property : handle_at(instance)->own_properties()) list.add(property);
    *count = static_cast<std::uint32_t>(list.infos.size());
    return list.infos.data();
  }

  static GDExtensionBool complete_property(void* instance, GDExtensionPropertyInfo* property) {
    const std::optional<std::string> text =
        handle_at(instance)->hint_text_of(text_of(property->name));
    if (text) assign(property->hint_string, *text);
    return static_cast<GDExtensionBool>(text.has_value());
  }

  static void* find_override(void* record, GDExtensionConstStringNamePtr name,
                             std::uint32_t /*hash*/) {
    auto& overrides = static_cast<ClassRecord*>(record)->overrides;
    const auto found = overrides.find(text_of(name));
    return found == overrides.end() ? nullptr : &found->second;
  }
};

std::shared_ptr<Instance> Instance::of(const Variant& value) {
  if (value.type() != GDEXTENSION_VARIANT_TYPE_OBJECT || value.is_null()) return nullptr;
  void* handle = api().binding(value.as<Object>().pointer, api().library, nullptr);
  return handle == nullptr ? nullptr : handle_at(handle);
}

Class::Class(const char* name, const char* base, Exposure exposure, Factory factory)
    : record_{&(classes[name] = {name, base, factory})} {
  GDExtensionClassCreationInfo5 info{};
  info.is_exposed = static_cast<GDExtensionBool>(exposure == kShown);
  info.class_userdata = record_;
  info.create_instance_func = ClassCallbacks::create;
  info.free_instance_func = ClassCallbacks::free;
  info.notification_func = ClassCallbacks::on_notification;
  info.set_func = ClassCallbacks::set;
  info.get_func = ClassCallbacks::get<&Instance::get_own>;
  info.property_can_revert_func = ClassCallbacks::has_default;
  info.property_get_revert_func = ClassCallbacks::get<&Instance::default_of_own>;
  info.validate_property_func = ClassCallbacks::complete_property;
  info.get_property_list_func = ClassCallbacks::lend_properties;
  info.free_property_list_func = [](void*, const GDExtensionPropertyInfo*, std::uint32_t) {
    lent_lists.pop_back();
  };
  info.get_virtual_call_data_func = ClassCallbacks::find_override;
  info.call_virtual_with_data_func = [](void* instance, GDExtensionConstStringNamePtr, void* method,
                                        const GDExtensionConstTypePtr* arguments, void* result) {
    call_with_values(method, instance, arguments, result);
  };
  api().add_class(api().library, StringName{name}.payload(), StringName{base}.payload(), &info);
}

Variant Class::make(const char* name) {
  return Object{ClassCallbacks::create(&classes.at(name), 1)};
}

void Class::remove(const char* name) {
  api().remove_class(api().library, StringName{name}.payload());
  classes.erase(name);
}

const Class& Class::method(const std::string& name, Callback callback,
                           const std::vector<Parameter>& parameters) const {
  add_method(name, std::move(callback), parameters, "");
  return *this;
}

void Class::add_method(const std::string& name, Callback callback,
                       const std::vector<Parameter>& parameters,
                       const std::string& resource_class) const {
  if (parameters.size() != callback.parameters.size())
    throw CallError{name + " needs a name for each parameter"};
  MethodRecord& method = record_->methods.emplace_back(
      MethodRecord{record_->name + "." + name, std::move(callback), parameters});

  const Hint hint = resource_class.empty() ? Hint::kNone : Hint::kResource;
  PropertyList list;
  std::vector<GDExtensionClassMethodArgumentMetadata> widths(
      parameters.size(), GDEXTENSION_METHOD_ARGUMENT_METADATA_NONE);
  std::vector<GDExtensionVariantPtr> defaults;
  for (Parameter& parameter : method.parameters) {
    list.add({parameter.name, method.callback.parameters[list.infos.size()], hint, resource_class});
    if (parameter.default_value) defaults.push_back(&*parameter.default_value);
  }
  list.add(
      {"", method.callback.result.value_or(GDEXTENSION_VARIANT_TYPE_NIL), hint, resource_class});

  const StringName method_name{name};
  const GDExtensionClassMethodInfo info{
      .name = method_name.payload(),
      .method_userdata = &method,
      .call_func = call_with_variants,
      .ptrcall_func = call_with_values,
      .method_flags = GDEXTENSION_METHOD_FLAGS_DEFAULT,
      .has_return_value = static_cast<GDExtensionBool>(method.callback.result.has_value()),
      .return_value_info = &list.infos.back(),
      .return_value_metadata = GDEXTENSION_METHOD_ARGUMENT_METADATA_NONE,
      .argument_count = static_cast<std::uint32_t>(parameters.size()),
      .arguments_info = list.infos.data(),
      .arguments_metadata = widths.data(),
      .default_argument_count = static_cast<std::uint32_t>(defaults.size()),
      .default_arguments = defaults.data()};
  api().add_method(api().library, StringName{record_->name}.payload(), &info);
}

const Class& Class::override_method(const std::string& name, Callback callback) const {
  record_->overrides[name] = {record_->name + "." + name, std::move(callback), {}};
  return *this;
}

const Class& Class::property(Property property, Callback getter, Callback setter) const {
  property.type = getter.result.value_or(GDEXTENSION_VARIANT_TYPE_NIL);
  // GDScript takes a property's class from its getter.
  const std::string resource_class = property.hint == Hint::kResource ? property.hint_text : "";
  add_method("get_" + property.name, std::move(getter), {}, resource_class);
  add_method("set_" + property.name, std::move(setter), {property.name.c_str()}, resource_class);
  PropertyList list;
  list.add(property);
  api().add_property(api().library, StringName{record_->name}.payload(), list.infos.data(),
                     StringName{"set_" + property.name}.payload(),
                     StringName{"get_" + property.name}.payload());
  return *this;
}

const Class& Class::signal(const std::string& name, const std::vector<Property>& parameters) const {
  PropertyList list;
  for (const Property& parameter : parameters) list.add(parameter);
  api().add_signal(api().library, StringName{record_->name}.payload(), StringName{name}.payload(),
                   list.infos.data(), std::ssize(list.infos));
  return *this;
}

const Class& Class::enumeration(const std::string& name, const std::vector<std::string>& values,
                                bool is_flags) const {
  for (std::int64_t index = 0; index < std::ssize(values); ++index)
    api().add_constant(api().library, StringName{record_->name}.payload(),
                       StringName{name}.payload(), StringName{values[index]}.payload(),
                       is_flags ? 1 << index : index, static_cast<GDExtensionBool>(is_flags));
  return *this;
}

void add_editor_plugin(const char* class_name) {
  api().add_plugin(StringName{class_name}.payload());
}

void remove_editor_plugin(const char* class_name) {
  api().remove_plugin(StringName{class_name}.payload());
}

}  // namespace tendon::godot
