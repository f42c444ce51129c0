import { classifyLabel } from "../core/classify/labels.ts";
import { memoize } from "../core/model/collections.ts";
import type { Category } from "../core/model/report.ts";

/** What a type, an emoji or a label says of a change. */
export interface Kind {
  category: Category;
  rule: string;
  /** About the project's own workings. */
  isInternal: boolean;
}

export interface Subject {
  /** Less its emoji, type and scope. */
  description: string;
  type?: string | undefined;
  scope?: string | undefined;
  kind?: Kind | undefined;
  /** It has a `!` before the colon. */
  hasBang?: boolean | undefined;
}

const GITMOJI: readonly [Category | "internal", string][] = [
  ["breaking", "💥 boom collision"],
  ["security", "🔒 lock 🔐 closed_lock_with_key"],
  ["deprecations", "🗑 wastebasket"],
  ["features", "✨ sparkles 🎉 tada 🌐 globe_with_meridians ♿ wheelchair 🚸 children_crossing"],
  ["fixes", "🐛 bug 🚑 ambulance 🩹 adhesive_bandage 🥅 goal_net"],
  ["performance", "⚡ zap 🐎 racehorse"],
  ["documentation", "📝 memo pencil 📚 books 💡 bulb ✏ pencil2 📄 page_facing_up"],
  ["dependencies", "⬆ arrow_up ⬇ arrow_down 📌 pushpin ➕ heavy_plus_sign ➖ heavy_minus_sign"],
  [
    "internal",
    `♻ recycle 🎨 art ✅ white_check_mark 🧪 test_tube 👷 construction_worker 💚 green_heart 🚨 rotating_light 🔧 wrench
    🔨 hammer 🔥 fire ⚰ coffin 🙈 see_no_evil 📸 camera_flash 🤡 clown_face 🚧 construction 🚚 truck 🧱 bricks 🔖 bookmark
    🏗 building_construction`,
  ],
];

const EMOJI_KINDS = new Map<string, Kind>(
  GITMOJI.flatMap(([name, emoji]) => {
    const isInternal = name === "internal";
    const kind: Kind = { category: isInternal ? "other" : name, rule: "gitmoji", isInternal };
    return emoji.split(/\s+/).map((key) => [key, kind] as const);
  }),
);

const EMOJI = /^(?::([a-z\d_+-]{1,40}):|([\u2190-\u2bff]|[\ud83c-\ud83e][\udc00-\udfff]))\ufe0f? *(?=\S)/;
const TICKET = /^(?:\[[A-Z][A-Z\d]{1,15}-\d+\]|[A-Z][A-Z\d]{1,15}-\d+|(?:gh|bpo)-\d+|#\d+):? +/;
const PREFIX = /^([\w@.][\w@./-]{0,60}(?:, ?[\w@./-]{1,40}){0,5})?(!?)(?: ?\(([^()]{0,80})\))?(!?):( *)(?=\S)/;

/** The kind of change that a conventional type, or a label of the same name, stands for. Commits share each. */
export const kindOfType: (type: string) => Kind | undefined = memoize((type) => {
  const rule = classifyLabel(type);
  if (!rule || rule.tone === "caution") return undefined;
  return { category: rule.category, rule: rule.id, isInternal: rule.tone === "internal" };
});

function readPrefix(text: string): Subject {
  const match = PREFIX.exec(text);
  if (!match) return { description: text };
  const word = match[1] ?? "";
  const scope = match[3]?.trim() || undefined;
  const hasBang = Boolean(match[2] || match[4]);
  const description = text.slice(match[0].length);
  const kind = kindOfType(word);
  if (kind && !description.startsWith(":")) return { description, type: word.toLowerCase(), scope, kind, hasBang };
  // Without a known type, only "word: " is a prefix: "http://" and "std::io" are not.
  if (!match[5] || !(word || scope) || /^[\d.]+$/.test(word)) return { description: text };
  return { description, scope: word && scope ? `${word}(${scope})` : word || scope, hasBang };
}

/** Takes apart a conventional subject, a gitmoji one or "subsystem: subject". Any other is all description. */
export function readSubject(title: string): Subject {
  const typed = readPrefix(title);
  if (typed.type) return typed;
  const ticket = TICKET.exec(title)?.[0] ?? "";
  const untracked = title.slice(ticket.length);
  const emoji = EMOJI.exec(untracked);
  const emojiKind = emoji ? EMOJI_KINDS.get(emoji[1] ?? emoji[2] ?? "") : undefined;
  const subject = readPrefix(untracked.slice(emoji?.[0].length ?? 0));
  if (!emojiKind && !subject.type && (emoji || !subject.scope)) return { description: title };
  if (emojiKind && (!subject.kind || emojiKind.category === "breaking")) subject.kind = emojiKind;
  subject.description = ticket + subject.description;
  return subject;
}

const VERSION = String.raw`(?:[\w@./-]{1,80}(?:@|-v?|/v))?v?\d+\.\d+[\w.+-]{0,60}`;
const BUMP = new RegExp(
  `^(?:${[
    String.raw`v?\d+\.\d+[\w.+-]{0,60}`,
    `(?:(?:prepar(?:ed?|ing)|cut|create|tag|new|for|the|an?|to) ){0,4}(?:releas(?:e|ed|ing)|version|publish(?:ed)?|tag)(?: (?:version|of|for|to))?:? ${VERSION}`,
    `(?:prepar(?:ed?|ing)(?: for)?(?: an?| the)?|working on|start(?:ing)?(?: version)?) v?\\d+\\.\\d+[\\w.+-]{0,60}(?: release)?`,
    String.raw`v?\d+\.\d+[\w.+-]{0,60} release`,
    String.raw`(?:bump(?:ed|ing|s)?|updated?|set|increment|increase)(?: the)?(?: (?:package|project|app|crate|gem|dev))? versions?(?: numbers?)?:?(?: from \S+)?(?:(?: to| for)? ${VERSION}(?: (?:→|->) \S+)?)?`,
    String.raw`(?:bump(?:ed)?(?: to)?|version bump(?: to| for)?) v?\d+\.\d+[\w.+-]{0,60}`,
    "bump|version bump|version packages(?: \\(\\w+\\))?|prepare (?:for )?(?:the )?(?:next )?(?:release|development \\w+)",
    String.raw`\d{4}-\d\d-\d\d,? version v?\d+\.\d+.{0,60}`,
    String.raw`\[maven-release-plugin\] .*`,
  ].join("|")})[.!]?(?: \\[(?:skip ?ci|ci ?skip)\\])?$`,
  "i",
);
const TAG = new RegExp(`^${VERSION}$`, "i");
const BUMP_CUE = /\d\.\d|version|release|publish|^bump/i;

/** Under "release:", as in "lantern 1.2.0" or "publish api@1.0.0, web@2.0.0 [skip ci]". */
function namesVersions(description: string): boolean {
  const words = description.replace(/^(?:release|publish|bump) | \[[\w -]{1,20}\]$/gi, "").split(/,? /);
  return words.every((word, index) => TAG.test(word) || (index === 0 && words.length > 1));
}

/** Whether all that a commit does is to set the project's own version. */
export function isVersionBump({ description, type, scope, kind }: Subject): boolean {
  if (kind && !kind.isInternal) return false;
  const isAboutRelease = scope !== undefined && /^(?:releases?|publish|version|bump)$/i.test(scope);
  if (!isAboutRelease && !BUMP_CUE.test(description)) return false;
  if (isAboutRelease || (type && /^release /i.test(description)))
    return namesVersions(description) || BUMP.test(description) || /^(?:publish|release)$/i.test(description);
  if (type && /^(?:release|publish)$/i.test(description)) return true;
  // "deps: 1.2.3" and "openssl: bump to 3.0.1" are about another project's version.
  return (!scope || (type !== undefined && !/dep/i.test(scope))) && BUMP.test(description);
}
