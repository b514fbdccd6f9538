// Starts one of the two CommonJS bundles with the bytecode that the build saved beside it. Compiling would otherwise take
// a fifth of a short run, and Node has a compile cache of its own only from version 22. V8 ignores bytecode from another
// version of itself, and then compiles as usual.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Script } from "node:vm";
import { packagePath } from "./package-path.js";

export type Bundle = "cli" | "worker";

export function bytecodePath(bundle: Bundle): string {
  return packagePath(`dist/${bundle}.bytecode`);
}

export function launch(bundle: Bundle): Script {
  const filename = packagePath(`dist/${bundle}.bundle.cjs`);
  const cachedData = existsSync(bytecodePath(bundle)) ? readFileSync(bytecodePath(bundle)) : undefined;
  const source = `(function (require, __filename) {${readFileSync(filename, "utf8")}\n})`;
  const script = new Script(source, { filename, cachedData });
  script.runInThisContext()(createRequire(filename), filename);
  return script;
}
