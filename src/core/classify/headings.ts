import { memoize } from "../model/collections.ts";
import { anyOf, type CategoryRule, matches } from "./rule.ts";

export interface HeadingRule extends CategoryRule {
  /**
   * `general`: a label on the entry knows better. `internal`: about the project's own workings, where little breaks.
   * `caution`: entries here often break, so fainter wording counts. `implied`: they do, though it does not say so.
   * `behaviour`: they do, unless worded as another kind. `mixed`: removals share it with deprecations.
   * `denial`: nothing here breaks in this release.
   */
  tone?: "general" | "internal" | "caution" | "implied" | "behaviour" | "mixed" | "denial";
}

/** The first row that matches wins. */
const headingRules: readonly HeadingRule[] = [
  {
    id: "non-breaking-heading",
    category: "other",
    tone: "denial",
    pattern: /\b(?:non[- ]?|no |not )breaking|\bcompatible changes|\bbackwards?[- ]compatible/i,
    unless: /\b(?:non|not)[- ](?:backwards?[- ])?compat/i,
  },
  {
    id: "future-breaking-heading",
    category: "deprecations",
    tone: "denial",
    pattern:
      /\b(?:upcoming|future|planned|pending|scheduled) (?:\w+ )?(?:breaking|incompatib|remov|backward)|\b(?:to|will) be removed/i,
  },
  { id: "known-issues-heading", category: "other", tone: "denial", pattern: /\bknown (?:issue|bug|problem)s?\b/i },
  {
    id: "breaking-heading",
    category: "breaking",
    pattern: anyOf(
      /(?<!(?:line|page|word|tie|circuit|ground)[- ])\bbreaking\b|^(?:bc|breaks?)(?: changes?)?$|\bbreakages?\b|\b(?:b\/?c|api|abi)[- ]breaks?\b/,
      /\bincompatib|(?:not|non)[- ]backwards?[- ]compat|compatibility breaks?|\bbreaks? (?:\w+ )?compatibility/,
      /破坏性|破壞性|[不非]兼容|不相容|重大(?:变更|變更|更改)|破壊的|非互換|互換性のない|호환되지 않는|несовместим|ломающ|обратная совместимость/,
      /inkompatib|\bruptur[ae]|\bcassants?\b|non rétrocompatible|quebra de compatibilidade|niekompatybiln/,
    ),
    unless: /^fix\w* \w/i,
  },
  { id: "major-heading", category: "breaking", pattern: /^\W*(?:semver[- ]major\b|major(?: changes?)?\W*$)/i },
  {
    id: "removed-or-deprecated-heading",
    category: "deprecations",
    tone: "mixed",
    pattern: /deprecat\w+ ?(?:and|or|&|\/|,) ?(?:remov|defunct)|remov\w+ ?(?:and|or|&|\/|,) ?deprecat/i,
  },
  {
    id: "removed-heading",
    category: "breaking",
    unless: /\b(?:unused|code|warnings?|dependenc\w+)\b/i,
    pattern: anyOf(
      /^\W*(?::\w+: )?(?:other )?(?:(?:remov(?:ed|als?)|dropped|deleted|discontinued|defunct)(?: \w+){0,3}(?: \(.*\))?|remove(?: deprecat\w+.*)?)\W*$/,
      /\b(?:api|feature|backward\S*) removals?\b|\b(?:features|api'?s)(?: that)?(?: have been| were)? (?:removed|dropped)|\bexpired deprecations/,
      /^\W*(?:entfernt|supprimée?s?|suppressions?|retiré|eliminad[oa]s?|removid[oa]s?|rimoss[oi]|verwijderd|usunięte)\W*$|^удалено|^(?:移除|删除|刪除|削除|제거|삭제)/,
    ),
  },
  {
    id: "compatibility-heading",
    category: "breaking",
    tone: "implied",
    pattern:
      /\bcompatibility changes|\b(?:actions? required|required actions?)\b|\burgent upgrade notes|\bto watch out for/i,
  },
  {
    id: "security-heading",
    category: "security",
    pattern:
      /\bsecurity\b|\bvulnerabilit|\bCVEs?\b|sicherheit|sécurité|seguridad|segurança|sicurezza|безопасност|安全|セキュリティ|보안/i,
  },
  {
    id: "deprecations-heading",
    category: "deprecations",
    pattern: /deprecat|\bobsolet|veraltet|dépréci|descontinuad|устарел|弃用|废弃|棄用|非推奨/i,
  },
  {
    id: "thanks-heading",
    category: "thanks",
    pattern:
      /\bthank(?:s| you)\b|acknowledg|\bsponsors?\b|danksagung|remerciements|agradecim|благодарност|致谢|感谢|鸣谢/i,
  },
  {
    id: "credits-heading",
    category: "credits",
    pattern: /\b(?:credits?|contributors?|committers?|authors)\b|贡献者|貢献者/i,
  },
  {
    id: "artifacts-heading",
    category: "artifacts",
    pattern:
      /^\W*(?:\w+ )?(?:art[ie]facts?|downloads?|checksums?|binaries|sha-?\d+(?:sums?| \w+)?|hashes|docker images?|installation)\W*$|^assets$/i,
  },
  {
    id: "dependencies-heading",
    category: "dependencies",
    pattern:
      /\bdependenc(?:y|ies)\b(?! (?:injection|resol))|\bdeps\b|abhängigkeiten|dépendances|dependências|dependencias|зависимост|依赖|依存/i,
  },
  {
    id: "documentation-heading",
    category: "documentation",
    pattern: /\bdocs?\b|\bdo[ck]umenta[tcçz]|документац|文档|文檔|ドキュメント|문서/i,
  },
  {
    id: "performance-heading",
    category: "performance",
    pattern:
      /\bperf(?:ormances?)?\b|\boptimi[sz]ations?\b|\bspeed ?ups?\b|leistung|rendimiento|desempenho|производительност|性能|パフォーマンス|성능/i,
  },
  {
    id: "patch-heading",
    category: "fixes",
    tone: "general",
    pattern: /^\W*(?:semver[- ]patch\b|patch(?:es| changes?)?\W*$)/i,
  },
  {
    id: "minor-heading",
    category: "features",
    tone: "general",
    pattern: /^\W*(?:semver[- ]minor\b|minor(?: changes?)?\W*$)/i,
  },
  {
    id: "internal-heading",
    category: "other",
    tone: "internal",
    pattern: anyOf(
      /\b(?:chores?|internals?|refactor\w*|housekeeping|maintenance|infrastructure|continuous integration|clean ?ups?|code quality|miscellaneous tasks|under the hood)\b/,
      /^\W*(?::\w+: )?(?:tests?|testing|ci(?:\/cd)?|build(?: system)?|styles?|styling|tooling|development|examples?|website)(?: (?:changes|improvements|fixes))?\W*$/,
    ),
  },
  {
    id: "features-and-fixes-heading",
    category: "other",
    tone: "general",
    pattern:
      /(?:features?|improvements?|enhancements?|changes)\b.{0,8}(?:and|&|\/).{0,12}fix|fix\w*\b.{0,4}(?:and|&|\/).{0,8}(?:features?|improvements?|enhancements?|changes)/i,
  },
  {
    id: "fixes-heading",
    category: "fixes",
    pattern: anyOf(
      /\b(?:bug ?|hot)?fix(?:es|ed)?\b|\bbugs?\b|\bcrash|\bregressions?\b|\b(?:resolved|closed) issues|\bissues (?:resolved|closed)/,
      /behoben|fehlerbehebung|korrektur|\bcorrig|\bcorre[cçz]|arreglad|opgelost|naprawion|исправлен|修复|修正|修復|수정/,
    ),
  },
  {
    id: "features-heading",
    category: "features",
    unless: /\bapi\b.*\bchanges/i,
    pattern: anyOf(
      /\bfeat(?:ures?)?\b|\benhance(?:ments?|d)\b|\bimprove(?:ments?|d)\b|\badditions?\b|^\W*(?::\w+: )?(?:add(?:ed|s)?\b|new(?: \w+)?\W*$)/,
      /hinzugefügt|neuerungen|neue funktionen|verbesserung|\bajout|nouveaut|fonctionnalit|amélioration|añadid|agregad|novedades|mejoras|adicionad|funcionalidades|aggiunt|toegevoegd|dodane/,
      /добавлен|новые|улучшен|新增|新特性|新功能|特性|优化|改进|追加|新機能|改善|추가|기능/,
    ),
  },
  // Some projects put 💥 on fixes for crashes, and then the words say so.
  { id: "breaking-heading", category: "breaking", pattern: /💥|:boom:|:collision:/ },
  {
    id: "behaviour-heading",
    category: "other",
    tone: "behaviour",
    pattern: /\bbehaviou?r(?:al)? changes?|\bchange[sd]? (?:in |of |to )?behaviou?r/i,
  },
  {
    id: "upgrading-heading",
    category: "other",
    tone: "caution",
    pattern:
      /compatib|\bupgrad(?:e|ing)\b|\bmigrat|\b(?:api|important|notable) changes?|\b(?:warnings?|caution|attention|be aware)\b|\brequirements?\b|⚠|:warning:/i,
  },
  {
    id: "changed-heading",
    category: "other",
    pattern:
      /^\W*(?::\w+: )?(?:changed?|updated|modified|reverts?)\W*$|geändert|modifié|cambiado|modificado|изменено|^变更|^変更/i,
  },
  // An emoji speaks only where the words beside it do not.
  { id: "security-heading", category: "security", pattern: /🔒|🔐|🛡|:lock:|:shield:/ },
  { id: "fixes-heading", category: "fixes", pattern: /🐛|🐞|🩹|:bug:|:beetle:/ },
  { id: "features-heading", category: "features", pattern: /✨|:sparkles:|^(?:🚀|:rocket:)$/ },
  { id: "performance-heading", category: "performance", pattern: /⚡|:zap:|:racehorse:/ },
  { id: "documentation-heading", category: "documentation", pattern: /📝|📚|📖|:memo:|:books?:/ },
];

/** Matches the rules of the headings under which a release lists its breaking changes. */
export const BREAKING_SECTION: RegExp = /^(?:breaking|major)-heading$/;

/** A longer heading is a sentence, and a word in it names no kind of change. */
const MAX_WORDS = 7;

// The same few headings come in every release.
export const classifyHeading: (heading: string) => HeadingRule | undefined = memoize(findRule);

const GENERIC =
  /chang|commits|highlight|summary|overview|misc|other|general|notes?\b|details|pull requests|merged|\brelease|what|updates|\d\.\d|^\W*$/i;

/** The nearest heading that names a part of the project, such as a package, and not a kind of change. */
export function scopeIn(headings: readonly string[]): string | undefined {
  return headings.findLast((heading) => heading.length <= 60 && !classifyHeading(heading) && !GENERIC.test(heading));
}

function findRule(heading: string): HeadingRule | undefined {
  if (heading.length > 200) return undefined;
  const rule = headingRules.find((candidate) => matches(candidate, heading));
  const isSentence = heading.split(" ").length > MAX_WORDS || heading.includes("`");
  return isSentence &&
    !(rule?.id === "breaking-heading" && /^\W*breaking|breaking changes?|incompatible changes?|💥/i.test(heading))
    ? undefined
    : rule;
}
