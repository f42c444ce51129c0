import { anyOf, type ImpliedRule, inLowerCase } from "./rule.ts";
import { API_NOUN, CLEANUP, FAULT, IMPROVEMENT, INTERNAL, NAME, PASSIVE, REMOVE, START } from "./vocabulary.ts";

/** An entry that is about a name from code: "`size`", "The `size` and `shape` options". */
const ABOUT_NAME = `^(?:the |all )?${NAME}(?:(?:,| and|, and| ?/) ?${NAME}){0,6}(?: ${API_NOUN})?`;

/** Wording of weights 1 and 0: it tells of a break only where the version or the heading has announced some. */
export const weakRules: readonly ImpliedRule[] = [
  {
    id: "removes-api",
    weight: 1,
    cue: /drop|remov|delet|retir|discontinu|^hid|gone|no more|rid of|^kill|^elimin|dead/i,
    pattern: inLowerCase(
      String.raw`${START}${REMOVE}\b|(?:,| and| &) (?:remov|dropp?)ed\b|(?:,| and| &) ${REMOVE} (?:the )?${NAME}`,
      String.raw`\b${PASSIVE} (?:removed|dropped|gone)\b|${NAME} (?:is|are) dead\b|\bha(?:s|ve) gone\b`,
      String.raw`^(?:hid(?:e|den)?|no more|g[eo]t rid of|kill(?:ed)?|eliminated?) .{0,60}(?:\b${API_NOUN}\b|${NAME})`,
    ),
    unless: CLEANUP,
  },
  {
    id: "removes-api",
    weight: 1,
    cue: /^(?:remov|drop)|obsolete/i,
    pattern: inLowerCase(
      String.raw`^${REMOVE} (?:the )?(?:unused|unnecessary|redundant|invalid|outdated) (?:\S+ ){0,2}(?:options?|settings?|overloads?)\b`,
      `${ABOUT_NAME} (?:is|are) (?:now )?obsolete`,
    ),
    unless: INTERNAL,
  },
  {
    id: "renames-api",
    weight: 1,
    cue: /renam|name|[-=]>|→/i,
    pattern: inLowerCase(
      String.raw`${START}renam|(?<!\bbe )\brenamed\b|(?:,| and| by) renam(?:e|ing)\b|\bchanged? (?:the |its )?names?\b`,
      `^.{0,30}${NAME} (?:->|=>|→) ${NAME}`,
    ),
    aliasable: true,
    unless: INTERNAL,
  },
  {
    id: "moves-api",
    weight: 1,
    cue: /mov|replac|split|merge|extract|supersed|favou?r/i,
    pattern: inLowerCase(
      String.raw`^(?:mov(?:e[sd]?|ing)|split|merged?|extract(?:ed)?) (?!from|to|pull|branch).{0,40}(?:${NAME}|\b${API_NOUN}\b).{0,80} (?:to|into|under|out of)\b`,
      String.raw`(?:${NAME}|\b${API_NOUN}) (?:${PASSIVE} )?(?:moved|split|merged) (?:to|into|from|under|out)\b`,
      String.raw`\bmoved (?:[\w-]+ ){0,4}(?:to|into|under) (?:the )?${NAME}`,
      String.raw`\b${PASSIVE}(?: both| all)? (?:replaced|superseded) (?:by|with)\b|(?:${NAME}|\b${API_NOUN}) (?:replaces?|replaced (?:by|with))\b`,
      String.raw`^replac\w+ .{0,60}\b${API_NOUN}\b.{0,60} (?:with|by)\b|^replac\w+ .{0,80} (?:with|by) .{0,40}\b${API_NOUN}\b`,
    ),
    aliasable: true,
    unless: INTERNAL,
  },
  {
    id: "moves-api",
    weight: 1,
    cue: /^replac/i,
    pattern: inLowerCase(`^replac\\w+ (?:the )?${NAME}.{0,40} (?:with|by) ${NAME}`),
    aliasable: true,
    // A plain word in lower case is more often a package that the project uses.
    unless: /^\w+ (?:the )?`?[a-z@][a-z\d/-]*`? |\b(?:internal|tests?|usage|dependency)\b/,
  },
  {
    id: "changes-default",
    weight: 1,
    cue: /default|opt-in/i,
    pattern: inLowerCase(
      /^default \S+ to\b|^(?!add|allow|support|new)(?:[^.;]|\.\w){0,100}\b(?:by default|defaults? to)\b|\bas (?:the )?default\b/,
      /^(?:set|use|updated?|increased?|raised?|bump(?:ed)?|adjust(?:ed)?) (?:\S+ ){0,2}default |^(?:the )?default\b.{0,80}\b(?:now|(?:in|de)creased|modified|updated)\b|\bnow opt-in\b/,
    ),
    unless: INTERNAL,
  },
  {
    id: "raises-requirement",
    weight: 1,
    cue: /requir|minim|\bmin\b|engines|upgrade your|\d\+|>=|at least|\bor (?:later|newer|higher|above)|only|incompatible/i,
    pattern: inLowerCase(
      /\brequires?\b.{0,40}\d\.\d|\d\S* (?:or \w+ )?(?:is|are) required|^require minimum |\b(?:minimum|minimal|min)\b.{0,40}\b(?:version|requirement|target|supported)|^(?:\w+ ){1,2}\W?engines\b|\bupgrade your\b/,
      /^(?:bump|rais|increas|updat|upgrad)\w* .{0,50}\b(?:minimum|requirements?|required|at least)\b/,
      /^(?:(?:support|target|specify|move|upgrade|update)\w*(?: to| for| only)?:? .{0,40})?\W?runtime\W{0,3}(?:v?\d[\d.]*(?:\+| (?:or|and) (?:later|newer|higher|above|up))|>= ?\d)/,
      /\b(?:can only be used|only (?:works|runs)) (?:on|with|in)\b|\b(?:is|are) (?:now )?incompatible with\b/,
    ),
    unless: /\b(?:ci|tests?|testing|lower\w*|relax\w*|loosen\w*|(?:not|no longer) requir\w+)\b/i,
  },
  {
    id: "esm-only",
    weight: 1,
    cue: /\bes|ecma/i,
    pattern:
      /^(?:convert|migrat|mov|switch|port|rewr)\w* (?:.{0,30} )?(?:to|in|as) (?:native )?(?:esm|(?:es6?|ecmascript) modules?)\b/,
  },
  {
    id: "restricts-input",
    weight: 1,
    cue: /allow|forbid|prohibit|accept|support|enforc|reject|refus|strict|requir|must|need|cannot|only|throw|rais|error|panic|fail|^ma[kdr]|private/i,
    pattern: inLowerCase(
      /\b(?:disallow|forbid|prohibit)|^(?:do not|don['’]?t) (?:allow|accept|support)\b|^(?:strictly |started )?enforc(?:e|ing)\b|^(?:reject|restrict|require)\b|\bmust (?:be|have|provide|implement|use|return)\b|\byou (?:must|may need to)\b|\bmore strict\b|^only (?:accept|allow|support)/,
      /\bnow (?:throws?|raises?|raised|thrown|errors?|rejects?|panics?|fails?|stricter|forbidden|(?:causes?|results? in) an error)\b|^(?:refuse|cannot|always (?:throw|raise)|(?:(?:throw|raise)s? (?:an? )?(?:\S+ )?|error (?:out )?)(?:if|when|on|for))\b|(?<!\b(?:no|that|if|when) .{0,40})\b(?:is|are) required\b/,
      /\bmade private\b|^(?:ma[kd]e|mark(?:ed)?) .{1,60} \W?(?:required|mandatory|private|final|abstract|sealed|immutable|read-?only|keyword-only)/,
      `${NAME}(?: ${API_NOUN})? (?:requires|needs to|must|cannot|can only|only (?:accepts|supports|allows))\\b`,
    ),
  },
  {
    id: "needs-action",
    weight: 1,
    cue: /instead|should|need|have to|if you/i,
    pattern: inLowerCase(
      /\buse \S+(?: \S+){0,6} instead\b(?! of)|\bshould (?:now|instead|be (?:replaced|changed|updated))\b/,
      /\b(?:you|users?|callers?) (?:\w+ )?(?:should|needs? to|have to) (?:\w+ )?(?:use|call|pass|set|add|switch|change|update|replace|install|require|import)\b/,
      /^if you (?:were|relied|rely|depend|used)\b/,
    ),
    unless: /deprecat|no longer (?:need|have)|n['’o]t (?:need|have)/i,
  },
  {
    id: "no-longer",
    weight: 1,
    cue: /no longer|any ?more|^stop|^no default|^do|not/i,
    pattern: inLowerCase(
      /\bno longer\b|\bany ?more\b|^stop(?:ped)? \w+ing\b|^no default\b|^(?:do not|don['’]t)\b/,
      `${ABOUT_NAME} (?:does|do|will) not\\b`,
    ),
    unless: FAULT,
  },
  {
    id: "changes-signature",
    weight: 1,
    cue: /take|return|expect|receive|yield|chang|^ma[kd]e|^turn|^convert|by.(?:value|ref)|signature/i,
    pattern: inLowerCase(
      String.raw`${ABOUT_NAME} (?:(?:now|will|always|only) (?:returns?|yields?)|(?:now |only )?(?:takes?|expects?|receives?))\b(?! an? (?:new|optional))`,
      String.raw`^(?:ma[kd]e|turn(?:ed)?|convert(?:ed)?) .{0,40}(?:${NAME}|\b${API_NOUN}\b).{0,40} (?:into|returns?|takes?|a?synchronous|async|an optional (?:\w+ )?(?:feature|dependency))\b`,
      /\bby[- ](?:value|reference)\b(?! (?!instead|rather)\w)|^new signature|\b(?:signature|return type)s?\b.{0,60}\bchanged/,
    ),
    unless: IMPROVEMENT,
  },
  {
    id: "changes-behaviour",
    weight: 1,
    cue: /\bnow\b|will|chang|instead|rather|been/i,
    pattern: inLowerCase(
      /\b(?:now (?:always |only )?(?:returns?|inherits?|treats?|ignores?|mapped|serializ\w+|represented)|will (?:now|always) (?:return|ignore|throw|raise)|now (?:always|only|never|takes? precedence))\b/,
      /\b(?:has|have) (?:been )?(?:\w+ly )?(?:changed|swapped|reversed|overhauled|redesigned)\b|\bused to\b.*\bnow\b|^previously\b.*\bnow\b/,
      `${NAME}.{0,40} (?:(?:is|are) now (?:an? |immutable|defined as|passed)|now (?:takes? (?!an optional)|yields?|produces?|expands?)|will (?:return|ignore|throw|raise)|changed (?:from|to) )`,
      String.raw`^chang(?:e[sd]?|ing) (?:the )?(?:.{0,40}\b${API_NOUN}\b|${NAME}|how|way|behaviou?r|meaning|semantics|(?:error|exception)\b)|\b${API_NOUN} ${PASSIVE} changed`,
      /\b(?:returns?|raises?|throws?|yields?|emits?|takes?|expects?|treats?|now(?! use| accept| show| display| print| log))\b.{0,80}\b(?:instead of|rather than)\b/,
      String.raw`^(?:the )?${NAME}.{0,80}\b(?:instead of|rather than)\b|^(?!use|.*\busing\b).{0,80}\b(?:${API_NOUN}\b(?: \S+)?|promises?) (?:instead of|rather than)\b`,
      String.raw`${ABOUT_NAME} (?:(?:is|are) now|now (?:is|are)) (?:under|in|only|no|non|not|lazy|case-sensitive|frozen|strict)|\bnow (?:\w+ly )?(?:considered|treated|interpreted|parsed|encoded|stored|returned|starts?|behaves?)\b`,
    ),
    unless: IMPROVEMENT,
  },

  {
    id: "changes-signature",
    weight: 0,
    cue: /return|yield/i,
    pattern: inLowerCase(String.raw`${ABOUT_NAME} (?:returns?|yields?)\b`),
    unless: IMPROVEMENT,
  },
  {
    id: "changes-behaviour",
    weight: 0,
    cue: /\bnow\b|instead|rather|previously|formerly|, not /i,
    pattern: inLowerCase(
      String.raw`(?:${NAME}|\b${API_NOUN}\b).{0,60} now\b|^now\b.{0,40}${NAME}`,
      String.raw`${NAME}.{0,80}(?:\b(?:previously|formerly)\b|, not (?!only|just))`,
      /^(?!use|using|prefer).{0,200}\b(?:instead of|rather than)\b/,
    ),
    unless: anyOf(
      IMPROVEMENT,
      /\bnow (?:\w+ly )?(?:be )?(?:support|accept|allow|work|handl|includ|show|display|print|log|warn|ha(?:s|ve)|gain|provid|offer|expos|(?:re-)?export|implement|avail|respect|honou?r|recogni|understand|detect|preserv|cach|use[sd]?\b|optional|public|possible|able|compatib|stable|thread|document|deprecat|configurable|more|less|takes? an optional)/,
    ),
  },
];
