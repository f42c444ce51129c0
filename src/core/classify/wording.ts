import { anyOf, type CategoryRule } from "./rule.ts";

const PACKAGE = String.raw`\x60?[\w@][\w@/.:-]*\x60?`;
const NUMBER = String.raw`\x60?[v^~>=< ]{0,3}\d+(?:\.[\dx]+|\b)`;

/** Wording that outranks a general heading such as Fixed or Changed. */
export const overridingRules: readonly CategoryRule[] = [
  {
    id: "advisory",
    category: "security",
    pattern: /\b(?:CVE-\d{4}-\d+|GHSA(?:-\w{4}){3}|RUSTSEC-\d{4}|GO-\d{4}-\d{4})/i,
  },
  {
    id: "security-wording",
    category: "security",
    pattern:
      /\bvulnerabilit(?:y|ies)\b(?! (?:alert|scan|report|database|polic|check))|\bsecurity (?:fix|issue|release|flaw|hole|bug|patch|advisor)|\b(?:xss|redos|ssrf)\b|\bprototype pollution|\b(?:sql|command|header|code) injection|\b(?:path|directory) traversal|\bdenial[- ]of[- ]service/i,
  },
  {
    id: "attack-wording",
    category: "security",
    cue: /inject|spoof|redirect|forgery|csrf|smuggl|bypass|escalat|execution|attack|malicious|crafted|overflow|fixation|poison|splitting|dos\b|xxe|slip|hijack|disclos/i,
    pattern: anyOf(
      /\b(?:(?:html|crlf|log|ldap|xpath|template|script|shell|argument|parameter|css|csv|formula|prompt|nosql|xml) injection|spoofing|open[- ]redirects?|request (?:forgery|smuggling)|response splitting|session (?:fixation|hijack\w*)|cache poisoning|clickjacking|zip[- ]slip|xxe)\b/,
      /\b(?:prevent|avoid|block|mitigat|protect|guard|harden|clos|stop)\w* (?:\w+ ){0,3}?(?<!dependency |constructor |property |field |service |style |polyfill )(?:injection|csrf|dos)\b/,
      /\b(?:auth\w*|csrf|sandbox|permission|access control|signature\w*(?: \w+)?) bypass|\bprivilege escalation|\b(?:remote|arbitrary) code execution|\b(?:timing|replay|dos|injection|csrf|downgrade) attacks?\b|\battackers?\b|\binformation disclosure/,
      /\b(?:malicious(?:ly)?|(?:specially|carefully) crafted)\b|\b(?:heap|stack)[- ](?:based )?buffer overflow/,
    ),
    unless: /^(?:add|document|support|allow|new|introduc|implement|test)/i,
  },
  {
    id: "dependency-bump",
    category: "dependencies",
    cue: /^(?:up[dg]|bump|pin|refresh|downgr|lock|dep)|@[\^~]?\d|bumped/i,
    pattern: anyOf(
      /^(?:updat|upgrad|bump|pin|refresh)\w* (?:all |the |some |various |our )?(?:non-major |dev |npm |go |\w+ )?(?:dependenc(?:y|ies)|deps|devdep\w+|lock ?files?)\b/,
      String.raw`^(?:updat|upgrad|bump|downgrad|pin)\w* (?:the )?(?!(?:\w+ )?(?:version|default|limit|timeout|year|copyright|size)\b)${PACKAGE}(?: (?:monorepo|packages|action|crate|gem|module|library|dependency|requirement|version|docker tag|digest))* (?:from ${NUMBER}\S* )?(?:to |-> )(?:version )?${NUMBER}`,
      String.raw`^(?:updat|upgrad|bump)\w* (?:to )?(?!(?:version|to)\b)${PACKAGE}[ @]v?\d+\.\d\S*(?: \(|\.?$| by @)`,
      /^bump the \S+ group\b|^lock file maintenance|^(?:dependency|dependencies|deps) (?:updates?|upgrades?|bumps?)\b/,
      /^`?@?[\w./-]+@[\^~]?\d+\.\d\S*$|^\S+ bumped (?:from|to)\b/,
    ),
  },
  {
    id: "deprecation-wording",
    category: "deprecations",
    cue: /deprecat/i,
    pattern:
      /^(?:soft[- ])?deprecat(?:e[sd]?|ing)\b|\b(?:is|are|been|was|were|now) (?:now |also |soft-)?deprecated\b|^mark\w* .{1,100} (?:as )?deprecated\b/i,
    unless: /^(?:fix|replac|avoid|use|stop|remov|switch|don)|\b(?:which|that|since|as it|because) .{0,30}deprecated/i,
  },
];

/** Wording that is read when no heading or label speaks. */
export const wordingRules: readonly CategoryRule[] = [
  { id: "credit-wording", category: "credits", pattern: /\bmade their first contribution\b/i },
  { id: "thanks-wording", category: "thanks", pattern: /^(?:(?:many|special|big|huge|a big) )?thank(?:s| you)\b/i },
  {
    id: "documentation-wording",
    category: "documentation",
    pattern:
      /^(?:document(?:ed|s)?|documentation|docs?)\b|^(?:\w+ ){1,3}(?:readme|docs|documentation|docstrings?|typos?)\b(?! (?:site|generat|command|option))/i,
  },
  {
    id: "internal-wording",
    category: "other",
    pattern:
      /^(?:\w+ ){1,3}(?:tests?|ci|travis|github actions|lint\w*)(?:\W*$| (?:for|to|on|in|coverage|suite|cases?|by)\b| \()/i,
  },
  {
    id: "fix-wording",
    category: "fixes",
    pattern:
      /^(?:(?:bug ?|hot)?fix(?:e[sd]|ing)?|correct(?:s|ed|ly)?|resolve[sd]?|prevent(?:s|ed)?|avoid(?:s|ed)?|repair(?:s|ed)?|work(?:ed)? ?around|properly|restored?|ensure[sd]?|handled?|do not|don['’]t)\b|^修[复正]/i,
  },
  {
    id: "performance-wording",
    category: "performance",
    pattern:
      /^(?:speed(?:s|ed)? ?up|sped up|optimi[sz])|\b(?:faster|performance|speed-?ups?)\b|^reduce\w* (?:\w+ )?(?:memory|allocations?)/i,
  },
  { id: "deprecation-wording", category: "deprecations", pattern: /\bwill be removed\b|^add\w* (?:an? )?deprecation/i },
  {
    id: "feature-wording",
    category: "features",
    pattern:
      /^(?:add(?:s|ed|ing)?|new|introduc(?:e[sd]?|ing)|implement(?:s|ed)?|support(?:s|ed)?|allow(?:s|ed)?|expose[sd]?|enable[sd]?|provide[sd]?|initial support)\b|\b(?:now (?:also )?(?:supports?|accepts?|allows?)|can now|now possible)\b|^(?:新增|增加|添加|支持)/i,
  },
  {
    id: "fix-wording",
    category: "fixes",
    pattern:
      /\b(?:bug ?fix(?:es)?|(?:is|are|was|been) (?:now )?fixed|no longer (?:crash|fail|hang|leak|panic)\w*|now (?:\w+ )?(?:correctly|properly))\b/i,
  },
];
