import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { installedProject } from "../package/install.js";
import { launchChromium } from "./chromium.js";
import { serveFolder } from "./server.js";

const FIT = `
import { estimate } from "./estimate.js";
const observations = { observed: [[7, 3], [3, 7]], cost: [[1, 5], [5, 1]] };
export const text = [
  estimate({ ...observations, congestionFeatures: { base: 1 } }).congestionWeights.base,
  estimate(observations, { model: "entropic", counts: "sampled" }).entropy,
].map(({ value }) => value.toFixed(5)).join();
`;

const PAGE = `<!doctype html><output></output><script type="module">
import { text } from "./fit.js";
new Worker("./worker.js", { type: "module" }).onmessage = ({ data }) =>
  (document.querySelector("output").textContent = text + " " + data);
</script>`;

test("the packed estimator runs with no bundler, in a page and in a worker", async () => {
  const files = {
    "/index.html": PAGE,
    "/fit.js": FIT,
    "/worker.js": 'import { text } from "./fit.js"; postMessage(text);',
  };
  const server = await serveFolder(join(installedProject(), "node_modules/hqot/dist"), { files });
  onTestFinished(() => server.close());
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(server.url);
  const expected = `0.50000,${(4 / Math.log(7 / 3)).toFixed(5)}`;
  expect(await page.locator("output:not(:empty)").textContent()).toBe(`${expected} ${expected}`);
});
