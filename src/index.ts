export { type CompareOptions, compare } from "./compare.ts";
export * from "./core.ts";
