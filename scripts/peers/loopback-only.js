// Loaded before each tool. Requests for GitHub's API go to GITHUB_API_URL, and no connection leaves the machine.
import { Socket } from "node:net";

const { connect } = Socket.prototype;
Socket.prototype.connect = function (...args) {
  const [target, host] = args.flat();
  const name = typeof target === "object" ? target.host : host;
  if (name !== "127.0.0.1") throw new Error(`A connection to ${name} was refused: only loopback is allowed.`);
  return connect.apply(this, args);
};

const { fetch } = globalThis;
globalThis.fetch = (url, options) =>
  fetch(String(url).replace(/^https:\/\/api\.github\.com(?=\/)/, process.env.GITHUB_API_URL), options);
