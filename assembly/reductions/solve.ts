// A convex model, from its totals to its answer. No kernel sees the reductions that happen on the way.
import { Certificate } from "../answer/certificate";
import { lineariseSingles } from "../problem/singles";
import { Attempt } from "./attempt";
import { solveWithTargets } from "./targets";
import { TieredSolver } from "./tiers/solve";
import { Tiers } from "./tiers/tiers";

/**
 * Solves the certificate's model, which `limitLoads` and `refuteByTotals` must have seen. If it `linearises`, it may
 * move the congestion of single people into their costs for good.
 */
export function solveConvex(certificate: Certificate, sweepsOnly: bool, linearises: bool = false): Attempt {
  const tiers = new Tiers(certificate.model);
  if (tiers.exist) return new TieredSolver(certificate, tiers, sweepsOnly, linearises).solve();
  if (linearises) lineariseSingles(certificate.model);
  return solveWithTargets(certificate, sweepsOnly, certificate.run.tolerance);
}
