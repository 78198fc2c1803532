"""What tools/bench --solvers has each solver solve, and in which orders."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Trial:
    # The options of `refront renumber`, or nothing for the input's numbering.
    renumbering: str
    # The ordering that the solver then applies, by the name that its caller takes. `natural` applies none.
    ordering: str = "natural"
    # The factor would be too large to compute, so it is only counted.
    counted: bool = False


@dataclass(frozen=True)
class Study:
    name: str
    solver: str  # A key of solver_callers.SOLVERS.
    problem: str  # As assembler.py names it.
    trials: tuple[Trial, ...]
    shapes: tuple[str, ...] = ("plate", "bracket")
    # The size of its meshes, as a share of --elements.
    share: float = 1


INPUT = ""
AUDA, FRONT, RCM = "--method auda", "--minimize rms", "--method rcm"
BAND, FILL, ROWS = "--minimize bandwidth", "--minimize fill", "--matrix rows --minimize fill"
BEFORE = Trial(INPUT, counted=True)

COLUMN_ORDERS = (Trial(INPUT, "COLAMD"), Trial(ROWS))

STUDIES = (
    Study("band", "band", "diffusion",
          (BEFORE, Trial(INPUT, "rcm"), Trial(FRONT, counted=True), Trial(BAND))),
    Study("cholmod", "cholmod", "diffusion",
          (BEFORE, Trial(INPUT, "default"), Trial(INPUT, "metis"), Trial(FILL, "default"), Trial(FILL))),
    Study("mumps", "mumps", "diffusion",
          (BEFORE, Trial(INPUT, "default"), Trial(INPUT, "pord"), Trial(FILL, "default"), Trial(FILL))),
    Study("superlu-flow", "superlu", "flow", (*COLUMN_ORDERS, Trial(INPUT, "MMD_AT_PLUS_A"), Trial(FILL)),
          share=0.2),
    # The symmetric orders that these two leave out would give nearly dense factors, and take minutes.
    Study("superlu-fast-flow", "superlu", "fast-flow", (*COLUMN_ORDERS, Trial(FILL)), share=0.2),
    Study("superlu-shuffled", "superlu", "shuffled", COLUMN_ORDERS, share=0.2),
    Study("cg-jacobi", "cg", "diffusion", (Trial(INPUT, "jacobi"), Trial(AUDA, "jacobi"))),
    Study("cg-cholesky", "cg", "diffusion",
          (Trial(INPUT), Trial(INPUT, "default"), *map(Trial, (AUDA, RCM, FRONT, BAND, FILL)))),
    Study("calculix", "calculix", "elasticity",
          tuple(Trial(order, "SPOOLES") for order in (INPUT, FRONT, FILL)), ("bracket",), share=0.5),
    Study("calculix-iterative", "calculix", "elasticity",
          tuple(Trial(order, "ITERATIVE CHOLESKY") for order in (INPUT, AUDA)), ("bracket",), share=0.5),
)
