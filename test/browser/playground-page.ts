import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect } from "vitest";
import { ROOT, run } from "../package/install.js";
import { launchChromium } from "./chromium.js";
import { serveFolder, type StaticServer } from "./server.js";

const SUB_PATH = "ministry/tools/";

/** Waits until the page has finished all the work asked of it, and has drawn the result. */
export async function settled(page: Page) {
  await page.waitForSelector("#results[data-state=idle]", { state: "attached" });
  await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
}

export async function choose(page: Page, choice: string) {
  await page.selectOption("#case", choice);
  await settled(page);
}

export async function drop(page: Page, files: Record<string, string>) {
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, text] of entries) transfer.items.add(new File([text], name));
    return transfer;
  }, Object.entries(files));
  await page.dispatchEvent("body", "dragover", { dataTransfer });
  expect(await page.isVisible("#drop-veil")).toBe(true);
  await page.dispatchEvent("#drop-veil", "drop", { dataTransfer });
}

/** The bytes of one of the downloads. */
export async function save(page: Page, format: string) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(`#download-${format}`)]);
  expect(file.suggestedFilename()).toBe(format === "html" ? "report.html" : `plan.${format}`);
  await settled(page);
  return readFileSync(await file.path());
}

/** The rows of the downloaded plan, for names that hold no comma. */
export async function download(page: Page) {
  const lines = (await save(page, "csv")).toString().trim().split("\r\n");
  return lines
    .slice(1)
    .map((line) => line.split(","))
    .map(([from, to, flow]) => ({ from, to, flow: Number(flow) }));
}

export async function numbersIn(page: Page, selector: string) {
  return (await page.locator(selector).allTextContents()).map((text) => parseFloat(text.replaceAll(",", "")));
}

/**
 * Builds the playground, serves it from a sub-path, and returns what opens it. After each test, no page may have
 * logged an error or asked for anything outside its own folder.
 */
export function usePlayground() {
  let folder: string;
  let server: StaticServer;
  let browser: Browser;
  const faults: string[] = [];

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "hqot-playground-"));
    await run("npm", ["run", "playground:build", "--", "--outDir", join(folder, SUB_PATH)], ROOT);
    [server, browser] = await Promise.all([serveFolder(folder), launchChromium()]);
  });
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    expect(faults.splice(0)).toEqual([]);
  });
  afterAll(async () => {
    await browser?.close();
    await server?.close();
    rmSync(folder, { recursive: true, force: true });
  });

  return async function open({ width = 1400, url = server.url + SUB_PATH } = {}) {
    const context = await browser.newContext({ viewport: { width, height: 900 } });
    context.setDefaultTimeout(90_000);
    context.on("request", (request) => {
      if (!/^(blob|data):/.test(request.url()) && !request.url().startsWith(url)) faults.push(request.url());
    });
    const page = await context.newPage();
    // A request that the page's own policy blocks shows up here, too.
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("pageerror", (error) => faults.push(error.message));
    await page.goto(url);
    await settled(page);
    return page;
  };
}
