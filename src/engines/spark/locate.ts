// Finds what a Spark job needs before one is started, since Spark itself takes up to a minute to say what is missing.
import { existsSync, readdirSync, realpathSync } from "node:fs";
import { connect } from "node:net";
import { delimiter, dirname, join, resolve } from "node:path";

const WINDOWS = process.platform === "win32";
const CONNECT_TIMEOUT_MS = 10_000;

/** A program in `home`/bin, or else on the PATH. */
function findProgram(name: string, home: string | undefined): string | undefined {
  const folders = home ? [join(home, "bin")] : (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.map((folder) => resolve(folder, name)).find((path) => existsSync(path));
}

function accepts(address: string): Promise<boolean> {
  const { hostname, port } = URL.canParse(`tcp://${address}`)
    ? new URL(`tcp://${address}`)
    : { hostname: "", port: "" };
  if (!hostname || !port) return Promise.resolve(false);
  return new Promise((done) => {
    const socket = connect({ host: hostname.replace(/^\[|\]$/g, ""), port: Number(port), timeout: CONNECT_TIMEOUT_MS });
    for (const event of ["connect", "error", "timeout"]) {
      socket.once(event, () => {
        socket.destroy();
        done(event === "connect");
      });
    }
  });
}

/** What to say of a Spark that is too old, given any text with its version, such as the name of a jar. */
export function tooOld(text: string): string | undefined {
  const [, version, major, minor] =
    /(?:spark-sql_[\d.]+-|Spark(?: version)?:? | {3}version )((\d+)\.(\d+)\.\d+)/.exec(text) ?? [];
  if (!version || Number(major) * 100 + Number(minor) >= 305) return undefined;
  return `This is Spark ${version}, and rainrank needs 3.5 or later. Install a newer one, or leave out --engine spark.`;
}

/** The path of spark-sql, or what stands in the way of running it. */
export async function locateSpark(master: string): Promise<{ command: string } | { problem: string }> {
  const { SPARK_HOME, JAVA_HOME } = process.env;
  if (WINDOWS)
    return {
      problem: "The Spark engine needs Linux or macOS, because Spark starts the scanner through bash. Use WSL.",
    };
  const command = findProgram("spark-sql", SPARK_HOME);
  if (!command) {
    const where = SPARK_HOME ? `in SPARK_HOME (${SPARK_HOME})` : "on the PATH, and SPARK_HOME is not set";
    return {
      problem: `Spark is missing: there is no spark-sql ${where}. Install Spark 3.5 or 4 ("pip install pyspark" will do), or leave out --engine spark.`,
    };
  }
  const jars = join(dirname(realpathSync(command)), "../jars");
  const problem = existsSync(jars) ? tooOld(readdirSync(jars).join(" ")) : undefined;
  if (problem) return { problem };
  if (!findProgram("java", JAVA_HOME)) {
    return {
      problem: `Java is missing: there is no java ${JAVA_HOME ? `in JAVA_HOME (${JAVA_HOME})` : "on the PATH"}. Install Java 17 for Spark.`,
    };
  }
  const addresses = /^spark:\/\/(.*)$/.exec(master)?.[1]?.split(",");
  if (addresses && !(await Promise.all(addresses.map(accepts))).includes(true)) {
    return { problem: `Cannot reach the Spark master ${master}. Check --master, and that the master is running.` };
  }
  return { command };
}
