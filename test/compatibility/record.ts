// Records what a release does: npx tsx test/compatibility/record.ts BUILT_CHECKOUT COMMIT
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { packagePath } from "../../src/package-path.js";
import { CALLS, COMMANDS, observeCall, observeCommand, observeFlags, prepareInputs } from "./observe.js";

const [root, commit] = [resolve(process.argv[2]), process.argv[3]];
const scratch = mkdtempSync(join(tmpdir(), "rainrank-record-"));
const inputs = () => prepareInputs(mkdtempSync(join(scratch, "f")));

const records = [];
for (const name of Object.keys(COMMANDS)) records.push(["command", name, observeCommand(root, name, inputs())]);
for (const name of Object.keys(CALLS)) records.push(["call", name, await observeCall(root, name, inputs())]);
for (const name of ["rank", "stations", "fetch", "aggregate", "correlate"]) {
  records.push(["flags", name, observeFlags(root, name)]);
}
rmSync(scratch, { recursive: true });
const lines = records.map((record) => `${JSON.stringify(record)}\n`);
writeFileSync(packagePath(`test/compatibility/${commit}.jsonl`), lines.join(""));
