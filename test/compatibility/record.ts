// Records what a release does, and keeps files that it wrote: npx tsx test/compatibility/record.ts BUILT_CHECKOUT COMMIT
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { packagePath } from "../../src/package-path.js";
import { prepareInputs } from "./inputs.js";
import { OBSERVERS, run } from "./observe.js";
import { CALLS, COMMANDS, OPTIONS, RERUNS, STORED } from "./uses.js";

const [root, commit] = [resolve(process.argv[2]), process.argv[3]];
const scratch = mkdtempSync(join(tmpdir(), "rainrank-record-"));
const newFolder = () => mkdtempSync(join(scratch, "f"));

for (const [name, [command, written, edit]] of Object.entries(STORED)) {
  const folder = prepareInputs(newFolder());
  await run(root, command, folder);
  const path = packagePath(`test/compatibility/stored/${commit}/${name}`);
  cpSync(join(folder, written), path, { recursive: true });
  if (!edit) continue;
  const text = readFileSync(path, "utf8");
  if (!text.includes(edit[0])) throw new Error(`${name} has no ${edit[0]} to edit.`);
  writeFileSync(path, text.replace(...edit));
}

const SUBCOMMANDS = ["rank", "stations", "fetch", "enrich", "aggregate", "correlate"];
const NAMES = {
  command: Object.keys(COMMANDS),
  call: Object.keys(CALLS),
  rerun: Object.keys(RERUNS),
  flags: SUBCOMMANDS,
  values: SUBCOMMANDS,
  options: Object.keys(OPTIONS),
  types: ["the library"],
};

const lines = [];
for (const [kind, names] of Object.entries(NAMES)) {
  for (const name of names)
    lines.push(`${JSON.stringify([kind, name, await OBSERVERS[kind](root, name, newFolder())])}\n`);
}
rmSync(scratch, { recursive: true });
writeFileSync(packagePath(`test/compatibility/${commit}.jsonl`), lines.join(""));
