import fc from "fast-check";

/** Checks a property on the same inputs every time. FUZZ_SECONDS searches further, with a new seed. */
export function check(property, numRuns = 200) {
  const seconds = Number(process.env.FUZZ_SECONDS);
  const settings = seconds ? { numRuns: 1e9, interruptAfterTimeLimit: 1000 * seconds } : { seed: 20_240_309, numRuns };
  return fc.assert(property, settings);
}

/** Text made of the given pieces, which finds more than random characters would. */
export const textFrom = (pieces, maxLength = 30, separator = "") =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: "max" }).map((parts) => parts.join(separator));
