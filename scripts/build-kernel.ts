// Assembles kernel.wat into the module that ships it. A test checks that the two are in step.
import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import loadWabt from "wabt";
import { packagePath } from "../src/package-path.js";

export async function assembleKernel(): Promise<string> {
  const source = readFileSync(packagePath("src/recordings/kernel.wat"), "utf8");
  const module = (await loadWabt()).parseWat("kernel.wat", source, { simd: true });
  module.validate();
  return Buffer.from(module.toBinary({}).buffer).toString("base64");
}

if (import.meta.url === pathToFileURL(process.argv[1]!).href) {
  const notice = "// Generated from kernel.wat by scripts/build-kernel.ts. Do not edit.";
  const source = `${notice}\nexport const KERNEL_BASE64: string =\n  "${await assembleKernel()}";\n`;
  writeFileSync(packagePath("src/recordings/kernel.generated.ts"), source);
}
