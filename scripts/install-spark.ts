// Installs the pinned Spark into .cache/, from the PyPI package pyspark. Needs python3 with pip.
// With --for-tests it also installs Spark 3.5, and with Maven a small HDFS.
import { execFileSync } from "node:child_process";
import { existsSync, renameSync, rmSync } from "node:fs";
import { dirname } from "node:path";
import { HADOOP_VERSION, HDFS_JARS, SPARK_HOME, SPARK_VERSIONS, sparkHome } from "./spark-home.js";

const HDFS_ARTIFACTS = [
  `org.apache.hadoop:hadoop-client-minicluster:${HADOOP_VERSION}`,
  "junit:junit:4.13.2",
  "org.mockito:mockito-core:2.28.2",
];

function install(folder: string, commands: (into: string) => string[][]): void {
  if (existsSync(folder)) return;
  const partial = `${folder}.partial`;
  rmSync(partial, { recursive: true, force: true });
  for (const [command, ...args] of commands(partial)) {
    try {
      execFileSync(command!, args, { stdio: ["ignore", 2, 2] });
    } catch (error) {
      throw new Error(`Cannot install ${folder}. Check that ${command} is installed and reaches its registry.`, {
        cause: error,
      });
    }
  }
  renameSync(partial, folder);
}

const forTests = process.argv.includes("--for-tests");
for (const version of SPARK_VERSIONS.slice(0, forTests ? undefined : 1)) {
  install(dirname(sparkHome(version)), (into) => [
    ["python3", "-m", "pip", "install", "--quiet", "--target", into, `pyspark==${version}`],
  ]);
}
if (forTests) {
  const copy = ["mvn", "--quiet", "--batch-mode", "org.apache.maven.plugins:maven-dependency-plugin:3.6.1:copy"];
  install(HDFS_JARS, (into) =>
    HDFS_ARTIFACTS.map((artifact) => [...copy, `-Dartifact=${artifact}`, `-DoutputDirectory=${into}`]),
  );
}
console.log(SPARK_HOME);
