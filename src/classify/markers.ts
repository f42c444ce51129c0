import { anyOf, type Rule } from "./rule.ts";

const DENIAL =
  /\b(?:non[- ]?|no |not |n't |without |avoid\w* |prevent\w* |revert\w* |undo\w* |zero |never )(?:[\w'’-]+,? ){0,5}["“]?(?:breaking|backwards?[- ]incompatib|incompatible change|bc[- ]break)/;

/** Something that every marker holds. */
export const MARKER_CUE: RegExp = /break|compatib|!: |major|bc[- ]|api[- ]w|💥|:boom:|:collision:|破|兼容/i;

/** The author's own flag on an entry. Tried on every paragraph, with code spans emptied. */
export const markerRules: readonly Rule[] = [
  {
    id: "conventional-bang",
    pattern: /^(?:\W{0,3}[\da-f]{7,40}\W{1,3}|.{0,120}! - )?[a-z]{2,12}(?:\([^()]{0,60}\))?!: /i,
  },
  {
    id: "breaking-marker",
    pattern: /\bBREAKING\b/,
    unless: anyOf(
      DENIAL,
      /\b(?:the|a|as|in|for|of|under) ["“]?BREAKING[ _-]CHANGES?["”]? (?:footer|section|note|keyword|token|header)/,
    ),
  },
  {
    id: "breaking-marker",
    pattern: anyOf(
      /[[(] ?(?:(?:potential|possibl|slight|minor|semi|technical)\w*[- ])?(?:breaking(?:[- ]changes?)?|(?:backwards?[- ])?incompatible(?: changes?)?|bc[- ]?breaks?)[!:]? ?[\])]/,
      /(?:^\W{0,6}|[.:)\]!-] |\b(?:potential|possibl|slight|minor|small)\w* )(?:breaking(?: \w+)?(?: changes?)?|(?:backwards?[- ])?incompatib\w+(?: changes?)?|(?:bc|api)[- ](?:breaks?|warning))(?: ?\([^()]{0,40}\))?(?: ?[:!：]| [-–—] )/,
      /^\W{0,6}(?:(?:runtime|api|minor|small) )?(?:breaking changes?|bc[- ]break)\b/,
      /破坏性(?:变更|更新|改动)|破壊的変更|[[【(（][不非]兼容/,
    ),
    unless: /\bnon[- ]?breaking/i,
  },
  { id: "major-marker", pattern: /\[major\]|\bsemver[- :]major\b[\])]/i },
  { id: "boom-emoji", pattern: /💥|:boom:|:collision:/ },
  {
    id: "breaking-statement",
    pattern: anyOf(
      /\b(?:is|are|was|be|it['’]s|contains?|includes?|introduces?|has|brings|constitutes|considered|technically)(?: [\w,]+){0,4} (?:breaking|(?:backwards?|binary|source)[- ]incompatible)(?: api)?(?: changes?\b|[.,;]|$| (?:for|if|in|only|because)\b)/,
      /\bthis (?:\w+ ){0,2}(?:is not|isn['’]t) (?:\w+ )?(?:backwards?|binary|source)[- ]compatible/,
      /\b(?:this|which|it) (?:\w+ ){0,3}breaks? (?:backwards?|binary|api|source)[- ]compat/,
    ),
    unless: anyOf(
      DENIAL,
      /\b(?:accidental|unintend|unintention|inadvertent|erroneous|previous release|prior release|next major|future|upcoming|would (?:be|have))/,
      /\b(?:which|that) (?:has|had|contains|introduce[sd]) (?:an? )?breaking/,
    ),
  },
];

/** Tried on the opening alone: further down, "Removed:" lists a detail of the change. */
export const removedLabel: Rule = { id: "removed-label", pattern: /^\[?(?:removed|removal)(?:\]|:) /i };

/** What stands under a Breaking heading when there is nothing to say. */
export const NOTHING: RegExp =
  /^\W*(?:none|n\/a|nothing|no(?:ne)? (?:known |breaking |incompatible )*(?:changes?|known))\b.{0,30}$|^there (?:are|were) no (?:known )?breaking changes(?!.*\b(?:but|except|unless|however|other than)\b)|^\W*$/i;
