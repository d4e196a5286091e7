export { balanceBoundedLine, balanceLine } from "../../../assembly/convex/dual/line";
