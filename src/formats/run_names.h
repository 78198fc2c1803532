#pragma once

#include <cstdint>
#include <span>
#include <string_view>

namespace rf {

class Files;

// How a file that a run reads is tied to the numbering. Of several ties, the last in this order counts.
enum class InputTie : std::uint8_t { free, numbered, steering };

// Takes the names of a run's inputs, which are absolute or start from the mesh's folder. They need not exist.
class RunInputs {
 public:
  virtual void add(std::string_view name, InputTie tie) = 0;

 protected:
  ~RunInputs() = default;
};

// What a format knows, by name, of the files that its solvers keep beside a mesh. The host judges each file
// that a job leaves behind by these, and names all but the free ones.
//
// A pattern ignores the case of letters. In it, `$` stands for the mesh's stem, `?` for any one byte and `*`
// for any run of bytes. A pattern that ends in a slash is for a folder.
struct RunNames {
  // These go by node or element, at least in some of their layouts.
  std::span<const std::string_view> numbered;
  // These hold nothing that depends on the numbering. They outrank the numbered ones.
  std::span<const std::string_view> free = {};
  // The mesh's folder is that of a run, so any unknown file in it may be an input.
  bool owns_folder = false;
  // Null, or for a solver whose steering files name its inputs, a function that lists them and those. They
  // outrank the patterns. It returns false if no steering file has the mesh at `path` for its geometry.
  bool (*list_inputs)(Files& files, std::string_view path, RunInputs& inputs) = nullptr;
};

}  // namespace rf
