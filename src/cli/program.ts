import { existsSync } from "node:fs";
import { Command, CommanderError } from "commander";
import { least } from "d3-array";
import leven from "leven";
import manifest from "../../package.json" with { type: "json" };
import { OptionError, RainrankError } from "../errors.js";
import { addAggregate } from "./aggregate.js";
import { addCorrelate } from "./correlate.js";
import { addEnrich } from "./enrich.js";
import { addFetch } from "./fetch.js";
import { encodingFlag, OTHER } from "./flags.js";
import { addRank } from "./rank.js";
import { addStations } from "./stations.js";
import { type Io, Terminal } from "./terminal.js";

const EXIT = { done: 0, failed: 1, wrongCall: 2, interrupted: 130 } as const;

const MOST_TYPOS = 3;

const EXAMPLES = `
Examples:
  rainrank fetch 1991-2020 noaa --dataset hcn
  rainrank noaa out --years 1991-2020 --regions counties --html
  rainrank enrich samples.csv --rain noaa --out wet.csv

"rainrank help COMMAND" lists the options of a command.`;

function createProgram(terminal: Terminal): Command {
  const { stdout, stderr } = terminal.io;
  const program = new Command("rainrank")
    .description(`${manifest.description}.`)
    .usage("[command] <arguments> [options]")
    .version(manifest.version, "-V, --version", "show the version")
    .helpOption("-h, --help", "show this help")
    .helpCommand("help [command]", "show the help of a command")
    .exitOverride()
    .configureHelp({ subcommandTerm: (command) => command.name() })
    .configureOutput({
      writeOut: (text) => stdout.write(text),
      writeErr: (text) => stderr.write(text),
      outputError: () => {},
    });
  const commands = [addRank, addStations, addFetch, addEnrich, addAggregate, addCorrelate].map((add) =>
    add(program, terminal),
  );
  for (const command of commands) {
    command.optionsGroup(OTHER);
    if (command.name() !== "fetch") command.addOption(encodingFlag());
    command.option("--quiet", "show only results, warnings and errors").hook("preAction", () => {
      terminal.quiet = command.opts().quiet === true;
      // The other flags are passed on as options, and this one is none.
      delete command.opts().quiet;
    });
    command.helpOption("-h, --help", "show this help");
  }
  commands[0]!.hook("preAction", (command) => {
    const [first = ""] = program.args;
    if (command.args.length === 2 && suggestCommand(first, program)) command.error("unknown command");
  });
  // Ranking needs no command name, so its options belong in the first help that anyone sees.
  return program.addHelpText("after", () => `\n${commands[0]!.helpInformation()}${EXAMPLES}`);
}

/** Ranking is the default, so a mistyped command is taken for a path. Asks about the command that the word resembles. */
function suggestCommand(word: string, program: Command): string | undefined {
  const names = program.commands.map((command) => command.name());
  if (!/^[a-z]+$/i.test(word) || existsSync(word) || names.includes(word)) return undefined;
  const edits = (name: string): number => leven(word.toLowerCase(), name);
  const isAlike = (name: string): boolean => edits(name) <= Math.min(MOST_TYPOS, name.length / 2);
  const meant = least(names.filter(isAlike), edits);
  return meant && `(Did you mean ${meant}?)`;
}

function explainWrongCall({ message }: CommanderError, program: Command, [first = ""]: readonly string[]): string {
  const isNamed = program.commands.some((command) => command.name() === first);
  const hint = suggestCommand(first, program);
  const problem = hint ? `unknown command '${first}' ${hint}` : message.replace(/^error: /, "").replace("\n", " ");
  return `${problem.replace(/[^.)]$/, "$&.")} See "rainrank ${isNamed ? `${first} ` : ""}--help".`;
}

/** Runs the command line and returns its exit status. */
export async function runCli(args: readonly string[], io: Io): Promise<number> {
  const terminal = new Terminal(io);
  const program = createProgram(terminal);
  try {
    if (args.length === 0) program.help({ error: true });
    await program.parseAsync(args, { from: "user" });
    return EXIT.done;
  } catch (error) {
    if (io.signal?.aborted) {
      terminal.error("Interrupted. Earlier results are untouched.");
      return EXIT.interrupted;
    }
    if (error instanceof CommanderError) {
      if (error.exitCode === 0) return EXIT.done;
      if (error.code !== "commander.help") terminal.error(explainWrongCall(error, program, args));
      return EXIT.wrongCall;
    }
    if (!(error instanceof RainrankError)) throw error;
    const hint = suggestCommand(args[0]!, program);
    terminal.error(hint ? `${error.message} ${hint}` : error.message);
    return error instanceof OptionError ? EXIT.wrongCall : EXIT.failed;
  } finally {
    terminal.clearProgress();
  }
}
