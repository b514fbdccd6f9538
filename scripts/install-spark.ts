// Installs the pinned Spark into .cache/, from the PyPI package pyspark. Needs python3 with pip.
import { execFileSync } from "node:child_process";
import { existsSync, renameSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { SPARK_HOME, SPARK_VERSION } from "./spark-home.js";

if (!existsSync(SPARK_HOME)) {
  const partial = `${dirname(SPARK_HOME)}.partial`;
  rmSync(partial, { recursive: true, force: true });
  execFileSync("python3", ["-m", "pip", "install", "--quiet", "--target", partial, `pyspark==${SPARK_VERSION}`], {
    stdio: ["ignore", 2, 2],
  });
  renameSync(partial, dirname(SPARK_HOME));
}
console.log(SPARK_HOME);
