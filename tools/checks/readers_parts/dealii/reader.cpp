// Reads each file named on standard input with deal.II, and answers with one line: the triangulation as JSON,
// or "error" and the cause. It serves many files because loading deal.II takes longer than reading one.

#include <deal.II/grid/grid_in.h>
#include <deal.II/grid/tria.h>

#include <algorithm>
#include <cctype>
#include <fstream>
#include <iostream>
#include <sstream>
#include <string>

namespace {

// A cell or face, as [dimension, mark, vertex...].
template <class Accessor>
void print_cell(std::ostream& out, int dimension, unsigned mark, const Accessor& cell) {
  out << '[' << dimension << ',' << mark;
  for (const unsigned corner : cell.vertex_indices()) out << ',' << cell.vertex_index(corner);
  out << ']';
}

template <int dim>
std::string describe(const std::string& path) {
  dealii::Triangulation<dim> mesh;
  dealii::GridIn<dim> grid(mesh);
  std::ifstream file(path);
  if (path.substr(path.rfind('.')) == ".vtk") {
    grid.read_vtk(file);
  } else {
    grid.read_msh(file);
  }

  std::ostringstream out;
  out.precision(17);
  const char* separator = "{\"points\":[";
  for (const auto& point : mesh.get_vertices()) {
    out << separator << '[' << point[0] << ',' << point[1] << ',' << (dim == 3 ? point[dim - 1] : 0.0) << ']';
    separator = ",";
  }
  separator = "],\"cells\":[";
  for (const auto& cell : mesh.active_cell_iterators()) {
    print_cell(out << separator, dim, cell->material_id(), *cell);
    separator = ",";
  }
  for (const auto& face : mesh.active_face_iterators()) {
    if (face->at_boundary()) print_cell(out << separator, dim - 1, face->boundary_id(), *face);
  }
  return out.str() + "]}";
}

}  // namespace

int main() {
  dealii::deal_II_exceptions::disable_abort_on_exception();
  for (std::string path; std::getline(std::cin, path);) {
    // The dimension is the caller's to state, and deal.II refuses a file of the other one.
    std::string answer = "error";
    for (const auto attempt : {describe<3>, describe<2>}) {
      try {
        answer = attempt(path);
        break;
      } catch (const dealii::ExceptionBase& refusal) {
        std::ostringstream cause;
        refusal.print_info(cause);
        answer += ": " + cause.str();
      }
    }
    // A cause may quote bytes of a binary file.
    const auto unprintable = [](unsigned char byte) { return std::isprint(byte) == 0; };
    std::replace_if(answer.begin(), answer.end(), unprintable, ' ');
    std::cout << answer << std::endl;
  }
}
