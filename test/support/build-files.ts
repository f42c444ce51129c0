// biome-ignore-all lint/suspicious/noTemplateCurlyInString: Maven writes its properties so.
import { artifact, pomOf } from "./feeds.ts";

const lines = (all, line) => all.map(line).join("\n");
const python = (all) => `[project]\ndependencies = ${JSON.stringify(all.map(([name]) => name))}\n`;
const tables = (title, all) =>
  lines(all, ([name, version]) => `[[${title}]]\nname = "${name}"\nversion = "${version}"`);
const byName = (all, entry) => Object.fromEntries(all.map(([name, version]) => [name, entry(version)]));

/** For each format: its ecosystem, the prefix of its names, and the files of a project with these `[name, version]`. */
export const BUILD_FILES = {
  workflow: [
    "actions",
    "acme/",
    (all) => ({
      ".github/workflows/ci.yml": `jobs:\n  test:\n    steps:\n${lines(all, ([name, version]) => `      - uses: acme/${name}@v${version} # why\n        with: { a: b }`)}`,
    }),
  ],
  pom: [
    "maven",
    "acme:",
    (all) => ({
      "pom.xml": pomOf({
        ...artifact("shop:shop:1"),
        properties: byName(all, String),
        dependencies: { dependency: all.map(([name]) => artifact(`acme:${name}:\${${name}}`)) },
      }),
    }),
  ],
  catalog: [
    "maven",
    "acme:",
    (all) => ({
      "gradle/libs.versions.toml": `[versions]\n${lines(all, ([name, version]) => `${name} = "${version}"`)}\n[libraries]\n${lines(all, ([name]) => `${name} = { module = "acme:${name}", version.ref = "${name}" }`)}`,
    }),
  ],
  "gradle.lockfile": [
    "maven",
    "acme:",
    (all) => ({
      "build.gradle": `repositories {\nmavenCentral()\n}\ndependencies {\n${lines(all, ([name]) => `implementation "acme:${name}:+"`)}\n}`,
      "gradle.lockfile": lines(all, ([name, version]) => `acme:${name}:${version}=runtimeClasspath`),
    }),
  ],
  csproj: [
    "nuget",
    "",
    (all) => ({
      "Directory.Build.props": `<Project><PropertyGroup>${lines(all, ([name, version]) => `<${name}>${version}</${name}>`)}</PropertyGroup></Project>`,
      "App.csproj": `<Project><ItemGroup>${lines(all, ([name]) => `<PackageReference Include="${name}" Version="$(${name})" />`)}</ItemGroup></Project>`,
      "nuget.config": '<configuration><packageSources><add key="a" value="./a" /></packageSources></configuration>',
    }),
  ],
  "packages.lock.json": [
    "nuget",
    "",
    (all) => ({
      "packages.lock.json": JSON.stringify({
        version: 1,
        dependencies: { net8: byName(all, (resolved) => ({ type: "Direct", resolved })) },
      }),
    }),
  ],
  "Pipfile.lock": [
    "pypi",
    "",
    (all) => ({
      Pipfile: `[packages]\n${lines(all, ([name]) => `${name} = "*"`)}`,
      "Pipfile.lock": JSON.stringify({ _meta: {}, default: byName(all, (version) => ({ version: `==${version}` })) }),
    }),
  ],
  "pdm.lock": [
    "pypi",
    "",
    (all) => ({ "pyproject.toml": python(all), "pdm.lock": `[metadata]\n${tables("package", all)}` }),
  ],
  "pylock.toml": [
    "pypi",
    "",
    (all) => ({ "pyproject.toml": python(all), "pylock.toml": `lock-version = "1.0"\n${tables("packages", all)}` }),
  ],
};

/** A project's files in memory. */
export const inMemory = (files) => ({
  read: async (path) => (Object.hasOwn(files, path) ? files[path] : null),
  paths: async () => Object.keys(files),
  label: (path) => path,
});
