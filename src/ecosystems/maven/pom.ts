import { posix } from "node:path";
import type { ProjectFiles } from "../../io/project-files.ts";
import { parseXml, select, textAt, type XmlElement } from "../../io/xml.ts";
import { type Locked, readCompanion } from "../lockfile.ts";
import { exactVersion, expand } from "../properties.ts";
import { PUBLIC_REPOSITORY } from "./registry.ts";

interface Pom {
  folder: string;
  xml: XmlElement;
  parent?: Pom | undefined;
}

const PLUGIN_GROUP = "org.apache.maven.plugins";
const PLUGINS = [
  "build/plugins/plugin",
  "build/pluginManagement/plugins/plugin",
  "build/extensions/extension",
  "reporting/plugins/plugin",
];
const MAX_PARENTS = 20;

const groupOf = (xml: XmlElement): string | undefined => textAt(xml, "groupId") ?? textAt(xml, "parent/groupId");
const nameOf = (xml: XmlElement | undefined): string => `${xml && groupOf(xml)}:${textAt(xml, "artifactId")}`;

/** The elements at a path in the project and in each of its profiles. */
const everywhere = ({ xml }: Pom, path: string): XmlElement[] => [
  ...select(xml, path),
  ...select(xml, `profiles/profile/${path}`),
];

function lineageOf(pom: Pom): Pom[] {
  const lineage = [pom];
  for (let { parent } = pom; parent && lineage.length < MAX_PARENTS; { parent } = parent) lineage.push(parent);
  return lineage;
}

/** The root's pom.xml, those of its modules, and their parents within the project. */
async function readPoms(files: ProjectFiles): Promise<Pom[]> {
  const [known, paths] = [new Set(await files.paths()), new Set(["pom.xml"])];
  const poms: Pom[] = [];
  for (const path of paths) {
    const pom = { folder: posix.dirname(path).replace(/^\.$/, ""), xml: await readCompanion(files, path, parseXml) };
    poms.push(pom);
    const parents = select(pom.xml, "parent").map((parent) => textAt(parent, "relativePath") ?? "..");
    for (const target of [...everywhere(pom, "modules/module").map(({ text }) => text.trim()), ...parents]) {
      const next = posix.join(pom.folder, target.replaceAll("\\", "/"), target.endsWith(".xml") ? "" : "pom.xml");
      if (known.has(next)) paths.add(next);
    }
  }
  const byName = new Map(poms.map((pom) => [nameOf(pom.xml), pom]));
  for (const pom of poms) pom.parent = byName.get(nameOf(select(pom.xml, "parent")[0]));
  return poms;
}

/** Fills in `${…}` as a module sees it: its own properties first, and then its parents'. */
function expanderFor(pom: Pom): (text: string | undefined) => string | undefined {
  const lineage = lineageOf(pom).reverse();
  // A profile's properties count only where the project has none of that name.
  const written = [
    ...lineage.flatMap(({ xml }) => select(xml, "profiles/profile/properties/*")),
    ...lineage.flatMap(({ xml }) => select(xml, "properties/*")),
  ];
  const properties = new Map<string, string | undefined>(written.map(({ name, text }) => [name, text.trim()]));
  for (const field of ["groupId", "artifactId", "version"]) {
    properties.set(`project.parent.${field}`, textAt(pom.xml, `parent/${field}`));
    properties.set(`project.${field}`, textAt(pom.xml, field) ?? textAt(pom.xml, `parent/${field}`));
  }
  return (text) => expand(text, /\$\{([^{}]+)\}/g, (name) => properties.get(name));
}

/** A POM does not say where each package comes from. Its own organisation's are taken to be in its own repository. */
function registryFinder(poms: readonly Pom[]): (name: string) => string | undefined {
  const own = poms
    .flatMap((pom) => everywhere(pom, "repositories/repository"))
    .filter((xml) => !PUBLIC_REPOSITORY.test(textAt(xml, "url") ?? ""));
  const central = textAt(
    own.find((xml) => textAt(xml, "id") === "central"),
    "url",
  );
  const organisation = (name: string): string => name.split(/[.:]/, 2).join(".");
  const organisations = new Set(poms.map(({ xml }) => organisation(nameOf(xml))));
  return (name) => central ?? (organisations.has(organisation(name)) ? textAt(own[0], "url") : undefined);
}

/** pom.xml with its modules. A version from a parent or a BOM outside the project is not known, and is not guessed. */
export async function readMavenProject(_: string, files: ProjectFiles): Promise<Locked> {
  const poms = await readPoms(files);
  const [own, registryOf] = [new Set(poms.map(({ xml }) => nameOf(xml))), registryFinder(poms)];
  const locked: Locked = { dependencies: [], unlocked: [] };
  for (const pom of poms) {
    const fill = expanderFor(pom);
    const coordinates = (xml: XmlElement): string | undefined =>
      fill(`${textAt(xml, "groupId") ?? PLUGIN_GROUP}:${textAt(xml, "artifactId")}`);
    const managed = new Map(
      lineageOf(pom)
        .reverse()
        .flatMap((other) => everywhere(other, "dependencyManagement/dependencies/dependency"))
        .map((xml) => [coordinates(xml), textAt(xml, "version")]),
    );
    const plugins = PLUGINS.flatMap((path) => everywhere(pom, path));
    const inPlugins = plugins.flatMap((xml) => [
      ...select(xml, "dependencies/dependency"),
      ...select(xml, "configuration/annotationProcessorPaths/*"),
    ]);
    const declared = ["parent", "dependencyManagement/dependencies/dependency", "dependencies/dependency"].flatMap(
      (path) => everywhere(pom, path),
    );
    // A plugin without a version has one that is managed elsewhere, or Maven's own.
    for (const xml of [...declared, ...[...plugins, ...inPlugins].filter((plugin) => textAt(plugin, "version"))]) {
      const name = coordinates(xml);
      if (!name || own.has(name)) continue;
      const version = exactVersion(fill(textAt(xml, "version") ?? managed.get(name)));
      if (version)
        locked.dependencies.push({
          name,
          version,
          registry: registryOf(name),
          declared: { workspace: pom.folder, alias: name },
        });
      else locked.unlocked.push(name);
    }
  }
  return locked;
}
