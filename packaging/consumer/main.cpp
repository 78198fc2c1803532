#include <cstdio>
#include <refront/refront.hpp>

int main(int count, char** words) {
  if (count != 3) return REFRONT_BAD_INPUT;
  try {
    refront::Job().renumber_file(words[1], words[2]);
  } catch (const refront::Error& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return error.status();
  }
}
