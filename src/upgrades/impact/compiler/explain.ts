import { type Change, GUIDE_RULE } from "../../../core/model/report.ts";
import { symbolsIn } from "../mentions/symbols.ts";
import { isCommon, isGlobal, isReserved } from "../mentions/vocabulary.ts";
import type { Finding } from "./protocol.ts";

const ESM_ERROR = /ECMAScript module|ES module|ESM only|no default export/;
const ESM_NOTE = /\b(?:pure |native )?ESM\b|\bES ?modules?\b|\bCommonJS\b|\bCJS\b|\bdefault exports?\b/i;

/** The name of the call that an offset is inside the brackets of. */
function calleeAround(code: string, offset: number): string | undefined {
  for (let [at, depth] = [offset - 1, 0]; at >= Math.max(0, offset - 2000); at--) {
    depth += Number(code[at] === ")") - Number(code[at] === "(");
    if (depth < 0) return /([\w$]+)(?:<[^()]*>)?$/.exec(code.slice(Math.max(0, at - 100), at))?.[1];
  }
  return undefined;
}

/** What an error is about, the surest first: the name that it points at, or else the call. */
function namesOf({ start, end, message }: Finding, code: string): string[] {
  const span = code.slice(start, end);
  if (/^["'][^"'\n]+["']$/.test(span) && /module/i.test(message)) return [span.slice(1, -1)];
  const quoted = [...message.matchAll(/(?:[Pp]roperty|member|and|named) '"?([\w$]+)"?'/g)].map(([, name = ""]) => name);
  const pointed = /^(?:new )?(?:[\w$]+\.)*([\w$]+)(?:$|\()/.exec(span)?.[1];
  const isArgument = /^(?:Argument|No overload|Expected \d)/.test(message) && !/^[(<]/.test(code.slice(end));
  const callee = calleeAround(code, start);
  // `req.param` is not `app.param`.
  const owner = /[\w$]+\.$/.exec(code.slice(Math.max(0, start - 80), start))?.[0];
  const names = [
    ...(owner && pointed === span ? [owner + span] : []),
    ...quoted.filter((name) => span.includes(name)),
    ...(isArgument ? [callee, pointed] : [pointed]),
    ...quoted,
  ];
  return [...new Set(names)].filter(
    (name): name is string => !!name && !isReserved(name) && !isGlobal(name, "javascript"),
  );
}

/** Finds the note or the step of a guide that explains an error. */
export class Explainer {
  private readonly changes: { change: Change; inTitle: Set<string>; inBody: Set<string> }[];

  constructor(changes: readonly Change[]) {
    const named = (text: string): Set<string> =>
      new Set(symbolsIn(text, "javascript").flatMap(({ name, text }) => [name, text]));
    this.changes = changes.map((change) => {
      const mayExplain =
        change.breaking ||
        change.possiblyBreaking ||
        change.category === "deprecations" ||
        /remov|renam|type/i.test(change.text);
      const text = mayExplain ? change.text : "";
      return { change, inTitle: named(text.split("\n\n", 1)[0] ?? ""), inBody: named(change.breaking ? text : "") };
    });
  }

  /** Its index, or null. A common word counts only in the title of a breaking change. */
  indexFor(finding: Finding, code: string): number | null {
    const names = namesOf(finding, code);
    const scores = this.changes.map(({ change, inTitle, inBody }) => {
      const isAlarm = finding.isDeprecation ? change.category === "deprecations" : change.breaking !== null;
      const weights = names.map((name, place) => {
        const weight =
          inTitle.has(name) && (isAlarm || !isCommon(name)) ? 4 : inBody.has(name) && !isCommon(name) ? 2 : 0;
        return weight / (1 + place / 2);
      });
      const format = isAlarm && ESM_ERROR.test(finding.message) && ESM_NOTE.test(change.text.slice(0, 300)) ? 3 : 0;
      const score = Math.max(format, ...weights);
      return score && score * (isAlarm ? 2 : 1) + (change.rule === GUIDE_RULE ? 0.1 : 0);
    });
    const best = scores.reduce((most, score) => Math.max(most, score), 0);
    return best > 0 ? scores.indexOf(best) : null;
  }
}
