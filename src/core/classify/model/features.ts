/** Stands before the first word, so that "remove" at the start is a pair of its own. */
const START = "^";
/** Stands for any name from code. */
const NAME = "`";
/** Stands for any number or version. */
const NUMBER = "0";

/** The start of an entry states the change, and the rest explains it. */
const MAX_LENGTH = 320;
const [SHORT_ENTRY, USUAL_ENTRY] = [8, 20];

/** In order: a code span, what says nothing (a reference or an article), a name from code, a number, a word, a sign. */
const TOKEN =
  /(`[^`]{1,200}`)|(https?:\S+|[#@][\w-]+|(?=[a-f]{0,39}\d)[\da-f]{7,40}\b|(?:[Tt]he|[Aa]n?) )|(--[a-z][\w-]*|[A-Za-z]\w*(?:(?:::|[.#\\])[A-Za-z_]\w+)+|[A-Za-z]*(?:_|[a-z][A-Z])\w*|[A-Za-z]+\(\))|(v?\d[\w.]*)|[A-Za-z]+(?:['’]t)?|\+|>=|[-=]>|→/g;

/** The words and word pairs of an entry as the model reads them, both in training and in use. */
export function featuresOf(subject: string): Set<string> {
  const features = new Set<string>();
  const text = subject.slice(0, MAX_LENGTH);
  let previous = START;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    if (match[2]) continue;
    const word = match[1] || match[3] ? NAME : match[4] ? NUMBER : match[0].toLowerCase();
    if (word !== previous) features.add(word).add(`${previous} ${word}`);
    previous = word;
  }
  return features;
}

/** What the sum of an entry's weights is multiplied by, so that a long entry does not win by its length. */
export const lengthFactor = (featureCount: number): number =>
  Math.sqrt(USUAL_ENTRY / Math.max(featureCount, SHORT_ENTRY));

/** The words of a feature that stand in the entry itself. Empty if it has only stand-ins. */
export const writtenWords = (feature: string): string[] =>
  feature.split(" ").filter((word) => word !== START && word !== NAME && word !== NUMBER);
