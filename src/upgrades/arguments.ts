import * as v from "valibot";
import { checkArgument, checkOptionTypes, contextEntries, resultOf } from "../io/config/arguments.ts";

const [text, flag, number] = [v.optional(v.string()), v.optional(v.boolean()), v.optional(v.number())];
const names = v.optional(v.array(v.string()));

export function checkArguments(options: unknown): void {
  checkOptionTypes(
    "upgrades",
    {
      since: text,
      target: text,
      names,
      exclude: names,
      all: flag,
      typeCheck: flag,
      advisories: flag,
      ...contextEntries,
    },
    options,
  );
}

export function checkRenderArguments(review: unknown, format: unknown, options: unknown): void {
  checkArgument("The review of renderReview", resultOf("upgrades", ["upgrades", "unchecked", "warnings"]), review);
  checkArgument("The format of renderReview", v.string(), format);
  const width = v.optional(v.pipe(v.number(), v.minValue(1, "It must be 1 or more")));
  checkOptionTypes("renderReview", { explain: flag, color: flag, hyperlinks: flag, width, maxLength: number }, options);
}
