export { Changelog, Changelog as default, type ChangelogProps } from "./changelog.tsx";
export { ParsedChangelog, type ParsedChangelogProps } from "./parsed-changelog.tsx";
export { Report, type ReportProps } from "./report.tsx";
export type { Components } from "./settings.ts";
