import { posix } from "node:path";
import * as v from "valibot";
import type { ProjectFiles } from "../../io/project-files.ts";
import { parseXml, select, textAt, type XmlElement } from "../../io/xml.ts";
import { type Dependency, type Locked, mapOf, readParts } from "../lockfile.ts";
import { exactVersion, expand } from "../properties.ts";
import { readFeeds } from "./sources.ts";

const PROJECT = /^(?!(?:.*\/)?(?:bin|obj)\/).*\.(?:(?:cs|fs|vb)proj|props|targets)$/i;
const LOCKFILE = /^(?!(?:.*\/)?(?:bin|obj)\/)(?:.*\/)?packages\.lock\.json$/i;

export const PARTS: RegExp = new RegExp(`${PROJECT.source}|${LOCKFILE.source}`, "i");

const ITEMS = ["PackageReference", "PackageVersion", "GlobalPackageReference"];
/** MSBuild imports the nearest of each by itself. */
const IMPLICIT = ["Directory.Build.props", "Directory.Packages.props"];

const packages = mapOf(v.object({ type: v.string(), resolved: v.optional(v.string()) }));
const lockfile = v.objectWithRest({ version: v.number() }, v.unknown());

/** Before format 3 the frameworks are under `dependencies`, and from then on at the top. */
function readLock(content: string, workspace: string): Dependency[] {
  const { version, ...rest } = v.parse(lockfile, JSON.parse(content));
  const targets =
    version < 3
      ? Object.values(Object(rest.dependencies))
      : Object.values(rest).map((target) => Object(target).dependencies);
  return targets
    .flatMap((target) => [...v.parse(packages, target)])
    .flatMap(([name, { type, resolved }]) =>
      resolved
        ? { name, version: resolved, ...(type === "Direct" && { declared: { workspace, alias: name.toLowerCase() } }) }
        : [],
    );
}

/** The properties that a file sees: those of the files that it imports, within the project, and then its own. */
function propertiesOf(path: string, documents: ReadonlyMap<string, XmlElement>): Map<string, string> {
  const above = posix
    .dirname(path)
    .split("/")
    .map((_, depth, segments) => segments.slice(0, segments.length - depth).join("/"));
  const seen = new Set([path]);
  for (const name of IMPLICIT) for (const folder of [...above, "."]) seen.add(posix.join(folder, name));
  for (const file of seen) {
    for (const { attributes } of select(documents.get(file), "Import"))
      seen.add(
        posix.join(
          posix.dirname(file),
          (attributes.Project ?? "").replaceAll("\\", "/").replace(/^\$\(MSBuildThisFileDirectory\)\/?/, ""),
        ),
      );
  }
  const written = [...seen].reverse().flatMap((file) => select(documents.get(file), "PropertyGroup/*"));
  const values = new Map<string, string>();
  // Conditions are not evaluated, so a property that has one counts only where nothing else sets it.
  for (const { name, text, attributes, parent } of written) {
    const isConditional = attributes.Condition ?? (parent as XmlElement).attributes.Condition;
    if (!isConditional || !values.has(name.toLowerCase())) values.set(name.toLowerCase(), text.trim());
  }
  return values;
}

/** Every project's packages.lock.json or, without one, its references and the central versions. */
export async function readDotnetProjects(_: string, files: ProjectFiles): Promise<Locked> {
  const [documents, feedOf] = [await readParts(files, PROJECT, parseXml), await readFeeds(files)];
  const locks = await readParts(files, LOCKFILE, (text, path) =>
    readLock(text, posix.dirname(path)).map((found) => ({ ...found, registry: feedOf(found.name, path) })),
  );
  const resolved = [...locks.values()].flat();
  const lockedIn = new Set(
    resolved.flatMap(({ declared }) => (declared ? [`${declared.workspace} ${declared.alias}`, declared.alias] : [])),
  );
  const [written, unversioned, inexact]: [Dependency[], string[], string[]] = [[], [], []];
  for (const [path, document] of documents) {
    const items = ITEMS.flatMap((item) =>
      ["ItemGroup", "Choose/*/ItemGroup"].flatMap((group) => select(document, `${group}/${item}`)),
    );
    let properties: Map<string, string> | undefined;
    const lookUp = (name: string): string | undefined => {
      properties ??= propertiesOf(path, documents);
      return properties.get(name.toLowerCase());
    };
    const fill = (text: string | undefined): string | undefined => expand(text, /\$\(([\w.-]+)\)/g, lookUp);
    for (const item of items) {
      const name = fill(item.attributes.Include ?? item.attributes.Update)?.trim() ?? "";
      const alias = name.toLowerCase();
      if (!/^[\w.-]+$/.test(name) || lockedIn.has(path.endsWith("proj") ? `${posix.dirname(path)} ${alias}` : alias))
        continue;
      const text = ["VersionOverride", "Version", "version"]
        .map((field) => item.attributes[field] ?? textAt(item, field))
        .find(Boolean);
      const version = exactVersion(fill(text));
      if (version) written.push({ name, version, registry: feedOf(name, path), declared: { workspace: path, alias } });
      else if (text) inexact.push(name);
      else if (item.attributes.Include) unversioned.push(name);
    }
  }
  const dependencies = [...resolved, ...written];
  const known = new Set(dependencies.map(({ name }) => name.toLowerCase()));
  return { dependencies, unlocked: [...inexact, ...unversioned.filter((name) => !known.has(name.toLowerCase()))] };
}
