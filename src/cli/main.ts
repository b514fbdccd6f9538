import { plainCause } from "../errors.js";
import { COMMAND_SIGNAL } from "../interrupt.js";
import { runCli } from "./program.js";

for (const stream of [process.stdout, process.stderr]) {
  // A reader such as `head` may close the pipe early. The files are still written.
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code === "EPIPE") return;
    process.exitCode = 1;
    if (stream === process.stdout)
      process.stderr.write(`error: cannot write to standard output: ${plainCause(error)}.\n`);
  });
}

const { stdout, stderr, env } = process;
void runCli(process.argv.slice(2), { stdout, stderr, env, signal: COMMAND_SIGNAL }).then(async (status) => {
  process.exitCode ||= status;
  // After a failure, Spark may still be stopping and clearing up.
  if (status !== 0) return;
  await Promise.all([stdout, stderr].map((stream) => new Promise((flushed) => stream.write("", flushed))));
  // Without this, Node would wait for the optimising compiler to finish code that will never run.
  setImmediate(process.exit);
});
