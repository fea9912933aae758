// Sets the fields of exactdct_encode_settings by their names.
#include "runtime/python/native/settings.h"

#include <cstring>
#include <string_view>
#include <utility>

namespace exactdct::python {
namespace {

// NOLINTNEXTLINE(bugprone-macro-parentheses): a member's name takes none
#define FIELD(name) std::pair(std::string_view(#name), &exactdct_encode_settings::name)
constexpr std::array kIntFields = {
    FIELD(format),       FIELD(precision),    FIELD(limited_range), FIELD(sampling),
    FIELD(quality),      FIELD(compact),      FIELD(optimise),      FIELD(progressive),
    FIELD(restart_mcus), FIELD(restart_rows), FIELD(threads),       FIELD(density_unit),
    FIELD(density_x),    FIELD(density_y),    FIELD(matrix),        FIELD(web),
    FIELD(colour_space), FIELD(bare),         FIELD(max_quality)};
constexpr std::array kSizeFields = {FIELD(max_size)};
#undef FIELD

// Only tuples and bytes are taken, since nobody can change them while we point into them.
template <class... Outputs>
bool ParseItem(PyObject* tuple, size_t index, const char* format, Outputs... outputs) {
  PyObject* const item = PyTuple_GetItem(tuple, static_cast<Py_ssize_t>(index));
  return item != nullptr && PyArg_ParseTuple(item, format, outputs...) != 0;
}

bool ReadBytes(PyObject* bytes, const void*& data, size_t& size) {
  data = PyBytes_AsString(bytes);
  if (data != nullptr) size = static_cast<size_t>(PyBytes_Size(bytes));
  return data != nullptr;
}

bool ReadMarkers(PyObject* tuple, OwnedSettings& owned) {
  const Py_ssize_t count = PyTuple_Size(tuple);
  if (count < 0 || !owned.markers.Allocate(static_cast<size_t>(count))) return false;
  owned.settings.markers = owned.markers.items().data();
  for (exactdct_marker& marker : owned.markers.items()) {
    PyObject* bytes = nullptr;
    if (!ParseItem(tuple, owned.settings.marker_count++, "iS", &marker.code, &bytes) ||
        !ReadBytes(bytes, marker.data, marker.size)) {
      return false;
    }
  }
  return true;
}

bool ReadComponents(PyObject* tuple, OwnedSettings& owned) {
  const Py_ssize_t count = PyTuple_Size(tuple);
  for (size_t i = 0; i < owned.components.size() && std::cmp_less(i, count); ++i) {
    auto& [across, down, table, divisors] = owned.components[i];
    PyObject* bytes = nullptr;
    if (!ParseItem(tuple, i, "iiiS", &across, &down, &table, &bytes)) return false;
    if (PyBytes_Size(bytes) != sizeof(owned.divisors[i])) {
      PyErr_SetString(PyExc_ValueError, "a table must be 64 divisors of 16 bits");
      return false;
    }
    std::memcpy(owned.divisors[i].data(), PyBytes_AsString(bytes), sizeof(owned.divisors[i]));
    divisors = owned.divisors[i].data();
  }
  owned.settings.components = owned.components.data();
  return count >= 0;
}

bool SetField(const char* name, PyObject* value, OwnedSettings& owned) {
  exactdct_encode_settings& settings = owned.settings;
  const std::string_view wanted = name;
  for (const auto& [known, field] : kIntFields) {
    if (wanted == known) return PyArg_Parse(value, "i", &(settings.*field)) != 0;
  }
  for (const auto& [known, field] : kSizeFields) {
    if (wanted != known) continue;
    settings.*field = PyLong_AsSize_t(value);
    return PyErr_Occurred() == nullptr;
  }
  if (wanted == "icc_profile") return ReadBytes(value, settings.icc_profile, settings.icc_size);
  if (wanted == "markers" && settings.markers == nullptr) return ReadMarkers(value, owned);
  if (wanted == "components") return ReadComponents(value, owned);
  PyErr_Format(PyExc_TypeError, "the field %s is unknown", name);
  return false;
}

}  // namespace

PyObject* Configure(PyObject*, PyObject* arguments) {
  return NewCapsule<OwnedSettings>([&](OwnedSettings& owned) {
    exactdct_encode_defaults(&owned.settings, sizeof(owned.settings));
    owned.fields = Py_NewRef(arguments);
    for (size_t i = 0; std::cmp_less(i, PyTuple_Size(arguments)); ++i) {
      const char* name = nullptr;
      PyObject* value = nullptr;
      if (!ParseItem(arguments, i, "sO", &name, &value) || !SetField(name, value, owned)) {
        return false;
      }
    }
    return true;
  });
}

}  // namespace exactdct::python
