"""A CP-SAT model of a brief with a fixed contour and no gaps.

It covers the clauses of the example briefs. Every helper variable is a function of the
rectangles, so that enumerating solutions meets each layout once.
"""

import re
from dataclasses import dataclass
from itertools import combinations, pairwise

from ortools.sat.python import cp_model

Term = int | str | list["Term"]
Literal = cp_model.IntVar


def parse(text: str) -> list[Term]:
    """The first form of a file."""
    stack: list[list[Term]] = [[]]
    for token in re.findall(r"[()]|[^\s()]+", re.sub(r";.*", "", text)):
        if token == "(":
            stack.append([])
        elif token == ")":
            done = stack.pop()
            stack[-1].append(done)
        else:
            stack[-1].append(int(token) if token.isdigit() else token)
    return clauses(stack[0])[0]


def clauses(terms: list[Term], *words: str) -> list[list[Term]]:
    """The lists among the terms, or only those that start with one of the words."""
    lists = [term for term in terms if isinstance(term, list)]
    return [term for term in lists if not words or term[0] in words]


def numbers(terms: list[Term]) -> list[int]:
    return [term for term in terms if isinstance(term, int)]


@dataclass
class Space:
    """Each pair holds a variable for X and one for Y."""

    low: list[cp_model.IntVar]
    high: list[cp_model.IntVar]
    size: list[cp_model.IntVar]
    intervals: list[cp_model.IntervalVar]
    area: cp_model.IntVar
    is_corridor: bool


class Model:
    def __init__(self, plan: list[Term]) -> None:
        self.model = cp_model.CpModel()
        self.spaces: dict[Term, Space] = {}
        self.floors: list[list[Space]] = []
        floors = clauses(plan, "floor")
        self.contour = [numbers(clauses(floors[0], axis)[0])[0] for axis in "xy"]
        for floor in floors:
            self.add_floor(floor)
        for rule in clauses(plan, "any", "on", "adjacent"):
            self.model.add_bool_or(self.alternatives(rule))
        for group in clauses(plan, "interchangeable"):
            corners = [self.spaces[name].low for name in group[1:]]
            keys = [x * self.contour[1] + y for x, y in corners]
            for first, second in pairwise(keys):
                self.model.add(first < second)
        criteria = clauses(clauses(plan, "minimize")[0])
        self.cost = cp_model.LinearExpr.sum([self.criterion(it) for it in criteria])

    def add_floor(self, floor: list[Term]) -> None:
        declared = clauses(floor, "room", "corridor", "stairs")
        spaces = [self.spaces.get(it[1]) or self.add_space(it) for it in declared]
        xs, ys = ([space.intervals[axis] for space in spaces] for axis in (0, 1))
        self.model.add_no_overlap_2d(xs, ys)
        whole = self.contour[0] * self.contour[1]
        self.model.add(sum(space.area for space in spaces) == whole)
        self.floors.append(spaces)

    def add_space(self, form: list[Term]) -> Space:
        model, (width, depth) = self.model, self.contour
        limits = {clause[0]: numbers(clause) for clause in clauses(form)}

        def allows(word: str, value: int) -> bool:
            return word not in limits or limits[word][0] <= value <= limits[word][-1]

        least = limits.get("min-side", [1])[0]
        shapes = [
            (x, y, x * y)
            for x in range(least, width + 1)
            for y in range(least, depth + 1)
            if allows("area", x * y)
            if (allows("x", x) and allows("y", y))
            or ("rotate" in limits and allows("x", y) and allows("y", x))
        ]
        *size, area = (
            model.new_int_var_from_domain(cp_model.Domain.from_values(values), "")
            for values in map(list, zip(*shapes, strict=True))
        )
        model.add_allowed_assignments([*size, area], shapes)
        low, high = (
            [model.new_int_var(0, it, "") for it in self.contour] for _ in "lh"
        )
        intervals = [
            model.new_interval_var(low[i], size[i], high[i], "") for i in (0, 1)
        ]
        space = Space(low, high, size, intervals, area, form[0] == "corridor")
        self.spaces[form[1]] = space
        return space

    def at_least(self, value: cp_model.LinearExpr, least: int) -> Literal:
        holds = self.model.new_bool_var("")
        self.model.add(value >= least).only_enforce_if(holds)
        self.model.add(value < least).only_enforce_if(~holds)
        return holds

    def all_of(self, parts: list[Literal]) -> Literal:
        holds = self.model.new_bool_var("")
        self.model.add_bool_and(parts).only_enforce_if(holds)
        self.model.add_bool_or([holds, *(~part for part in parts)])
        return holds

    def alternatives(self, rule: list[Term]) -> list[Literal]:
        """Literals of which one holds just when the rule does."""
        if rule[0] == "any":
            return [it for part in clauses(rule) for it in self.alternatives(part)]
        a = self.spaces[rule[1]]
        if rule[0] == "on":
            axis = int(rule[2] in ("south", "north"))
            if rule[2] in ("south", "west"):
                return [self.at_least(-a.low[axis], 0)]
            return [self.at_least(a.high[axis], self.contour[axis])]
        b, least = self.spaces[rule[2]], numbers(rule)[0]

        def overlap(axis: int, length: int) -> list[Literal]:
            ends = [(a, b), (b, a)] + ([(a, a), (b, b)] if length > 1 else [])
            return [self.at_least(p.high[axis] - q.low[axis], length) for p, q in ends]

        # They do not overlap, so reaching each other along one axis means touching.
        return [
            self.all_of(overlap(axis, 0) + overlap(1 - axis, least)) for axis in (0, 1)
        ]

    def criterion(self, clause: list[Term]) -> cp_model.LinearExpr:
        spaces = [space for floor in self.floors for space in floor]
        if clause[0] == "corridor-area":
            total = cp_model.LinearExpr.sum(
                [it.area for it in spaces if it.is_corridor]
            )
        else:
            sides = cp_model.LinearExpr.sum([side for it in spaces for side in it.size])
            total = sides + len(self.floors) * sum(self.contour)
        return numbers(clause)[0] * total


class Topologies(cp_model.CpSolverSolutionCallback):
    """Keeps the least cost of each topology."""

    def __init__(self, model: Model) -> None:
        super().__init__()
        self.brief = model
        self.costs: dict[str, int] = {}

    def on_solution_callback(self) -> None:
        key = ""
        for floor in self.brief.floors:
            corners = [
                [self.value(it) for it in space.low + space.high] for space in floor
            ]
            for (_, ay0, ax1, ay1), (bx0, by0, _, by1) in combinations(corners, 2):
                level = "E" if bx0 >= ax1 else "W"
                key += "N" if by0 >= ay1 else "S" if by1 <= ay0 else level
        cost = self.value(self.brief.cost)
        self.costs[key] = min(cost, self.costs.get(key, cost))
