"""The instances, and who is run on each."""

from typing import NamedTuple

CP_SAT, PYVRP = "CP-SAT", "PyVRP"
PEERS = (CP_SAT, PYVRP)


class Kind(NamedTuple):
    """One of the five published problems."""

    title: str
    classes: tuple[str, ...]  # how the names of its instance classes begin
    models: dict[str, str]  # for each peer, a module of `benchmarks.peers`
    methods: tuple[str, ...]  # the best of each paper on it


KINDS = (
    Kind("Weighted completion", ("krim", "zhou"), {CP_SAT: "one_machine"}, ("gvns", "wspt-full-batch-lis")),
    Kind("Weighted completion, setups", ("textile",), {CP_SAT: "setups"}, ("multistart-gvns",)),
    Kind(
        "Makespan, setups",
        ("pacheco", "nesello"),
        {CP_SAT: "setups", PYVRP: "routing"},
        ("iterative-arc-time-p",),
    ),
    Kind("Rejection", ("rejection",), {CP_SAT: "rejection"}, ("multi-tabu",)),
    Kind("Flow shop", ("flow",), {CP_SAT: "flow"}, ("flow-vns",)),
)


class Case(NamedTuple):
    name: str  # of a class in `benchmarks.instances`
    jobs: int

    def __str__(self) -> str:
        return f"{self.name}:{self.jobs}"

    @property
    def kind(self) -> Kind:
        return next(kind for kind in KINDS if self.name.startswith(kind.classes))


def read_case(text: str) -> Case:
    name, jobs = text.split(":")
    return Case(name, int(jobs))


SETS = {
    "default": """
        zhou-p20t30d3:100 krim-cl1d1:1000
        textile-b2:25 textile-b3:90
        pacheco-s2a3:50 nesello-s3a3:150
        rejection:200 rejection:220
        flow-c2t1:100 flow-c1t1:1000
    """,
    "full": """
        krim-cl1d1:25 krim-cl2d0:25 zhou-p15t30d3:25 zhou-p20t50d10:25
        krim-cl1d0:50 krim-cl1d1:50 krim-cl2d1:50 zhou-p20t30d10:50
        krim-cl1d1:100 krim-cl2d1:100 zhou-p20t30d3:100 zhou-p15t50d10:100
        krim-cl1d1:1000 krim-cl2d1:1000 zhou-p15t50d3:1000
        textile-b1:15 textile-b4:15 textile-b2:25 textile-b3:25 textile-b1:50 textile-b3:90
        pacheco-s1a2.25:50 pacheco-s2a3:50 pacheco-s3a2.5:50 pacheco-s3a4:30 pacheco-s1a4:50
        nesello-s3a4:25 nesello-s2a4:50 nesello-s2a3:100 nesello-s1a4:150 nesello-s3a2:150 nesello-s3a3:150
        rejection:200 rejection:210 rejection:220
        flow-c1t1:25 flow-c1t1:100 flow-c2t1:100 flow-c3t1:100 flow-c1t2:100 flow-c1t1:1000 flow-c3t1:1000
    """,
}
