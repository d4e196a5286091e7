import { execFileSync, spawn, spawnSync } from "node:child_process";
import { closeSync, openSync, readSync, writeSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { keepToOneCore } from "../harness/one-core.js";
import { Absent } from "../harness/suite.js";
import { median } from "../harness/timing.js";
import type { Flows } from "../judge/index.js";
import { readPlan } from "./files.js";

export interface Library {
  name: string;
  module: string;
  python: string;
  version: string;
}

/** One way to call a library. Scaling and transposing are not timed. */
export interface Setting {
  solver: string;
  options?: Record<string, number | string>;
  /** What a mass of 1 stands for; default: as given. */
  massUnit?: "given" | "mean" | "total";
  costUnit?: "given" | "largest";
  transposed?: boolean;
  /** Passes only the allowed routes, where otherwise a forbidden one gets a high cost. */
  sparse?: boolean;
  /** For OpenMP and the BLAS; default 1. */
  threads?: number;
}

export interface Job {
  entropy: number;
  tolerance: number;
  /** In seconds, for one call. */
  timeLimit: number;
}

export type Attempt = { seconds: number; plan: Flows } | "timed out" | "failed";

const DRIVER = fileURLToPath(new URL("driver.py", import.meta.url));
const LIBRARIES = {
  POT: { module: "ot", source: "github.com/PythonOT/POT, or Debian's python3-pot" },
  RegOT: { module: "regot", source: "github.com/yixuan/regot-python" },
  CVXOPT: { module: "cvxopt", source: "Debian's python3-cvxopt and python3-scipy" },
};

/** Looks for an interpreter that can import the library: HQOT_BENCH_PYTHON if set, else the usual ones. */
export function findLibrary(name: keyof typeof LIBRARIES): Library {
  const { module, source } = LIBRARIES[name];
  const chosen = process.env.HQOT_BENCH_PYTHON;
  const candidates = chosen ? [chosen] : ["python3", "/usr/bin/python3", "python"];
  // Only a record that lies beside the imported module can give its version: another copy may be installed too.
  const probe = `import ${module} as library, numpy, pathlib, importlib.metadata as metadata
beside = metadata.distributions(name="${name}", path=[str(pathlib.Path(library.__file__).parents[1])])
version = getattr(library, "__version__", None) or next((d.version for d in beside), "of unknown version")
print("${name}", version, "with NumPy", numpy.__version__)`;
  for (const python of candidates) {
    const { status, stdout } = spawnSync(python, ["-c", probe], { encoding: "utf8" });
    if (status === 0) return { name, module, python, version: stdout.trim() };
  }
  throw new Absent(
    `${name} is absent: none of ${candidates.join(", ")} can import ${module}. ` +
      `Install it (${source}), or name an interpreter in HQOT_BENCH_PYTHON.`,
  );
}

/** The variables under which a Python peer is at its fastest. */
export function environment(threads: number): NodeJS.ProcessEnv {
  return {
    ...process.env,
    OMP_NUM_THREADS: String(threads),
    OPENBLAS_NUM_THREADS: String(threads),
    // RegOT frees whole matrices in each step. Without these, a third of its time goes to faulting the pages back in.
    MALLOC_TRIM_THRESHOLD_: String(2 ** 32),
    MALLOC_MMAP_MAX_: "0",
    // Where these are set, they hold OpenBLAS to a slower kernel than the processor's own.
    OPENBLAS_CORETYPE: undefined,
    OPENBLAS_L2_SIZE: undefined,
  };
}

function request(library: Library, setting: Setting, job: Job, inTurns: boolean): string {
  const defaults = { options: {}, massUnit: "given", costUnit: "given", transposed: false, sparse: false };
  return JSON.stringify({ module: library.module, ...defaults, ...setting, ...job, inTurns });
}

/** Runs one setting on the arrays that are in `folder`. */
export function attempt(library: Library, setting: Setting, job: Job, folder: string): Attempt {
  const env = environment(setting.threads ?? 1);
  const command = [DRIVER, folder, request(library, setting, job, false)];
  const run = spawnSync(library.python, command, { encoding: "utf8", env });
  if (run.signal === "SIGALRM") return "timed out";
  if (run.status !== 0) {
    console.error(`${library.name} ${setting.solver} failed: ${run.signal ?? run.stderr.trim().split("\n").at(-1)}`);
    return "failed";
  }
  const lastLine = run.stdout.trim().split("\n").at(-1) ?? "";
  return { seconds: median(JSON.parse(lastLine) as number[]), plan: readPlan(folder) };
}

/** Keeps a setting that `attempt` has run ready in its process, and lends `use` a function that times one call. */
export function withWaitingPeer<Result>(
  library: Library,
  setting: Setting,
  job: Job,
  folder: string,
  use: (timeCall: () => number) => Result,
): Result {
  // Named pipes, as a child's own streams cannot be read without returning to the event loop.
  const pipes = ["turns", "times"].map((name) => join(folder, name));
  execFileSync("mkfifo", pipes);
  const command = [DRIVER, folder, request(library, setting, job, true)];
  const { threads = 1 } = setting;
  const free = threads === 1 ? keepToOneCore() : undefined;
  spawn(library.python, command, { stdio: "ignore", env: environment(threads) });
  const turns = openSync(pipes[0], "w");
  const times = openSync(pipes[1], "r");
  const line = Buffer.alloc(64);
  try {
    return use(() => {
      writeSync(turns, "\n");
      const length = readSync(times, line);
      if (length === 0) throw new Error(`${library.name} ended before its turn.`);
      return Number(line.toString("utf8", 0, length));
    });
  } finally {
    closeSync(turns);
    closeSync(times);
    free?.();
  }
}

export function describe({
  solver,
  options = {},
  massUnit,
  costUnit,
  transposed,
  sparse,
  threads = 1,
}: Setting): string {
  return [
    `\`${solver}\``,
    ...Object.entries(options).map(([name, value]) => `${name} ${value}`),
    massUnit && massUnit !== "given" && `${massUnit} mass 1`,
    costUnit === "largest" && "largest cost 1",
    sparse && "sparse",
    transposed && "transposed",
    threads > 1 && `${threads} threads`,
  ]
    .filter(Boolean)
    .join(", ");
}
