import { decodeIfClear } from "../../io/decode.ts";
import type { Reply } from "../../io/transport.ts";
import { parseXml, select, textAt, type XmlElement } from "../../io/xml.ts";
import type { OnlineContext } from "../../sources/source.ts";
import { homeOf } from "../links.ts";
import { type RegistryRules, rulesByVariable } from "../private.ts";
import { expand } from "../properties.ts";
import { RegistryAccess, type RegistrySettings } from "../registry-access.ts";
import { highestVersion, type RegistryPackage } from "../registry-package.ts";
import { PUBLIC_REPOSITORY } from "./repositories.ts";
import { mavenScheme } from "./versions.ts";

const CENTRAL: RegistrySettings = {
  name: "The Maven repository",
  variable: "MAVEN_REPOSITORY_URL",
  usual: "https://repo.maven.apache.org/maven2",
  pace: { atOnce: 8 },
};
/** Gradle's plugins and Android's libraries are mostly not in Maven Central. */
const OTHERS: readonly [RegExp, string][] = [
  [/^(?:androidx\.|com\.android\.|com\.google\.(?:android|firebase|gms)\b)/, "https://dl.google.com/android/maven2"],
  [/\.gradle\.plugin$/, "https://plugins.gradle.org/m2"],
];
const MAX_PARENTS = 5;

export const mavenRegistry: RegistryRules = rulesByVariable(CENTRAL, PUBLIC_REPOSITORY);

const xmlIn = ({ body }: Reply): XmlElement =>
  parseXml(decodeIfClear(body, "the reply")?.text ?? Buffer.from(body).toString("latin1"));

const folderOf = (group = "", artifact = ""): string =>
  `/${[...group.split("."), artifact].map(encodeURIComponent).join("/")}`;

type Coordinates = (string | undefined)[];

const coordinatesIn = (xml: XmlElement | undefined): Coordinates =>
  ["groupId", "artifactId", "version"].map((field) => textAt(xml, field));

/** A parent from another group is shared by many projects, unless it is released together with this one. */
const isOfSameProject = ([group, , version]: Coordinates, [parentGroup = "", , parentVersion]: Coordinates): boolean =>
  version === parentVersion ||
  group === parentGroup ||
  (parentGroup.split(".").length > 2 && `${group}.`.startsWith(`${parentGroup}.`));

/** An artifact's POM, and then its parents' as far as they belong to the same project. */
async function* lineageOf(start: Coordinates, access: RegistryAccess): AsyncGenerator<XmlElement> {
  let current = start;
  for (let depth = 0; depth <= MAX_PARENTS; depth++) {
    const [group, artifact, version] = current;
    const file = [version, `${artifact}-${version}.pom`].map((part) => encodeURIComponent(part ?? "")).join("/");
    const pom = await access.get(`${folderOf(group, artifact)}/${file}`, xmlIn);
    if (!pom) return;
    yield pom;
    const parent = coordinatesIn(select(pom, "parent")[0]);
    if (!parent.every((part) => /^\w/.test(part ?? "")) || !isOfSameProject(current, parent)) return;
    current = parent;
  }
}

function addressesIn(poms: readonly XmlElement[]): (string | undefined)[] {
  return poms.flatMap((pom) => {
    const lookUp = (name: string): string | undefined =>
      poms.map((other) => textAt(other, `properties/${name}`)).find(Boolean) ??
      textAt(pom, name.replace(/^project\./, ""));
    return ["scm/url", "scm/connection", "url", "issueManagement/url"].map((path) =>
      expand(textAt(pom, path), /\$\{([^{}]+)\}/g, lookUp)
        ?.replace(/^scm:(?:git:(?!\/\/))?/, "")
        // Apache's own host is mirrored on GitHub.
        .replace(/^https?:\/\/git(?:box|-wip-us)\.apache\.org\/repos\/asf[/?](?:p=)?/, "https://github.com/apache/"),
    );
  });
}

/** Where a renamed artifact has gone. */
function relocationIn(pom: XmlElement | undefined, [group, artifact]: Coordinates): string | undefined {
  const [relocation] = select(pom, "distributionManagement/relocation");
  const [newGroup = group, newArtifact = artifact] = coordinatesIn(relocation);
  return relocation && `It has moved to ${newGroup}:${newArtifact}.`;
}

export async function readMavenArtifact(name: string, online: OnlineContext): Promise<RegistryPackage> {
  const [group, artifact = ""] = name.split(":");
  const usual = OTHERS.find(([pattern]) => pattern.test(name))?.[1] ?? CENTRAL.usual;
  const access = new RegistryAccess({ ...CENTRAL, usual }, online);
  const listed = await access.get(`${folderOf(group, artifact)}/maven-metadata.xml`, (reply) => {
    const metadata = xmlIn(reply);
    if (metadata.name !== "metadata") throw new Error("not a list of versions");
    return select(metadata, "versioning/versions/version").map(({ text }) => ({ version: text.trim(), date: null }));
  });
  // Some old releases were numbered by their date, and would pass for the newest.
  const numbered = listed?.filter(({ version }) => !/^\d{8}/.test(version)) ?? [];
  const versions = numbered.length * 2 > (listed?.length ?? 0) ? numbered : (listed ?? []);
  const latest = highestVersion(versions, mavenScheme);
  if (!latest) throw access.unknown(name);

  const poms: XmlElement[] = [];
  let repository: RegistryPackage["repository"] = null;
  for await (const pom of lineageOf([group, artifact, latest], access)) {
    poms.push(pom);
    ({ repository } = homeOf(addressesIn(poms), undefined, online.env));
    if (repository) break;
  }
  // A parent that an organisation's projects share names its own repository.
  if (poms.length > 1 && /[/_-](?:parents?|poms?)$/.test(repository?.path ?? "")) repository = null;
  const deprecated = relocationIn(poms[0], [group, artifact]);
  // Maven's release plugin names a tag after the root module.
  const project = repository?.path.split("/").at(-1) ?? artifact;
  const parents = poms.flatMap((pom) => textAt(pom, "parent/artifactId") ?? []);
  const sharedTags = [...parents, project, `${project}-parent`, "parent", `rel/${artifact}`, `rel/${project}`];
  return {
    name,
    repository,
    folder: undefined,
    tags: { name: artifact, fromRegistry: true, sharedTags },
    likelyFolders: [artifact],
    latest,
    versions: versions.map((entry) => (entry.version === latest ? { ...entry, deprecated } : entry)),
  };
}
