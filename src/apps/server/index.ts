import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { ChangelensError } from "../../core/model/errors.ts";
import { systemCode } from "../../io/files.ts";
import { createApp } from "./app.ts";
import { isLoopback, readSettings, type Settings } from "./settings.ts";

const USUAL_PORT = 4747;
/** How long requests under way may take to finish when the server stops. */
const GRACE = 10_000;

export interface ServerOptions extends Pick<Settings, "cwd" | "env" | "isPublic" | "offline" | "log"> {
  host: string;
  /** Without one, the usual port, or any free one if that is taken. */
  port: number | undefined;
  pageFolder: string;
}

export interface RunningServer {
  url: string;
  isPublic: boolean;
  close(): Promise<void>;
}

async function listen(server: Server, host: string, port: number | undefined): Promise<void> {
  try {
    await once(server.listen(port ?? USUAL_PORT, host), "listening");
  } catch (cause) {
    const code = systemCode(cause);
    if (code === "EADDRINUSE" && port === undefined) return listen(server, host, 0);
    const reason =
      code === "EADDRINUSE"
        ? "the port is in use"
        : code === "EACCES"
          ? "permission denied"
          : `this machine has no such address (${code})`;
    throw new ChangelensError("command-failed", `Cannot listen on ${host}:${port ?? USUAL_PORT}: ${reason}.`, {
      hint: "Choose another --port or --host.",
      cause,
    });
  }
}

async function drain(server: Server): Promise<void> {
  // A kept-alive connection falls idle only after its last reply, so once is not enough.
  const sweep = setInterval(() => server.closeIdleConnections(), 50);
  const deadline = setTimeout(() => server.closeAllConnections(), GRACE);
  await new Promise((resolve) => server.close(resolve));
  clearInterval(sweep);
  clearTimeout(deadline);
}

export async function startServer({ host, port, pageFolder, ...options }: ServerOptions): Promise<RunningServer> {
  const settings = readSettings({ ...options, isPublic: options.isPublic || !isLoopback(host) });
  const redisUrl = settings.env.CHANGELENS_REDIS_URL;
  const shared = redisUrl ? await (await import("./redis.ts")).connectRedis(redisUrl, settings.log) : undefined;
  try {
    const server = createServer(getRequestListener(createApp(settings, pageFolder, shared).fetch));
    await listen(server, host, port);
    const name = /^(?:0\.0\.0\.0|::)$/.test(host) ? "localhost" : host.includes(":") ? `[${host}]` : host;
    return {
      url: `http://${name}:${(server.address() as AddressInfo).port}`,
      isPublic: settings.isPublic,
      close: () => drain(server).finally(() => shared?.close()),
    };
  } catch (error) {
    shared?.close();
    throw error;
  }
}
