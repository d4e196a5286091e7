// Three ways to the optimum that share no search with the tree. Each gives Infinity if there is no plan.
import highsLoader from "highs";
import { solve } from "hqot";
import type { Ruled } from "./rule-problems.js";

/** How far above its target a line with a penalty is tried. */
const MOST_EXCESS = 12;

/** The problem's definition, line by line and route by route. */
function define(problem: Ruled) {
  const { supply, demand, balance, cost, congestion, capacity, maxCost = Infinity } = problem;
  const m = demand.length;
  const mayStay = balance === "supply-at-most" || problem.unservedCost !== undefined;
  const mayClose = problem.placeOpeningCost !== undefined || problem.maxOpenPlaces !== undefined;
  const people = supply.reduce((total, x) => total + x + (problem.supplyPenalty ? MOST_EXCESS : 0), 0);
  const groups = supply.map((size, i) => ({
    least: mayStay || problem.supplyPenalty ? 0 : size,
    most: problem.supplyPenalty && !mayStay ? size + MOST_EXCESS : size,
    cost: (sent: number) =>
      (problem.unservedCost?.[i] ?? 0) * (size - sent) + (problem.supplyPenalty?.[i] ?? 0) * (size - sent) ** 2,
  }));
  const places = demand.map((seats, j) => ({
    least: balance === "demand-at-most" || problem.demandPenalty ? (problem.minimumLoad?.[j] ?? 0) : seats,
    most: problem.demandPenalty && balance !== "demand-at-most" ? people : seats,
    cost: (load: number) =>
      (problem.crowding?.[j] ?? 0) * load ** 2 + (problem.demandPenalty?.[j] ?? 0) * (seats - load) ** 2,
    opening: problem.placeOpeningCost?.[j] ?? 0,
    isKept: !mayClose || (problem.mustOpen?.includes(j) ?? false),
  }));
  const routes = cost.map((c, k) => {
    const [i, j] = [Math.floor(k / m), k % m];
    return {
      i,
      j,
      least: Math.min(problem.minimumFlow?.[k] ?? 0, supply[i]),
      most: c === Infinity || c > maxCost ? 0 : Math.min(capacity[k], groups[i].most, places[j].most),
      cost: (flow: number) => flow && flow * (c + congestion[k] * flow),
      opening: problem.openingCost?.[k] ?? 0,
    };
  });
  return { groups, places, routes, mostOpen: problem.maxOpenPlaces ?? m };
}

/** Tries every whole-number plan, remembering the best way on from each set of loads. */
export function enumeratePlans(problem: Ruled): number {
  const { groups, places, routes, mostOpen } = define(problem);
  const load = places.map(() => 0);
  const known = new Map<string, number>();
  function costOfPlaces(): number {
    const open = places.filter(({ isKept }, j) => isKept || load[j] > 0);
    if (open.length > mostOpen || places.some((place, j) => open.includes(place) && load[j] < place.least))
      return Infinity;
    return places.reduce(
      (total, place, j) => total + place.cost(load[j]) + (open.includes(place) ? place.opening : 0),
      0,
    );
  }
  function fromGroup(i: number): number {
    const key = `${i}:${load}`;
    if (!known.has(key)) known.set(key, i === groups.length ? costOfPlaces() : fromRoute(i, 0, 0));
    return known.get(key)!;
  }
  function fromRoute(i: number, j: number, sent: number): number {
    if (j === places.length) return sent < groups[i].least ? Infinity : groups[i].cost(sent) + fromGroup(i + 1);
    const route = routes[i * places.length + j];
    const most = Math.min(route.most, groups[i].most - sent, places[j].most - load[j]);
    let least = fromRoute(i, j + 1, sent);
    for (let x = Math.max(1, route.least); x <= most; x++) {
      load[j] += x;
      least = Math.min(least, route.opening + route.cost(x) + fromRoute(i, j + 1, sent + x));
      load[j] -= x;
    }
    return least;
  }
  return fromGroup(0);
}

/** Tries every set of open places and, with opening costs, of open routes, with the convex solver. */
export function enumerateOpenSets(problem: Ruled): number {
  const { places, routes, mostOpen } = define(problem);
  const convex = { ...problem, openingCost: undefined, placeOpeningCost: undefined, maxOpenPlaces: undefined };
  function* subsets<Item>(items: Item[]): Generator<Item[]> {
    for (let bits = 0; bits < 2 ** items.length; bits++) yield items.filter((_, k) => (bits >> k) & 1);
  }
  let least = Infinity;
  for (const closedPlaces of subsets(places.filter(({ isKept }) => !isKept))) {
    if (places.length - closedPlaces.length > mostOpen) continue;
    const minimumLoad = problem.minimumLoad?.map((load, j) => (closedPlaces.includes(places[j]) ? 0 : load));
    const usable = routes.filter(({ j }) => !closedPlaces.includes(places[j]));
    for (const closedRoutes of subsets(usable.filter(({ opening }) => opening > 0))) {
      const open = usable.filter((route) => !closedRoutes.includes(route));
      const cost = problem.cost.map((value, k) => (open.includes(routes[k]) ? value : Infinity));
      const solution = solve({ ...convex, cost, minimumLoad, mustOpen: undefined }, { tolerance: 1e-11 });
      if (solution.status === "infeasible") continue;
      const paid = [...open, ...places.filter((place) => !closedPlaces.includes(place))];
      least = Math.min(
        least,
        paid.reduce((total, { opening }) => total + opening, solution.objective),
      );
    }
  }
  return least;
}

const highs = await highsLoader();

/** Solves a whole-number problem as a MILP, with one variable for each unit of every flow and load. */
export function solveWithHighs(problem: Ruled): number {
  const { groups, places, routes, mostOpen } = define(problem);
  const term = (factor: number, name: string) => `${factor < 0 ? "-" : "+"} ${Math.abs(factor)} ${name}`;
  const objective: string[] = [];
  const rules: string[] = [];
  const binaries: string[] = [];
  let constant = 0;
  /** Adds an amount that is 0, or from `least` to `most` if the binary `name` is 1. Returns its units. */
  function amount(
    name: string,
    { least, most, cost, opening = 0 }: Omit<(typeof routes)[0], "i" | "j" | "opening"> & { opening?: number },
  ): string[] {
    const units = Array.from({ length: most }, (_, k) => `${name}_${k}`);
    binaries.push(name);
    constant += cost(0);
    objective.push(term(opening, name), ...units.map((unit, k) => term(cost(k + 1) - cost(k), unit)));
    rules.push(
      ...units.map((unit) => `${unit} - ${name} <= 0`),
      `${["0 none", ...units].join(" + ")} - ${least} ${name} >= 0`,
    );
    return units;
  }
  const flows = routes.map((route, k) => amount(`r${k}`, route));
  const balance = (units: string[], isOwn: (route: (typeof routes)[0]) => boolean) =>
    rules.push(
      `${["0 none", ...flows.filter((_, k) => isOwn(routes[k])).flat()].join(" + ")} ${units.map((unit) => `- ${unit}`).join(" ")} = 0`,
    );
  groups.forEach((group, i) => balance(amount(`g${i}`, group), (route) => route.i === i));
  places.forEach((place, j) => balance(amount(`p${j}`, place), (route) => route.j === j));
  rules.push(...groups.map((_, i) => `g${i} = 1`), ...places.flatMap(({ isKept }, j) => (isKept ? [`p${j} = 1`] : [])));
  rules.push(`${places.map((_, j) => `p${j}`).join(" + ")} <= ${mostOpen}`);
  const model = ["Minimize", "0 none", ...objective, "Subject To", ...rules, "Binary", ...binaries, "End"];
  const result = highs.solve(model.join("\n"), { mip_rel_gap: 0 });
  return result.Status === "Optimal" ? constant + result.ObjectiveValue : Infinity;
}
