import { posix } from "node:path";
import type { ProjectFiles } from "../../io/project-files.ts";
import { parseXml, select, textAt, type XmlElement } from "../../io/xml.ts";
import { type Locked, readParts } from "../lockfile.ts";
import { exactVersion, expand } from "../properties.ts";
import { repositoryFinder } from "./repositories.ts";

export const POM: RegExp = /^(?!.*\b(?:src\/(?:test|main)|target)\/)(?:.*\/)?pom\.xml$/;

interface Pom {
  folder: string;
  xml: XmlElement;
  name: string;
  properties: Map<string, string | undefined>;
  /** The versions under `dependencyManagement` as they are written, by name. */
  managed: Map<string, string | undefined>;
  parent?: Pom | undefined;
}

const PLUGIN_GROUP = "org.apache.maven.plugins";
const PLUGINS = [
  "build/plugins/plugin",
  "build/pluginManagement/plugins/plugin",
  "build/extensions/extension",
  "reporting/plugins/plugin",
];
const MANAGED = "dependencyManagement/dependencies/dependency";
const MAX_PARENTS = 20;

const nameOf = (xml: XmlElement | undefined): string =>
  `${textAt(xml, "groupId") ?? textAt(xml, "parent/groupId") ?? PLUGIN_GROUP}:${textAt(xml, "artifactId")}`;

/** The elements at a path in each profile and then in the project, whose own win. */
const everywhere = (xml: XmlElement, path: string): XmlElement[] => [
  ...select(xml, `profiles/profile/${path}`),
  ...select(xml, path),
];

function readPom(content: string, path: string): Pom {
  const xml = parseXml(content);
  if (xml.name !== "project") throw new Error("its root element is not <project>");
  const properties: Pom["properties"] = new Map(
    everywhere(xml, "properties/*").map(({ name, text }) => [name, text.trim()]),
  );
  for (const field of ["groupId", "artifactId", "version"]) {
    properties.set(`project.parent.${field}`, textAt(xml, `parent/${field}`));
    properties.set(`project.${field}`, textAt(xml, field) ?? textAt(xml, `parent/${field}`));
  }
  return { folder: posix.dirname(path).replace(/^\.$/, ""), xml, name: nameOf(xml), properties, managed: new Map() };
}

/** The value in a POM or else in its nearest parent. */
function inherited(pom: Pom, table: "properties" | "managed", key: string): string | undefined {
  let holder: Pom | undefined = pom;
  for (let depth = 0; holder && !holder[table].has(key) && depth < MAX_PARENTS; depth++) holder = holder.parent;
  return holder?.[table].get(key);
}

const fill = (pom: Pom, text: string | undefined): string | undefined =>
  expand(text, /\$\{([^{}]+)\}/g, (name) => inherited(pom, "properties", name));

/** Every pom.xml, and any other file that one names as a module or as its parent. */
async function readPoms(files: ProjectFiles): Promise<Pom[]> {
  const usual = await readParts(files, POM, readPom);
  const named = new Set(
    [...usual.values()].flatMap(({ xml, folder }) =>
      [...everywhere(xml, "modules/module"), ...select(xml, "parent/relativePath")].map(({ text }) =>
        posix.join(folder, text.trim().replaceAll("\\", "/")),
      ),
    ),
  );
  const paths = (await files.paths()).filter((path) => named.has(path) && !usual.has(path));
  const others = await readParts({ ...files, paths: async () => paths }, /\.xml$/, readPom);
  const poms = [...usual.values(), ...others.values()];
  const byName = new Map(poms.map((pom) => [pom.name, pom]));
  for (const pom of poms) pom.parent = byName.get(nameOf(select(pom.xml, "parent")[0]));
  for (const pom of poms)
    for (const xml of everywhere(pom.xml, MANAGED))
      pom.managed.set(fill(pom, nameOf(xml)) ?? "", textAt(xml, "version"));
  return poms;
}

function declarationsIn({ xml }: Pom): XmlElement[] {
  const plugins = PLUGINS.flatMap((path) => everywhere(xml, path));
  const inPlugins = [
    "dependencies/dependency",
    "configuration/annotationProcessorPaths/*",
    "executions/execution/configuration/annotationProcessorPaths/*",
  ].flatMap((path) => plugins.flatMap((plugin) => select(plugin, path)));
  return [
    ...["parent", MANAGED, "dependencies/dependency"].flatMap((path) => everywhere(xml, path)),
    // A plugin without a version has one that is managed elsewhere, or Maven's own.
    ...[...plugins, ...inPlugins].filter((plugin) => textAt(plugin, "version")),
  ];
}

function finderFor(poms: readonly Pom[]): (name: string) => string | undefined {
  const repositories = poms.flatMap((pom) =>
    everywhere(pom.xml, "repositories/repository").map((xml) => ({
      id: textAt(xml, "id"),
      address: fill(pom, textAt(xml, "url")) ?? textAt(xml, "url") ?? "",
    })),
  );
  return repositoryFinder({
    addresses: repositories.map(({ address }) => address),
    central: repositories.find(({ id }) => id === "central")?.address,
    groups: poms.map(({ name }) => name),
  });
}

/** pom.xml with its modules. A version from a parent or a BOM outside the project is not known, and is not guessed. */
export async function readMavenProject(_: string, files: ProjectFiles): Promise<Locked> {
  const poms = await readPoms(files);
  const [own, registryOf] = [new Set(poms.map(({ name }) => name)), finderFor(poms)];
  const locked: Locked = { dependencies: [], unlocked: [] };
  for (const pom of poms) {
    for (const xml of declarationsIn(pom)) {
      const name = fill(pom, nameOf(xml));
      if (own.has(name ?? "")) continue;
      const version = name && exactVersion(fill(pom, textAt(xml, "version") ?? inherited(pom, "managed", name)));
      const declared = { workspace: pom.folder, alias: name ?? "" };
      if (name && version) locked.dependencies.push({ name, version, registry: registryOf(name), declared });
      else locked.unlocked.push(name ?? nameOf(xml));
    }
  }
  return locked;
}
