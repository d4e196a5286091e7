// A route is unused, or carries from `least` to `most` at opening + cx + ax². Its convex envelope is a straight line
// from no flow to the flow with the least average cost, which is called its tangent, and the true cost from there on.

/** `softness` is 1 / √a. */
export function tangentOf(opening: f64, congestion: f64, softness: f64, least: f64, most: f64, whole: bool): f64 {
  let flow = opening > 0 ? min(most, sqrt(opening) * softness) : 0;
  if (whole) {
    const below = floor(flow);
    flow = min(most, max(1, below + f64(congestion * below * (below + 1) < opening)));
  }
  return max(least, flow);
}
