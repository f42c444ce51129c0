export { type GenerateOptions, generate } from "./changelog/generate/index.ts";
export { renderTemplate, type TemplateOptions } from "./changelog/templates/index.ts";
export { type CompareOptions, compare } from "./compare/index.ts";
export * from "./core/index.ts";
export { importText } from "./embed/loader/import-text.ts";
export { type Registration, registerImportHooks } from "./embed/loader/registration.ts";
export type { Config } from "./io/config/schema.ts";
export { type UpgradesOptions, upgrades } from "./upgrades/index.ts";
export { type ReviewRenderOptions, renderReview } from "./upgrades/render/index.ts";
export type {
  Ecosystem,
  Impact,
  Mention,
  Notice,
  Problem,
  Review,
  TypeCheck,
  Upgrade,
  Verdict,
} from "./upgrades/review.ts";
