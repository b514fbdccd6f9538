import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function build(project) {
  // Workers, the packed outlines and the report's script come from dist/, so every suite starts from a fresh build.
  execFileSync(process.execPath, ["--import", "tsx", "scripts/build.ts"], { stdio: "inherit" });
  const scratch = mkdtempSync(join(tmpdir(), "rainrank-test-"));
  project.provide("scratch", scratch);
  // No test may touch the user's own cache.
  process.env.RAINRANK_CACHE = join(scratch, "cache");
  return () => rmSync(scratch, { recursive: true, force: true });
}
