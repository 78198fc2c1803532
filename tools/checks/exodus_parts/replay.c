// Usage: replay FILE
// Reads an Exodus II file with the Exodus library, takes the elements in the order of its element order map,
// and prints the largest and the rms front: first of the cells alone, and then of all elements.

#include <ctype.h>
#include <exodusII.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { UNKNOWN_DIMENSION = -1 };

typedef struct {
  const int64_t* nodes;  // Counted from 1.
  int64_t size;
  int dimension;
  bool is_boundary;
} Element;

typedef struct {
  int64_t node_count;
  int64_t element_count;
  Element* elements;
  int64_t* order;  // Counted from 1.
} Mesh;

static void require(bool holds, const char* fault) {
  if (!holds) {
    fprintf(stderr, "replay: %s\n", fault);
    exit(1);
  }
}

// Has room for the indices 0 to count. Nothing is freed before the program ends.
static void* zeroed(int64_t count, size_t size) {
  void* memory = calloc((size_t)count + 1, size);
  require(memory != NULL, "out of memory");
  return memory;
}

static int dimension_of(const char* type) {
  static const struct {
    const char* prefix;
    int dimension;
  } families[] = {{"SPHERE", 0}, {"CIRCLE", 0}, {"BAR", 1},    {"BEAM", 1},  {"EDGE", 1},
                  {"TRUSS", 1},  {"TRI", 2},    {"QUAD", 2},   {"SHELL", 2}, {"WEDGE", 3},
                  {"TET", 3},    {"HEX", 3},    {"PYRAMID", 3}};
  for (size_t at = 0; at < sizeof families / sizeof *families; ++at) {
    if (strncmp(type, families[at].prefix, strlen(families[at].prefix)) == 0) return families[at].dimension;
  }
  return UNKNOWN_DIMENSION;
}

// Makes each polyhedron's list of faces a list of nodes, in which a node stands once for each of its faces.
static void expand_faces(Element* polyhedron, const Element* faces) {
  int64_t size = 0;
  for (int64_t at = 0; at < polyhedron->size; ++at) size += faces[polyhedron->nodes[at] - 1].size;
  int64_t* nodes = zeroed(size, sizeof *nodes);
  int64_t* end = nodes;
  for (int64_t at = 0; at < polyhedron->size; ++at) {
    const Element* face = &faces[polyhedron->nodes[at] - 1];
    memcpy(end, face->nodes, (size_t)face->size * sizeof *nodes);
    end += face->size;
  }
  polyhedron->nodes = nodes;
  polyhedron->size = size;
}

// Reads a block of elements or of faces, and returns their number.
static int64_t read_block(int file, ex_entity_type type, int64_t id, const Element* faces, Element* rows) {
  ex_block block = {.id = id, .type = type};
  require(ex_get_block_param(file, &block) >= 0, "cannot read a block");
  if (block.num_entry == 0) return 0;
  for (char* letter = block.topology; *letter; ++letter) *letter = (char)toupper((unsigned char)*letter);
  const bool of_faces = strcmp(block.topology, "NFACED") == 0;
  const bool ragged = of_faces || strcmp(block.topology, "NSIDED") == 0;
  // The second half of the row of a Bezier element lists extraction vectors.
  const bool bezier = strncmp(block.topology, "BEX_", 4) == 0;

  // For a ragged block, this is the length of all rows together.
  const int64_t width = of_faces ? block.num_faces_per_entry : block.num_nodes_per_entry;
  int64_t* ids = zeroed(ragged ? width : block.num_entry * width, sizeof *ids);
  require(ex_get_conn(file, type, id, of_faces ? NULL : ids, NULL, of_faces ? ids : NULL) >= 0,
          "cannot read rows");
  int* lengths = zeroed(block.num_entry, sizeof *lengths);
  require(!ragged || ex_get_entity_count_per_polyhedra(file, type, id, lengths) >= 0,
          "cannot read rows' lengths");

  const int64_t greatest_id = ex_inquire_int(file, of_faces ? EX_INQ_FACE : EX_INQ_NODES);
  for (int64_t row = 0; row < block.num_entry; ++row) {
    const int64_t length = ragged ? lengths[row] : width;
    rows[row] = (Element){
        .nodes = ids, .size = bezier ? length / 2 : length, .dimension = dimension_of(block.topology)};
    for (int64_t at = 0; at < rows[row].size; ++at)
      require(ids[at] >= 1 && ids[at] <= greatest_id, "no such id");
    if (of_faces) expand_faces(&rows[row], faces);
    ids += length;
  }
  return block.num_entry;
}

static Element* read_blocks(int file, ex_entity_type type, const Element* faces) {
  const int64_t row_count = ex_inquire_int(file, type == EX_ELEM_BLOCK ? EX_INQ_ELEM : EX_INQ_FACE);
  const int64_t block_count = ex_inquire_int(file, type == EX_ELEM_BLOCK ? EX_INQ_ELEM_BLK : EX_INQ_FACE_BLK);
  Element* rows = zeroed(row_count, sizeof *rows);
  int64_t* ids = zeroed(block_count, sizeof *ids);
  require(block_count == 0 || ex_get_ids(file, type, ids) >= 0, "cannot read the blocks' ids");
  int64_t read = 0;
  for (int64_t block = 0; block < block_count; ++block)
    read += read_block(file, type, ids[block], faces, rows + read);
  require(type != EX_ELEM_BLOCK || read == row_count, "the blocks do not hold all elements");
  return rows;
}

static Mesh read_mesh(const char* path) {
  int real_size = sizeof(double);
  int stored_size = 0;
  float version = 0;
  const int file = ex_open(path, EX_READ | EX_ALL_INT64_API, &real_size, &stored_size, &version);
  require(file >= 0, "cannot open the file");
  Mesh mesh = {.node_count = ex_inquire_int(file, EX_INQ_NODES),
               .element_count = ex_inquire_int(file, EX_INQ_ELEM)};
  mesh.elements = read_blocks(file, EX_ELEM_BLOCK, read_blocks(file, EX_FACE_BLOCK, NULL));
  mesh.order = zeroed(mesh.element_count, sizeof *mesh.order);
  require(ex_get_map(file, mesh.order) >= 0, "cannot read the order map");
  ex_close(file);

  bool* listed = zeroed(mesh.element_count, sizeof *listed);
  for (int64_t step = 0; step < mesh.element_count; ++step) {
    const int64_t element = mesh.order[step];
    require(element >= 1 && element <= mesh.element_count && !listed[element],
            "the order map is no permutation");
    listed[element] = true;
  }
  return mesh;
}

static bool lies_on(const Element* guest, const Element* host) {
  if (guest->dimension == UNKNOWN_DIMENSION || guest->dimension >= host->dimension) return false;
  for (int64_t at = 0; at < guest->size; ++at) {
    bool found = false;
    for (int64_t other = 0; other < host->size; ++other)
      found = found || host->nodes[other] == guest->nodes[at];
    if (!found) return false;
  }
  return true;
}

// A boundary element's nodes all belong to one element of a higher dimension.
static void mark_boundary_elements(Mesh* mesh) {
  // For each node, a linked list of the elements that begin with it.
  Element** first = zeroed(mesh->node_count, sizeof(Element*));
  Element** next = zeroed(mesh->element_count, sizeof(Element*));
  for (int64_t at = 0; at < mesh->element_count; ++at) {
    Element* element = &mesh->elements[at];
    next[at] = first[element->nodes[0]];
    first[element->nodes[0]] = element;
  }
  for (const Element* host = mesh->elements; host < mesh->elements + mesh->element_count; ++host) {
    for (int64_t at = 0; at < host->size; ++at) {
      for (Element* guest = first[host->nodes[at]]; guest; guest = next[guest - mesh->elements]) {
        guest->is_boundary = guest->is_boundary || lies_on(guest, host);
      }
    }
  }
}

static void print_front(const Mesh* mesh, bool cells_only) {
  int64_t* uses_left = zeroed(mesh->node_count, sizeof *uses_left);
  bool* met = zeroed(mesh->node_count, sizeof *met);
  for (const Element* element = mesh->elements; element < mesh->elements + mesh->element_count; ++element) {
    if (cells_only && element->is_boundary) continue;
    for (int64_t at = 0; at < element->size; ++at) ++uses_left[element->nodes[at]];
  }
  int64_t front = 0;
  int64_t largest = 0;
  int64_t eliminated = 0;
  double squares = 0;
  for (int64_t step = 0; step < mesh->element_count; ++step) {
    const Element* element = &mesh->elements[mesh->order[step] - 1];
    if (cells_only && element->is_boundary) continue;
    for (int64_t at = 0; at < element->size; ++at) {
      front += !met[element->nodes[at]];
      met[element->nodes[at]] = true;
    }
    if (front > largest) largest = front;
    for (int64_t at = 0; at < element->size; ++at) {
      if (--uses_left[element->nodes[at]] > 0) continue;
      squares += (double)front * (double)front;
      --front;
      ++eliminated;
    }
  }
  printf("%lld %.17g\n", (long long)largest, sqrt(squares / (double)eliminated));
}

int main(int argc, char** argv) {
  require(argc == 2, "usage: replay FILE");
  Mesh mesh = read_mesh(argv[1]);
  mark_boundary_elements(&mesh);
  print_front(&mesh, true);
  print_front(&mesh, false);
  return 0;
}
