// A frontal solver for Poisson's equation on linear triangles or tetrahedra. It streams a prefront with slots
// and holds only the front: points and the factor lie in temporary files. It needs nothing of refront's.
//
//   refront renumber mesh.ele -o out.ele --prefront out.front --slots
//   frontal_poisson out.node out.front solution.txt
//
// The problem is the one whose solution is `exact`, which is also imposed on the boundary.

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <fstream>
#include <iostream>
#include <map>
#include <memory>
#include <numbers>
#include <sstream>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace {

using Vector = std::array<double, 3>;

double exact(const Vector& p) { return 1 + p[0] * p[0] + 2 * p[1] * p[1] + 3 * p[2] * p[2]; }
// Minus the Laplacian of `exact`.
double source(std::size_t dimension) { return dimension == 2 ? -6 : -12; }

Vector operator-(const Vector& a, const Vector& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2]}; }
double dot(const Vector& a, const Vector& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
double norm(const Vector& a) { return std::sqrt(dot(a, a)); }
Vector cross(const Vector& a, const Vector& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

void require(bool condition, const char* complaint) {
  if (!condition) throw std::runtime_error(complaint);
}

// A temporary file, read and written by byte offset.
class Disk {
 public:
  Disk() { require(file_ != nullptr, "cannot make a temporary file"); }

  template <class Item>
  void write(std::size_t offset, const Item* items, std::size_t count = 1) {
    require(seek(offset) && (count == 0 || std::fwrite(items, sizeof(Item), count, file_.get()) == count),
            "cannot write a temporary file");
  }
  template <class Item>
  void read(std::size_t offset, Item* items, std::size_t count = 1) {
    require(seek(offset) && (count == 0 || std::fread(items, sizeof(Item), count, file_.get()) == count),
            "cannot read a temporary file");
  }

 private:
  bool seek(std::size_t offset) { return std::fseek(file_.get(), static_cast<long>(offset), SEEK_SET) == 0; }

  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_{std::tmpfile(), std::fclose};
};

// The points of a Triangle or TetGen .node file, by id.
class Points {
 public:
  explicit Points(const char* path) {
    std::ifstream file(path);
    for (std::string line; std::getline(file, line);) {
      std::istringstream fields(line);
      std::size_t id = 0;
      if (!(fields >> id)) continue;
      if (dimension_ == 0) {
        fields >> dimension_;
        require(dimension_ == 2 || dimension_ == 3, "the .node file has neither 2 nor 3 dimensions");
        continue;
      }
      Vector point{};
      for (std::size_t axis = 0; axis < dimension_; ++axis) fields >> point[axis];
      require(!fields.fail(), "a node lacks coordinates");
      disk_.write(id * sizeof(Vector), &point);
    }
    require(dimension_ != 0, "cannot read the .node file");
  }

  [[nodiscard]] std::size_t dimension() const { return dimension_; }
  Vector of(std::size_t id) {
    Vector point{};
    disk_.read(id * sizeof(Vector), &point);
    return point;
  }

 private:
  Disk disk_;
  std::size_t dimension_ = 0;
};

// The integrals over one element. A triangle is treated as a prism of unit height.
struct Simplex {
  explicit Simplex(const std::vector<Vector>& points) {
    const std::size_t corners = points.size();
    const auto edges_from = [&](std::size_t at) {
      const auto edge = [&](std::size_t step) { return points[(at + step) % corners] - points[at]; };
      return std::array{edge(1), edge(2), corners == 4 ? edge(3) : Vector{0, 0, 1}};
    };
    for (std::size_t at = 0; at < corners; ++at) {
      const auto [a, b, c] = edges_from(at);
      const double determinant = dot(a, cross(b, c));
      require(determinant != 0, "an element has no volume");
      volume = std::abs(determinant) / (corners == 4 ? 6 : 2);
      gradient[(at + 1) % corners] = cross(b, c);
      for (double& component : gradient[(at + 1) % corners]) component /= determinant;
      // The solid angle at the corner; under a prism's upright edge it equals the plane angle.
      const double angle =
          2 * std::atan2(std::abs(determinant), norm(a) * norm(b) * norm(c) + dot(a, b) * norm(c) +
                                                    dot(a, c) * norm(b) + dot(b, c) * norm(a));
      turn[at] = angle / ((corners == 4 ? 4 : 2) * std::numbers::pi);
    }
  }

  double volume = 0;
  // Of each corner's shape function.
  std::array<Vector, 4> gradient{};
  // How much of each corner's surroundings the element fills.
  std::array<double, 4> turn{};
};

// A node of an element's line in the prefront.
struct Use {
  std::size_t id = 0;
  std::size_t slot = 0;
  bool last = false;
};

class FrontalSolver {
 public:
  FrontalSolver(Points& points, std::size_t front_max)
      : points_(points), nodes_(front_max), matrix_(front_max * (front_max + 1) / 2) {}

  void assemble(const std::vector<Use>& uses) {
    std::vector<Vector> corners;
    for (const Use& use : uses) {
      const auto place = std::ranges::lower_bound(live_, use.slot);
      if (place == live_.end() || *place != use.slot) {
        live_.insert(place, use.slot);
        nodes_[use.slot] = {use.id, points_.of(use.id)};
      }
      corners.push_back(nodes_[use.slot].point);
    }
    front_max_ = std::max(front_max_, live_.size());
    const Simplex simplex(corners);
    for (std::size_t i = 0; i < uses.size(); ++i) {
      Node& node = nodes_[uses[i].slot];
      node.load += source(points_.dimension()) * simplex.volume / static_cast<double>(uses.size());
      node.turn += simplex.turn[i];
      for (std::size_t j = 0; j <= i; ++j)
        entry(uses[i].slot, uses[j].slot) += simplex.volume * dot(simplex.gradient[i], simplex.gradient[j]);
    }
    for (const Use& use : uses) {
      if (use.last) eliminate(use.slot);
    }
  }

  // Goes back through the factor, writing `id x y z u` for each node. Returns the largest error.
  double substitute(std::ostream& solution) {
    require(live_.empty(), "the front does not end empty");
    std::vector<double> values(nodes_.size());
    double error = 0;
    for (std::size_t end = factor_end_; end != 0;) {
      Pivot pivot;
      factor_.read(end -= sizeof(Pivot), &pivot);
      row_.resize(pivot.terms);
      factor_.read(end -= row_.size() * sizeof(Term), row_.data(), row_.size());
      double value = pivot.node.load / pivot.diagonal;
      for (const Term& term : row_) value -= term.multiplier * values[term.slot];
      values[pivot.slot] = value;
      const Vector& point = pivot.node.point;
      require(std::isfinite(value), "the system is singular");
      error = std::max(error, std::abs(value - exact(point)));
      solution << pivot.node.id << ' ' << point[0] << ' ' << point[1] << ' ' << point[2] << ' ' << value
               << '\n';
    }
    return error;
  }

  void print_counts() const {
    std::cout << "front_max " << front_max_ << "\nfront_bytes " << matrix_.size() * sizeof(double)
              << "\nfactor_bytes " << factor_entries_ * sizeof(double) << "\noperations " << operations_
              << '\n';
  }

 private:
  struct Node {
    std::size_t id = 0;
    Vector point{};
    double load = 0;
    double turn = 0;
  };
  // A row of the factor is its terms and then its pivot, so that it can be read from the end.
  struct Term {
    std::size_t slot = 0;
    double multiplier = 0;
  };
  struct Pivot {
    Node node;
    std::size_t slot = 0;
    double diagonal = 0;
    std::size_t terms = 0;
  };

  double& entry(std::size_t a, std::size_t b) {
    return matrix_[std::max(a, b) * (std::max(a, b) + 1) / 2 + std::min(a, b)];
  }

  void eliminate(std::size_t slot) {
    std::erase(live_, slot);
    Pivot pivot{nodes_[slot], slot, std::exchange(entry(slot, slot), 0), live_.size()};
    // All its elements are in, so a node that they do not surround is on the boundary. A penalty fixes it.
    if (pivot.node.turn < 1 - 1e-6) {
      pivot.diagonal *= 1e30;
      pivot.node.load = pivot.diagonal * exact(pivot.node.point);
    }
    row_.clear();
    for (const std::size_t other : live_) {
      const double coupling = std::exchange(entry(other, slot), 0);
      row_.push_back({other, coupling / pivot.diagonal});
      nodes_[other].load -= row_.back().multiplier * pivot.node.load;
      double* line = &entry(other, 0);
      for (const Term& term : row_) line[term.slot] -= coupling * term.multiplier;
      operations_ += 1 + 2 * row_.size();
    }
    factor_.write(factor_end_, row_.data(), row_.size());
    factor_end_ += row_.size() * sizeof(Term);
    factor_.write(factor_end_, &pivot);
    factor_end_ += sizeof(Pivot);
    factor_entries_ += row_.size() + 1;
  }

  Points& points_;
  // Both by slot; the matrix is a packed lower triangle.
  std::vector<Node> nodes_;
  std::vector<double> matrix_;
  // The slots in use, ascending.
  std::vector<std::size_t> live_;
  std::vector<Term> row_;
  Disk factor_;
  std::size_t factor_end_ = 0;
  std::size_t front_max_ = 0;
  std::uint64_t factor_entries_ = 0;
  std::uint64_t operations_ = 0;
};

using Header = std::map<std::string, std::size_t>;

Header read_header(std::istream& prefront) {
  Header header;
  for (std::string mark, key; (prefront >> std::ws).peek() == '#';) prefront >> mark >> key >> header[key];
  require(header["refront-prefront"] == 1 && header["slots"] == 1,
          "expected a prefront written with --slots");
  require(header["couplings"] == 0, "couplings are not supported");
  return header;
}

// The line is the element's id, its nodes, their slots and its destination.
std::vector<Use> read_element(std::istream& prefront, Header& header, std::size_t corners) {
  std::string line;
  require(!std::getline(prefront, line).fail(), "the prefront ends early");
  std::istringstream fields(line);
  std::vector<std::int64_t> numbers;
  for (std::int64_t number = 0; fields >> number;) numbers.push_back(number);
  require(numbers.size() == 2 * corners + 2, "an element is not a linear triangle or tetrahedron");
  std::vector<Use> uses;
  for (std::size_t at = 1; at <= corners; ++at) {
    uses.push_back({static_cast<std::size_t>(std::abs(numbers[at])) - header["node_offset"],
                    static_cast<std::size_t>(numbers[corners + at]) - 1, numbers[at] < 0});
    require(uses.back().slot < header["front_max"], "a slot lies outside the front");
  }
  return uses;
}

void solve(const char* node_path, const char* prefront_path, const char* solution_path) {
  Points points(node_path);
  std::ifstream prefront(prefront_path);
  Header header = read_header(prefront);
  FrontalSolver solver(points, header["front_max"]);
  for (std::size_t left = header["elements"]; left != 0; --left)
    solver.assemble(read_element(prefront, header, points.dimension() + 1));

  std::ofstream solution(solution_path);
  solution.precision(17);
  const double error = solver.substitute(solution);
  require(solution.flush().good(), "cannot write the solution");
  solver.print_counts();
  std::cout << "error " << error << '\n';
}

}  // namespace

int main(int count, char** arguments) {
  try {
    require(count == 4, "expected MESH.node PREFRONT SOLUTION");
    solve(arguments[1], arguments[2], arguments[3]);
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "frontal_poisson: " << error.what() << '\n';
    return 1;
  }
}
