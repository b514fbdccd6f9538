import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { sum } from "d3-array";
import { beforeAll, expect, test } from "vitest";
import { packagePath } from "../../src/package-path.js";
import { FIXTURES, file, folder, outputsOf, rankPaths } from "../support/run.js";

// Without npm's own variables, which would point a nested npm back at this checkout.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(?:registry|cafile))|^NODE_ENV$/.test(name)),
);
const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, env, encoding: "utf8", stdio: "pipe" });

const repository = folder();

/** The working tree as a new repository: what a clone would hold, with nothing installed or built. */
beforeAll(() => {
  const tracked = run(packagePath("."), "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard").split(
    "\0",
  );
  for (const name of tracked)
    if (name && existsSync(packagePath(name))) cpSync(packagePath(name), join(repository, name));
  run(repository, "git", "init", "--quiet");
  run(repository, "git", "add", ".");
  run(
    repository,
    "git",
    "-c",
    "user.name=test",
    "-c",
    "user.email=test@example.invalid",
    "commit",
    "--quiet",
    "-m",
    "test",
  );
});

async function expectMainJob(spec) {
  const project = folder({ "package.json": '{"private":true}' });
  run(project, "npm", "install", "--no-audit", spec);
  expect(readdirSync(join(project, "node_modules")).filter((name) => !name.startsWith("."))).toEqual(["rainrank"]);
  const installed = join(project, "node_modules/rainrank");
  const sizeOf = (name) => statSync(join(installed, name)).size;
  expect(sum(readdirSync(installed, { recursive: true }), sizeOf)).toBeLessThan(30e6);
  const flags = ["--infer-states", "--html", "--threads", "2"];
  run(project, join(project, "node_modules/.bin/rainrank"), ...FIXTURES, "out", ...flags);
  expect(outputsOf(join(project, "out"))).toEqual(outputsOf((await rankPaths(...FIXTURES, ...flags)).out));
  return project;
}

test("installed from a git URL, it runs the main job", async () => {
  await expectMainJob(`git+${pathToFileURL(repository)}`);
});

test("the README's first command works in a fresh clone", () => {
  const command = /^\.\/run\.sh .*/m.exec(readFileSync(packagePath("README.md"), "utf8"))[0];
  expect(run(repository, "sh", "-c", command)).toContain("States by stability of rainfall");
});

test("installed from npm pack, it runs the main job and serves as a typed library", async () => {
  const packed = folder();
  if (!existsSync(join(repository, "node_modules"))) run(repository, "npm", "ci", "--ignore-scripts");
  run(repository, "npm", "pack", "--pack-destination", packed);
  const project = await expectMainJob(join(packed, readdirSync(packed)[0]));
  expect(
    readdirSync(join(project, "node_modules/rainrank"))
      .filter((name) => name !== "node_modules")
      .sort(),
  ).toEqual(["LICENSE", "README.md", "data", "dist", "docs", "package.json"]);

  cpSync(packagePath("test/package/consumer.mts"), join(project, "consumer.mts"));
  const types = ["--types", "node", "--typeRoots", packagePath("node_modules/@types")];
  run(
    project,
    packagePath("node_modules/.bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "--target",
    "es2022",
    ...types,
    "consumer.mts",
  );
  const fromCommonJs =
    'import("rainrank").then((m) => m.locate({ lat: 26, lon: -90 })).then((p) => console.log(p.state))';
  expect(run(project, process.execPath, "--input-type=commonjs", "-e", fromCommonJs)).toBe("GULF\n");
  const bundler = ["consumer.mjs", "--bundle", "--platform=node", "--format=esm", "--external:rainrank"];
  run(project, packagePath("node_modules/.bin/esbuild"), ...bundler, "--outfile=consumer.mjs", "--allow-overwrite");
  const events = file("date,n\n2020-01-01,1\n2020-01-02,2\n");
  expect(
    spawnSync(process.execPath, ["consumer.mjs", ...FIXTURES, events], { cwd: project, encoding: "utf8" }),
  ).toMatchObject({
    stdout: '[53,true,"SD","GULF",[3],2,"OptionError","nowhere"]\n',
    stderr: "",
  });
});
