import { anyOf, type Rule } from "./rule.ts";

/**
 * How much a wording says on its own. 1 counts in a major release only, 2 in a minor one too, 3 even in a patch
 * or among fixes, and 4 even among chores.
 */
export type Weight = 1 | 2 | 3 | 4;

export interface ImpliedRule extends Rule {
  weight: Weight;
}

const either = (words: string): string => `(?:${words.trim().split(/\s+/).join("|")})`;

const RUNTIME = either(String.raw`
  node(?:\.?js)? (?:c?python|pypy|py)(?=\W|\d) j?ruby php java jdk jre go(?:lang)?(?=.?v?\d) rustc? perl elixir erlang otp
  \.net dart flutter swift xcode kotlin scala deno bun typescript ie(?=\W|\d) internet.explorer safari browsers?
  [im]a?c?os(?=\W) android windows glibc cmake gcc rails django symfony laravel react angular vue webpack eslint
  postgres(?:ql)? mysql redis r(?=.\d)`);
/** Things that callers use. */
const SURFACE = either(`
  options? flags? param(?:eter)?s? arg(?:ument)?s? kwargs? methods? functions? class(?:es)? propert(?:y|ies) props?
  attributes? apis? exports? commands? subcommands? settings? fields? events? hooks? plugins? modules? constants?
  alias(?:es)? endpoints? helpers? macros? traits? interfaces? syntax variables? directives? middlewares? adapters?
  constructors? signatures? rules? callbacks? components? backends? packages? features? formats? accessors? types? keys?`);
/** A name from code: in backticks, or shaped like one. */
const NAME = String.raw`(?:\x60[^\x60]+\x60|--[a-z][\w-]+|\w+(?:::|#|->)[a-z_]\w*|\w+\(\)|[a-z]+_\w+)`;
const START = String.raw`(?:^|[.;] |, and |\b(?:we|also|finally|completely) (?:have |has )?|\bwe['’]ve |\bthis (?:release|version) )`;
const REMOVE = "(?:remov(?:e[sd]?|ing|al of)|drop(?:s|ped|ping)?|delet(?:e[sd]?|ing)|retired?|discontinued?)";
const GONE = `(?:(?:has|have) (?:now |also |finally )?been|is|are|was|were)(?: now| also| finally| completely)?`;

const rule = (id: string, weight: Weight, pattern: RegExp, unless?: RegExp): ImpliedRule => ({
  id,
  weight,
  pattern,
  ...(unless && { unless }),
});

/** Removals that leave callers alone. */
const TIDYING = anyOf(
  String.raw`${REMOVE} (?:[\w\x60.-]+ ){0,2}?(?:unused|unnecessary|unneeded|useless|redundant|duplicated?|dead|extra(?:neous)?|superfluous|spurious|stray|leftover|excess\w*|repeated|empty|trailing|leading|blank|internal|private|debug\w*|incorrect|erroneous|wrong|invalid|accidental\w*|outdated|stale|hard-?coded|temporary)\b`,
  String.raw`${REMOVE} (?:\S+ ){0,4}?(?:uses?|usages?|calls?|needs?|references?|mentions?|reliance|dependenc(?:y|ies)|deps?|requirements?|restrictions?|limit(?:ation)?s?|warnings?|notices?|workarounds?|hacks?|checks?|asserts?|assertions?|typos?|comments?|whitespaces?|allocations?|experimental status|polyfills?|patch\w*|links?|badges?|files?|folders?|director(?:y|ies))\b`,
  /\bfrom (?:the )?(?:\S+ )?(?:readme|docs|documentation|tests?|ci|repo\w*|package\.json|gem\w*|(?:npm )?package|tarball|dependencies|examples?|output|bundle|logs?|error)\b/,
);
/** A rename that leaves the old name working. */
const ALIASED =
  /\balias|\bstill (?:work|support|honou?r|avail|accept)|backwards?[- ]compat|\bdeprecat|\bretain|\bkept\b/i;
/** What nobody misses when it no longer happens. */
const FAULT =
  /no longer (?:\w+ly )?(?:crash|fail|hang|panic|leak|throw|raise|error|break|cause|warn|get|lose|segfault|deadlock|block|result|trigger|produce|generate|print|emits? (?:an? )?(?:\w+ )?warn|need|require|necessary|depend|rel[iy]|ha(?:s|ve) to|ignore|report|mutate|overr|overw|attempt|tr[iy]|experimental)/i;

/** The first row that matches and weighs enough wins. */
export const impliedRules: readonly ImpliedRule[] = [
  rule(
    "drops-runtime",
    4,
    anyOf(
      String.raw`\b(?:${REMOVE}|end(?:ed|s)?|stop(?:ped|s)?|no longer) (?:\w+ ){0,2}(?:support\w*|compatib\w+)(?: \w+){0,4}? \W?${RUNTIME}`,
      String.raw`\bdrop(?:s|ped|ping)? (?:(?:old|eol|legacy|ancient|unsupported|end-of-life)\w* )?\W?${RUNTIME}\W{0,4}(?:v?\d|versions?|support|$)`,
      String.raw`\b${REMOVE} (?:\w+ )?${RUNTIME}[^;:]{0,30} (?:support|compatibility)\b`,
      String.raw`\b${RUNTIME}[\w .,<=x/]{0,30} (?:(?:is|are) no longer supported|(?:is|are) (?:now )?unsupported|${GONE} dropped|support (?:${GONE} )?(?:dropped|removed))`,
    ),
    /\b(?:ci|travis|appveyor|test(?:s|ing)?|matrix|workflows?)\b/i,
  ),
  rule(
    "raises-requirement",
    4,
    anyOf(
      /\b(?:bump|rais|increas|updat|upgrad|chang|set|mov)\w* (?:the |our )?(?:\w+ )?msrv\b|\bmsrv\b.{0,30}(?:is now|bump|rais|increas|updat|chang|to \d|is \d)/,
      String.raw`\b(?:bump|rais|increas|updat|upgrad|chang|set)\w* (?:the |our )?(?:minimum|minimal|min\.?|required|lowest) (?:\w+ ){0,3}?${RUNTIME}`,
      String.raw`\b(?:minimum|minimal|lowest|oldest|required) (?:\w+ ){0,3}?${RUNTIME}\b.{0,50}\b(?:is|are|to|now|raised|increased|bumped|changed)\b`,
      String.raw`(?:^|\bnow |\bwe |\b(?:to|(?:release|version)(?: of \S+)?|v?\d[\d.]*) )(?:requires?|needs?) (?:at least |a minimum of )?\W?${RUNTIME}\W{0,6}(?:version )?v?\d`,
      String.raw`\b${RUNTIME}\W{0,6}v?\d[\w.+]*(?: (?:or|and) \w+)? (?:is |are )?(?:now (?:the )?(?:required|minimum)|required(?:\W*$| now| on| for| to)|(?:the )?(?:new )?minimum)`,
      String.raw`\b(?:chang|rais|bump)\w* (?:the )?target ${RUNTIME} version`,
      String.raw`^(?:bump|rais)\w* to ${RUNTIME} \d[\d.]*\+`,
      /最低(?:支持|兼容|要求)?版本/,
      String.raw`\bonly supports? ${RUNTIME}\W{0,4}\d`,
    ),
    /\b(?:ci|travis|tests?|testing|lower\w*|reduc\w+|relax\w*|docs|readme|document\w*)\b/i,
  ),
  rule(
    "esm-only",
    3,
    /\b(?:esm?[- ]only|pure esm|(?:drop|remov)\w* (?:the )?(?:commonjs|cjs|umd)\b)/i,
    /\b(?:support|fix|handle|allow)\w* (?:\w+ ){0,2}esm/i,
  ),
  rule(
    "drops-support",
    3,
    anyOf(
      String.raw`${START}${REMOVE} (?:\w+ ){0,2}support\b`,
      String.raw`^${REMOVE} [^,;:]{1,50} support\b`,
      String.raw`\bsupport (?:for|of) .{1,80} ${GONE} (?:dropped|removed)`,
      /不再支持|不再兼容/,
      /\bno longer (?:be )?(?:an? |officially )?support(?:s|ed)?\b|\bnot supported any ?(?:more|longer)/,
    ),
    /^(?:fix|revert|restore|re-?add|add)|\b(?:status|label|warning|notice|note)s? (?:from|for|about)\b/i,
  ),
  rule(
    "removes-deprecated",
    3,
    anyOf(
      String.raw`${START}${REMOVE} (?:[\w-]+ ){0,3}?(?:long-)?deprecat(?:ed\b|ions\b)`,
      String.raw`\bdeprecated\b.{0,120}\b${GONE} (?:removed|dropped|deleted)`,
    ),
    anyOf(
      String.raw`${REMOVE} (?:\w+ )?(?:uses?|usages?|calls?|references?)\b`,
      /deprecated \S+ (?:usage|call|warning|dependenc)|\bwarnings?\b/,
    ),
  ),
  rule(
    "removes-api",
    3,
    anyOf(String.raw`^${REMOVE} (?:\S+ )?(?:${NAME}(?:,| and)? )+(?:\w+ )?(?:${SURFACE})\b`),
    TIDYING,
  ),
  rule("changes-default", 3, /^chang\w+ (?:the )?default .{1,80}\bfrom .{1,60} to\b/i),
  rule(
    "needs-action",
    3,
    /\bto (?:restore|keep|retain|get|return to|revert to|preserve) (?:back )?the (?:old|previous|former|original|prior) behaviou?r/i,
  ),
  rule(
    "removes-api",
    2,
    anyOf(
      `${START}${REMOVE} (?:the |all |old |legacy |obsolete |undocumented |experimental |public )*${NAME}`,
      String.raw`${START}${REMOVE} (?:(?!\b(?:from|in|on|when|for|if|to|of|with|that|around|between|before|after|inside|at|and)\b)\S+ ){0,6}${SURFACE}\b`,
      String.raw`(?:${NAME}|\b${SURFACE}\b|^\S+).{0,80}? ${GONE} (?:removed|dropped|deleted|gone)\b(?! (?:when|if|after|before|on|during|by|from (?:the )?(?:output|dom|cache)))`,
      String.raw`(?:${NAME}|\b${SURFACE}) removed\b`,
      `^${REMOVE} (?:the )?(?:obsolete|antiquated|legacy) `,
      String.raw`${START}${REMOVE} (?:the )?(?:ability|possibility)\b`,
      /\bno longer (?:exported|exposed|available|exists?|public|provided|shipped|bundled|included|part of)\b|\b(?:un-?export|no longer (?:export|expos|provid|ship|bundl))/,
      /^(?:移除|删除|废除)|を削除/,
    ),
    anyOf(
      TIDYING,
      /^add/,
      /\b(?:when|if|after|that|which|where) (?:\S+ ){1,4}(?:is|are|was|were|been) (?:removed|dropped|deleted)/,
    ),
  ),
  rule(
    "renames-api",
    2,
    anyOf(
      String.raw`${START}renam(?:e[sd]?|ing)\b.{0,100}(?:${NAME}|\b${SURFACE}\b)`,
      String.raw`${START}renam(?:e[sd]?|ing) \S+ (?:to|as|->|=>|→) \S+`,
      String.raw`\b${GONE} renamed\b|(?:${NAME}|\b${SURFACE}) renamed\b|\b(?:is|are) now (?:named|called|known as) (?:${NAME}|\W)`,
      `^(?:the )?${NAME}(?: ${SURFACE})? (?:is now|becomes|->|=>|→) ${NAME}`,
      String.raw`^chang\w+ (?:the )?name of\b|^stabili[sz]e\w* ${NAME} as ${NAME}`,
      /更名为|重命名为|改名为|`\s*(?:更?改|变更|修改)为\s*`/,
    ),
    anyOf(ALIASED, /\b(?:internal|private|test|file|folder|director(?:y|ies)|branch|local)s?\b/),
  ),
  rule(
    "changes-default",
    2,
    anyOf(
      String.raw`${START}(?:chang|switch|flip)\w* (?:\S+ ){0,4}defaults?\b`,
      /\bdefaults?\b(?! (?:export|branch|import)).{0,80}\b(?:(?:is|are) now|(?:has|have) (?:been )?changed|(?:is|was) changed|changed (?:from|to))\b|^default (?:the )?`[^`]+`(?: \w+)? to\b/,
      /\bnow defaults? to\b|\bdefaults? to .{1,40}\b(?:instead of|rather than)|\bnew default\b|\b(?:is|are) now the default/,
      /\bno longer .{0,60}\bby default|^ma[kd]e .{1,40} the default\b|^(?:decreas|lower|reduc)\w* (?:the )?default\b/,
      String.raw`${START}(?:disabl|turn\w* off)\w* .{1,60} by default`,
      /\bnow (?:\w+ ){0,2}(?:enabled|disabled|on|off|true|false) by default/,
      /默认值?(?:修改|改|变更|调整)为/,
    ),
    /\b(?:docs?|documentation|documented|help)\b/i,
  ),
  rule(
    "no-longer-accepts",
    2,
    anyOf(
      /\bno longer (?:be )?(?:accept|allow|permit|take|work(?:s)? with|valid|possible|recogni[sz]|compatible|implement|inherit|extend)/,
      /\b(?:not|n['’]?t) (?:accept|allow|support|take|return)\w* .{0,80}\bany ?(?:more|longer)\b/,
      /\b(?:is|are) now (?:required|mandatory|private|final|read-?only|immutable|keyword-only|async(?:hronous)?|abstract|sealed|disallowed|forbidden|rejected|an error|mutually exclusive)\b/,
      /\bmust now\b|\bnow (?:must|needs? to|ha(?:s|ve) to|requires?|expects?|only accepts?|accepts? only)\b|\byou(?:['’]ll| will| now| will now) (?:need|have) to\b/,
      /^(?:forbid|disallow|prohibit)\b|\bwill now (?:raise|throw|fail|error|reject)|\b(?:make sure|be sure) to (?:update|upgrade|change|migrate)/,
    ),
  ),
  rule(
    "changes-signature",
    2,
    anyOf(
      /\bnow (?:returns?|takes?|accepts?|receives?|yields?|an?|stored|represented|defined)\b.{0,80}\b(?:instead of|rather than|as opposed to)\b/,
      String.raw`${START}chang\w+ (?:the )?(?:\S+ ){0,3}(?:signature|return (?:type|value)|(?:argument|parameter) order|order of (?:the )?(?:arg|param))`,
      /\b(?:signatures?|return types?|api|names?)\b.{0,50}\b(?:has|have) (?:been )?changed\b|\bapi changed\b/,
    ),
  ),
  rule(
    "moves-api",
    2,
    anyOf(
      /\b(?:mov|extract|split)\w* .{0,80}\b(?:separate|own|standalone|external) (?:\w+ )?(?:package|gem|crate|module|library|plugin|repo)/,
      String.raw`${NAME}.{0,40} (?:${GONE} |has |have )(?:moved (?:to|into|from)|replaced (?:by|with))\b`,
      String.raw`${NAME} is now part of\b`,
    ),
    anyOf(ALIASED, /\b(?:internal|private|tests?)\b/),
  ),
  rule(
    "may-break",
    2,
    /\b(?:may|might|could|can|will) (?:\w+ )?break (?:\w+ ){0,2}(?:code|users?|apps?|applications?|compat\w+|builds?|plugins?|if|your)\b/i,
    /\b(?:not|n't|that|which) (?:may|might|could|can|will)?\s?break/i,
  ),

  rule("removes-api", 1, anyOf(`${START}${REMOVE}\\b`, String.raw`\b${GONE} (?:removed|dropped)\b`), TIDYING),
  rule("renames-api", 1, anyOf(`${START}renam`), anyOf(ALIASED, /\b(?:internal|private|tests?)\b/)),
  rule(
    "moves-api",
    1,
    anyOf(
      String.raw`^mov(?:e[sd]?|ing) ${NAME}.{0,80} (?:to|into)\b`,
      String.raw`^replac\w+ ${NAME} (?:with|by) ${NAME}.{0,200}\b(?:your|update|callers?)\b|^${NAME} moved to\b|\b${GONE}(?: both| all)? replaced (?:by|with)\b`,
      String.raw`^replac\w+ .{0,60}\b${SURFACE}\b.{0,40} (?:with|by)\b`,
    ),
    anyOf(ALIASED, /\b(?:internal|private|tests?|usage)\b/),
  ),
  rule(
    "changes-default",
    1,
    /^default \S+ to\b|^(?!add|allow|support|new)[^.;]{0,100}\bby default\b|\bas (?:the )?default\b/i,
  ),
  rule("raises-requirement", 1, /^(?:now )?requires?\b.{0,40}\d\.\d|\bminimum\b.{0,40}\b(?:version|requirement)/i),
  rule(
    "restricts-input",
    1,
    anyOf(
      /\b(?:disallow|forbid|prohibit)|^(?:do not|don['’]?t) (?:allow|accept|support)\b|^(?:strictly )?enforce\b|^(?:reject|restrict|require)\b|\bmust (?:be|have|provide|implement|use)\b|^only (?:accept|allow|support)/,
      /\bnow (?:throws?|raises?|raised|thrown|errors?|rejects?|panics?|fails?)\b|\bis required\b|\bmade private\b|^make .{1,60} (?:required|mandatory|private|final|keyword-only)/,
    ),
  ),
  rule("no-longer", 1, /\bno longer\b|\bany ?more\b|^stop(?:ped)? \w+ing\b|^no default\b/i, FAULT),
  rule(
    "changes-behaviour",
    1,
    anyOf(
      String.raw`(?:${NAME}|\b${SURFACE}\b).{0,40} (?:now (?:always |only )?(?:returns?|inherits?|an? |takes?|uses?|mapped|serializ|ignores?)|will (?:now |always )?(?:return|ignore|throw|raise))`,
      String.raw`^chang(?:e[sd]?|ing) (?:the )?(?:.{0,40}\b${SURFACE}\b|${NAME} (?:from|to ${NAME})|behaviou?r|meaning|semantics|(?:error|exception)\b)|\b${SURFACE} ${GONE} changed`,
      /^(?!use|using|fix|add|call|rely|switch|replac|read|build|run).{0,120}\b(?:instead of|rather than)\b|\bnow inherits? from\b|\bimmutable\b/,
      /^previously,? .{0,200}\b(?:now|has been changed)\b|\bis now defined as\b/,
      /\buse \S+(?: \S+){0,6} instead\b(?! of)/,
    ),
    /\b(?:more (?:informative|helpful|descriptive|accurate)|clearer|better|faster|correctly|properly|crash\w*|panic\w*)\b/i,
  ),
];

/** The project's own tools, which its users never meet. */
export const WORKSHOP: RegExp =
  /\b(?:makefile|rakefile|(?:npm|build|release) (?:scrip|process|step)\w*|travis|appveyor|ci|clippy|dev[- ]?dependenc\w+|test suite|(?:unit|integration) tests?|coverage|internally)\b/i;

/** Wording about what has not happened, or has been undone. */
export const NOT_YET: RegExp = anyOf(
  /\b(?:will|shall|may|might|to|would|going to) (?:\w+ )?be (?:\w+ly )?(?:removed|dropped|renamed|deleted|changed|required)\b/,
  /\bwill (?:\w+ )?(?:drop|remove|require|change|become)\b|\b(?:future|next|upcoming) (?:major )?(?:release|version|major)\b|\blast (?:\w+ )?(?:release|version) (?:to|that|with)\b/,
  /^(?:revert|restore|re-?add|undo|bring back|deprecate|warn|document|clarify|mention|note that|prepare)/,
  /\bno (?:further )?breaking/,
  /\b(?:should|does|will|did) not (?:\w+ )?(?:change|affect|break)|\bno (?:functional|behaviou?r(?:al)?|user[- ]\w+) (?:change|impact)|\bnon[- ]?breaking/,
);
