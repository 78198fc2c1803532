#pragma once

#include <string_view>

// Reads keywords.txt, which is built into the program and explains its own notation.
namespace rf::inp {

// An indented line of an entry.
struct Clause {
  // What stands between "if" and the colon, or nothing.
  std::string_view condition;
  // Such as "parameters" or "data".
  std::string_view verb;
  std::string_view rest;
};

class Entry {
 public:
  Entry() = default;

  // The first entry whose name is not before `name`, which is in capitals and without blanks.
  static Entry first_from(std::string_view name);
  static Entry named(std::string_view name);
  [[nodiscard]] Entry next() const;

  [[nodiscard]] bool exists() const { return !name_.empty(); }
  // With its blanks, and without the star.
  [[nodiscard]] std::string_view name() const { return name_; }
  [[nodiscard]] bool in_abaqus() const { return solvers_.find('A') != std::string_view::npos; }
  [[nodiscard]] bool in_calculix() const { return solvers_.find('C') != std::string_view::npos; }

  // For `take_clause`.
  [[nodiscard]] std::string_view clauses() const { return clauses_; }

 private:
  explicit Entry(std::size_t start);

  std::string_view name_;
  std::string_view solvers_;
  std::string_view clauses_;
  std::size_t end_ = 0;
};

// Removes the first of `clauses`. False if there is none.
bool take_clause(std::string_view& clauses, Clause& clause);

}  // namespace rf::inp
