/** Larger files are generated. */
export const MAX_SOURCE_SIZE: number = 2 * 1024 * 1024;

/** Cheap pre-filter that matches the module of every import in JavaScript, and some other strings. */
export const SPECIFIER: RegExp = /\b(?:from|import|require)[\s(]{0,40}["'`]([^"'`\n]{1,300})/g;

/** The package that an `@types` package describes. */
export const describedBy = (name: string): string | undefined =>
  name.startsWith("@types/") ? name.slice("@types/".length).replace(/^(.+)__/, "@$1/") : undefined;

export const typesPackageOf = (name: string): string => `@types/${name.replace(/^@(.+)\//, "$1__")}`;
