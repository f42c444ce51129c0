import { fileURLToPath } from "node:url";
import { type Command, InvalidArgumentError, Option } from "commander";
import { printMessage } from "./streams.ts";

interface Flags {
  port?: number;
  host: string;
  public?: boolean;
  offline?: boolean;
  page?: string;
}

const HELP = `
Examples:
  changelens serve
  changelens serve --host 0.0.0.0 --port 8080     for others; this implies --public`;

function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) < 65_536) return Number(text);
  throw new InvalidArgumentError("A port is a number from 0 to 65535.");
}

async function run(flags: Flags): Promise<void> {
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
    log: (message) => printMessage("warning", message),
  });
  // Fetches for clients that have left would keep the process alive.
  const stop = (): void => void server.close().then(() => process.exit(0));
  process.once("SIGTERM", stop).once("SIGINT", stop);

  const mode = server.isPublic ? " in public mode, which reads no local files" : "";
  const ready = flags.page ? `Open ${new URL(flags.page, server.url)}\n` : "";
  process.stdout.write(`changelens is serving ${server.url}${mode}\n${ready}`);
}

export function define(program: Command): void {
  program
    .command("serve")
    .description("Start the web app and its API")
    .option("--port <number>", "4747, or a free one if that is taken", parsePort)
    .option("--host <address>", "the address to bind; any but loopback implies --public", "127.0.0.1")
    .option("--public", "serve strangers: no local files, only configured services, a rate limit")
    .option("--offline", "use only local files and the cache")
    // For `npm start`, which has a comparison ready.
    .addOption(new Option("--page <path>").hideHelp())
    .addHelpText("after", HELP)
    .action(run);
}
