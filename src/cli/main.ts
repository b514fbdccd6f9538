import { runCli } from "./program.js";

for (const stream of [process.stdout, process.stderr]) {
  // A reader such as `head` may leave early. That is its right, and the files are written all the same.
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exitCode = 1;
  });
}

// The first signal stops the work in good order. A second finds no handler, and ends the process at once.
const interrupt = new AbortController();
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => interrupt.abort());

const { stdout, stderr, env } = process;
void runCli(process.argv.slice(2), { stdout, stderr, env, signal: interrupt.signal }).then((status) => {
  process.exitCode ||= status;
});
