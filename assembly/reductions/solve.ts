// A convex model, from its totals to its answer. No kernel sees the reductions that happen on the way.
import { Certificate } from "../answer/certificate";
import { Attempt } from "./attempt";
import { solveWithTargets } from "./targets";

/** Solves the certificate's model, which `limitLoads` and `refuteByTotals` must have seen. */
export function solveConvex(certificate: Certificate, sweepsOnly: bool): Attempt {
  return solveWithTargets(certificate, sweepsOnly, certificate.run.tolerance);
}
