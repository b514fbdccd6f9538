// A real standalone cluster on loopback: one master and one worker, which runs two executor processes.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { HDFS_JARS, SPARK_HOME } from "../../scripts/spark-home.js";
import { packagePath } from "../../src/package-path.js";
import { folder } from "../support/run.js";

if (!existsSync(SPARK_HOME)) throw new Error('Spark is not installed. Run "npm run test:spark", which installs it.');

export const SPARK_ENV = { ...process.env, SPARK_HOME, SPARK_LOCAL_IP: "127.0.0.1" };

const CONF = [
  "spark.executor.cores=1",
  "spark.executor.memory=1g",
  "spark.driver.host=127.0.0.1",
  "spark.sql.shuffle.partitions=4",
  `spark.executorEnv.RAINRANK_NODE=${process.execPath}`,
];

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

function daemon(name, args, ready) {
  const env = { ...SPARK_ENV, SPARK_DAEMON_JAVA_OPTS: "-Dspark.master.rest.enabled=false -Dspark.ui.enabled=false" };
  const child = spawn(
    join(SPARK_HOME, "bin/spark-class"),
    [`org.apache.spark.deploy.${name}`, "--host", "127.0.0.1", "--webui-port", "0", ...args],
    { env, cwd: folder() },
  );
  child.log = "";
  return new Promise((resolve, reject) => {
    child.on("exit", () => reject(new Error(`Spark's ${name} did not start. It needs Java 17 or 21.\n${child.log}`)));
    for (const stream of [child.stdout, child.stderr]) {
      stream.on("data", (chunk) => {
        child.log += chunk;
        if (child.log.includes(ready)) resolve(child);
      });
    }
  });
}

/** The processes below one that this suite started, each with its parent. */
export function descendants(root) {
  const all = execFileSync("ps", ["-e", "-ww", "-o", "pid=,ppid=,args="], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map((line) => {
      const [, pid, parent, command] = /(\d+) +(\d+) (.*)/.exec(line);
      return { pid: Number(pid), parent: Number(parent), command };
    });
  const below = (pid) => all.filter(({ parent }) => parent === pid).flatMap((child) => [child, ...below(child.pid)]);
  return below(root);
}

export async function startCluster() {
  const port = await freePort();
  const url = `spark://127.0.0.1:${port}`;
  const master = await daemon("master.Master", ["--port", String(port)], "ALIVE");
  const worker = await daemon(
    "worker.Worker",
    ["--cores", "2", "--memory", "3g", "--work-dir", folder(), url],
    "Successfully registered",
  );
  return {
    flags: ["--engine", "spark", "--master", url, ...CONF.flatMap((setting) => ["--conf", setting])],
    worker,
    stop: () => Promise.all([worker, master].map((child) => child.kill() && once(child, "exit"))),
  };
}

/** Starts an HDFS on loopback that holds a copy of a folder. */
export function startHdfs(data) {
  const classPath = [`${HDFS_JARS}/*`, `${SPARK_HOME}/jars/*`].join(":");
  const child = spawn("java", ["-cp", classPath, packagePath("test/spark/MiniHdfs.java"), folder(), data], {
    cwd: folder(),
  });
  let log = "";
  child.stderr.on("data", (chunk) => (log += chunk));
  return new Promise((resolve, reject) => {
    child.on("exit", () =>
      reject(
        new Error(
          `HDFS did not start. It needs a JDK, and the jars that "npm run test:spark" installs.\n${log.slice(-3000)}`,
        ),
      ),
    );
    child.stdout.on("data", (chunk) => {
      const uri = /^hdfs:\S+/m.exec(chunk)?.[0];
      if (uri) resolve({ uri, stop: () => child.stdin.end() && once(child, "exit") });
    });
  });
}
