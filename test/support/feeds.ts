// The two registries that answer in XML, in the shape that registries.ts takes.
import { gzipSync } from "node:zlib";

const TIME = "2024-01-02T10:00:00+00:00";
const MISSING = { status: 404, body: "not found" };

/** XML from an object. An array repeats its element, and text is taken as it is. */
const xmlOf = (fields) =>
  Object.entries(fields)
    .flatMap(([name, value]) => [value ?? []].flat().map((item) => [name, item]))
    .map(([name, item]) => `<${name}>${typeof item === "object" ? xmlOf(item) : item}</${name}>`)
    .join("\n");

export const pomOf = (fields) =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<project xmlns="http://maven.apache.org/POM/4.0.0">\n${xmlOf(fields)}\n</project>\n`;

/** The fields of `GROUP:ARTIFACT:VERSION`. */
export function artifact(coordinates, more = {}) {
  const [groupId, artifactId, version] = coordinates.split(":");
  return { groupId, artifactId, version, ...more };
}

/** A package may also have `pom`, further fields of its POM. */
export function answerAsMaven(packages, { pathname }) {
  for (const [name, { versions, repository, pom }] of Object.entries(packages)) {
    const [group, id] = name.split(":");
    const folder = `/${group.replaceAll(".", "/")}/${id}`;
    // The list is in no order, and its "latest" is only what was uploaded last.
    const versioning = { latest: versions[0], versions: { version: versions.toSorted() } };
    if (pathname === `${folder}/maven-metadata.xml`)
      return { body: xmlOf({ metadata: { ...artifact(name), versioning } }) };
    const version = versions.find((known) => pathname === `${folder}/${known}/${id}-${known}.pom`);
    const scm = repository && { connection: `scm:git:${repository}.git` };
    if (version) return { body: pomOf(artifact(`${name}:${version}`, { scm, ...pom })) };
  }
  return MISSING;
}

function registration({ versions, yanked = [], deprecated = {} }, url) {
  const entries = versions.map((version) => ({
    catalogEntry: {
      version,
      listed: !yanked.includes(version),
      published: yanked.includes(version) ? "1900-01-01T00:00:00+00:00" : TIME,
      deprecation: deprecated[version] && { reasons: ["Legacy"], message: deprecated[version] },
    },
  }));
  const pages = Array.from({ length: Math.ceil(entries.length / 64) }, (_, index) => ({
    "@id": new URL(`${index}.json`, url).href,
    items: entries.slice(index * 64, index * 64 + 64),
  }));
  const asked = pages.find((page) => page["@id"] === url.href);
  return asked ?? { items: entries.length < 128 ? pages : pages.map(({ items: _, ...page }) => page) };
}

/** A package may also have `releaseNotes` and `deprecated`, both by version. Every address is in lower case. */
export function answerAsNuget(packages, url) {
  if (url.pathname === "/v3/index.json") {
    const resources = [
      { "@id": `${url.origin}/flat/`, "@type": "PackageBaseAddress/3.0.0" },
      { "@id": `${url.origin}/hidden/`, "@type": "RegistrationsBaseUrl" },
      { "@id": `${url.origin}/registration/`, "@type": "RegistrationsBaseUrl/3.6.0" },
    ];
    return { body: { version: "3.0.0", resources } };
  }
  const [, resource, id, ...rest] = url.pathname.split("/");
  const [name, found] = Object.entries(packages).find(([known]) => known.toLowerCase() === id) ?? [];
  if (!found) return MISSING;
  if (resource === "registration")
    return { headers: { "content-encoding": "gzip" }, body: gzipSync(JSON.stringify(registration(found, url))) };
  const versions = found.versions.map((version) => version.toLowerCase());
  if (resource !== "flat") return MISSING;
  if (rest[0] === "index.json") return { body: { versions } };
  if (!versions.includes(rest[0]) || rest[1] !== `${id}.nuspec`) return MISSING;
  const fields = xmlOf({ id: name, version: rest[0], releaseNotes: found.releaseNotes?.[rest[0]] });
  const repository = found.repository ? `<repository type="git" url="${found.repository}.git" />` : "";
  return {
    body: `\ufeff<?xml version="1.0"?>\n<package xmlns="http://schemas.microsoft.com/packaging/2013/05/nuspec.xsd"><metadata>${fields}${repository}</metadata></package>`,
  };
}
