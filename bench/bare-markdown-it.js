// The peer: it only renders the bodies of saved releases.
import { readFileSync } from "node:fs";
import MarkdownIt from "markdown-it";

const parser = new MarkdownIt();
const releases = JSON.parse(readFileSync(process.argv[2], "utf8"));
process.stdout.write(releases.map(({ body }) => parser.render(body ?? "")).join(""));
