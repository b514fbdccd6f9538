import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function build() {
  // Workers, the packed outlines and the report's script come from dist/, so every suite starts from a fresh build.
  execFileSync(process.execPath, ["--import", "tsx", "scripts/build.ts"], { stdio: "inherit" });
  // No test may touch the user's own cache.
  const cache = mkdtempSync(join(tmpdir(), "rainrank-cache-"));
  process.env.RAINRANK_CACHE = cache;
  return () => rmSync(cache, { recursive: true, force: true });
}
