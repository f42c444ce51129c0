import { anyOf, type Rule } from "./rule.ts";

const DENIAL =
  /\b(?:non[- ]?|no |not |n't |without |avoid\w* |prevent\w* |revert\w* |undo\w* |zero |never )(?:[\w'’-]+,? ){0,5}["“]?(?:breaking|backwards?[- ]incompatib|incompatible change|bc[- ]break)/;

/** Cheap pre-filter that matches every marker. */
export const MARKER_CUE: RegExp = /break|compatib|!:|\)! |major|\bbc\b|api[- ]w|💥|:boom:|:collision:|破|兼容/i;

/** The author's own flag on an entry. Tried on every paragraph, with code spans emptied. */
export const markerRules: readonly Rule[] = [
  {
    id: "conventional-bang",
    pattern:
      /^(?:\W{0,3}(?:[\da-f]{7,40}|#\d+|@[\w-]+|``)\W{1,3}){0,4}(?:.{0,120}! - )?[a-z]{2,12}(?:!: |\([^()]{0,60}\)![: ])/i,
  },
  {
    id: "breaking-marker",
    pattern: /\bBREAKING\b|\bBACKWARDS?[- ]INCOMPATIB|\bINCOMPATIBLE CHANGE|\bBC[- ]BREAK/,
    unless: anyOf(
      DENIAL,
      /\bfuture backward/,
      // Tools for changelogs and commits speak of the phrase itself.
      /[a-z] ["“']?BREAKING[ _-]CHANGES?:?["”']? (?:footer|trailer|section|note|keyword|token|header|heading|marker|pars|detect)/,
    ),
  },
  {
    id: "breaking-marker",
    pattern: anyOf(
      /[[(] ?(?:(?:potential|possibl|slight|minor|semi|technical)\w*[- ])?(?:breaking(?:[- ](?:changes?|fix))?|(?:backwards?[- ])?incompatible(?: changes?)?|not backwards?[- ]compatible|(?:bc|api)[- ]?breaks?)(?: (?:for|if|in) [^()[\]]{1,60})?[!:.]? ?[\])]/,
      /(?:^\W{0,6}|[.:)\]!/-] |\b(?:potential|possibl|slight|minor|small|soft)\w* )(?:breaking(?: \w+)?(?: changes?)?|(?:backwards?[- ])?incompatib\w+(?: changes?)?|(?:bc|api)[- ](?:breaks?|breakage|warning))(?: ?\([^()]{0,40}\))?(?: ?[:!：]| [-–—] )/,
      /^\W{0,6}(?:(?:runtime|api|minor|small) ){0,2}(?:breaking (?:\w+ )?changes?|(?:backwards?[- ])?incompatible changes?|bc[- ]break)\b/,
      /^\W{0,6}(?:breaks?(?:\(\w+\)| [\w ]{0,12}compatibility)?|not backwards?[- ]compatible|backwards?[- ]incompatible (?:with|for) [^:]{1,40}): |^[[(]bc[\])]/,
      /(?:^|\. )(?:potentially|possibly|technically) breaking\b|(?:\.| [-–—]|^note:) breaking change\b/,
      /破坏性(?:变更|更新|改动)|破壊的変更|[[【(（][不非]兼容/,
    ),
    unless: /\bnon[- ]?breaking/i,
  },
  { id: "major-marker", pattern: /\[major\]|^major: |^\(major\)|\bsemver[- :]major\b[\]):]/i },
  {
    id: "boom-emoji",
    pattern: /💥|:boom:|:collision:/,
    unless: /\b(?:crash|segfault|panic)|^\W*(?::\w+: )?(?:fix|prevent)|[a-z] (?:💥|:boom:) [a-z]/i,
  },
  {
    id: "breaking-statement",
    pattern: anyOf(
      /\b(?:is|are|was|be|it['’]s|contains?|includes?|introduces?|has|brings|constitutes|considered|technically)(?: (?!(?:by|with|to|for|from|about|until)\b)[\w,]+){0,4} (?:(?:source-|api-|binary-)?breaking|(?:(?:backwards?|binary|source)[- ]|(?=incompatible change))incompatib\w+)(?: api)?(?: changes?\b(?! until)|[.,;]|$| (?:for|if|only|because|but|in (?:some|that))\b)/,
      /\bthis (?:\w+ )?(?:breaking|(?:backwards?[- ])?incompatible) change\b/,
      /\b(?:this|the (?:change|update|release|version)) (?:[\w.]+ ){0,3}(?:is not|isn['’]t) (?:\w+ )?(?:backwards?|binary|source)[- ]compatible/,
      /\b(?:this|which|it) (?:(?!not)\w+ ){0,3}breaks? (?:(?:backwards?|binary|api|source)[- ])?compat/,
    ),
    unless: anyOf(
      DENIAL,
      /\b(?:accidental|unintend|unintention|inadvertent|erroneous|previous release|prior release|next major|future|upcoming|would (?:be|have))/,
      /\b(?:which|that) (?:has|had|contains|introduce[sd]) (?:an? )?breaking/,
    ),
  },
];

/** Tried on the opening alone: further down, "Removed:" lists a detail of the change. */
export const removedLabel: Rule = { id: "removed-label", pattern: /^\[?(?:removed|removal)(?:\]|:| [-–]) /i };

/** Under a Breaking heading, a sentence that is about the list and no part of it. */
export const ABOUT_THE_LIST: RegExp =
  /^(?:unless otherwise (?:attributed|noted|stated)|(?:many |special )?thanks? (?:to|you)|the (?:(?:below|following) list|list below)\b)/i;

/** The author's word that an entry is harmless, whatever its wording implies. */
export const NOT_BREAKING: RegExp =
  /\b(?:not|isn['’]t) (?:considered )?a breaking change|[[(]non[- ]?breaking(?: change)?[\])]/i;

/** What stands under a heading such as Breaking or Security when there is nothing to say. */
export const NOTHING: RegExp =
  /^\W*(?:none|n\/a|nothing|no(?:ne)? (?:known |breaking |incompatible )*(?:changes?|known))\b.{0,30}$|^there (?:are|were) no (?:known )?breaking changes(?!.*\b(?:but|except|unless|however|other than)\b)|^\W*$/i;
