import { execFileSync } from "node:child_process";

// Workers, the packed outlines and the report's script come from dist/, so every suite starts from a fresh build.
export default function build() {
  execFileSync(process.execPath, ["--import", "tsx", "scripts/build.ts"], { stdio: "inherit" });
}
