import { execFile, execFileSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { promisify } from "node:util";
import { beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { realData } from "../../scripts/real-data.js";
import { packagePath } from "../../src/package-path.js";
import { CLI, FIXTURES, folder, outputsOf, rankPaths } from "../support/run.js";

const BINARY_PACKAGE = `node-${process.platform === "darwin" && process.arch === "arm64" ? "bin-darwin" : process.platform}-${process.arch}`;

describe.each(["20.11.1", "22.12.0", "24.4.0"])("one build, on Node %s", (version) => {
  const home = packagePath(`.cache/node-${version}`);
  const binary = join(home, "node_modules", BINARY_PACKAGE, "bin/node");
  const node = (...args) => promisify(execFile)(binary, args, { env: {} });

  beforeAll(async () => {
    if (!existsSync(binary))
      execFileSync("npm", ["install", "--prefix", home, "--no-audit", "--no-save", `${BINARY_PACKAGE}@${version}`]);
    expect((await node("--version")).stdout.trim()).toBe(`v${version}`);
  });

  test("the command ranks 2022 on two threads, with the same bytes", async () => {
    const inputs = [realData("stations/isd-history.csv"), realData("gsod/2022-us.tar.gz")];
    const flags = ["--infer-states", "--html", "--threads", "2"];
    const out = folder();
    await node(CLI, ...inputs, out, ...flags);
    expect(outputsOf(out)).toEqual(outputsOf((await rankPaths(...inputs, ...flags)).out));
  });

  test("the library ranks on two threads", async () => {
    const program = `import { rank } from "${pathToFileURL(packagePath("dist/index.js"))}";
      console.log((await rank(...process.argv.slice(1), { inferStates: true, threads: 2 })).ranking.length);`;
    expect(await node("--input-type=module", "--eval", program, ...FIXTURES)).toEqual({ stdout: "53\n", stderr: "" });
  });

  test("fetch prints no deprecation warning", async () => {
    let requests = 0;
    const server = createServer((_, response) => {
      requests++;
      response.writeHead(404).end();
    }).listen(0, "127.0.0.1");
    onTestFinished(() => void server.close());
    await once(server, "listening");
    const url = `http://127.0.0.1:${server.address().port}`;
    const { stderr } = await node(CLI, "fetch", "2022", folder(), "--base-url", url).catch((error) => error);
    expect(requests).toBeGreaterThan(0);
    expect(stderr).not.toContain("Deprecation");
  });
});
