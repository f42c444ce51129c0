import { decodeIfClear } from "../../io/decode.ts";
import type { Reply } from "../../io/transport.ts";
import { parseXml, select, textAt, type XmlElement } from "../../io/xml.ts";
import type { OnlineContext } from "../../sources/source.ts";
import { homeOf } from "../links.ts";
import { type RegistryRules, rulesByVariable } from "../private.ts";
import { expand } from "../properties.ts";
import { RegistryAccess, type RegistrySettings } from "../registry-access.ts";
import { highestVersion, type RegistryPackage } from "../registry-package.ts";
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

export const PUBLIC_REPOSITORY: RegExp =
  /^https?:\/\/(?:[\w-]+\.)*(?:maven\.org|apache\.org|sonatype\.(?:org|com)|gradle\.org|google\.com|spring\.io|jboss\.org|eclipse\.org|jitpack\.io)(?:\/|$)/;

export const mavenRegistry: RegistryRules = rulesByVariable(CENTRAL, PUBLIC_REPOSITORY);

const xmlIn = ({ body }: Reply): XmlElement =>
  parseXml(decodeIfClear(body, "the reply")?.text ?? Buffer.from(body).toString("latin1"));

const folderOf = (group = "", artifact = ""): string =>
  `/${[...group.split("."), artifact].map(encodeURIComponent).join("/")}`;

/** The addresses in an artifact's POM or, if that names no repository, in its parents'. */
async function findHome(
  name: string,
  version: string,
  access: RegistryAccess,
  { env }: OnlineContext,
): Promise<ReturnType<typeof homeOf>> {
  let [group, artifact, number]: (string | undefined)[] = [...name.split(":"), version];
  const organisation = (text = ""): string => text.split(".", 3).join(".");
  const isRelated = (other = ""): boolean =>
    organisation(group).startsWith(organisation(other)) &&
    other.split(".").length > 1 &&
    !/^org\.(?:apache|sonatype|eclipse)$/.test(other);
  for (let depth = 0; depth <= MAX_PARENTS && artifact && number; depth++) {
    const pom: XmlElement | null = await access.get(
      `${folderOf(group, artifact)}/${encodeURIComponent(number)}/${encodeURIComponent(`${artifact}-${number}`)}.pom`,
      xmlIn,
    );
    if (!pom) break;
    const lookUp = (property: string): string | undefined =>
      textAt(pom, `properties/${property}`) ?? textAt(pom, property.replace(/^project\./, ""));
    const addresses = ["scm/url", "scm/connection", "url", "issueManagement/url"].map((path) =>
      expand(textAt(pom, path), /\$\{([^{}]+)\}/g, lookUp)
        ?.replace(/^scm:(?:git:(?!\/\/))?/, "")
        // Apache's own host is mirrored on GitHub.
        .replace(/^https?:\/\/git(?:box|-wip-us)\.apache\.org\/repos\/asf[/?](?:p=)?/, "https://github.com/apache/"),
    );
    const home = homeOf(addresses, undefined, env);
    const [parent]: (XmlElement | undefined)[] = select(pom, "parent");
    // A parent that a whole foundation shares names its own repository.
    if (home.repository || !isRelated(textAt(parent, "groupId"))) return { ...home, folder: undefined };
    [group, artifact, number] = ["groupId", "artifactId", "version"].map((field) => textAt(parent, field));
  }
  return homeOf([], undefined, env);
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
  // Maven's release plugin names a tag after the artifact, or after its parent.
  return {
    name,
    ...(await findHome(name, latest, access, online)),
    tags: { name: artifact, fromRegistry: true },
    likelyFolders: [artifact],
    latest,
    versions,
  };
}
