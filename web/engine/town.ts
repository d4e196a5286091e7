import type { NamedProblem } from "hqot/io";
import { generator, sum } from "../../bench/workloads.js";
import type { TownSource } from "./protocol.js";

const WIDTH_KM = 20;
const NEIGHBOURHOODS = 9;
const SEATS_PER_PUPIL = 1.1;
/** How much longer a typical route feels, in kilometres, when it carries 100 pupils. */
const DELAY_KM = 1;

/** A made-up town of city blocks and schools, gathered in neighbourhoods. */
export function generateTown({ groups, places, seed }: TownSource): NamedProblem {
  const random = generator(seed);
  const list = <T>(length: number, item: (k: number) => T): T[] => Array.from({ length }, (_, k) => item(k));
  const centres = list(NEIGHBOURHOODS, () => list(2, () => WIDTH_KM * (0.15 + 0.7 * random())));
  const scatter = (): number => 0.2 * WIDTH_KM * (random() + random() - 1);
  const site = (k: number): number[] => centres[k % NEIGHBOURHOODS].map((middle) => middle + scatter());

  const supply = Float64Array.from(list(groups, () => 20 + Math.floor(161 * random())));
  const weights = Float64Array.from(list(places, () => 0.5 + random()));
  const seatsPerWeight = (SEATS_PER_PUPIL * sum(supply)) / sum(weights);
  return {
    description: `A made-up town, ${WIDTH_KM} km across. Pupils go from city blocks to schools, and a route costs its length. Congestion differs tenfold between the best-served and the worst-served schools.`,
    groupNames: list(groups, (i) => `Block ${i + 1}`),
    placeNames: list(places, (j) => `School ${j + 1}`),
    problem: {
      supply,
      demand: weights.map((weight) => Math.ceil(weight * seatsPerWeight)),
      points: { supply: list(groups, site), demand: list(places, site) },
      congestion: { perPlace: list(places, () => (DELAY_KM / 100) * 10 ** (random() - 0.5)) },
      balance: "demand-at-most",
    },
  };
}
