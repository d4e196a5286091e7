export { type Direction, type Sensitivity, sensitivity } from "./sensitivity.js";
export { checkTopChoices, type TopChoiceCheck } from "./top-choices.js";
export { type Verification, verify } from "./verify.js";
export { weightedCongestion } from "./weighted-congestion.js";
