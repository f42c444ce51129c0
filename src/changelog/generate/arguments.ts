import * as v from "valibot";
import { categories } from "../../core/model/report.ts";
import { checkArgument, checkOptionTypes, contextEntries, resultOf } from "../../io/config/arguments.ts";
import { historyEntries } from "../../io/config/schema.ts";

const [text, flag] = [v.optional(v.string()), v.optional(v.boolean())];

export function checkArguments(range: unknown, options: unknown): void {
  checkArgument(
    "The range of generate",
    v.optional(v.string("It must be text such as v1.0.0..v2.0.0, or undefined")),
    range,
  );
  const own = { unreleased: flag, latest: flag, release: text, date: text, package: text };
  const only = v.optional(v.array(v.picklist(categories)));
  checkOptionTypes("generate", { ...historyEntries, ...own, only, ...contextEntries }, options);
}

export function checkTemplateArguments(report: unknown, template: unknown, options: unknown): void {
  checkArgument(
    "The report of renderTemplate",
    resultOf("generate or compare", ["releases", "changes", "warnings"]),
    report,
  );
  checkArgument("The template of renderTemplate", v.string(), template);
  const maxLength = v.optional(v.pipe(v.number(), v.minValue(100, "It must be 100 or more")));
  checkOptionTypes("renderTemplate", { cwd: text, maxLength, explain: flag }, options);
}
