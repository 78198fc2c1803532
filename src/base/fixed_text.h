#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <concepts>
#include <cstddef>
#include <string_view>

#include "base/ids.h"

namespace rf {

// Text built without the heap from strings, integers and ids. What does not fit is cut off.
template <std::size_t kCapacity>
class FixedText {
 public:
  template <class... Parts>
  FixedText& append(const Parts&... parts) {
    (add(parts), ...);
    return *this;
  }
  [[nodiscard]] std::string_view view() const { return {chars_.data(), size_}; }
  [[nodiscard]] const char* c_str() const { return chars_.data(); }
  [[nodiscard]] bool full() const { return size_ == kCapacity; }

 private:
  void add(std::string_view text) {
    const std::size_t count = std::min(text.size(), kCapacity - size_);
    std::copy_n(text.data(), count, chars_.data() + size_);
    size_ += count;
  }
  void add(char letter) { add(std::string_view(&letter, 1)); }
  template <std::integral Integer>
  void add(Integer value) {
    std::array<char, 24> digits{};
    const char* end = std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr;
    add(std::string_view(digits.data(), static_cast<std::size_t>(end - digits.data())));
  }
  void add(NodeId id) { add(raw(id)); }
  void add(ElementId id) { add(raw(id)); }

  std::array<char, kCapacity + 1> chars_{};
  std::size_t size_ = 0;
};

#ifdef REFRONT_BARE_METAL
using Message = FixedText<199>;
using Path = FixedText<127>;
#else
using Message = FixedText<1535>;
using Path = FixedText<4095>;
#endif

}  // namespace rf
