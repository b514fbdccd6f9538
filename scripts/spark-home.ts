import { packagePath } from "../src/package-path.js";

/** One of each major version. 3.5.1 is the last that wraps its base64 in lines. */
export const SPARK_VERSIONS = ["4.0.1", "3.5.1"] as const;

/** The version of Hadoop that the first of them brings. */
export const HADOOP_VERSION = "3.4.1";

/** Where install-spark.ts puts a version of Spark. */
export function sparkHome(version: string): string {
  return packagePath(`.cache/spark-${version}/pyspark`);
}

export const SPARK_HOME = sparkHome(SPARK_VERSIONS[0]);

/** Where it puts the jars of a small HDFS. */
export const HDFS_JARS = packagePath(`.cache/hdfs-${HADOOP_VERSION}`);
