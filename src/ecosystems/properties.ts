const MAX_DEPTH = 10;
const MAX_LENGTH = 500;

/** Fills in a build file's properties, whose name `reference` captures. Undefined if one is unknown or circular. */
export function expand(
  text: string | undefined,
  reference: RegExp,
  lookUp: (name: string) => string | undefined,
): string | undefined {
  let value = text;
  for (let depth = 0; value && depth < MAX_DEPTH && value.length <= MAX_LENGTH; depth++) {
    if (!/\$[({]/.test(value)) return value;
    value = value.replace(reference, (all, name: string) => lookUp(name)?.slice(0, MAX_LENGTH) ?? all);
  }
  return undefined;
}

/** A version that is written exactly, as `1.2` or `[1.2]`, and not as a range or a pattern. */
export const exactVersion = (written: string | undefined): string | undefined =>
  /^\[?(\d[\w.+-]*?)\]?$/.exec(written?.trim() ?? "")?.[1]?.replace(/.*\+$/, "") || undefined;
