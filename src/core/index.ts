export { ChangelensError, type ErrorCode } from "./model/errors.ts";
export type { NotesFormat } from "./model/listing.ts";
export type {
  Advisory,
  Author,
  Breaking,
  Category,
  Change,
  ChangeCommit,
  Changelog,
  Grouping,
  Guide,
  Issue,
  PullRequest,
  Release,
  Report,
  Repository,
  Source,
  Warning,
  WarningCode,
} from "./model/report.ts";
export { categories } from "./model/report.ts";
export { type Format, type RenderOptions, render } from "./render/index.ts";
export { type ChangelogEntry, divideChangelog } from "./report/divide.ts";
export { filterChangelog, filterChangelog as filterChangelogs } from "./report/filter.ts";
export { type ParseOptions, parseChangelog } from "./report/parse.ts";
