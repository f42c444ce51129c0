import { CODE_SPAN, stripMarkdown } from "../../../core/model/markup.ts";
import type { Language } from "./syntax.ts";
import { isCompound, isGlobal, isReserved } from "./vocabulary.ts";

/** Something that a change names, such as `res.sendfile`. */
export interface NamedSymbol {
  /** As the notes spell it, less any arguments. */
  text: string;
  /** Its last part. */
  name: string;
  /** The parts before that. */
  qualifiers: string[];
  /** Set when it is named only as a quoted value. */
  isValue?: true;
}

const PATH = String.raw`[A-Za-z_$][\w$]{0,80}(?:(?:\.|#|::)[A-Za-z_$][\w$]{0,80}){0,8}`;
const CANDIDATE = new RegExp(String.raw`(${CODE_SPAN})|https?://\S+|(?<![\w$@/.#-])(${PATH})(\(\))?(?![\w$/-])`, "g");
const IN_CODE = new RegExp(
  String.raw`(["'])([\w@/.:-]{1,80})\1(\s?:)?|(?<![\w$-]|\)\.)(${PATH})(?:\??\s?([(=:])(?![=:/]))?`,
  "g",
);
const WHOLE_PATH = new RegExp(`^[.#@]?(${PATH})$`);
/** In `schema.string().ip()`, the change is about the last call. */
const CHAIN = /^[\w$.]+\(\)(?:\.[\w$]+\(\))*\.([\w$]+)\(\)$/;
const FILE_NAME = /\.(?:[cm]?[jt]sx?|pyi?|md|ya?ml|toml|txt|lock|cfg|ini|com|org|io)$|^(?:package|[tj]sconfig)\.json$/;
const PRODUCT =
  /^(?:(?:Java|Type|ECMA|Coffee)Script|Git(?:Hub|Lab)|[a-z]+OS|(?:Node|Common)JS|Py(?:PI|Py)|CPython|Web(?:Kit|Assembly)|[A-Z]+s)$/;

/** What leads up to the name that takes another's place. Code that has the new name needs no change. */
const RECOMMENDS = new RegExp(
  `(?:${[
    String.raw`(?:^|[.,;:(—-] ?|\b(?:please|should|and|must|can|now|just|simply|explicitly|instead) )use`,
    String.raw`\b(?:prefer|in favou?r of|alias (?:for|of)|(?:replaced|superseded) (?:by|with))`,
    String.raw`\b(?:renamed?|moved?|migrate|switch|defaults?)(?: it)? to`,
    String.raw`\b(?:renam|mov|replac|default)\w* (?:[^.]|\.\w){1,120} (?:to|with)`,
    String.raw`\b(?:is|are) now(?: called| named)?`,
    "[-=]>|→",
  ].join("|")}) (?:the |a )?(?:new )?$`,
  "i",
);
/** Between the names of a list. */
const JOINS = /^(?:,? (?:or|and) |, | ?\/ ?)$/;
const COMMIT = /^(?=.*\d)[\da-f]{7,40}$/;

function fromPath(path: string): NamedSymbol {
  const parts = path.split(/\.|#|::/).filter((part) => part !== "prototype");
  return { text: path, name: parts.at(-1) ?? path, qualifiers: parts.slice(0, -1) };
}

function fromCode(code: string): NamedSymbol[] {
  if (COMMIT.test(code) || /^\w+:\/\//.test(code)) return [];
  const whole = (WHOLE_PATH.exec(code) ?? CHAIN.exec(code))?.[1];
  if (whole) return FILE_NAME.test(code) ? [] : [fromPath(whole)];
  // A subpath, a rule or a header.
  if (/^@?\w[\w@/.-]*$/.test(code)) return /^v?\d/.test(code) ? [] : [{ text: code, name: code, qualifiers: [] }];
  if (/^(?:-|\$ |(?:npm|npx|yarn|pnpm|pip|node|python) )/.test(code)) return [];
  const found = [...code.matchAll(IN_CODE)];
  const hasKeys = found.some(([, , , colon, , follower]) => colon || follower === "=" || follower === ":");
  return found.flatMap(({ 2: value, 3: colon, 4: path, 5: follower, index }): NamedSymbol | [] => {
    if (value && colon) return { text: value, name: value, qualifiers: [] };
    if (value)
      return found.length === 1 || value.includes("/")
        ? { text: value, name: value, qualifiers: [], isValue: true }
        : [];
    // In `connect(url, { retry: 1 })` the change is about the option. The names of plain arguments are only examples.
    if (follower === "(") return hasKeys ? [] : fromPath(path ?? "");
    const isArgument = code.lastIndexOf("(", index) > code.lastIndexOf(")", index);
    const isSubject =
      index <= 1 || follower || (!isArgument && isCompound(path ?? "")) || /\{\s*$/.test(code.slice(0, index));
    return path && isSubject && !FILE_NAME.test(path) ? fromPath(path) : [];
  });
}

/** Outside code, only what cannot be a word: `keepAlive`, `ssl_context`, `app.del()`. */
function fromProse(path: string, isCall: boolean): NamedSymbol[] {
  const symbol = fromPath(path);
  const isDotted = symbol.qualifiers.length > 0 && path.split(".").every((part) => part.length > 1);
  const isCode = isCall || isDotted || (isCompound(path) && !PRODUCT.test(path));
  return isCode && !FILE_NAME.test(path) ? [symbol] : [];
}

function isOwn({ name, qualifiers: [root] }: NamedSymbol, language: Language): boolean {
  // A variable of the environment is the package's, although `process.env` is not.
  if (root && isGlobal(root, language) && !/^[A-Z]/.test(root) && /^[A-Z_\d]+$/.test(name)) return true;
  return !isReserved(name) && name.length > 1 && !(root && isGlobal(root, language));
}

/** The identifiers that a change names, less those that it recommends in their place. */
export function symbolsIn(markdown: string, language: Language): NamedSymbol[] {
  // A block of code is an example, and most of its names have not changed.
  const blocks = markdown.split(/^[ \t>]*(?:`{3,}|~{3,}).*$/m);
  const text = stripMarkdown(blocks.filter((_, index) => index % 2 === 0).join(". ")).replace(/\s+/g, " ");
  const [named, recommended]: [NamedSymbol[], NamedSymbol[]] = [[], []];
  let [isRecommended, done] = [false, 0];
  for (const { 0: all, 1: code, 2: path, 3: call, index } of text.matchAll(CANDIDATE)) {
    const symbols = code ? fromCode(code.replace(/^`+|`+$/g, "").trim()) : path ? fromProse(path, Boolean(call)) : [];
    if (symbols.length === 0 && !code) continue;
    // In "`a` to `b` and `c` to `d`", `c` is not listed with `b`.
    const startsPair = /^ (?:to|with|[-=]>|→|is|are) /.test(text.slice(index + all.length, index + all.length + 6));
    const goesOn: boolean = isRecommended && JOINS.test(text.slice(done, index)) && !startsPair;
    isRecommended =
      goesOn ||
      text.startsWith(" replaces ", index + all.length) ||
      RECOMMENDS.test(text.slice(Math.max(0, index - 160), index));
    done = index + all.length;
    (isRecommended ? recommended : named).push(...symbols.filter((symbol) => isOwn(symbol, language)));
  }
  // A replacement may come up again in the advice that follows.
  const replacements = new Set(recommended.map((symbol) => symbol.text));
  const changed = named.filter((symbol, index) => index === 0 || !replacements.has(symbol.text));
  return [...new Map((changed.length > 0 ? changed : recommended).map((symbol) => [symbol.text, symbol])).values()];
}
