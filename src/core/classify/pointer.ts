import { anyOf } from "./rule.ts";
import type { Statement } from "./statement.ts";

export const POINTER_RULE = "points-elsewhere";

const PLACE = String.raw`(?:change ?log|changes\.\w+|history\.\w+|news\b|release[ -]notes|blog post|announcement)`;
const CUE =
  /^\W*(?:for|full|all|more|please|see|read|refer|check|view|visit|consult|look|the|comp|detail|change|history|news|release|blog|announce|commits|diff|http|v|\d)/i;
const POINTER = anyOf(
  String.raw`^\W*(?:(?:for|full|all|more) [\w ]{1,40},? )?(?:please,? )?(?:see|read|refer to|check(?: out)?|view|visit|consult|look at)\b.{0,80}${PLACE}.{0,160}$`,
  String.raw`^\W*(?:the )?(?:full |complete |detailed )?(?:${PLACE}|changes|details) (?:is |are |can be )(?:found |available )?(?:in|at|on|here)\b.{0,160}$`,
  String.raw`^\W*(?:full |complete |all |view |compare )?(?:${PLACE}|commits|diff|changes|comparison)(?:\.md)?(?: on \w+)?\W*(?:https?:\S+|\S+\.\.\.?\S+|here)?\W*$`,
  /^\W*(?:see )?https?:\S*(?:change|history|news|release|compare)\S*$/,
  /^\W*(?:(?:release|version) )?v?\d+(?:\.[\w.-]+)?(?: released?)?\W*$/,
);

/** Whether an entry only says where the notes are, as "See the changelog" and "Full Changelog: …" do. */
export function isPointer({ opening, details }: Statement): boolean {
  return (
    details.length === 0 &&
    opening.length < 300 &&
    CUE.test(opening) &&
    POINTER.test(opening) &&
    !/breaking|\. [A-Z]/.test(opening)
  );
}
