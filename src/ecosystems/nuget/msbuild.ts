// As much of MSBuild's properties and imports as it takes to read a version.
import { posix } from "node:path";
import { parseXml, select, type XmlElement } from "../../io/xml.ts";
import { expand } from "../properties.ts";

/** MSBuild imports the nearest of each by itself. */
const IMPLICIT = ["Directory.Packages.props", "Directory.Build.props"];

interface Property {
  value: string;
  isConditional: boolean;
}

export interface BuildFile {
  xml: XmlElement;
  /** By name in lower case. */
  properties: Map<string, Property>;
  /** Paths from the project's root. */
  imports: string[];
}

export function readBuildFile(content: string, path: string): BuildFile {
  const [xml, properties] = [parseXml(content), new Map<string, Property>()];
  for (const group of select(xml, "PropertyGroup")) {
    for (const { name, text, attributes } of select(group, "*")) {
      const [key, isConditional] = [name.toLowerCase(), Boolean(attributes.Condition ?? group.attributes.Condition)];
      if (!isConditional || !properties.has(key)) properties.set(key, { value: text.trim(), isConditional });
    }
  }
  const imports = select(xml, "Import").map(({ attributes: { Project = "" } }) =>
    posix.join(posix.dirname(path), Project.replaceAll("\\", "/").replace(/^\$\(MSBuildThisFileDirectory\)/, "")),
  );
  return { xml, properties, imports };
}

/** A file and those that it imports within the project, the nearest first. */
function visibleFrom(path: string, all: ReadonlyMap<string, BuildFile>): BuildFile[] {
  const folders = path.split("/").map((_, depth, segments) => segments.slice(0, -depth - 1).join("/"));
  const paths = new Set([path, ...IMPLICIT.flatMap((name) => folders.map((folder) => posix.join(folder, name)))]);
  for (const known of paths) for (const imported of all.get(known)?.imports ?? []) paths.add(imported);
  return [...paths].flatMap((known) => all.get(known) ?? []);
}

/** Fills in `$(…)` as a file sees it. Conditions are not evaluated, so a value with one counts only if no other is set. */
export function expanderFor(
  path: string,
  all: ReadonlyMap<string, BuildFile>,
): (text: string | undefined) => string | undefined {
  const files = visibleFrom(path, all);
  const lookUp = (name: string): string | undefined => {
    const found = files.flatMap(({ properties }) => properties.get(name.toLowerCase()) ?? []);
    return (found.find(({ isConditional }) => !isConditional) ?? found[0])?.value;
  };
  return (text) => expand(text, /\$\(([\w.-]+)\)/g, lookUp);
}
