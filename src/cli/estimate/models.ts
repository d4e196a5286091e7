import type { Estimate, EstimateOptions, EstimateProgress, Fit } from "../../estimate/index.js";
import { InvalidProblemError, solve } from "../../index.js";
import type { NamedObservations } from "./observations.js";

export type Model = NonNullable<EstimateOptions["model"]> | "linear";

/** How well a model fits, or why it could not be fitted. */
export type Rival = { fit: Fit } | { skipped: string };

export interface Fitted {
  model: Model;
  result: Estimate;
  rivals: Partial<Record<Model, Rival>>;
}

/** A quicker fit would only make the line flicker. */
const PROGRESS_DELAY = 0.3;

/** Puts a message of the library's in the words of the command and its files. */
function translate(message: string, { observations, groupNames, placeNames }: NamedObservations): string {
  const { routes } = observations;
  return message
    .replace(/^observed\[\d+\](?: \(group \d+, place \d+\))? has/, "The flows have")
    .replace(/^(observed|cost)\[(\d+)\](?: \(group (\d+), place (\d+)\))?/, (_, field, k, i, j) => {
      const route = `group ${i ?? routes?.from[k]} to place ${j ?? routes?.to[k]}`;
      return `The ${field === "cost" ? "cost" : "flow"} from ${route}`;
    })
    .replace(/\b(cost|congestion)Features\./g, "$1 feature ")
    .replace("such as base: 1", "with --congestion-feature 1")
    .replace(/use counts "(\w+)"/, "use --counts $1")
    .replace(/group (\d+) to place (\d+)/g, (_, i, j) => `${groupNames[i]} to ${placeNames[j]}`);
}

/** Fits the chosen model, and then the others with the same cost features. */
export async function fitModels(
  named: NamedObservations,
  { model = "quadratic", counts, seed }: EstimateOptions,
  showProgress: boolean,
): Promise<Fitted> {
  // Loaded late, so that the other commands do not pay for it.
  const { estimate, measureFit } = await import("../../estimate/index.js");
  const { observations } = named;
  const show = (text: string): unknown =>
    showProgress && process.stderr.isTTY && process.stderr.write(`\r\x1b[K${text}`);

  function fit(model: EstimateOptions["model"]): Estimate {
    const onProgress = ({ stage, solves, time }: EstimateProgress): void => {
      const doing = stage === "bias" ? "Correcting for sampling" : `Fitting the ${model} model`;
      if (time > PROGRESS_DELAY) show(`${doing}: ${time.toFixed(0)} s, ${solves} solves`);
    };
    try {
      const features = model === "entropic" ? { congestionFeatures: undefined } : {};
      const result = estimate({ ...observations, ...features }, { model, counts, seed, onProgress });
      return { ...result, warnings: result.warnings.map((warning) => translate(warning, named)) };
    } catch (error) {
      if (error instanceof InvalidProblemError) error.message = translate(error.message, named);
      throw error;
    } finally {
      show("");
    }
  }

  const result = fit(model);
  const rivals: Fitted["rivals"] = {};
  const other = model === "entropic" ? "quadratic" : "entropic";
  try {
    rivals[other] = { fit: fit(other).fit };
  } catch (error) {
    if (!(error instanceof InvalidProblemError)) throw error;
    rivals[other] = { skipped: error.message };
  }
  const linear = solve({ ...result.problem, congestion: undefined, entropy: undefined });
  rivals.linear =
    linear.status === "optimal"
      ? { fit: measureFit(observations, linear.plan) }
      : { skipped: `It ended ${linear.status}.` };
  return { model, result, rivals };
}
