import type { Fit, Weight } from "../../estimate/index.js";
import { readingsSection } from "../report/readings.js";
import { formatNumber, formatShare, plural, table, wrap } from "../report/text.js";
import type { Fitted } from "./models.js";
import type { NamedObservations } from "./observations.js";

const NOISE = {
  poisson: "each flow is an independent Poisson count",
  residual: "flows err independently, each by about as much as the fit misses it",
};

function weightRow(part: string, name: string, { value, standardError }: Weight): string[] {
  const error = Number.isNaN(standardError) ? "unknown" : formatNumber(Number(standardError.toPrecision(2)), 2);
  return [part, name, formatNumber(value), error];
}

function fitRow(model: string, { srmse, commonPart, rSquared }: Fit): string[] {
  return [model, srmse.toFixed(3), formatShare(commonPart, 1), Number.isNaN(rSquared) ? "" : rSquared.toFixed(3)];
}

export function estimateSections(named: NamedObservations, { model, result, rivals }: Fitted): string[] {
  const { costWeights, congestionWeights, entropy, problem } = result;
  const people = problem.supply.reduce((total, size) => total + size);
  const sizes = `${plural(problem.supply.length, "group")}, ${plural(problem.demand.length, "place")}`;
  const isDefault = !entropy && Object.keys(named.observations.congestionFeatures ?? {}).length === 0;
  const weights = [
    ["Part", "Feature", "Weight", "Standard error"],
    ["cost", "(the unit)", "1", ""],
    ...Object.entries(costWeights).map(([name, weight]) => weightRow("cost", name, weight)),
    ...Object.entries(congestionWeights).map(([name, weight]) =>
      weightRow("congestion", isDefault ? "1 / (2 × group size × place size)" : name, weight),
    ),
    ...(entropy ? [weightRow("entropy", "α", entropy)] : []),
  ];
  const others = Object.entries(rivals);
  const fits = [
    ["Model", "SRMSE", "Common part", "R²"],
    fitRow(model, result.fit),
    ...others.flatMap(([name, rival]) => ("fit" in rival ? [fitRow(name, rival.fit)] : [])),
  ];
  return [
    `Fitted the ${model} model to ${formatNumber(people)} people: ${sizes}`,
    readingsSection(named.readings),
    `Weights\n${table(weights, "llr")}`,
    wrap(`The standard errors assume that ${NOISE[result.noise]}.`),
    `Fit\n${table(fits, "lr")}`,
    wrap(
      "SRMSE is the typical error of a flow over the mean flow; the common part is the share of people placed as " +
        "observed. The quadratic model is fitted to the squared flows and the entropic one to the mean cost, so a " +
        "small lead proves little. The linear plan has the fitted costs, and no congestion.",
    ),
    ...others.flatMap(([name, rival]) => ("skipped" in rival ? [wrap(`No ${name} fit: ${rival.skipped}`)] : [])),
    ...result.warnings.map((warning) => wrap(`Warning: ${warning}`)),
  ];
}
