import { packagePath } from "../src/package-path.js";

export const SPARK_VERSION = "4.0.1";

/** Where install-spark.ts puts Spark. */
export const SPARK_HOME = packagePath(`.cache/spark-${SPARK_VERSION}/pyspark`);
