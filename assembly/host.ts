// What the kernels import from the wrapper.

/** Throws in the wrapper, so it never returns. */
export declare function outOfMemory(): void;

/** Reports progress, with NaN for what is unknown. Returns whether the time limit has passed. */
export declare function reportProgress(
  iterations: f64,
  marginalError: f64,
  objective: f64,
  lowerBound: f64,
  nodes: f64,
): bool;

export declare function timeIsUp(): bool;

// Borrowed from the host, as the standard versions would add their tables to the binary.
export declare function sine(angle: f64): f64;
export declare function cosine(angle: f64): f64;
export declare function arctangent(slope: f64): f64;
export declare function power(base: f64, exponent: f64): f64;
