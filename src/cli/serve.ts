import { fileURLToPath } from "node:url";
import { type Command, InvalidArgumentError } from "commander";
import { say } from "./streams.ts";

interface Flags {
  port?: number;
  host: string;
  public?: boolean;
  offline?: boolean;
}

const HELP = `
Examples:
  changelens serve
  changelens serve express 4.18.0..5.1.0          print the address of this comparison too
  changelens serve --host 0.0.0.0 --port 8080     for others; this implies --public`;

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) < 65_536) return Number(text);
  throw new InvalidArgumentError("A port is a number from 0 to 65535.");
}

function pathOf(source: string, range = ""): string {
  const [from = "", to = ""] = range.split(/\.{2,3}/);
  return `/compare?${new URLSearchParams({ source, ...(from && { from }), ...(to && { to }) })}`.replaceAll("%2F", "/");
}

function parseEnds(range: string): string {
  if (range.includes("..")) return range;
  throw new InvalidArgumentError("Write the range as A..B; either end may be left out.");
}

async function run(source: string | undefined, range: string | undefined, flags: Flags): Promise<void> {
  const { startServer } = await import("../server/index.ts");
  const server = await startServer({
    host: flags.host,
    port: flags.port,
    isPublic: flags.public ?? false,
    offline: flags.offline ?? false,
    cwd: process.cwd(),
    env: process.env,
    // The build puts this file in dist/commands.
    pageFolder: fileURLToPath(new URL("../web", import.meta.url)),
    log: (message) => say("warning", message),
  });
  // Fetches for clients that have left would keep the process alive.
  const stop = (): void => void server.close().then(() => process.exit(0));
  process.once("SIGTERM", stop).once("SIGINT", stop);

  const mode = server.isPublic ? " in public mode, which reads no local files" : "";
  const ready = source ? `Open ${server.url}${pathOf(source, range)}\n` : "";
  process.stdout.write(`changelens is serving ${server.url}${mode}\n${ready}`);
}

export function define(program: Command): void {
  program
    .command("serve")
    .description("Start the web app and its API")
    .argument("[source]", "a source whose comparison to print the address of")
    .argument("[range]", "A..B for that comparison", parseEnds)
    .option("--port <number>", "4747, or a free one if that is taken", parsePort)
    .option("--host <address>", "the address to bind; any but loopback implies --public", "127.0.0.1")
    .option("--public", "serve strangers: no local files, only configured services, a rate limit")
    .option("--offline", "use only local files and the cache")
    .addHelpText("after", HELP)
    .action(run);
}
