export { type CompareOptions, compare } from "./compare.ts";
export * from "./core.ts";
export { type GenerateOptions, generate } from "./generate.ts";
export { importText } from "./loader/import-text.ts";
export { type Registration, registerImportHooks } from "./loader/registration.ts";
export { type UpgradesOptions, upgrades } from "./upgrades/index.ts";
export { type ReviewRenderOptions, renderReview } from "./upgrades/render/index.ts";
export type { Ecosystem, Mention, Notice, Problem, Review, Upgrade } from "./upgrades/review.ts";
