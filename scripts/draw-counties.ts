// Ranks the counties from the real HCN, and saves the map of the report as the README's picture.
// Usage: npm run build && npx tsx scripts/draw-counties.ts

import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { packagePath } from "../src/package-path.js";
import { launchChromium } from "./chromium.js";
import { realData } from "./real-data.js";

const MARGIN = 12;

const out = packagePath(".cache/counties");
const inputs = [realData("ghcn/hcn-stations.txt"), realData("ghcn/hcn-rain-1991-2020.tar.gz")];
const command = [packagePath("dist/cli.cjs"), ...inputs, out, "--regions", "counties", "--html"];
execFileSync(process.execPath, command, { stdio: ["ignore", "ignore", "inherit"] });

const browser = await launchChromium();
try {
  // Without its script, the page has no buttons and no chosen county.
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 }, javaScriptEnabled: false });
  await page.goto(pathToFileURL(join(out, "report.html")).href);
  const { x, y, width, height } = (await page.locator("figure:has(#state-map)").boundingBox())!;
  const clip = { x: x - MARGIN, y: y - MARGIN, width: width + MARGIN, height: height + 2 * MARGIN };
  await page.screenshot({ path: packagePath("docs/counties.png"), clip, fullPage: true });
} finally {
  await browser.close();
}
