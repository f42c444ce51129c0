import { ChangelensError } from "../../core/model/errors.ts";

export interface TemplateSource {
  /** What messages call it. */
  name: string;
  text: string;
  /** Where EJS looks for what it includes. */
  path?: string | undefined;
  /** Escape values for HTML, unless the template says not to. */
  escapesHtml: boolean;
  /** What to try if it fails, where its data is not ours. */
  hint?: string | undefined;
}

/** A template, ready to be given its data. */
export type Fill = (data: object) => string;

export type Helpers = Readonly<Record<string, (...args: never[]) => unknown>>;

function badTemplate({ name, hint }: TemplateSource, cause: unknown): ChangelensError {
  const lines = String(cause instanceof Error ? cause.message : cause).split("\n");
  // EJS starts with the place, quotes the template, and gives the reason last. Handlebars does much the same.
  const line = /(?:on line |:)(\d+):?$/.exec(lines[0] ?? "")?.[1];
  const reason = ((line ? lines.at(-1) : lines[0]) ?? "").replace(/^Expecting .{60,}, got /, "unexpected ");
  return new ChangelensError(
    "bad-template",
    `The template ${name} failed${line ? ` at line ${line}` : ""}: ${reason}`,
    {
      hint: hint ?? "docs/templates.md lists the values and helpers that a template has.",
      cause,
    },
  );
}

/** Compiles now, so that a broken template fails before any slow work, and names the template in any failure. */
function guarded(source: TemplateSource, compile: () => Fill): Fill {
  const attempt = <Result>(work: () => Result): Result => {
    try {
      return work();
    } catch (cause) {
      throw badTemplate(source, cause);
    }
  };
  const fill = attempt(compile);
  return (data) => attempt(() => fill(data));
}

/** `prepare` may register more with the engine. Its failures are its own, and not the template's. */
export async function compileHandlebars(
  source: TemplateSource,
  helpers: Helpers = {},
  prepare?: (engine: typeof import("handlebars")) => unknown,
): Promise<Fill> {
  const { default: handlebars } = await import("handlebars");
  const engine = handlebars.create();
  engine.registerHelper(helpers as Parameters<typeof engine.registerHelper>[0]);
  await prepare?.(engine);
  return guarded(source, () => engine.compile(engine.parse(source.text), { noEscape: !source.escapesHtml }));
}

/** EJS is JavaScript: give it only a template that the user chose. */
export async function compileEjs(source: TemplateSource): Promise<Fill> {
  const { default: ejs } = await import("ejs");
  const plain = source.escapesHtml ? {} : { escape: (value: unknown) => String(value ?? "") };
  return guarded(source, () => ejs.compile(source.text, { filename: source.path, ...plain }));
}
