// The point, cell and field data of a Document, on their way into another format.

#include <algorithm>
#include <array>
#include <charconv>
#include <utility>

#include "formats/conversion/extras.h"
#include "formats/text/byte_order.h"
#include "formats/text/text_parts.h"
#include "formats/text/utf16.h"
#include "formats/vtu/values.h"

namespace rf::vtu {
namespace {

// The character that stands between & and ; in XML, or 0.
Word character_of(std::string_view reference) {
  constexpr std::array<std::pair<std::string_view, Word>, 5> kNamed{
      {{"amp", '&'}, {"lt", '<'}, {"gt", '>'}, {"quot", '"'}, {"apos", '\''}}};
  for (const auto& [name, code] : kNamed) {
    if (reference == name) return code;
  }
  if (!reference.starts_with('#')) return 0;
  const bool hexadecimal = reference.starts_with("#x");
  reference.remove_prefix(hexadecimal ? 2 : 1);
  Word code = 0;
  (void)std::from_chars(reference.data(), reference.data() + reference.size(), code, hexadecimal ? 16 : 10);
  return code;
}

void report_rows(Workspace& workspace, const Array& array, NumberType type, Extras& extras) {
  ValueReader values(workspace, array);
  for (std::uint64_t tuple = 0; !values.done(); ++tuple) {
    extras.begin_row(tuple);
    for (std::uint64_t left = array.components; left != 0; --left) {
      const std::string_view stored = values.next();
      const std::optional<Value> value =
          array.is_text() ? type.parse(trimmed(stored)) : type.widen(integer_in(stored, array.big_endian));
      if (!value) {
        (void)reject(workspace, array, "holds ", excerpt(trimmed(stored)).view(), ", which is no ",
                     type.name().view());
        return;
      }
      extras.add_value(*value);
    }
    extras.end_row();
  }
}

}  // namespace

Field::Name unescaped(std::string_view attribute) {
  Field::Name plain;
  while (!attribute.empty()) {
    const std::string_view reference = before(attribute.substr(1), ';');
    const Word code = attribute[0] == '&' ? character_of(reference) : 0;
    if (code != 0) {
      std::array<char, kLongestCharacter> bytes{};
      plain.append(std::string_view(bytes.data(), store_utf8(code, bytes.data())));
    } else {
      plain.append(attribute[0]);
    }
    attribute.remove_prefix(std::min(attribute.size(), code != 0 ? reference.size() + 2 : 1));
  }
  return plain;
}

const Array* find_regions(Document& document) {
  for (const Array& array : document.arrays()) {
    if (array.role == Role::cell_data && array.components == 1 && array.holds_integers() &&
        array.may_hold_regions) {
      return &array;
    }
  }
  return nullptr;
}

void report_fields(Workspace& workspace, Document& document, Extras& extras) {
  const Array* regions = find_regions(document);
  ByteReader names(workspace, document.names);
  for (const Array& array : document.arrays()) {
    Field field;
    for (char letter = names.get(); letter != '\0'; letter = names.get()) field.name.append(letter);
    if (array.role < Role::point_data || !workspace.ok()) continue;
    field.owner = array.role == Role::point_data ? Owner::node : Owner::element;
    field.components = low_word(array.components);
    if (array.role == Role::field_data) {
      extras.leave("the array ", array.name.view(), ", which is on neither points nor cells");
    } else if (array.kind > Kind::real) {
      extras.leave_field(field, array.kind == Kind::bit ? "holds bits" : "holds text");
    } else {
      // The kinds of number come first, and alike, in both enumerations.
      field.type = {static_cast<NumberType::Kind>(array.kind), static_cast<std::uint8_t>(array.width)};
      if (extras.begin_field(field, &array == regions)) report_rows(workspace, array, field.type, extras);
    }
  }
}

}  // namespace rf::vtu
