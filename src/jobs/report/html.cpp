#include "jobs/report/html.h"

#include <cmath>

#include "base/fixed_text.h"

namespace rf::page {

void Html::add(double number) { output_.write_real(std::round(number * 10) / 10); }

void Html::add(Escaped escaped) {
  for (const char& letter : escaped.text) {
    if (std::string_view("<>&\"'").find(letter) == std::string_view::npos) {
      output_.write({&letter, 1});
    } else {
      (*this)("&#", static_cast<double>(letter), ";");
    }
  }
}

void Html::add(Amount amount) {
  // From this size on a double no longer holds every digit, so numbers are not written out in full.
  constexpr double kLongest = 1e15;
  if (amount.value >= kLongest) {
    const double exponent = std::floor(std::log10(amount.value));
    return (*this)(amount.value / std::pow(10, exponent), " &times; 10<sup>", exponent, "</sup>");
  }
  std::uint64_t scale = 1;
  for (unsigned place = 0; place < amount.places; ++place) scale *= 10;
  const auto scaled = static_cast<std::uint64_t>(std::llround(amount.value * static_cast<double>(scale)));
  FixedText<24> whole;
  const std::string_view digits = whole.append(scaled / scale).view();
  for (std::size_t at = 0; at < digits.size(); ++at)
    (*this)(at != 0 && (digits.size() - at) % 3 == 0 ? "," : "", digits.substr(at, 1));
  if (amount.places != 0) (*this)(".", FixedText<24>().append(scale + scaled % scale).view().substr(1));
}

void Html::add(Colour colour) {
  add(FixedText<24>().append("rgb(", +colour[0], ',', +colour[1], ',', +colour[2], ')').view());
}

}  // namespace rf::page
