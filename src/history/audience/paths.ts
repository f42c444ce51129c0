/** Who notices a change to a file. */
export type Audience = "users" | "readers" | "developers";

const anyName = (names: string): string => `(?:${names.trim().split(/\s+/).join("|")})`;

const TEST_FOLDERS = anyName(String.raw`tests? __tests__ __mocks__ __snapshots__ __fixtures__ testdata e2e \.github`);
/** Deeper down, a folder of such a name may be a part of the product. */
const TOP_FOLDERS = anyName(String.raw`
  specs? fixtures examples? samples? demos? playgrounds? bench(?:es|marks?)? fuzz ci test[-_]\w+ \w+[-_]tests?
  \.(?:circleci|buildkite|gitlab|husky|vscode|idea|devcontainer|yarn|changeset|cargo|config)`);
const TEST_FILES = anyName(String.raw`
  [^/]+\.(?:test|spec|bench|test-d)\.\w+ [^/]+_(?:test|spec)\.(?:go|py|rb|exs) test_[^/]+\.py conftest\.py`);
const SETTINGS = anyName(String.raw`
  \.(?!npmignore$)[^/]+ (?:ts|js)config(?:\.[\w-]+)?\.json biome\.jsonc? renovate\.json5? codecov\.ya?ml appveyor\.yml
  (?:eslint|prettier|jest|vitest|playwright|cypress|commitlint|lint-staged|karma|knip)\.conf(?:ig)?\.\w+
  tox\.ini noxfile\.py pytest\.ini mypy\.ini (?:ruff|rustfmt|clippy|deny)\.toml (?:phpunit|phpstan|psalm|phpcs)[\w.-]+
  azure-pipelines\.yml Jenkinsfile CODEOWNERS FUNDING\.\w+ (?:dev|test)[-_]requirements\.txt requirements[-_](?:dev|test|docs)\w*\.txt
  package-lock\.json yarn\.lock pnpm-lock\.yaml bun\.lockb? (?:uv|poetry|pdm|Gemfile|composer|Cargo|flake)\.lock
  release-please-config\.json
  (?:change[-_]?log|changes|history|contributing|code[-_]of[-_]conduct|releasing|authors|maintainers|agents)(?:\.(?:md|rst|txt))?`);

const DEVELOPERS = new RegExp(
  `(?:^|/)${TEST_FOLDERS}/|^(?:(?:packages|crates)/[^/]+/)?${TOP_FOLDERS}/|(?:^|/)(?:${TEST_FILES}|${SETTINGS})$`,
  "i",
);
const READERS = /^(?:docs?|documentation|website)\/|(?:^|\/)readme[^/]*$|^[^/]+\.(?:md|rst|adoc)$/i;
/** What a project hands out as it is, such as the templates of a generator, whatever the files are called. */
const SHIPPED = /(?:^|\/)(?:templates?|template-[^/]+|stubs)\//;

export function audienceOfPath(path: string): Audience {
  if (SHIPPED.test(path) && !/^(?:tests?|docs?|examples?|\.github)\//.test(path)) return "users";
  if (DEVELOPERS.test(path)) return "developers";
  return READERS.test(path) ? "readers" : "users";
}
