// The contenders that rank, and the check that they agree.
import { deepStrictEqual, ok } from "node:assert";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { packagePath } from "../../src/package-path.js";
import { type Contender, cached, peer, rainrank, runOnce, WORK } from "./harness.js";

export const OUT = join(WORK, "out");
export const rowsOf = (text: string): string[][] =>
  text
    .trim()
    .split("\n")
    .map((line) => line.split(","));

export function ranker(name: string, locations: string, recordings: string, ...flags: string[]): Contender {
  return { name, command: rainrank(locations, recordings, OUT, "--infer-states", ...flags) };
}

/** The peers know only the standard method and infer no states, so they are checked against such a run. */
export function peers(
  locations: string,
  recordings: string,
  pattern: string,
  names: readonly string[],
  script = "rank",
): Contender[] {
  runOnce({ name: "rainrank", command: rainrank(locations, recordings, OUT, "--method", "standard") });
  const expected = rowsOf(readFileSync(join(OUT, "ranking.csv"), "utf8")).slice(1);
  return names.map((name) => ({
    name,
    command: peer(`${script}_${name.toLowerCase()}`, locations, join(recordings, pattern)),
    runs: name === "Spark" ? 1 : 3,
    check(output) {
      const rows = rowsOf(output);
      deepStrictEqual(
        rows.map(([state]) => state),
        expected.map(([, state]) => state),
        `${name} ranks otherwise`,
      );
      ok(
        rows.every(([, difference], i) => Math.abs(Number(difference) - Number(expected[i]![6])) < 1e-6),
        `${name} has other differences`,
      );
    },
  }));
}

const RELEASE = "76581e3";

/** The same command, run by the last release, which is built from the repository's history. */
export async function released({ command: [node, , ...args], runs }: Contender): Promise<Contender> {
  const folder = await cached(RELEASE, (into) => {
    execFileSync("tar", ["-x", "-C", into], {
      input: execFileSync("git", ["archive", RELEASE], { cwd: packagePath("."), maxBuffer: 1 << 30 }),
    });
    execFileSync("npm", ["ci", "--silent"], { cwd: into });
  });
  return {
    name: `release ${RELEASE}`,
    command: [node!, join(folder, "dist/cli.cjs"), ...args.map((arg) => (arg === OUT ? `${OUT}-${RELEASE}` : arg))],
    ...(runs && { runs }),
  };
}
