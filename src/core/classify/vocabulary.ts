// The words that the rules for implied breaking changes are built from.
import { outsideCode } from "../model/markup.ts";
import { anyOf } from "./rule.ts";

const either = (words: string): string => `(?:${words.trim().split(/\s+/).join("|")})`;

const RUNTIMES = either(String.raw`
  node(?:\.?js)? (?:c?pythons?|pypy|py)(?=\W|\d) j?rub(?:y|ies) php java jdk jre go(?:lang)?(?=.?v?\d|.version) rustc? perl elixir erlang(?:/otp)? otp
  \.net dart flutter swift xcode kotlin scala deno bun typescript ie(?=\W|\d) internet.explorer safari browsers?
  [im]a?c?os(?=\W) android windows glibc cmake gcc rails django symfony laravel react angular vue webpack eslint
  postgres(?:ql)? mysql redis r(?=.[>=\s]*\d) clojure ghc ocaml lua julia gradle electron c\+\+ clang msvc terraform kubernetes`);
/** Things that callers use. */
export const API_NOUN: string = either(`
  options? flags? param(?:eter)?s? arg(?:ument)?s? kwargs? methods? functions? class(?:es)? propert(?:y|ies) props?
  attributes? apis? exports? commands? subcommands? settings? fields? events? hooks? plugins? modules? constants?
  alias(?:es)? endpoints? helpers? macros? traits? interfaces? syntax variables? directives? middlewares? adapters?
  constructors? signatures? rules? callbacks? components? backends? packages? features? formats? accessors? types? keys? fns?
  structs? enums? overloads? impls? handlers? instances? operators? filters? drivers? namespaces?
  exceptions? decorators? matchers? getters? setters? generators? validators? modes?`);
/** Of the files that a repository holds for its own sake. */
const ENDING = String.raw`(?:md|rst|txt|ya?ml|toml|cfg|ini|json|lock|sh|in|[jt]s|py|rb|html|po|com|org)\b`;
const BARE_NAME = either(String.raw`
  (?<![\w-])--[a-z][\w-]+ \b\w+(?:(?:::|#|->|\\)[a-z_]\w*){1,6}(?:\.\w+)? \b[a-z]\w+(?:\.(?!${ENDING})[a-z_]\w+){1,6}
  \b_*[a-z][a-z\d]*_\w+ \b\w+(?=\(\))`);
const [ANY_NAME, ANY_RUNTIME] = [
  new RegExp(String.raw`${BARE_NAME}(?:\(\))?`, "gi"),
  new RegExp(`\\b${RUNTIMES}`, "gi"),
];

/** `camelCase`, `PascalCase`, `:symbol`, `#method` and `$variable`. Products are spelt like classes, so some are left out. */
const CASED_NAME =
  /(?<![\w@/:-])(?:(?!Git[HL]|\w+(?:Script|JS|CI|SQL|BSD|Doc)\b)[A-Z]?[a-z]{2,}[A-Z][a-z]\w*|(?:::?|[#$])[a-z]\w+)/g;

/**
 * A sentence as the rules read it: in lower case, with whatever is shaped like a name from code in backticks, and every
 * runtime called "runtime". Patterns that spell these out in each place take longer to compile than a comparison to run.
 */
export function normalised(sentence: string): string {
  const quoted = (text: string, name: RegExp): string => outsideCode(text, (part) => part.replace(name, "`$&`"));
  return quoted(quoted(sentence, ANY_NAME).replace(ANY_RUNTIME, "runtime"), CASED_NAME).toLowerCase();
}

export const NAME: string = "`[^`]{1,200}`";
export const START: string = String.raw`(?:^|[.;] |, and | [-–] |\b(?:we|also|finally|complete(?:ly)?) (?:have |has )?|\bwe['’]ve |\bthis (?:(?:release|version|change) )?)`;
export const REMOVE: string =
  "(?:remov(?:e[sd]?|ing|al of)|drop(?:s|ped|ping)?|delet(?:e[sd]?|ing)|retired?|discontinued?)";
export const PASSIVE: string = `(?:(?:has|have) (?:now |also |finally )?been|is|are|was|were)(?: now| also| finally| completely)?`;

/** Matches the words in prose, and not in a name such as `Test::Case` or "the file option". */
export const asWords = (words: string): RegExp =>
  anyOf(String.raw`(?<![:.\\\x60])\b${either(words)}\b(?!::|[.\\]\w|\x60| (?:option|setting|param|arg))`);

/** Removals that leave callers alone. */
export const CLEANUP: RegExp = anyOf(
  String.raw`${REMOVE} (?:[\w\x60.-]+ ){0,2}?(?:unused|unnecessary|unneeded|useless|needless|unsafe|redundant|duplicated?|dead|extra(?:neous)?|superfluous|spurious|stray|leftover|excess\w*|repeated|empty|trailing|leading|blank|internal|private|debug\w*|incorrect|erroneous|wrong|invalid|accidental\w*|outdated|stale|hard-?coded|temporary)\b`,
  String.raw`${REMOVE} (?:\S*[^\s,;] ){0,4}?(?:uses?|usages?|calls?|needs?|references?|mentions?|reliance|dependenc(?:e|y|ies)|duplication|deps?|requirements?|restrictions?|limit(?:ation)?s?|warnings?|notices?|workarounds?|hacks?|conditionals?|guards?|imports?|shims?|checks?|asserts?|assertions?|typos?|comments?|whitespaces?|allocations?|experimental status|polyfills?|patch\w*|links?|badges?|files?|folders?|director(?:y|ies))\b(?! ${API_NOUN}\b)`,
  /\b(?:dependency on|limit on|restrictions?|workarounds?|warnings?)\b[^,;]{0,60} (?:is|are|was|were|been) (?:removed|dropped)|\bno longer used/,
  String.raw`^${REMOVE} (?:\S+ ){1,5}(?:if|when|after|before|as an? dependency)\b`,
  /\bfrom (?:the )?(?:\S+ )?(?:readme|docs|documentation|tests?|ci|repo\w*|package\.json|gem\w*|(?:npm )?package|tarball|dependencies|examples?|output|bundle|logs?|error)\b(?!::|\\| (?:class|module|export))/,
);
/** A rename that leaves the old name working. */
export const ALIASED: RegExp =
  /\balias(?:e[sd]|ing)?\b|\bstill (?:work|support|honou?r|avail|accept)|backwards?[- ]compat|\bdeprecat|\bretain|\bkept\b|\bshims?\b/i;
/** What nobody misses when it no longer happens. */
export const FAULT: RegExp =
  /no longer (?:\w+ly )?(?:crash|fail|hang|panic|leak|throw|raise|error|break|cause|warn|get|lose|segfault|deadlock|block|result|trigger|produce|generate|print|emits? (?:an? )?(?:\w+ )?warn|need|require|necessary|depend|rel[iy]|ha(?:s|ve) to|ignore|report|mutate|overr|overw|attempt|tr[iy]|experimental|considered|uses?\b|mis|correct|silently|incorrect)/i;

export const SENTENCE_END: RegExp = /(?<=(?:[^\s.]{2}|\.\d)[.!?]) (?=[A-Z`])/;
/** A sentence that tells of something new. */
export const ADDITION: RegExp =
  /^(?:add|allow|support|implement|introduc|expos|provid)(?:e?[sd]?|ing)\b|^new (?!signature|default)|\b(?:now (?:also )?(?:supports?|accepts?|allows?)|can now|now possible)\b/i;
/** A change that gives callers something and takes nothing. */
export const IMPROVEMENT: RegExp =
  /\b(?:more (?:informative|helpful|descriptive|accurate|efficient)|clearer|better|faster|correctly|properly|can now|now can|also|gains?|optionally|crash\w*|panic\w*|internal\w*|(?:error|warning) messages?|const fn|relaxed|deprecation warning)\b/i;
/** A change that callers do not see. */
export const INTERNAL: RegExp = asWords(
  "internals? private tests? usage logic implementation files? typos? docs documentation examples?",
);

/** The project's own tools, which its users never meet. */
export const PROJECT_TOOLING: RegExp = anyOf(
  /(?<!::)\b(?:makefile|rakefile|gemspec|(?:npm|build|release) (?:scrip|process|step|system)\w*|travis|appveyor|ci|github \w+|clippy|dev[- ]?dependenc\w+)\b/,
  /\b(?:test ?suite|npmignore|gitignore|(?:unit|integration) tests?|coverage|internally|repository|(?:master|main)\W? branch|changelog|readme|docstrings?)\b/,
  /\w\.(?:md|rst|ya?ml)\b|(?:^|[ `])\.\w+rc\b|\bmessages? (?:has|have) (?:been )?changed/,
);

/** A sentence about what has not happened. */
export const NOT_YET: RegExp = anyOf(
  /\b(?:will|shall|may|might|(?<!needs? )to|would) (?:\w+ )?be (?:\w+ly )?(?:removed|dropped|renamed|deleted|changed|required)\b/,
  /\bwill (?:\w+ )?(?:drop|remove|require|change|become)\b|\b(?:future|next|upcoming) (?:major )?(?:release|version|major)s?\b|\b(?:last|final) (?:\w+ )?(?:release|version) (?:to|that|with)\b/,
  /\bremains (?:at|the same|unchanged)/,
);

/** An entry that undoes, announces or describes a change, or says that it does no harm. */
export const HARMLESS: RegExp = anyOf(
  /^(?:revert|restore|re-?add|undo|bring back|roll back|relax|deprecates?\b|deprecated (?!.*(?<!be )\bremoved)|warn|document|clarify|mention|prepare)/,
  /\bno (?:further )?breaking|\b(?:old|previous) \w+ (?:is|are) still (?:supported|accepted)/,
  /\b(?:should|does|will|did) not (?:\w+ )?(?:change|affect|break)|\bno effect on\b|\bno (?:functional|behaviou?r(?:al)?|user[- ]\w+) (?:change|impact)|\bnon[- ]?breaking/,
);
