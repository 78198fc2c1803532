#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>

#include "base/assert.h"
#include "base/context.h"

namespace rf {

// An array leased from the arena. Plain items start with unspecified values, so that unused ones cost no
// resident memory. If the lease is refused the buffer is empty and the context has failed: check
// `context.status()` before indexing.
template <class Item>
class Buffer {
  static_assert(alignof(Item) <= Arena::kAlignment);

 public:
  Buffer() = default;
  Buffer(Context& context, std::uint64_t count, std::string_view purpose) : arena_(&context.arena()) {
    if (count <= arena_->capacity() / sizeof(Item)) {
      items_ = static_cast<Item*>(arena_->acquire(static_cast<std::size_t>(count) * sizeof(Item)));
    }
    if (items_ == nullptr) {
      (void)context.out_of_memory(count * sizeof(Item), purpose);
      return;
    }
    size_ = static_cast<std::size_t>(count);
    std::uninitialized_default_construct_n(items_, size_);
  }
  Buffer(Context& context, std::uint64_t count, const Item& value, std::string_view purpose)
      : Buffer(context, count, purpose) {
    fill(value);
  }
  Buffer(Buffer&& other) noexcept { swap(other); }
  Buffer& operator=(Buffer&& other) noexcept {
    Buffer(std::move(other)).swap(*this);
    return *this;
  }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() {
    if (items_ == nullptr) return;
    std::destroy_n(items_, size_);
    arena_->release(items_);
  }

  // Makes room for at least `count` items and keeps the present ones. False if the arena refuses.
  [[nodiscard]] bool grow(Context& context, std::uint64_t count, std::string_view purpose) {
    if (count <= size_) return true;
    Buffer larger(context, std::max<std::uint64_t>(count, size_ + size_ / 2), purpose);
    if (larger.empty()) return false;
    std::move(begin(), end(), larger.begin());
    swap(larger);
    return true;
  }
  void fill(const Item& value) { std::fill_n(items_, size_, value); }
  void swap(Buffer& other) noexcept {
    std::swap(arena_, other.arena_);
    std::swap(items_, other.items_);
    std::swap(size_, other.size_);
  }

  Item& operator[](std::size_t at) {
    RF_ASSERT(at < size_);
    return items_[at];
  }
  const Item& operator[](std::size_t at) const {
    RF_ASSERT(at < size_);
    return items_[at];
  }
  Item* data() { return items_; }
  [[nodiscard]] const Item* data() const { return items_; }
  Item* begin() { return items_; }
  Item* end() { return items_ + size_; }
  [[nodiscard]] const Item* begin() const { return items_; }
  [[nodiscard]] const Item* end() const { return items_ + size_; }
  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  std::span<Item> first(std::size_t count) {
    RF_ASSERT(count <= size_);
    return {items_, count};
  }
  [[nodiscard]] std::span<const Item> first(std::size_t count) const {
    RF_ASSERT(count <= size_);
    return {items_, count};
  }

 private:
  Arena* arena_ = nullptr;
  Item* items_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace rf
