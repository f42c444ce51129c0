declare module "*?changelog" {
  const changelog: import("changelens/core").Changelog;
  export default changelog;
}

// TypeScript cannot tell modules apart by their import attributes, so this one goes by the file's name.
declare module "*/CHANGELOG.md" {
  const changelog: import("changelens/core").Changelog;
  export default changelog;
}
