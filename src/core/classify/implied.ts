import { anyOf, type ImpliedRule, inLowerCase } from "./rule.ts";
import { API_NOUN, asWords, CLEANUP, NAME, PASSIVE, REMOVE, START } from "./vocabulary.ts";
import { weakRules } from "./weak-rules.ts";

/** The first row that matches and weighs enough wins. `pattern` reads the sentence as `normalised` gives it. */
export const impliedRules: readonly ImpliedRule[] = [
  {
    id: "drops-runtime",
    weight: 4,
    cue: /drop|unsupported|not supported|support\w*.*remov|\b(?:remov|delet|retir|discontinu|end|stop|cease|no longer).*(?:support|compatib)/i,
    pattern: inLowerCase(
      String.raw`\b(?:${REMOVE}|end(?:ed|s)?|stop(?:ped|s)?|ceased?|no longer) (?:\w+ ){0,2}(?:support\w*|compatib\w+)(?: \w+){0,4}? \W?runtime`,
      String.raw`\bdrop(?:s|ped|ping)? (?:(?:old|eol|legacy|ancient|unsupported|end-of-life)\w* )?\W?runtime\W{0,4}(?:v?\d|versions?|support|$)`,
      String.raw`\b${REMOVE} (?:\w+ )?runtime[^;:]{0,30} (?:support|compatibility)\b`,
      String.raw`\bruntime[\w .,<=x/]{0,30} (?:(?:is|are) (?:no longer|(?:now|officially) not) supported|(?:is|are) (?:now )?unsupported|${PASSIVE} dropped|support (?:${PASSIVE} )?(?:dropped|removed))`,
    ),
    unless: /^(?!\S+ support for .*(?:,|;| and) \w+ ).*\b(?:ci|travis|appveyor|test(?:s|ing)?|matrix|workflows?)\b/i,
  },
  {
    id: "raises-requirement",
    weight: 4,
    cue: /msrv|minim|min\b|lowest|oldest|require|(?:needs?|depends on) .*\d|target .*version|^(?:bump|rais)\w* to |only|at least|最低/i,
    pattern: inLowerCase(
      /\b(?:bump|rais|increas|updat|upgrad|chang|set|mov)\w* (?:the |our )?(?:\w+ )?msrv\b|\bmsrv\b.{0,30}(?:is now|bump|rais|increas|updat|chang|to \d|is \d)/,
      String.raw`\b(?:bump|rais|increas|updat|upgrad|chang|set)\w* (?:the |our )?(?:minimum|minimal|min\.?|required|lowest) (?:\w+ ){0,3}?runtime`,
      String.raw`\bruntime (?:\w+ ){0,2}requirement to v?\d|\b(?:supports?|runs? on) runtime\W{0,4}\d[\d.+]* only`,
      String.raw`\b(?:minimum|minimal|lowest|oldest|required) (?:\w+ ){0,3}?runtime\b.{0,50}\b(?:is|are|to|now|raised|increased|bumped|changed)\b`,
      String.raw`(?:^|\bnow |\bwe |\b(?:to|(?:release|version)(?: of \S+)?|v?\d[\d.]*) )(?:requires?|needs?|depends on) (?:at least |a minimum of )?\W?runtime\W{0,6}(?:version )?v?\d`,
      String.raw`\bruntime\W{0,6}v?\d[\w.+]*(?: (?:or|and) \w+)? (?:is |are )?(?:now (?:the )?(?:required|minimum)|required(?:\W*$| now| on| for| to)|(?:as )?(?:the |our )?(?:new )?minimum)`,
      String.raw`\b(?:chang|rais|bump)\w* (?:the )?target runtime version`,
      String.raw`^(?:bump|rais)\w* to runtime \d[\d.]*\+`,
      /最低(?:支持|兼容|要求)?版本/,
      String.raw`\bonly supports? \W?runtime\W{0,4}\d|^(?:bump|rais|updat)\w* (?:\w+ )?runtime (?:\w+ ){0,2}to at least v?\d`,
      String.raw`^(?:new )?(?:msrv|minimum (?:\w+ ){0,3}runtime(?: version)?)\W{1,3}v?\d|\b(?:minimum|deployment) (?:\w+ ){0,2}(?:to|is(?: now)?) runtime v?\d`,
    ),
    unless: /^[^(;]*\b(?:ci|travis|tests?|testing|fix\w*|lower\w*|reduc\w+|relax\w*|docs|readme|document\w*)\b/i,
  },
  {
    id: "esm-only",
    weight: 3,
    cue: /esm?[- ]only|pure esm|commonjs|cjs|umd/i,
    pattern: /\b(?:esm?[- ]only|pure esm|(?:drop|remov)\w* (?:the )?(?:commonjs|cjs|umd)\b)/,
    unless: /\b(?:support|fix|handle|allow)\w* (?:\w+ ){0,2}esm|only (?:dep|packages|modules)/i,
  },
  {
    id: "drops-support",
    weight: 3,
    cue: /(?:drop|remov|delet|retir|discontinu|no longer|not ).*support|support.*(?:dropped|removed)|不再/i,
    pattern: inLowerCase(
      String.raw`${START}${REMOVE} (?:\w+ ){0,2}support\b`,
      String.raw`^${REMOVE} [^,;:]{1,50} support\b`,
      String.raw`\bsupport (?:for|of) .{1,80} ${PASSIVE} (?:dropped|removed)`,
      /不再支持|不再兼容/,
      /\bno longer (?:be )?(?:an? |officially )?support(?:s|ed)?\b|\bnot supported any ?(?:more|longer)/,
    ),
    unless: /^(?:fix|revert|restore|re-?add|add)|\b(?:status|label|warning|notice|note)s? (?:from|for|about)\b/i,
  },
  {
    id: "removes-deprecated",
    weight: 3,
    cue: /(?:drop|remov|delet|retir|discontinu).*deprecat|deprecated.*(?:removed|dropped|deleted)/i,
    pattern: inLowerCase(
      String.raw`${START}${REMOVE} (?:[\w-]+ ){0,3}?(?:long-)?deprecat(?:ed\b|ions\b)`,
      String.raw`^${REMOVE} (?:\S+ ){1,4}(?:that (?:\w+ ){1,2})?deprecated (?:in|since)\b|^${REMOVE} code that .{0,20}deprecat`,
      String.raw`\bdeprecated\b.{0,300}\b${PASSIVE} (?:removed|dropped|deleted)`,
    ),
    unless: anyOf(
      String.raw`${REMOVE} (?:\w+ )?(?:uses?|usages?|calls?|references?)\b`,
      /deprecated \S+ (?:usage|call|warning|dependenc)|^(?!\S+ code).*\bwarnings?\b|\bfrom (?:the )?(?:build|tests?|docs)/,
    ),
  },
  {
    id: "removes-api",
    weight: 3,
    cue: /^(?:drop|remov|delet|retir|discontinu)/i,
    pattern: inLowerCase(
      String.raw`^${REMOVE} (?:\S+ )?(?:${NAME}(?:,| and)? ){1,8}(?:\w+ )?(?:${API_NOUN}|in favou?r of)\b`,
    ),
    unless: CLEANUP,
  },
  {
    id: "changes-default",
    weight: 3,
    cue: /default/i,
    pattern: inLowerCase(
      /^(?:chang\w+|set) (?:the )?default .{1,80}\bfrom .{1,60} to\b/,
      /\bdefault\b.{0,80}\b(?:changed|decreased|lowered|reduced) from .{1,60} to\b/,
    ),
  },
  {
    id: "removes-api",
    weight: 3,
    cue: /removed/i,
    pattern: inLowerCase(
      `^(?:the )?(?:following (?:\\w+ ){0,3}${API_NOUN}|following (?:\\w+ ){1,3}|${NAME}(?: ${API_NOUN})?) ?${PASSIVE} removed(?:[.,:;]|$| in favou?r)`,
    ),
  },
  {
    id: "needs-action",
    weight: 3,
    cue: /behaviou?r/i,
    pattern:
      /\b(?:to|can) (?:restore|keep|retain|get|return to|revert to|preserve) (?:back )?the (?:old|previous|former|original|prior) behaviou?r|\bfor (?:the )?old behaviou?r|\b(?:old|previous) behaviou?r can be restored/,
  },
  {
    id: "removes-api",
    weight: 2,
    cue: /drop|remov|delet|retir|discontinu|gone|no longer|un-?export|public|除/i,
    pattern: inLowerCase(
      `${START}${REMOVE} (?:the |all |old |legacy |obsolete |undocumented |experimental |public )*${NAME}`,
      String.raw`${START}${REMOVE} (?:(?!\b(?:from|in|on|when|for|if|to|of|with|that|around|between|before|after|inside|at|and)\b)\S+ ){0,6}${API_NOUN}\b`,
      String.raw`(?:${NAME}|\b${API_NOUN}\b).{0,60}? ${PASSIVE} (?:removed|dropped|deleted|gone)\b(?! (?:when|if|after|before|on|during|by|from (?:the )?(?:output|dom|cache)))`,
      /\b(?:has|have) (?:\w+ )?been (?:\w+ly )?removed\b|\bout of the public (?:api|interface)/,
      String.raw`(?:${NAME}|\b${API_NOUN}) removed\b`,
      `^${REMOVE} (?:the )?(?:obsolete|antiquated|legacy) `,
      String.raw`${START}${REMOVE} (?:the )?(?:ability|possibility)\b`,
      /\bno longer (?:exported|exposed|available|exists?|public|provided|shipped|bundled|included|part of)\b|\b(?:un-?export|no longer (?:export|expos|provid|ship|bundl))/,
      /^(?:移除|删除|废除)|を削除/,
    ),
    unless: anyOf(
      CLEANUP,
      /^add/,
      /\b(?:when|if|after|that|which|where) (?:\S+ ){1,4}(?:is|are|was|were|been) (?:removed|dropped|deleted|no longer)|^when\b/,
    ),
  },
  {
    id: "renames-api",
    weight: 2,
    cue: /renam| now (?:named|called|known|`|\S*[_(:#-]|\w+\.\w)|becomes|[-=]>|→|name|import path|replaces|^stabili|为/i,
    pattern: inLowerCase(
      String.raw`${START}renam(?:e[sd]?|ing)\b.{0,100}(?:${NAME}|\b${API_NOUN}\b)`,
      String.raw`${START}renam(?:e[sd]?|ing) \S+ (?:to|as|->|=>|→) \S+`,
      String.raw`\b${PASSIVE} renamed\b|(?:${NAME}|\b${API_NOUN}) renamed\b|\b(?:is|are) now (?:named|called|known as) (?:${NAME}|\W)`,
      `^(?:the )?${NAME}(?: ${API_NOUN})? (?:is now|becomes|->|=>|→) (?!.true|.false)${NAME}`,
      String.raw`^chang\w+ (?:the )?(?:name of|(?:\w+ )?(?:namespace|(?:package|module|gem) name|import path))\b|^stabili[sz]e\w* ${NAME} as ${NAME}|^${NAME} replaces ${NAME}`,
      /更名为|重命名为|改名为|`\s*(?:更?改|变更|修改)为\s*`/,
    ),
    aliasable: true,
    unless: anyOf(
      asWords("internals? private tests? files? folders? director(?:y|ies) branch locals? typos?"),
      /\b(?:that|which) (?:was|were) renamed/,
    ),
  },
  {
    id: "changes-default",
    weight: 2,
    cue: /default|默认/i,
    pattern: inLowerCase(
      String.raw`${START}(?:chang|switch|flip)\w* (?:\S+ ){0,4}defaults?\b`,
      /(?<!export |`)\bdefaults?\b(?! (?:export|branch|import)|[=)`,])[^,;]{0,80}\b(?:(?:is|are) now(?! \w+ly| supported)|(?:has|have) (?:been )?changed|(?:is|was) changed|changed (?:from|to))\b|^default (?:the )?`[^`]+`(?: \w+)? to\b/,
      /\bnow defaults? to\b|\bdefaults? to .{1,40}\b(?:instead of|rather than)|\bnew default (?:is|value|of|for)\b|\b(?:is|are) now (?:the )?default\b/,
      /\bno longer .{0,60}\bby default|^ma[kd]es? .{1,40} the default\b|^(?:decreas|lower|reduc)\w* (?:the )?default\b/,
      String.raw`${START}(?:disabl|enabl|turn\w* o(?:ff|n))\w* .{1,60} by default`,
      /\bnow (?:\w+ ){0,2}`?(?:enabled|disabled|on|off|true|false|in \S+ mode)`? by default|\b(?:is|are|been) disabled by default\b.*\b(?:now|re-?enable)|\b(?:been disabled|now (?:dis|en)ables .{1,60}) by default/,
      /默认值?(?:修改|改|变更|调整)为/,
    ),
    unless: /\b(?:docs?|documentation|documented|help)\b/i,
  },
  {
    id: "no-longer-accepts",
    weight: 2,
    cue: /no longer|any ?more|any ?longer|\bnow\b|you|^forbid|^disallow|^prohibit|(?:sure|need) to|please|user|caller/i,
    pattern: inLowerCase(
      /\bno longer (?:be )?(?:accept|allow|permit|take|work(?:s)? with|valid|possible|recogni[sz]|compatible|implement|inherit|extend|returns? (?:an? |`)|ha(?:s|ve) (?:an?|the) |`)/,
      /\b(?:not|n['’]?t) (?:accept|allow|support|take|return)\w* .{0,80}\bany ?(?:more|longer)\b/,
      /\b(?:is|are) now (?:required|mandatory|private|final|read-?only|immutable|reserved|defunct|keyword-only|async(?:hronous)?|abstract|sealed|disallowed|forbidden|rejected|an error|mutually exclusive)\b/,
      /\bmust now\b|\bnow (?:must|needs? to|ha(?:s|ve) to|requires?|expects?|only accepts?|accepts? only)\b|\byou(?:['’]ll| will| now| will now) (?:need|have) to\b|\b(?:will|may) need to (?:change|be (?:updated|changed|adjusted|fixed))|\bplease (?:update|change) your/,
      /^(?:forbid|disallow|prohibit)\b|\bwill now (?:raise|throw|fail|error|reject)|\b(?:make|be) sure to (?:update|upgrade|change|migrate)/,
      /\bnow (?:ha(?:s|ve) |takes? )?keyword[- ]only|\b(?:users?|callers?|you)\b.{0,80}\b(?:need to|must) (?:now )?(?:update|upgrade|migrate|switch)\b/,
    ),
  },
  {
    id: "changes-signature",
    weight: 2,
    cue: /\bnow\b|chang/i,
    pattern: inLowerCase(
      /\bnow (?:returns?|takes?|accepts?|receives?|yields?|an?|stored|represented|defined)\b(?:`[^`]{1,80}`|[^,;`]){0,80},? \(?(?:instead of|rather than|as opposed to)\b/,
      String.raw`${START}chang\w+ (?:the )?(?:\S+ ){0,3}(?:signature|return (?:type|value)|(?:argument|parameter) order|order of (?:the )?(?:arg|param))`,
      /\b(?:signatures?|return types?|api|names?)\b.{0,50}\b(?:has|have) (?:been )?changed\b|\b(?:api|syntax|format) changed\b|\bchanged its (?:signature|return|type)|^(?:the )?(?:return type|signature|package name|import path)\b.{0,80}\bis now\b/,
    ),
  },
  {
    id: "moves-api",
    weight: 2,
    cue: /mov|extract|split|replaced|part of/i,
    pattern: inLowerCase(
      /\b(?:mov|extract|split)\w* .{0,80}\b(?:separate|own|standalone|external) (?:\w+ )?(?:package|gem|crate|module|library|plugin|repo)/,
      String.raw`${NAME}.{0,40} (?:${PASSIVE} |has |have )(?:moved (?:to|into|from)|replaced (?:by|with))\b`,
      String.raw`${NAME} is now part of\b|^moved? .{0,40}${NAME}.{0,30} from ${NAME} (?:in)?to ${NAME}`,
    ),
    aliasable: true,
    unless: asWords("internal private tests? logic"),
  },
  {
    id: "raises-requirement",
    weight: 2,
    cue: /minim|requir/i,
    pattern: inLowerCase(
      /^(?:bump|rais|increas|updat)\w* (?:up )?(?:the )?(?:required )?minim(?:um|al) .{0,40}\b(?:version|to v?\d)/,
      /^(?:the )?minim(?:um|al) .{0,50}\b(?:version|supported)\b.{0,30} (?:is|now|raised|increased|bumped)\b.{0,20}\d/,
      /^(?:this (?:release|version) )?requires? (?:at least )?\S+ (?:version )?(?:>= ?v?\d|v?\d[\d.]*(?:\+| or \w+))/,
    ),
    unless: /\b(?:ci|tests?|testing|lower\w*|relax\w*)\b/i,
  },
  {
    id: "drops-runtime",
    weight: 2,
    cue: /^remov.*\d/i,
    pattern: /^remov\w+ (?:(?:old|eol|unsupported|end-of-life) )?runtime\W{0,4}v?\d[\d.x]*(?:[.,]? ?$|,| and| \()/,
    unless: /\b(?:ci|travis|tests?|testing|matrix)\b/i,
  },
  {
    id: "may-break",
    weight: 2,
    cue: /break/i,
    pattern:
      /\b(?:may|might|could|can|will) (?:\w+ )?break (?:\w+ ){0,2}(?:code|users?|apps?|applications?|compat\w+|builds?|plugins?|if|your)\b/,
    unless: /\b(?:not|n't|that|which) (?:may|might|could|can|will)?\s?break/i,
  },
  ...weakRules,
];
