// The table of where each keyword holds ids. keywords.h explains the notation.

#include "formats/inp/keywords.h"

#include <algorithm>
#include <array>

#include "formats/text_parts.h"

namespace rf::inp {
namespace {

using enum Role;

constexpr std::string_view kByArithmetic =
    "derives ids by arithmetic; have the preprocessor write out the nodes and elements";
constexpr std::string_view kFromFile = "takes ids from a file that cannot be renumbered with the deck";
constexpr std::string_view kUncharted = "may hold ids in places that are not known for this variant";

constexpr auto kRules = std::to_array<Rule>({
    // The mesh and its sets.
    {"NODE", "", nodes},
    {"ELEMENT", "", elements, "", "FILE=!,OFFSET=!"},
    {"NSET", "", node_set},
    {"ELSET", "", element_set},
    {"PART", "", part},
    {"INSTANCE", "", instance, "", "LIBRARY=!,INSTANCE=!"},
    {"ENDPART,ENDINSTANCE", "", end_part},
    {"NGEN,NFILL,NCOPY,ELGEN,ELCOPY,SYMMETRICMODELGENERATION", "", refused, kByArithmetic},
    {"SURFACE", "TYPE=NODE", plain, "N"},
    {"SURFACE", "TYPE=SEGMENTS|CYLINDER|REVOLUTION|EULERIAN"},
    {"SURFACE", "TYPE=CUTTING", plain, "/E*"},
    {"SURFACE", "CROP"},
    {"SURFACE", "", plain, "E"},

    // Constraints.
    {"EQUATION", "REMOVE", plain, "N"},
    {"EQUATION,NETWORKMPC", "", equation, "N.."},
    {"EQUATIONF", "", equation, "E..."},
    {"MPC", "USER", refused, kUncharted},
    {"MPC", "", mpc},
    {"RIGIDBODY", "", constraint, "", "REFNODE=N,ROTNODE=N,NSET=N,PINNSET=N,TIENSET=N"},
    {"KINEMATICCOUPLING", "", constraint, "N", "REFNODE=N"},
    {"DISTRIBUTINGCOUPLING", "", constraint, "N"},
    {"COUPLING", "", unseen_coupling, "", "REFNODE=N"},
    {"PRE-TENSIONSECTION", "", unseen_coupling, "", "NODE=N,ELEMENT=E"},
    {"EMBEDDEDELEMENT", "EMBEDNODES", unseen_coupling, "N*"},
    {"EMBEDDEDELEMENT", "", unseen_coupling, "E*"},
    {"TIE,CONTACT,CONTACTPAIR,SHELLTOSOLIDCOUPLING,CYCLICSYMMETRYMODEL", "", unseen_coupling},

    // Loads, conditions and properties by node or element.
    {"BOUNDARY,CLOAD,CFLUX,CFILM,CRADIATE,CECHARGE,CECURRENT,TEMPERATURE,FIELD,NODALTHICKNESS,IMPERFECTION,"
     "RETAINEDNODALDOFS,GEOMETRICTOLERANCES,GEOMETRICTOLERANCE,MASSFLOWRATE",
     "", plain, "N", "FILE=!"},
    {"DLOAD,FILM", "", plain, "E.f"},
    {"DFLUX,RADIATE,BOUNDARYF,MASSFLOW,FOUNDATION,RELEASE,CONNECTORLOAD,CONNECTORMOTION,"
     "INITIALSTRAININCREASE",
     "", plain, "E"},
    {"NORMAL", "TYPE=CONTACT", plain, ".N"},
    {"NORMAL", "", plain, "EN"},
    {"INITIALCONDITIONS", "TYPE=ROTATINGVELOCITY", refused, kUncharted},
    {"INITIALCONDITIONS",
     "TYPE=TEMPERATURE|VELOCITY|DISPLACEMENT|FLUIDVELOCITY|MASSFLOW|PRESSURE|TOTALPRESSURE|"
     "STATICPRESSURE|TURBULENCE|FIELD|POREPRESSURE|RATIO|SATURATION|CONCENTRATION",
     plain, "N", "FILE=!"},
    {"INITIALCONDITIONS", "TYPE=STRESS|PLASTICSTRAIN", plain, "E", "FILE=!"},
    {"INITIALCONDITIONS", "", refused, kUncharted},
    {"MODELCHANGE", "TYPE=CONTACT"},
    {"MODELCHANGE", "", plain, "E*"},
    {"DISTRIBUTION", "LOCATION=NODE", plain, "N"},
    {"DISTRIBUTION", "", plain, "E"},
    {"ORIENTATION", "DEFINITION=NODES", plain, "NNN/"},
    {"CLEARANCE", "TABULAR", plain, "N"},
    {"MONITOR", "", plain, "", "NODE=N"},
    {"SOLIDSECTION,DISPLAYBODY,FLUIDCAVITY,INTEGRATEDOUTPUTSECTION", "", plain, "", "REFNODE=N"},

    // Networks name nodes and elements among their constants.
    {"FLUIDSECTION,FLUIDSECTIONS", "TYPE=PIPEMANNINGFLEXIBLE|PIPEWHITE-COLEBROOKFLEXIBLE", plain, "nn/"},
    {"FLUIDSECTION,FLUIDSECTIONS", "TYPE=~FLEXIBLE", refused, kUncharted},
    {"FLUIDSECTION,FLUIDSECTIONS", "TYPE=BRANCH", plain, "eee/"},
    {"FLUIDSECTION,FLUIDSECTIONS", "TYPE=ABSOLUTETORELATIVE|RELATIVETOABSOLUTE", plain, "..e/"},
    {"FLUIDSECTION,FLUIDSECTIONS", "TYPE=VORTEXFREE", plain, ".....e/"},
    {"FLUIDSECTION,FLUIDSECTIONS", "TYPE=MOEHRING", plain, "....nn/"},
    {"FLUIDSECTION,FLUIDSECTIONS", "TYPE=ORIFICE", plain, "......?*/"},
    {"FLUIDSECTION,FLUIDSECTIONS",
     "TYPE=PIPE|GASPIPE|RESTRICTOR|LABYRINTH|CARBONSEAL|CHARACTERISTIC|LIQUIDPUMP|"
     "PRESWIRL|BLEEDTAPPING|VORTEXFORCED|INOUT|CHANNELINOUT"},
    {"FLUIDSECTION,FLUIDSECTIONS", "TYPE", refused, kUncharted},

    // Other files.
    {"SUBMODEL", "TYPE=SURFACE", plain, "", "INPUT=.,GLOBALELSET=!"},
    {"SUBMODEL", "", plain, "N*", "INPUT=.,GLOBALELSET=!"},
    {"RESTART,VIEWFACTOR,SENSITIVITY", "READ", refused, kFromFile},
    {"IMPORT,MAPSOLUTION,MATRIXINPUT,MATRIXASSEMBLE,CRACKPROPAGATION,HCF", "", refused, kFromFile},

    // No ids: the model.
    {"HEADING,PREPRINT,PARAMETER,ASSEMBLY,ENDASSEMBLY,SYSTEM,TRANSFORM,TRANSFORMF,ORIENTATION,AMPLITUDE,"
     "TIMEPOINTS,PHYSICALCONSTANTS,VALUESATINFINITY,DISTRIBUTIONTABLE,USERELEMENT,UELPROPERTY,KINEMATIC,"
     "DISTRIBUTING,SHELLSECTION,SHELLGENERALSECTION,MEMBRANESECTION,MEMBRANE,BEAMSECTION,"
     "BEAMGENERALSECTION,COHESIVESECTION,SURFACESECTION,USERSECTION,FLUIDSECTION,FLUIDSECTIONS,"
     "CONNECTORSECTION,CONNECTORBEHAVIOR,CONNECTORELASTICITY,CONNECTORDAMPING,SECTIONCONTROLS,"
     "HOURGLASSSTIFFNESS,TRANSVERSESHEARSTIFFNESS,REBARLAYER,SPRING,DASHPOT,GAP,MASS,ROTARYINERTIA,"
     "NONSTRUCTURALMASS,HEATCAP"},
    // Materials.
    {"MATERIAL,DENSITY,ELASTIC,PLASTIC,CREEP,CYCLICHARDENING,DEFORMATIONPLASTICITY,HYPERELASTIC,HYPERFOAM,"
     "VISCOELASTIC,EXPANSION,CONDUCTIVITY,SPECIFICHEAT,LATENTHEAT,INELASTICHEATFRACTION,"
     "SPECIFICGASCONSTANT,FLUIDCONSTANTS,ELECTRICALCONDUCTIVITY,MAGNETICPERMEABILITY,USERMATERIAL,DEPVAR,"
     "USERDEFINEDFIELD,DAMPING,MOHRCOULOMB,MOHRCOULOMBHARDENING,DRUCKERPRAGER,DRUCKERPRAGERHARDENING,"
     "RATEDEPENDENT,POTENTIAL,DAMAGEINITIATION,DAMAGEEVOLUTION,DAMAGESTABILIZATION,"
     "CONCRETEDAMAGEDPLASTICITY,CONCRETETENSIONSTIFFENING,CONCRETECOMPRESSIONHARDENING,"
     "CONCRETETENSIONDAMAGE,CONCRETECOMPRESSIONDAMAGE,UNIAXIALTESTDATA,BIAXIALTESTDATA,PLANARTESTDATA,"
     "VOLUMETRICTESTDATA,PERMEABILITY,EOS,VISCOSITY,ACOUSTICMEDIUM,PIEZOELECTRIC,DIELECTRIC"},
    // Interactions.
    {"SURFACEINTERACTION,SURFACEBEHAVIOR,FRICTION,CONTACTDAMPING,GAPCONDUCTANCE,GAPHEATGENERATION,"
     "GAPRADIATION,CLEARANCE,COHESIVEBEHAVIOR,CONTACTINCLUSIONS,CONTACTEXCLUSIONS,"
     "CONTACTPROPERTYASSIGNMENT,CONTACTCONTROLS,FILMPROPERTY,DSLOAD,DSFLUX,SFILM,SRADIATE"},
    // Steps.
    {"STEP,ENDSTEP,STATIC,DYNAMIC,FREQUENCY,COMPLEXFREQUENCY,BUCKLE,VISCO,HEATTRANSFER,GEOSTATIC,SOILS,CFD,"
     "GREEN,COUPLEDTEMPERATURE-DISPLACEMENT,UNCOUPLEDTEMPERATURE-DISPLACEMENT,ELECTROMAGNETICS,"
     "MODALDYNAMIC,MODALDAMPING,STEADYSTATEDYNAMICS,SELECTEIGENMODES,SELECTCYCLICSYMMETRYMODES,BASEMOTION,"
     "NOANALYSIS,CONTROLS,BULKVISCOSITY,FIXEDMASSSCALING,VARIABLEMASSSCALING,LOADCASE,ENDLOADCASE,"
     "INERTIARELIEF,RESTART,VIEWFACTOR,CHANGEFRICTION,CHANGEMATERIAL,CHANGEPLASTIC,CHANGESOLIDSECTION,"
     "CHANGESURFACEBEHAVIOR,CHANGECONTACTTYPE,SUBSTRUCTUREGENERATE,SUBSTRUCTUREMATRIXOUTPUT,SENSITIVITY,"
     "DESIGNVARIABLES,DESIGNRESPONSE,OBJECTIVE,CONSTRAINT,GEOMETRICCONSTRAINT,FILTER,FEASIBLEDIRECTION,"
     "ROBUSTDESIGN,CORRELATIONLENGTH,REFINEMESH"},
    // Output.
    {"OUTPUT,NODEPRINT,NODEFILE,NODEOUTPUT,ELPRINT,ELFILE,ELEMENTOUTPUT,CONTACTPRINT,CONTACTFILE,"
     "CONTACTOUTPUT,FACEPRINT,SECTIONPRINT,ENERGYPRINT,ENERGYFILE,ENERGYOUTPUT,INTEGRATEDOUTPUT,PRINT,"
     "FILEFORMAT"},
});

bool lists(std::string_view names, std::string_view name) {
  for (std::size_t at = names.find(name); at != std::string_view::npos; at = names.find(name, at + 1)) {
    const std::size_t end = at + name.size();
    if ((at == 0 || names[at - 1] == ',') && (end == names.size() || names[end] == ',')) return true;
  }
  return false;
}

bool applies(std::string_view when, const Keyword& keyword) {
  if (when.empty()) return true;
  const std::size_t sign = when.find('=');
  if (sign == std::string_view::npos) return keyword.has(when);
  const Name value = name_of(keyword.value(when.substr(0, sign)));
  for (std::string_view choices = when.substr(sign + 1); !choices.empty();) {
    const std::string_view choice = take_until(choices, '|');
    if (choice[0] == '~' ? value.view().find(choice.substr(1)) != std::string_view::npos
                         : value.view().starts_with(choice)) {
      return true;
    }
  }
  return false;
}

}  // namespace

const Rule* find_rule(const Keyword& keyword) {
  const auto* found = std::ranges::find_if(kRules, [&](const Rule& rule) {
    return lists(rule.keywords, keyword.name()) && applies(rule.when, keyword);
  });
  return found != kRules.end() ? found : nullptr;
}

}  // namespace rf::inp
