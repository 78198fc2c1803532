#include "formats/nastran/cards.h"

#include <algorithm>
#include <array>

namespace rf::nastran {
namespace {

// The commonest come first, and the first card of a shape is the one to write.
constexpr auto kCards = std::to_array<CardType>({
    {"GRID", Role::grid},
    {"SEQGP", Role::sequence},
    {"CHEXA", Role::element, 2, 20, 8, Shape::hexahedron8, Shape::hexahedron20},
    {"CTETRA", Role::element, 2, 10, 4, Shape::tetrahedron4, Shape::tetrahedron10},
    {"CQUAD4", Role::element, 2, 4, 4, Shape::quadrilateral4},
    {"CTRIA3", Role::element, 2, 3, 3, Shape::triangle3},
    {"CPENTA", Role::element, 2, 15, 6, Shape::prism6, Shape::prism15},
    {"CPYRAM", Role::element, 2, 13, 5, Shape::pyramid5, Shape::pyramid13},
    {"CPYRA", Role::element, 2, 13, 5, Shape::pyramid5, Shape::pyramid13},
    {"CQUAD8", Role::element, 2, 8, 4, Shape::quadrilateral4, Shape::quadrilateral8},
    {"CQUADX8", Role::element, 2, 8, 4, Shape::quadrilateral4, Shape::quadrilateral8},
    {"CPLSTN8", Role::element, 2, 8, 4, Shape::quadrilateral4, Shape::quadrilateral8},
    {"CPLSTS8", Role::element, 2, 8, 4, Shape::quadrilateral4, Shape::quadrilateral8},
    {"CTRIA6", Role::element, 2, 6, 3, Shape::triangle3, Shape::triangle6},
    {"CTRIAX", Role::element, 2, 6, 3, Shape::triangle3, Shape::triangle6},
    {"CTRAX6", Role::element, 2, 6, 3, Shape::triangle3, Shape::triangle6},
    {"CPLSTN6", Role::element, 2, 6, 3, Shape::triangle3, Shape::triangle6},
    {"CPLSTS6", Role::element, 2, 6, 3, Shape::triangle3, Shape::triangle6},
    {"CQUAD", Role::element, 2, 9, 4, Shape::quadrilateral4, Shape::quadrilateral9},
    {"CQUADX", Role::element, 2, 9, 4, Shape::quadrilateral4, Shape::quadrilateral9},
    {"CQUADR", Role::element, 2, 4, 4, Shape::quadrilateral4},
    {"CSHEAR", Role::element, 2, 4, 4, Shape::quadrilateral4},
    {"CQUADX4", Role::element, 2, 4, 4, Shape::quadrilateral4},
    {"CPLSTN4", Role::element, 2, 4, 4, Shape::quadrilateral4},
    {"CPLSTS4", Role::element, 2, 4, 4, Shape::quadrilateral4},
    {"CQUAD1", Role::element, 2, 4, 4, Shape::quadrilateral4},
    {"CQUAD2", Role::element, 2, 4, 4, Shape::quadrilateral4},
    {"CQDMEM", Role::element, 2, 4, 4, Shape::quadrilateral4},
    {"CQUAD4K", Role::element, 2, 4, 4, Shape::quadrilateral4},
    {"CTRIAR", Role::element, 2, 3, 3, Shape::triangle3},
    {"CTRAX3", Role::element, 2, 3, 3, Shape::triangle3},
    {"CPLSTN3", Role::element, 2, 3, 3, Shape::triangle3},
    {"CPLSTS3", Role::element, 2, 3, 3, Shape::triangle3},
    {"CTRIA1", Role::element, 2, 3, 3, Shape::triangle3},
    {"CTRIA2", Role::element, 2, 3, 3, Shape::triangle3},
    {"CTRMEM", Role::element, 2, 3, 3, Shape::triangle3},
    {"CTRIA3K", Role::element, 2, 3, 3, Shape::triangle3},
    {"CTRIAX6", Role::element, 2, 6, 1},
    {"CROD", Role::element, 2, 2, 2, Shape::line2},
    {"CBAR", Role::element, 2, 2, 2, Shape::line2},
    {"CBEAM", Role::element, 2, 2, 2, Shape::line2},
    {"CBEND", Role::element, 2, 2, 2, Shape::line2},
    {"CTUBE", Role::element, 2, 2, 2, Shape::line2},
    {"CVISC", Role::element, 2, 2, 2, Shape::line2},
    {"CGAP", Role::element, 2, 2, 2, Shape::line2},
    {"CONROD", Role::element, 1, 2, 2, Shape::line2},
    {"CBEAM3", Role::element, 2, 3, 2, Shape::line2, Shape::line3},
    {"CONM2", Role::element, 1, 1, 1, Shape::point},
    {"CONM1", Role::element, 1, 1, 1, Shape::point},
    {"CBUSH", Role::element, 2, 2, 1, Shape::point, Shape::line2},
    {"CBUSH1D", Role::element, 2, 2, 1, Shape::point, Shape::line2},
    {"CBUSH2D", Role::element, 2, 2, 1, Shape::point, Shape::line2},
    {"CELAS1", Role::spring, 2, 4, 0, Shape::point, Shape::line2},
    {"CELAS2", Role::spring, 2, 4, 0, Shape::point, Shape::line2},
    {"CDAMP1", Role::spring, 2, 4, 0, Shape::point, Shape::line2},
    {"CDAMP2", Role::spring, 2, 4, 0, Shape::point, Shape::line2},
    {"CMASS1", Role::spring, 2, 4, 0, Shape::point, Shape::line2},
    {"CMASS2", Role::spring, 2, 4, 0, Shape::point, Shape::line2},
    {"CELAS3", Role::scalar_spring, 2, 2, 0, Shape::point, Shape::line2},
    {"CELAS4", Role::scalar_spring, 2, 2, 0, Shape::point, Shape::line2},
    {"CDAMP3", Role::scalar_spring, 2, 2, 0, Shape::point, Shape::line2},
    {"CDAMP4", Role::scalar_spring, 2, 2, 0, Shape::point, Shape::line2},
    {"CDAMP5", Role::scalar_spring, 2, 2, 0, Shape::point, Shape::line2},
    {"CMASS3", Role::scalar_spring, 2, 2, 0, Shape::point, Shape::line2},
    {"CMASS4", Role::scalar_spring, 2, 2, 0, Shape::point, Shape::line2},
    {"RBAR", Role::rigid, 1, 2},
    {"RBAR1", Role::rigid, 1, 2},
    {"RROD", Role::rigid, 1, 2},
    {"RJOINT", Role::rigid, 1, 2},
    {"RTRPLT", Role::rigid, 1, 3},
    {"RTRPLT1", Role::rigid, 1, 3},
    {"RBE1", Role::rbe1},
    {"RBE2", Role::rbe2},
    {"RBE3", Role::rbe3},
    {"RSPLINE", Role::rspline},
    {"MPC", Role::mpc},
    {"SPOINT", Role::scalar_points},
    {"GRDSET", Role::grid_defaults},
    {"SESET", Role::superelement},
    {"SEBULK", Role::superelement},
    {"SEELT", Role::superelement},
    {"SECONCT", Role::superelement},
    {"SEQSEP", Role::superelement},
    {"SETREE", Role::superelement},
    {"CSUPER", Role::superelement},
    {"CSUPEXT", Role::superelement},
});

// The beginnings of names. Properties, parameters and pressures all begin with P.
constexpr auto kUnconnected = std::to_array<std::string_view>(
    {"ACCEL",  "AE",      "ASET",   "BAROR", "BEAMOR", "BSET",   "CAERO", "CBARAO", "CORD",   "CREEP",
     "CSET",   "DAREA",   "DCON",   "DDVAL", "DEBUG",  "DEFORM", "DELAY", "DEQATN", "DESVAR", "DLINK",
     "DLOAD",  "DOPTPRM", "DPHASE", "DRESP", "DTABLE", "DTI",    "DV",    "ECHO",   "EIG",    "EPOINT",
     "FLFACT", "FLUTTER", "FORCE",  "FREQ",  "GRAV",   "GUST",   "LOAD",  "LSEQ",   "MAT",    "MDLPRM",
     "MKAERO", "MOMENT",  "MPCADD", "NL",    "NSM",    "OMIT",   "P",     "QBDY",   "QHBDY",  "QSET",
     "QVOL",   "RAND",    "RFORCE", "RLOAD", "SET",    "SLOAD",  "SPC",   "SPLINE", "SUPORT", "TAB",
     "TEMP",   "TIC",     "TLOAD",  "TRIM",  "TSTEP",  "USET"});
constexpr auto kContact = std::to_array<std::string_view>({"BC", "BFRIC", "BG", "BLSEG", "BSCONP", "BSURF"});

constexpr std::array<std::uint8_t, 10> kTetrahedron10{0, 1, 2, 3, 4, 5, 6, 7, 9, 8};
constexpr std::array<std::uint8_t, 13> kPyramid13{0, 1, 2, 3, 4, 5, 8, 9, 6, 10, 7, 11, 12};
constexpr std::array<std::uint8_t, 15> kPrism15{0, 1, 2, 3, 4, 5, 6, 8, 9, 7, 10, 11, 12, 14, 13};
constexpr std::array<std::uint8_t, 20> kHexahedron20{0,  1, 2,  3,  4,  5,  6,  7,  8,  11,
                                                     12, 9, 13, 10, 14, 15, 16, 19, 17, 18};

}  // namespace

CardType card_type(std::string_view name) {
  if (const auto* found = std::ranges::find(kCards, name, &CardType::name); found != kCards.end())
    return *found;
  const auto begins = [&](std::string_view prefix) { return name.starts_with(prefix); };
  if (std::ranges::any_of(kContact, begins)) return {{}, Role::contact};
  return {{}, std::ranges::any_of(kUnconnected, begins) ? Role::unconnected : Role::unknown};
}

const CardType* card_for(Shape shape) {
  const auto* found = std::ranges::find_if(
      kCards, [&](const CardType& card) { return card.plain == shape || card.full == shape; });
  return shape != Shape::unknown && found != kCards.end() ? found : nullptr;
}

std::span<const std::uint8_t> to_gmsh_order(Shape shape) {
  if (shape == Shape::tetrahedron10) return kTetrahedron10;
  if (shape == Shape::pyramid13) return kPyramid13;
  if (shape == Shape::prism15) return kPrism15;
  if (shape == Shape::hexahedron20) return kHexahedron20;
  return {};
}

}  // namespace rf::nastran
